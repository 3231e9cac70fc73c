"""List every cell that a panel should have, with its place on the page and its right digits."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from tablegen.checking.scans.claims import Claim, decimals_sought
from tablegen.checking.scans.forms import Expectation, Seen, edits, expectations, own_decimals
from tablegen.checking.scans.ink import FIGURE, INKED
from tablegen.checking.scans.panels import ScanPanel
from tablegen.checking.scans.rows import Row, digits_at, seen_at
from tablegen.checking.scans.words import Extent, around
from tablegen.specs.spec import At

# A row that stops so many cells short was set so. Fewer have been lost.
_FEWEST_BLANK = 3
# A strip that is filled in less than the first share of the rows is no column, and one with the second surely is.
_RARE_SHARE, _FULL_SHARE = 0.25, 0.8


class CellSlot(NamedTuple):
    """A place on the page where a number belongs."""

    claim: Claim
    row: Row
    line: int | None  # the grid's row
    at: At
    box: Extent | None  # None if nothing was found there
    place: Extent
    expectation: Expectation
    is_sure: bool  # of its arguments. A difference in an end row spans a step that the panel does not show


def slots_of(panel: ScanPanel, rows: Sequence[Row]) -> list[CellSlot]:
    """Column by column. None stands where the formula has no value, or where the spec leaves a blank."""
    grid, most, slots = panel.grid, decimals_sought(panel.grid), []
    claims = [_with_leading_strips(panel, claim, rows) for claim in panel.claims]
    all_lines = [_lines(panel, claim, rows) for claim in claims]
    columns = [_seen(panel, claim, lines) for claim, lines in zip(claims, all_lines, strict=True)]
    shown = [
        {row: own_decimals(claim.writing, cell, claim.decimals, most) for row, cell in seen.items()}
        for claim, seen in zip(claims, columns, strict=True)
    ]
    for claim, lines, seen in zip(claims, all_lines, columns, strict=True):
        strips = claim.track.strips
        others = [
            own
            for other, own in zip(claims, shown, strict=True)
            if other is not claim and other.value == claim.value
        ]
        beside = [{decimals for own in others if (decimals := own.get(row)) is not None} for row in seen]
        expected = expectations(claim.writing, list(seen.values()), claim.decimals, most, beside)
        for row, expectation in zip(seen, expected, strict=True):
            line, at = lines[row], panel.frame.at(row.count, claim.across)
            box = None if line is None else _whole_box(panel, line, strips)
            place = grid.place(row.y if line is None else grid.ys[line], strips)
            is_spare = claim.writing.column.difference and row in (*rows[:1], *rows[-2:])
            if seen[row].digits or not (is_spare or panel.frame.reckoner.is_blank(claim.writing, at)):
                slots.append(
                    CellSlot(claim, row, line, at, box, place, expectation, row.is_sure and not is_spare)
                )
    return slots


def _seen(panel: ScanPanel, claim: Claim, lines: dict[Row, int | None]) -> dict[Row, Seen]:
    digits = {
        row: "" if line is None else panel.grid.digits(line, claim.track.strips)
        for row, line in lines.items()
    }
    return {row: cell for row, own in digits.items() if (cell := seen_at(panel, claim, row.count, own))}


def _whole_box(panel: ScanPanel, line: int, strips: range) -> Extent | None:
    """With any digit or two that stick out of the column, and so fell into a strip that is no column's."""
    grid = panel.grid
    if not (box := grid.box(line, strips)):
        return None
    ends = []
    for strip in {strips[0] - 1, strips.stop} - panel.strips:
        if (end := grid.box(line, range(strip, strip + 1))) and end.width < 2 * FIGURE:
            gap = max(end.left - box.right, box.left - end.right)
            filled = sum((row, strip) in grid.cells for row in panel.stub.rows) / len(panel.stub.rows)
            # A lone 1 is more often a scrap of a rule.
            is_digit = filled < _RARE_SHARE and grid.digits(line, range(strip, strip + 1)) not in ("", "1")
            ends += [end] * (gap <= (1.2 * FIGURE if is_digit else 0) and filled < _FULL_SHARE)
    return around([box, *ends])


def _lines(panel: ScanPanel, claim: Claim, rows: Sequence[Row]) -> dict[Row, int | None]:
    """The grid's row for each cell. A row of the table may be broken over two lines, of which one has no stub."""
    grid, period = panel.grid, panel.stub.period
    taken = {row.number + line for row in rows if row.number is not None for line in range(period)}
    lines: dict[Row, int | None] = {}
    for row in rows:
        own = (
            None
            if row.number is None or row.number + claim.track.line >= len(grid.ys)
            else row.number + claim.track.line
        )
        if own is not None and not grid.box(own, claim.track.strips):
            near = sorted(
                (
                    line
                    for line in (own + 1, own - 1)
                    if line not in taken and grid.digits(line, claim.track.strips)
                ),
                key=lambda line: abs(grid.ys[line] - row.y),
            )
            own = next((line for line in near if abs(grid.ys[line] - row.y) < 2 * FIGURE), own)
            taken.add(own)
        lines[row] = own
    return lines


def _with_leading_strips(panel: ScanPanel, claim: Claim, rows: Sequence[Row]) -> Claim:
    """Leading digits may stand in a strip of their own, and in few rows."""
    strips, line = claim.track
    others = (own for other in panel.claims if other.track.line == line for own in other.track.strips)
    if strips[0] == 0 or strips[0] - 1 in {*panel.stub.strips, *others} or claim.decimals is None:
        return claim
    wider = claim._replace(track=claim.track._replace(strips=range(strips[0] - 1, strips.stop)))
    votes: Counter[bool] = Counter()
    for row in rows:
        lead = "" if row.number is None else panel.grid.digits(row.number + line, wider.track.strips[:1])
        if lead and (cell := seen_at(panel, claim, row.count, digits_at(panel, row.number or 0, wider))):
            whole = claim.writing.digits(cell.right(claim.decimals), claim.decimals)
            right = whole.zfill(len(cell.digits))[-len(cell.digits) :][: len(lead)]
            votes[len(cell.digits) <= len(whole) + 1 and edits(lead, right) <= len(lead) // 3] += 1
    return _with_leading_strips(panel, wider, rows) if votes[True] > votes[False] else claim


def left_blank(slots: Sequence[CellSlot], rows: Sequence[Row], ink: np.ndarray) -> list[CellSlot]:
    """Clean paper in place of noughts, or after the last cell of the closing rows, as in a table that ends at 100."""

    def is_clean(slot: CellSlot) -> bool:
        left, top, right, bottom = slot.place
        return not slot.box and (ink[top:bottom, left:right] > INKED / 2).mean() < 0.01

    blank = [slot for slot in slots if not any(slot.expectation.counts.values()) and is_clean(slot)]
    blank = blank if len(blank) >= _FEWEST_BLANK else []
    for row in reversed(rows):
        own = [slot for slot in slots if slot.row == row]
        tail = list(takewhile(is_clean, reversed(own)))
        if len(tail) == len(own) or len(tail) < min(_FEWEST_BLANK, max(len(own) - 1, 2)):
            return blank
        blank += tail
    return blank
