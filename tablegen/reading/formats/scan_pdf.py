"""The pages of a PDF as grey pixels, by PDFium. A page is always drawn: its text layer may be an OCR's guess."""

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from tablegen.errors import TablegenError
from tablegen.reading.formats.scan_sizes import MOST_WORKING_PIXELS, refuse_too_large

_BORN_DIGITAL_DPI = 250
# A scan compressed in layers has its ink in a mask that is finer than its pictures, and whose size PDFium hides.
_LAYERED_DPI = 400
_SCANNED_SHARE = 0.25  # of the page. Smaller pictures are stamps and ornaments
_LONGEST_SIDE = 30_000  # pixels


class PdfPages:
    def __init__(self, document: pdfium.PdfDocument) -> None:
        self._document = document

    def count(self) -> int:
        return len(self._document)

    def grey(self, index: int) -> tuple[np.ndarray, float]:
        """The page's pixels, and the points to one of them."""
        if index >= self.count():
            raise TablegenError("the file has no such page.")
        with closing(self._document[index]) as page:
            width, height = page.get_size()
            if not (width and height):
                raise TablegenError("the page is damaged: it has no size.")
            zoom = min(
                _wanted_zoom(page),
                math.sqrt(MOST_WORKING_PIXELS / (width * height)),
                _LONGEST_SIDE / max(width, height),
            )
            # PdfPage.render rounds up, and one pixel too many would blur a scan's every row.
            size = max(1, round(width * zoom)), max(1, round(height * zoom))
            with closing(pdfium.PdfBitmap.new_native(*size, raw.FPDFBitmap_Gray)) as bitmap:
                bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
                # Without FPDF_ANNOT: a reader's notes and highlights are no part of the print.
                raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, *size, 0, raw.FPDF_GRAYSCALE)
                return np.array(bitmap.to_numpy()).reshape(size[::-1]), 1 / zoom


@contextmanager
def open_pdf(path: Path) -> Iterator[PdfPages]:
    try:
        document = pdfium.PdfDocument(path)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise TablegenError("the PDF is locked by a password. Save a copy that has none.") from None
        raise TablegenError("the PDF is damaged or cut short, or has no pages.") from None
    with closing(document):
        try:
            yield PdfPages(document)
        except pdfium.PdfiumError:
            raise TablegenError("the page is damaged, and cannot be drawn.") from None


def _wanted_zoom(page: pdfium.PdfPage) -> float:
    """Pixels to a point: those of the page's own scan, if it is one."""
    pictures, has_type = [], False
    for item in page.get_objects():
        if item.type == raw.FPDF_PAGEOBJ_IMAGE:
            width, height = item.get_px_size()
            refuse_too_large(width, height)
            if width and height and (area := _area(item)):
                pictures.append((area, math.sqrt(width * height / area)))
        elif item.type == raw.FPDF_PAGEOBJ_TEXT and not has_type:
            has_type = raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
    page_area, covered = math.prod(page.get_size()), sum(area for area, _ in pictures)
    if covered < _SCANNED_SHARE * page_area:
        return _BORN_DIGITAL_DPI / 72
    largest = max(area for area, _ in pictures)
    own = max(zoom for area, zoom in pictures if area >= _SCANNED_SHARE * largest)
    if covered > 1.5 * page_area:
        return max(own, _LAYERED_DPI / 72)
    return max(own, _BORN_DIGITAL_DPI / 72) if has_type else own


def _area(item: pdfium.PdfObject | None) -> float:
    """The square points that a picture covers, through all the forms that hold it."""
    area = 1.0
    while item is not None:
        matrix = item.get_matrix()
        area *= abs(matrix.a * matrix.d - matrix.b * matrix.c)
        item = item.container
    return area
