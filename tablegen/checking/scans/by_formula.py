"""Read a page's grids with a formula's help: find the panels, and then read each of their cells again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from statistics import median

from tablegen.checking.options import CheckOptions
from tablegen.checking.report import Box, Remark, Role, runs_of
from tablegen.checking.scans.claims import decimals_sought
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.differences import with_differences
from tablegen.checking.scans.frames import Frames
from tablegen.checking.scans.given_arguments import given_stubs
from tablegen.checking.scans.grid import FEWEST_ROWS, PageGrid
from tablegen.checking.scans.page_reading import PageReading, ScannedCell
from tablegen.checking.scans.panels import ScanPanel, find_panels
from tablegen.checking.scans.second_reading import UNSEEN, Question, read_again
from tablegen.checking.scans.sightings import scanned_cells
from tablegen.checking.scans.slots import CellSlot, Row, panel_rows, slots_of
from tablegen.checking.scans.stubs import PageStub, find_stubs
from tablegen.checking.scans.writings import Writing, writings_of
from tablegen.specs.spec import Spec

Found = tuple[ScanPanel, list[Row]]


def read_by_formula(
    page: int, grids: Sequence[PageGrid], cropper: Cropper, spec: Spec, options: CheckOptions
) -> PageReading | None:
    """None if no column of the page holds any value of the spec."""
    frames = Frames(spec, options, Fraction(1, 10 ** (max(map(decimals_sought, grids)) + 2)))
    writings = writings_of(spec, options.formula is not None)
    found = [own for grid in grids for own in _panels(grid, frames, writings)]
    slots = [slots_of(panel, rows) for panel, rows in found]
    every = [slot for own in slots for slot in own]
    if not any(slot.box for slot in every):
        return None
    asked = [slot for slot in every if slot.box]
    questions = [
        own
        for (panel, _), theirs in zip(found, slots, strict=True)
        for own in _questions(panel, theirs, cropper)
    ]
    answers = dict(zip(map(id, asked), read_again(cropper, questions), strict=True))
    lines = {y: number for number, y in enumerate(_distinct([slot.place.y for slot in every]), 1)}
    cells: list[ScannedCell] = []
    roles: list[Role] = []
    for (panel, _), own in zip(found, slots, strict=True):
        locate = partial(_locate, cropper, lines, _column_numbers(panel, own))
        cells += scanned_cells(
            own, [answers.get(id(slot), UNSEEN) for slot in own], cropper.page, panel.frame.reckoner, locate
        )
        roles += _roles(panel, own)
    notes = _left_out(page, grids, [(panel, own) for (panel, _), own in zip(found, slots, strict=True)])
    return PageReading(page, list(notes), cells, tuple(dict.fromkeys(roles)))


def _panels(grid: PageGrid, frames: Frames, writings: Sequence[Writing]) -> list[Found]:
    """Those of the grid, and then those of any rows above or below them, which may have other heads."""
    panels = find_panels(grid, find_stubs(grid), frames, writings)
    panels = panels or find_panels(grid, given_stubs(grid, frames.specs[0].axes), frames, writings)
    found = []
    for panel in panels:
        taken = {
            *panel.stub.strips,
            *(own for other in panels if other is not panel for own in other.strips),
        }
        if rows := panel_rows(panel):
            found.append((with_differences(panel, rows, taken), rows))
    used = [
        row.number + line
        for panel, rows in found
        for row in rows
        if row.number is not None
        for line in (0, panel.stub.period - 1)
    ]
    for rest in (range(min(used)), range(max(used) + 1, len(grid.ys))) if used else ():
        part = replace(grid, cells={place: cell for place, cell in grid.cells.items() if place[0] in rest})
        if len({row for (row, strip), cell in part.cells.items() if cell.is_number and strip}) > FEWEST_ROWS:
            found += _panels(part, frames, writings)
    return found


def _questions(panel: ScanPanel, slots: Sequence[CellSlot], cropper: Cropper) -> Iterator[Question]:
    known = {cell.box: cell.lattice for cell in panel.grid.cells.values()}
    joined = [slot.box for slot in slots if slot.box and slot.box not in known]
    known |= zip(joined, cropper.read(joined), strict=True)
    for track in dict.fromkeys(slot.claim.track for slot in slots):
        column = [(slot, slot.box) for slot in slots if slot.claim.track == track and slot.box]
        misses = [abs(slot.expectation.meaning(known[box].digits).units) for slot, box in column]
        # Where a third of an author's last digits are his own, the right ones are no likelier than others.
        usual = sorted(misses)[2 * len(misses) // 3] if misses else 0
        loose = len(str(2 * usual)) if 0 < usual < 500 else 0
        for slot, box in column:
            yield Question(box, known[box], list(slot.expectation.spellings), (id(panel), track), loose)


def _distinct(heights: Sequence[float]) -> list[float]:
    return sorted(set(heights))


def _column_numbers(panel: ScanPanel, slots: Sequence[CellSlot]) -> dict[int, int]:
    """For each strip, its column on the page. The strips of one number count once."""
    inner = {
        strip
        for strips in (panel.stub.strips, *(slot.claim.track.strips for slot in slots))
        for strip in strips[1:]
    }
    return {strip: strip + 1 - sum(own <= strip for own in inner) for strip in range(len(panel.grid.strips))}


def _locate(
    cropper: Cropper, lines: dict[float, int], columns: dict[int, int], slot: CellSlot
) -> tuple[int, int, Box]:
    return lines[slot.place.y], columns[slot.claim.track.strips[0]], cropper.on_page(slot.box or slot.place)


def _roles(panel: ScanPanel, slots: Sequence[CellSlot]) -> Iterator[Role]:
    axes, numbers = panel.frame.reckoner.spec.axes, _column_numbers(panel, slots)
    stub: PageStub = panel.stub
    place = f"column {numbers[stub.strips[0]]}" if stub.strips else "the arguments given"
    is_shared = not panel.frame.is_double and any(claim.across for claim in panel.claims)
    yield Role(axes[panel.frame.down].name, place + " and the heads" * is_shared, "", "")
    if panel.frame.is_double:
        yield Role(axes[1 - panel.frame.down].name, "the heads", "", "")
    for name in dict.fromkeys(claim.writing.column.name for claim in panel.claims):
        columns = {
            numbers[slot.claim.track.strips[0]] for slot in slots if slot.claim.writing.column.name == name
        }
        yield Role(
            "values" if name == "f(x)" else name,
            f"column{'s' * (len(columns) > 1)} {runs_of(columns)}",
            "",
            "",
        )


def _left_out(
    page: int, grids: Sequence[PageGrid], panels: Sequence[tuple[ScanPanel, Sequence[CellSlot]]]
) -> Iterator[Remark]:
    """Every number of the page is an argument, a value, a head, or named here."""
    for grid in grids:
        own = [(panel, slots) for panel, slots in panels if panel.grid.strips is grid.strips]
        numbers = {place for place, cell in grid.cells.items() if cell.is_number}
        rows = {
            slot.row.number + slot.claim.track.line
            for _, slots in own
            for slot in slots
            if slot.row.number is not None
        }
        used = {
            strip
            for panel, slots in own
            for strip in (*panel.stub.strips, *(own for slot in slots for own in slot.claim.track.strips))
        }
        foreign = [strip for row, strip in numbers if row in rows and strip not in used]
        if foreign:
            columns = _column_numbers(*own[0])
            yield Remark(
                "foreign",
                {"page": page, "column": runs_of(columns[strip] for strip in foreign), "cells": len(foreign)},
            )
        # Heads and feet are shorter than the values.
        lengths = [len(next(iter(slot.expectation.spellings))) for _, slots in own for slot in slots]
        shortest = median(lengths) if lengths else 0
        is_inside = [min(rows) < row < max(rows) if rows else True for row in range(len(grid.ys))]
        stray = sum(
            row not in rows and (is_inside[row] or len(grid.digits(row, range(strip, strip + 1))) >= shortest)
            for row, strip in numbers
        )
        if stray:
            yield Remark("stray", {"page": page, "cells": stray})
