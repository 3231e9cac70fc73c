"""The stages of reading a scan: straighten, find the grids, find what they hold, and read each cell again.

`read_page` does all that needs the picture. `examine_scan` gives the cells to the stages that judge a typed table.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import cv2
import numpy as np

from tablegen.checking.doubts import refuse_misreading
from tablegen.checking.options import CheckOptions
from tablegen.checking.report import Remark, Report, merged_remarks
from tablegen.checking.scans.as_typed import read_as_typed
from tablegen.checking.scans.by_formula import read_by_formula
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.grid import Word, find_grids
from tablegen.checking.scans.ink import FIGURE, NO_TABLE
from tablegen.checking.scans.judging import by_frame, judge
from tablegen.checking.scans.page_reading import PageReading
from tablegen.checking.scans.straightening import straighten
from tablegen.checking.scans.transcript import transcript
from tablegen.checking.transcribe.sampling import spread
from tablegen.errors import TablegenError
from tablegen.reading.scan_file import PageImage
from tablegen.specs.spec import Spec

# A page on which this share of some words is plainly read is the right way up.
_LEGIBLE = 0.75
_WORDS_TRIED = 12
# This bounds the work. The fullest pages have a quarter as many.
_MOST_WORDS = 8_000


def read_page(image: PageImage, spec: Spec | None, options: CheckOptions) -> PageReading:
    """Its errors name neither the file nor the page."""
    cv2.setNumThreads(1)  # pages are shared among processes
    refusal = TablegenError(NO_TABLE)
    for attempt, cropper in enumerate(_ways_up(image)):
        try:
            reading = _read_upright(image.number, cropper, spec, options)
        except TablegenError as error:
            refusal = refusal if attempt else error
            continue
        turns = cropper.page.turns  # anticlockwise; the report's pictures are turned alike
        turn = Remark("turned", {"page": image.number, "degrees": 90 * min(turns, 4 - turns), "turns": turns})
        return reading._replace(notes=[turn, *reading.notes]) if cropper.page.turns else reading
    raise refusal


def _ways_up(image: PageImage) -> Iterator[Cropper]:
    """The page as it is given, if it is legible so, and any turn of it that is more legible."""
    given = Cropper(straighten(image.grey), image.scale)
    if (legibility := _legibility(given)) >= _LEGIBLE:
        yield given
    turned = [(0.0, given)] if legibility >= _LEGIBLE else [(legibility + 0.1, given)]
    for turns in (3, 1, 2):
        try:
            cropper = Cropper(straighten(image.grey, turns), image.scale)
        except TablegenError:
            continue
        turned.append((_legibility(cropper), cropper))
    best, cropper = max(turned, key=lambda own: own[0])
    if best >= legibility and (cropper is not given or legibility < _LEGIBLE):
        yield cropper


def _legibility(cropper: Cropper) -> float:
    """The share of the words that are several glyphs long, times the recogniser's confidence in them."""
    long = [word for word in cropper.page.words if 1.3 * FIGURE < word.width < 12 * FIGURE]
    lattices = cropper.read(spread(long, _WORDS_TRIED))
    sure = [float(own.chances.max(axis=1).min()) * (len(own.text) > 1) for own in lattices]
    return float(np.mean(sure or [0])) * min(1, 3 * len(long) / max(len(cropper.page.words), 1))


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
    first = reports[0]
    agree: Counter[str] = Counter()
    for method in (method for report in reports for method in report.methods):
        agree[method.name] += method.agree
    notes = [note for own in reports for note in own.notes] + [note for own in readings for note in own.notes]
    notes += [Remark("less_sure")] * (spec is None)
    report = replace(
        first,
        source=source,
        title=first.title if first.table else source.replace("\\", "/").rpartition("/")[2],
        values=tuple(dict.fromkeys(value for own in reports for value in own.values)),
        cells=tuple(
            sorted(
                (cell for own in reports for cell in own.cells),
                key=lambda own: (own.page, own.line, own.column),
            )
        ),
        tolerance=max(own.tolerance for own in reports),
        methods=tuple(
            sorted((own._replace(agree=agree[own.name]) for own in first.methods), key=lambda own: -own.agree)
        ),
        patterns=tuple(merged_remarks(pattern for own in reports for pattern in own.patterns)),
        notes=tuple(merged_remarks(notes)),
        reading=next((own.roles for own in readings if own.roles), first.reading),
        pages=tuple(own.number for own in readings),
    )
    if not options.force:
        refuse_misreading(report)
    return report
