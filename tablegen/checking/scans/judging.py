"""Give the cells of all the pages to the stages that compare and explain, and mark those that were not surely read."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from tablegen.checking.compare.placing import (
    PlacedCell,
    PlacedColumn,
    PlacedTable,
    argument_text,
    axis_heading,
    scales_of,
)
from tablegen.checking.match.interpretations import ColumnInterpretation
from tablegen.checking.options import CheckOptions
from tablegen.checking.report import Finding, Heading, Remark, Report
from tablegen.checking.scans.frames import Frames
from tablegen.checking.scans.page_reading import PageReading, ScannedCell
from tablegen.checking.stages import examine_placed
from tablegen.checking.transcribe.cells import TextCell
from tablegen.checking.transcribe.transcription import UnreadableCell
from tablegen.specs.spec import Spec

Paged = tuple[int, ScannedCell]


def by_frame(
    readings: Sequence[PageReading], spec: Spec, options: CheckOptions
) -> Iterator[tuple[Spec, list[Paged]]]:
    """The cells of each value of a third argument, with the spec as their arguments have it."""
    groups: dict[tuple, list[Paged]] = defaultdict(list)
    for reading in readings:
        for cell in reading.cells:
            groups[cell.frame].append((reading.number, cell))
    frames = Frames(spec, options, Fraction(1))
    return ((frames.reckoner(*key).spec, cells) for key, cells in groups.items())


def judge(source: str, spec: Spec, cells: Sequence[Paged], options: CheckOptions) -> Report:
    table = _placed(spec, [cell for _, cell in cells], options.formula is not None)
    report = examine_placed(source, table, spec, options)
    findings = [each for own in report.cells for each in _as_seen(own, *cells[own.line])]
    conventions = {
        (cell.convention, cell.sighting.column) for _, cell in cells if cell.convention == "sign_once"
    }
    notes = [Remark(convention, {"column": column}) for convention, column in sorted(conventions)]
    report = replace(report, notes=(*report.notes, *notes, *_gaps(table, cells)))
    if not spec.page:
        return replace(report, cells=tuple(findings))
    axis, argument = spec.page
    text = argument_text(axis, argument)
    return replace(
        report,
        cells=tuple(own._replace(at=(argument, *own.at), at_text=(text, *own.at_text)) for own in findings),
        arguments=(axis_heading(axis, spec), *report.arguments),
        has_pages=True,
    )


def _as_seen(finding: Finding, page: int, cell: ScannedCell) -> Iterator[Finding]:
    yield cell.sighting.judged(finding, page)
    for stub in cell.arguments:
        cause = Remark(
            "misprinted_argument",
            {"printed": stub.printed, "expected": stub.expected, "value": cell.sighting.printed},
        )
        yield stub.judged(finding._replace(status="error", cause=cause, units=None, residual=None), page)


def _placed(spec: Spec, cells: Sequence[ScannedCell], is_formula: bool) -> PlacedTable:
    """Each cell's line is its position in `cells`."""
    scales = scales_of(
        spec, [sorted({cell.at[axis] for cell in cells}) for axis in range(len(spec.axes))], is_formula
    )
    ranks = [{argument: rank for rank, argument in enumerate(scale.arguments)} for scale in scales]
    groups: dict[tuple, list[int]] = defaultdict(list)
    for position, cell in enumerate(cells):
        groups[cell.writing, cell.convention].append(position)
    columns = []
    for positions in groups.values():
        readable, missing = [], []
        for position in positions:
            cell = cells[position]
            own = tuple(rank[argument] for rank, argument in zip(ranks, cell.at, strict=True))
            if cell.number is None:
                missing.append(UnreadableCell(own, TextCell("", position, 0), ""))
            else:
                readable.append(PlacedCell(own, TextCell(cell.text, position, 0), cell.number))
        first = cells[positions[0]]
        columns.append(
            PlacedColumn(
                heading_of(first, is_formula), _interpretation(first), tuple(readable), tuple(missing)
            )
        )
    return PlacedTable(scales, tuple(columns))


def heading_of(cell: ScannedCell, is_formula: bool) -> Heading:
    column = cell.writing.column
    name = "difference" if column.difference else "value"
    return Heading(name, name) if is_formula else Heading(column.name, column.label)


def _interpretation(cell: ScannedCell) -> ColumnInterpretation:
    """A number in parts counts its greatest."""
    own = cell.writing.interpretation("raised" if cell.convention == "raised" else "plain")
    return own._replace(scale=own.scale * 60 ** max(len(cell.writing.marks) - 1, 0))


def _gaps(table: PlacedTable, cells: Sequence[Paged]) -> Iterator[Remark]:
    """Where an even run of arguments breaks off between two pages, a page or its last rows are missing."""
    pages = {cell.at[0]: page for page, cell in cells}
    scale = table.scales[0]
    steps = [after - before for before, after in pairwise(scale.arguments)]
    usual, times = Counter(steps).most_common(1)[0] if steps else (0, 0)
    for rank, step in enumerate(steps) if times > 0.8 * len(steps) else ():
        if step > usual and pages[scale.arguments[rank]] != pages[scale.arguments[rank + 1]]:
            yield Remark("argument_gap", {"low": scale.texts[rank], "high": scale.texts[rank + 1]})
