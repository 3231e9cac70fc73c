"""Give a page to the reader of typed tables, where there is no formula or the user says what the columns are."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from tablegen.checking.doubts import refuse_misreading
from tablegen.checking.options import CheckOptions
from tablegen.checking.report import Finding, Remark, Report
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.grid import PageGrid
from tablegen.checking.scans.ink import NO_TABLE
from tablegen.checking.scans.page_reading import PageReading, Sighting
from tablegen.checking.scans.second_reading import Answer, Question, read_again
from tablegen.checking.scans.sightings import doubt_of
from tablegen.checking.scans.transcript import DOUBT
from tablegen.checking.scans.typed_values import TypedCell, with_digits
from tablegen.checking.scans.typing_out import Rows, type_out
from tablegen.checking.scans.words import around
from tablegen.checking.stages import examine
from tablegen.checking.transcribe.writing import rows_as_tsv
from tablegen.errors import TablegenError
from tablegen.reading.text_table import TextRow, TextTable
from tablegen.specs.spec import Axis, Spec

_SLIPS = ("digit", "swap", "dropped_digit", "extra_digit", "small")
_SOURCE = "the page"
_NO_ARGUMENTS = (
    "found figures, but no column of arguments among them. "
    "Give --set x.from=… --set x.to=… --set x.step=…, or name the columns with --roles."
)
_NO_FIT = (
    "no column of figures is near the computed values, so the formula or the reading is in doubt. {seen} "
    "If the arguments cannot be read, give --set {name}.from=… --set {name}.to=… --set {name}.step=…. "
    "With no formula, --transcription shows what was read."
)

Place = tuple[int, int]  # line and column, from 1


def read_as_typed(
    page: int, grids: Sequence[PageGrid], cropper: Cropper, spec: Spec | None, options: CheckOptions
) -> PageReading:
    """The page's largest grid. The others are named as left out."""
    grid = max(grids, key=lambda own: own.numbers)
    is_bare = bool(
        options.hints.roles
        or options.hints.layout in ("long", "across")
        or (spec and (spec.is_list or spec.layout.critical))
    )
    rows = type_out(grid, cropper, has_arguments=not (is_bare or options.given))
    if not rows and len(grid.strips) > len(grid.ys):  # the arguments may run across
        rows = type_out(grid, cropper, has_arguments=False)
    rows = _at_given_arguments(rows, options.given) if rows and options.given else rows
    if len(rows) < 2 or len(rows[0]) < 2:
        raise TablegenError(_NO_ARGUMENTS if grid.numbers > 12 else NO_TABLE)
    check = partial(_check, spec, options, rows)
    answers = _second_reading(rows, check({}), cropper)
    report = check(answers)
    findings = [_sighting(rows, own, answers, cropper).judged(own, page) for own in report.cells]
    left = sum(own.numbers for own in grids) - sum(
        bool(re.search(r"\d", cell.text)) for row in rows for cell in row
    )
    notes = [Remark("stray", {"page": page, "cells": left})] * (left > len(rows[0]) + 2)
    doubts = {(own.line, own.column) for own in findings if own.status == "doubtful"}
    texts = [
        [text.rstrip(DOUBT) + DOUBT * ((line, column) in doubts) for column, text in enumerate(row, 1)]
        for line, row in enumerate(_texts(rows, answers), 1)
    ]
    return PageReading(
        page, notes, report=replace(report, cells=tuple(findings)), transcription=rows_as_tsv(texts)
    )


def _at_given_arguments(rows: Rows, axis: Axis) -> Rows:
    """With no formula, nothing but their number shows which row has which."""
    heads, *body = rows
    if len(body) == len(axis.arguments) + 1:
        heads, *body = body
    if len(body) != len(axis.arguments):
        raise TablegenError(
            f"--set gives {len(axis.arguments):,} arguments, but {len(body):,} rows of figures were found."
        )
    texts = ["x", *map(axis.write, axis.arguments)]
    return [[TypedCell(text, row[0].place), *row] for text, row in zip(texts, [heads, *body], strict=True)]


def _texts(rows: Rows, answers: dict[Place, Answer]) -> list[list[str]]:
    """A gap within a column is a cell that was not read."""
    filled = [[line for line, row in enumerate(rows) if row[column].word] for column in range(len(rows[0]))]

    def text(line: int, column: int) -> str:
        cell, lines = rows[line][column], filled[column]
        if answer := answers.get((line + 1, column + 1)):
            return with_digits(cell.text, answer.digits) if answer.digits else DOUBT
        is_gap = not cell.text and len(lines) > 0.8 * (len(rows) - 1) and 0 < line < lines[-1]
        return DOUBT if is_gap else cell.text

    return [[text(line, column) for column in range(len(row))] for line, row in enumerate(rows)]


def _check(spec: Spec | None, options: CheckOptions, rows: Rows, answers: dict[Place, Answer]) -> Report:
    table = TextTable(
        _SOURCE, [TextRow(line, row) for line, row in enumerate(_texts(rows, answers), 1)], "delimited", "\t"
    )
    try:
        # Words in the first line are heads, even beside a number.
        is_headed = options.hints.header is None and any(
            re.search(r"[^\W\d]{3}", cell.text) for cell in rows[0]
        )
        hints = replace(options.hints, header=True) if is_headed else options.hints
        report = examine(table, spec, replace(options, hints=hints, force=True, save=None))
        if spec and not options.force:
            refuse_misreading(report)
    except TablegenError as error:
        if not spec or options.hints.roles or options.fit:
            raise TablegenError(str(error).removeprefix(_SOURCE).lstrip(":, ")) from None
        first = " ".join(cell.text for cell in rows[1][:4] if cell.text)
        name = spec.axes[0].name if spec.axes else "x"
        raise TablegenError(_NO_FIT.format(seen=f'The first row was read as "{first}".', name=name)) from None
    return report


def _digits(text: str | None) -> str:
    return re.sub(r"[^0-9]", "", text or "")


def _second_reading(rows: Rows, report: Report, cropper: Cropper) -> dict[Place, Answer]:
    """With no formula, what a cell's neighbours foretell stands for what it should say."""
    findings = {(own.line, own.column): own for own in report.cells}
    questions = {}
    for line, row in enumerate(rows, 1):
        for column, cell in enumerate(row, 1):
            if cell.word:
                found = findings.get((line, column))
                is_known = found and found.expected and _digits(found.printed) == _digits(cell.text)
                expected = [_as_abridged(found, _digits(cell.text))] if found and is_known else []
                questions[line, column] = Question(cell.word.box, cell.word.lattice, expected, column)
    return (
        dict(zip(questions, read_again(cropper, list(questions.values())), strict=True)) if questions else {}
    )


def _as_abridged(finding: Finding, printed: str) -> str:
    expected = _digits(finding.expected)
    return expected[-len(printed) :] if len(expected) > len(printed) + 1 else expected


def _sighting(rows: Rows, finding: Finding, answers: dict[Place, Answer], cropper: Cropper) -> Sighting:
    """A number may have been joined from several cells."""
    row, columns = rows[finding.line - 1], [finding.column]
    while columns[-1] < len(row) and sum(len(_digits(row[own - 1].text)) for own in columns) + 1 < len(
        _digits(finding.printed)
    ):
        columns.append(columns[-1] + 1)
    box = cropper.on_page(around(row[own - 1].place for own in columns))
    sighting = Sighting(finding.line, finding.column, box, finding.printed.rstrip(DOUBT), None)
    if not sighting.printed:
        return sighting._replace(doubt=Remark("not_found"))
    for column in columns:
        if answer := answers.get((finding.line, column)):
            doubt = doubt_of(answer, partial(with_digits, row[column - 1].text))
            sighting = sighting._replace(hesitation=sighting.hesitation if answer.is_certain else doubt)
            sighting = sighting._replace(doubt=sighting.doubt if answer.is_likely else doubt)
    if finding.cause and finding.cause.kind in ("argument", "misprinted_argument"):
        return sighting._replace(hesitation=Remark("unsure_argument"))
    # A misread argument, or a column that is none of the table's, gives errors that are no slip of a compositor.
    is_slip = finding.cause and finding.cause.kind in _SLIPS
    return sighting if is_slip else sighting._replace(hesitation=sighting.hesitation or Remark("out_of_line"))
