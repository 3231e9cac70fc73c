"""The pictures in the report on a scan: a crop of each listed cell, and its page with the cell marked."""

import base64
import io
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from tablegen.checking.report import Box, Finding, Report, runs_of
from tablegen.errors import TablegenError, warn
from tablegen.progress import progress
from tablegen.reading.scan_file import load_page

MOST_PAGES = 100
# Pixels along a page's longer side. A few pages are given large enough to read, and many only to find one's place.
_FEW_PAGES, _LARGE_PAGE, _SMALL_PAGE = 12, 1400, 850
_PAGE_QUALITY, _CROP_QUALITY = 50, 75
# In ems of the report's type. A page leaves room on A4 for a heading and a caption.
_PAGE_WIDTH, _PAGE_HEIGHT = 44.0, 60.0
_CELL_HEIGHT, _WIDEST_CROP, _TALLEST_CROP = 2.0, 15.0, 6.0
_PIXELS_TO_AN_EM = 24
# In heights of a cell: enough to show a figure that the box missed, and those above and below for comparison.
_BESIDE, _ABOVE = 1.0, 0.65
_FADE = 0.45  # of what is round the cell
_PAPER = 244  # dark paper is lightened to this
_MOST_GAIN = 2.2


class Cutting(NamedTuple):
    """A picture, and its size in ems."""

    url: str
    width: float
    height: float


class CellMark(NamedTuple):
    """A cell's frame, in hundredths of its page's picture."""

    number: int
    is_doubtful: bool
    left: float
    top: float
    width: float
    height: float


class MarkedPage(NamedTuple):
    number: int
    picture: Cutting
    marks: list[CellMark]


class ScanViews(NamedTuple):
    crops: dict[int, Cutting]  # by the cell's number
    pages: list[MarkedPage]
    pages_left_out: int


def scan_views(report: Report, listed: Mapping[int, Finding]) -> ScanViews:
    """The pictures for these numbered cells. The scan is opened again, for one page at a time."""
    boxes: dict[int, dict[int, Box]] = defaultdict(dict)
    for number, cell in listed.items():
        if cell.page and cell.box:
            boxes[cell.page][number] = cell.box
    crops: dict[int, Cutting] = {}
    pages: list[MarkedPage] = []
    failed: dict[int, str] = {}
    longest = _LARGE_PAGE if len(boxes) <= _FEW_PAGES else _SMALL_PAGE
    with progress("Cutting the pictures", len(boxes)) as advance:
        for page in sorted(boxes):
            try:
                picture, own = _upright(report, page, boxes[page])
            except TablegenError as error:
                failed[page] = str(error)
                continue
            crops |= {number: _crop(picture, box) for number, box in own.items()}
            if len(pages) < MOST_PAGES:
                marks = [_mark(number, listed[number], box, picture) for number, box in own.items()]
                pages.append(MarkedPage(page, _whole(picture, longest), marks))
            advance(1)
    if failed:
        warn(f"{report.source}: the report has no pictures of page {runs_of(failed)}: {failed[min(failed)]}")
    return ScanViews(crops, pages, len(boxes) - len(failed) - len(pages))


def _upright(report: Report, page: int, boxes: Mapping[int, Box]) -> tuple[Image.Image, dict[int, Box]]:
    """The page the way up that it was read, and the boxes in its pixels. Those that miss it are dropped."""
    image = load_page(Path(report.source), page)
    grey, placed = image.grey, {}
    for number, box in boxes.items():
        left, top, right, bottom = (round(side / image.scale) for side in box)
        left, top, right, bottom = (
            max(left, 0),
            max(top, 0),
            min(right, grey.shape[1]),
            min(bottom, len(grey)),
        )
        if left < right and top < bottom:
            placed[number] = left, top, right, bottom
    for _ in range(_quarter_turns(report, page)):
        width, grey = grey.shape[1], np.rot90(grey)
        placed = {number: (box[1], width - box[2], box[3], width - box[0]) for number, box in placed.items()}
    return Image.fromarray(np.ascontiguousarray(grey)), placed


def _quarter_turns(report: Report, page: int) -> int:
    """Anticlockwise."""
    turns = (note.fields for note in report.notes if note.kind == "turned" and note.fields["page"] == page)
    return next((int(str(turn["turns"])) for turn in turns), 0)


def _crop(page: Image.Image, box: Box) -> Cutting:
    left, top, right, bottom = box
    height = bottom - top
    beside, above = round(_BESIDE * height), round(_ABOVE * height)
    around = max(left - beside, 0), max(top - above, 0)
    crop = page.crop((*around, min(right + beside, page.width), min(bottom + above, page.height)))
    ems = min(_CELL_HEIGHT / height, _WIDEST_CROP / crop.width, _TALLEST_CROP / crop.height)  # to a pixel
    zoom = ems * _PIXELS_TO_AN_EM
    pixels = np.array(_lightened(_zoomed(crop, zoom)), dtype=np.float32)
    # The cell keeps its full strength, with a little to spare for tails that its box cut off.
    across, down = (
        slice(max(0, round(zoom * (low - start - 0.1 * height))), round(zoom * (high - start + 0.1 * height)))
        for low, high, start in zip(box[:2], box[2:], around, strict=True)
    )
    faded = pixels + _FADE * (255 - pixels)
    faded[down, across] = pixels[down, across]
    url = _url(Image.fromarray(faded.astype(np.uint8)), _CROP_QUALITY)
    return Cutting(url, round(crop.width * ems, 2), round(crop.height * ems, 2))


def _whole(page: Image.Image, longest: int) -> Cutting:
    ems = min(_PAGE_WIDTH / page.width, _PAGE_HEIGHT / page.height)
    url = _url(_lightened(_zoomed(page, min(1, longest / max(page.size)))), _PAGE_QUALITY)
    return Cutting(url, round(page.width * ems, 2), round(page.height * ems, 2))


def _mark(number: int, cell: Finding, box: Box, page: Image.Image) -> CellMark:
    left, top, right, bottom = (100 * side / size for side, size in zip(box, 2 * page.size, strict=True))
    sides = (round(side, 2) for side in (left, top, right - left, bottom - top))
    return CellMark(number, cell.status == "doubtful", *sides)


def _zoomed(picture: Image.Image, zoom: float) -> Image.Image:
    size = max(1, round(picture.width * zoom)), max(1, round(picture.height * zoom))
    return picture.resize(size, Image.Resampling.LANCZOS, reducing_gap=3)


def _lightened(picture: Image.Image) -> Image.Image:
    """Every level is multiplied alike, so that no faint stroke is lost."""
    gain = min(_PAPER / max(float(np.percentile(np.asarray(picture), 90)), 1), _MOST_GAIN)
    return picture.point(lambda level: min(255, round(level * gain))) if gain > 1 else picture


def _url(picture: Image.Image, quality: int) -> str:
    picture.save(content := io.BytesIO(), "JPEG", quality=quality, optimize=True)
    return f"data:image/jpeg;base64,{base64.b64encode(content.getvalue()).decode()}"
