"""The stages of reading a scan: straighten, find the grids, find what they hold, and read each cell again.

`read_page` does all that needs the picture. `examine_scan` gives the cells to the stages that judge a typed table.
"""

from collections.abc import Sequence

import cv2

from tablegen.checking.options import CheckOptions
from tablegen.checking.report import Remark, Report
from tablegen.checking.scans.as_typed import read_as_typed
from tablegen.checking.scans.by_formula import read_by_formula
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.grid import Word, find_grids
from tablegen.checking.scans.ink import NO_TABLE
from tablegen.checking.scans.judging import by_frame, judge
from tablegen.checking.scans.merging import merged
from tablegen.checking.scans.orientation import ways_up
from tablegen.checking.scans.page_reading import PageReading
from tablegen.checking.scans.transcript import transcript
from tablegen.errors import TablegenError
from tablegen.reading.scan_file import PageImage
from tablegen.specs.spec import Spec

# This bounds the work. The fullest pages have a quarter as many.
_MOST_WORDS = 8_000


def read_page(image: PageImage, spec: Spec | None, options: CheckOptions) -> PageReading:
    """Its errors name neither the file nor the page."""
    cv2.setNumThreads(1)  # pages are shared among processes
    refusal = TablegenError(NO_TABLE)
    for attempt, cropper in enumerate(ways_up(image)):
        try:
            reading = _read_upright(image.number, cropper, spec, options)
        except TablegenError as error:
            refusal = refusal if attempt else error
            continue
        turns = cropper.page.turns  # anticlockwise; the report's pictures are turned alike
        turn = Remark("turned", {"page": image.number, "degrees": 90 * min(turns, 4 - turns), "turns": turns})
        return reading._replace(notes=[turn, *reading.notes]) if cropper.page.turns else reading
    raise refusal


def _read_upright(number: int, cropper: Cropper, spec: Spec | None, options: CheckOptions) -> PageReading:
    boxes = cropper.page.words
    if len(boxes) > _MOST_WORDS:
        raise TablegenError(
            f"it has more than the limit of {_MOST_WORDS:,} words and numbers. Cut it into single pages."
        )
    words = [Word(box, lattice) for box, lattice in zip(boxes, cropper.read(boxes), strict=True)]
    if not (grids := find_grids(words, cropper.page.rules, cropper.read)):
        raise TablegenError(NO_TABLE)
    hints = options.hints
    is_told = (
        hints.roles
        or hints.heads
        or hints.layout
        or hints.decimals is not None
        or "value" in hints.units
        or options.fit
    )
    is_sought = spec and not (is_told or spec.is_list or spec.layout.critical)
    reading = read_by_formula(number, words, grids, cropper, spec, options) if spec and is_sought else None
    return reading or read_as_typed(number, grids, cropper, spec, options)


def examine_scan(
    source: str, readings: Sequence[PageReading], spec: Spec | None, options: CheckOptions
) -> Report:
    """The report on all the pages that were read."""
    groups = list(by_frame(readings, spec, options)) if spec else []
    judged = [(judge(source, own, cells, options), cells) for own, cells in groups]
    if options.save:
        texts = [transcript(*own) for own in judged] + [own.transcription for own in readings if own.report]
        options.save("\n".join(texts))
    reports = [report for report, _ in judged] + [own.report for own in readings if own.report]
    notes = [note for own in readings for note in own.notes] + [Remark("less_sure")] * (spec is None)
    roles = next((own.roles for own in readings if own.roles), ())
    return merged(source, reports, notes, roles, options.force)
