"""Account for every number of a page: as an argument, a value, a head, or left out for a stated reason."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from tablegen.checking.report import Remark, Role, runs_of
from tablegen.checking.scans.grid import PageGrid
from tablegen.checking.scans.panels import ScanPanel
from tablegen.checking.scans.slots import CellSlot


@dataclass(frozen=True, eq=False)
class PanelSlots:
    panel: ScanPanel
    slots: Sequence[CellSlot]

    @cached_property
    def columns(self) -> set[range]:
        """The strips of its stub, and of each of its columns."""
        return {self.panel.stub.strips, *(slot.claim.track.strips for slot in self.slots)}


@dataclass(frozen=True)
class PageAccount:
    """Rows and columns are counted within a grid, from 1. The strips of one number count once, and heads not at all."""

    page: int
    grids: Sequence[PageGrid]
    panels: Sequence[PanelSlots]

    def _in_grid(self, grid: PageGrid) -> list[PanelSlots]:
        return [own for own in self.panels if own.panel.grid.strips is grid.strips]

    def column(self, grid: PageGrid, strip: int) -> int:
        inner = {each for own in self._in_grid(grid) for strips in own.columns for each in strips[1:]}
        return strip + 1 - sum(each <= strip for each in inner)

    @cached_property
    def _lines(self) -> dict[int, dict[float, int]]:
        """For each panel, the number of the row at each height."""
        lines: dict[int, dict[float, int]] = {}
        for grid in self.grids:
            heights = sorted({slot.place.y for own in self._in_grid(grid) for slot in own.slots})
            lines |= {
                id(own): {y: number for number, y in enumerate(heights, 1)} for own in self._in_grid(grid)
            }
        return lines

    def position(self, own: PanelSlots, slot: CellSlot) -> tuple[int, int]:
        return self._lines[id(own)][slot.place.y], self.column(own.panel.grid, slot.claim.track.strips[0])

    def roles(self) -> tuple[Role, ...]:
        """Those of the arguments first."""
        columns: dict[str, set[int]] = {}
        headed = set()
        for own in self.panels:
            grid, stub, frame = own.panel.grid, own.panel.stub, own.panel.frame
            names = [axis.name for axis in frame.reckoner.spec.axes]
            columns.setdefault(names[frame.down], set()).update(
                self.column(grid, each) for each in stub.strips[:1]
            )
            if frame.is_double or (any(claim.across for claim in own.panel.claims) and not stub.given):
                columns.setdefault(names[-1 - frame.down], set())
                headed.add(names[-1 - frame.down])
        for own in self.panels:
            for claim in own.panel.claims:
                name = {"f(x)": "values", "f(x)_dx": "differences"}.get(claim.value, claim.value)
                columns.setdefault(name, set()).add(self.column(own.panel.grid, claim.track.strips[0]))
        return tuple(Role(name, _place(own, name in headed), "", "") for name, own in columns.items())

    def degrees(self, printed: Collection[int]) -> Iterator[Remark]:
        """The degree that the figures of each panel gave it, where the page was not seen to say so."""
        for own in self.panels:
            frame, stub = own.panel.frame, own.panel.stub
            degree = int(min(claim.across for claim in own.panel.claims))
            if (
                frame.is_in_minutes
                and not (frame.is_double or stub.given)
                and degree
                and degree not in printed
            ):
                yield Remark("found_degree", {"page": self.page, "degree": degree})

    def left_out(self) -> Iterator[Remark]:
        for grid in self.grids:
            panels = self._in_grid(grid)
            slots = [slot for own in panels for slot in own.slots]
            numbers = {place for place, cell in grid.cells.items() if cell.is_number}
            checked = {(slot.line, strip) for slot in slots for strip in slot.claim.track.strips}
            checked |= {
                (row, strip)
                for own in panels
                for row in own.panel.stub.rows
                for strip in own.panel.stub.strips
            }
            rows = {slot.line for slot in slots if slot.line is not None}
            ours = {
                (slot.line, strip)
                for own in panels
                for slot in own.slots
                for strips in own.columns
                for strip in strips
            }
            foreign = [self.column(grid, strip) for row, strip in numbers - ours if row in rows]
            yield Remark("foreign", {"page": self.page, "column": runs_of(foreign), "cells": len(foreign)})
            yield Remark("valueless", {"page": self.page, "cells": len((numbers & ours) - checked)})
            # Heads and feet are shorter than the values.
            shortest = median(len(next(iter(slot.expectation.spellings))) for slot in slots) if slots else 0
            body = range(min(rows), max(rows)) if rows else range(0)
            stray = sum(
                row not in rows and (row in body or len(grid.cells[row, strip].lattice.digits) >= shortest)
                for row, strip in numbers
            )
            yield Remark("stray", {"page": self.page, "cells": stray})


def _place(columns: set[int], has_heads: bool) -> str:
    places = [f"column{'s' * (len(columns) > 1)} {runs_of(columns)}"] * bool(columns) + [
        "the heads"
    ] * has_heads
    return " and ".join(places) or "its given run"
