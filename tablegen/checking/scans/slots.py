"""Settle each row's argument by its figures, and list every cell that a panel should have."""

from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from tablegen.checking.scans.claims import Claim, decimals_sought
from tablegen.checking.scans.forms import Expectation, Form, Seen, edits, expectations, own_decimals
from tablegen.checking.scans.ink import FIGURE
from tablegen.checking.scans.panels import ScanPanel
from tablegen.checking.scans.words import Extent
from tablegen.errors import TablegenError
from tablegen.notation.units import INFINITY
from tablegen.specs.spec import At

# So many rows together that fit nothing, and whose stub starts afresh, are another table.
_FEWEST_FOREIGN_ROWS = 3
_MOST_ROWS_SKIPPED = 3


class Row(NamedTuple):
    number: int | None  # in the grid; None for one that the stub skips
    y: float
    count: int  # type: ignore[assignment]
    is_sure: bool  # of its argument: its stub keeps to a run, or its figures bear it out


class CellSlot(NamedTuple):
    """A place on the page where a number belongs."""

    claim: Claim
    row: Row
    at: At
    box: Extent | None  # None if nothing was found there
    place: Extent
    expectation: Expectation


def panel_rows(panel: ScanPanel) -> list[Row]:
    """The rows of the table. Heads, feet and notes are not among them."""
    stub, grid = panel.stub, panel.grid
    choices = [_best_count(panel, index) for index in range(len(stub.rows))]
    fitting = [index for index, (_, fit) in enumerate(choices) if fit >= 0.5]
    known = {choices[index][0] for index in fitting}
    rows = []
    for index, (number, (count, fit)) in enumerate(zip(stub.rows, choices, strict=True)) if fitting else ():
        if count is None:
            continue
        nearest = min(fitting, key=lambda own: abs(own - index))
        goes_on = count == (choices[nearest][0] or 0) + (index - nearest) * stub.step
        in_run = stub.is_printed[index] and stub.in_run[index] and goes_on
        filled = sum(bool(_digits(panel, number, claim)) for claim in panel.claims) / len(panel.claims)
        is_within = fitting[0] < index < fitting[-1] or (
            stub.is_printed[index] and not stub.given and abs(index - nearest) < _FEWEST_FOREIGN_ROWS
        )
        if fit > 0.25 or in_run or (is_within and count not in known and (filled >= 0.5 or goes_on)):
            rows.append(Row(number, grid.ys[number], count, in_run or fit >= 0.5))
    return _with_skipped(rows)


def _digits(panel: ScanPanel, row: int, claim: Claim) -> str:
    return panel.grid.digits(row + claim.track.line, claim.track.strips)


def _best_count(panel: ScanPanel, index: int) -> tuple[int | None, float]:
    """The row's argument, and the share of its cells that bear it out."""
    counts, row = panel.stub.counts[index], panel.stub.rows[index]
    best = (counts[0], _fit(panel, row, counts[0])) if counts else (None, 0.0)
    if best[1] < 0.5 and not (panel.stub.is_printed[index] and panel.stub.in_run[index] and len(counts) == 1):
        for count in [*counts[1:], int(INFINITY)]:
            if (fit := _fit(panel, row, count)) > max(best[1] + 0.25, 0.7 * (count == INFINITY)):
                best = count, fit
    return best


def _fit(panel: ScanPanel, row: int, count: int) -> float:
    fits = []
    for claim in panel.claims:
        if (digits := _digits(panel, row, claim)) and (cell := _seen(panel, claim, count, digits)):
            if own_decimals(claim.writing, cell, claim.decimals, decimals_sought(panel.grid)) is not None:
                # The heads 0, 1, 2 are the last digits of something.
                fits.append(1.0 if len(digits) > 2 or len(str(cell.right(claim.decimals or 0))) <= 2 else 0.0)
            else:
                right = Form("digits", len(digits)).spell(
                    claim.writing, cell.right(claim.decimals or 0), claim.decimals or 0
                )
                fits.append(0.5 * (edits(digits, right) <= (len(digits) - 1) // 2))
    return sum(fits) / max(len(fits), 1)


def _seen(panel: ScanPanel, claim: Claim, count: int, digits: str) -> Seen | None:
    at = panel.frame.at(count, claim.across)
    value = panel.frame.reckoner.exact(claim.writing, at)
    if value is None:
        return None
    return Seen(digits, value, cache(partial(_right_count, panel, claim, at)))


def _right_count(panel: ScanPanel, claim: Claim, at: At, decimals: int) -> int:
    writing, reckoner = claim.writing, panel.frame.reckoner
    try:
        signed = reckoner.values.expect(writing.interpretation(), at, writing.unit / 10**decimals, 0)[0]
    except TablegenError:  # a tie that cannot be decided; the comparison will say so if it matters
        signed = round((reckoner.exact(writing, at) or 0) / writing.unit * 10**decimals)
    return writing.counted(signed, decimals)


def _with_skipped(rows: Sequence[Row]) -> list[Row]:
    """Where an even run leaps over an argument and then goes on, a row has been lost."""
    steps = [after.count - before.count for before, after in pairwise(rows)]
    found = list(rows[:1])
    for position, (before, after) in enumerate(pairwise(rows)):
        around = steps[max(position - 2, 0) : position] + steps[position + 1 : position + 3]
        step = around[0] if len(around) > 2 and len(set(around)) == 1 else 0
        if (
            step
            and steps[position] % step == 0
            and 1 < (gaps := steps[position] // step) <= _MOST_ROWS_SKIPPED + 1
        ):
            found += (
                Row(None, before.y + (after.y - before.y) * n / gaps, before.count + n * step, False)
                for n in range(1, gaps)
            )
        found.append(after)
    return found


def slots_of(panel: ScanPanel, rows: Sequence[Row]) -> list[CellSlot]:
    """Column by column. None stands where the formula has no value, or where the spec leaves a blank."""
    grid, slots = panel.grid, []
    for claim in panel.claims:
        claim = _with_leading_strips(panel, claim, rows)
        strips, line = claim.track
        numbers = {
            row: None if row.number is None or row.number + line >= len(grid.ys) else row.number + line
            for row in rows
        }
        seen = {
            row: cell
            for row, number in numbers.items()
            if (cell := _seen(panel, claim, row.count, "" if number is None else grid.digits(number, strips)))
        }
        expected = expectations(claim.writing, list(seen.values()), claim.decimals, decimals_sought(grid))
        for row, expectation in zip(seen, expected, strict=True):
            number, at = numbers[row], panel.frame.at(row.count, claim.across)
            box = None if number is None else grid.box(number, strips)
            y = round(row.y if number is None else grid.ys[number])
            place = Extent(
                grid.strips[strips[0]][0], y - FIGURE // 2, grid.strips[strips[-1]][1], y + FIGURE // 2
            )
            is_spare = claim.writing.column.difference and row in (*rows[:1], *rows[-2:])
            if seen[row].digits or not (is_spare or panel.frame.reckoner.is_blank(claim.writing, at)):
                slots.append(CellSlot(claim, row, at, box, place, expectation))
    return _without_tail(slots, rows)


def _with_leading_strips(panel: ScanPanel, claim: Claim, rows: Sequence[Row]) -> Claim:
    """Leading digits may stand in a strip of their own, and in few rows."""
    strips, line = claim.track
    taken = {
        *panel.stub.strips,
        *(own for other in panel.claims if other.track.line == line for own in other.track.strips),
    }
    if strips[0] == 0 or strips[0] - 1 in taken or claim.decimals is None:
        return claim
    wider = claim._replace(track=claim.track._replace(strips=range(strips[0] - 1, strips.stop)))
    votes: Counter[bool] = Counter()
    for row in rows:
        lead = "" if row.number is None else panel.grid.digits(row.number + line, wider.track.strips[:1])
        if (
            lead
            and row.number is not None
            and (cell := _seen(panel, claim, row.count, _digits(panel, row.number, wider)))
        ):
            whole = claim.writing.digits(cell.right(claim.decimals), claim.decimals)
            right = whole.zfill(len(cell.digits))[-len(cell.digits) :][: len(lead)]
            votes[len(cell.digits) <= len(whole) + 1 and edits(lead, right) <= len(lead) // 3] += 1
    return _with_leading_strips(panel, wider, rows) if votes[True] > votes[False] else claim


def _without_tail(slots: list[CellSlot], rows: Sequence[Row]) -> list[CellSlot]:
    """A table that ends at 100 has only the first cell of that row."""
    last = [slot for slot in slots if slot.row == rows[-1]]
    is_closing = len(last) > 2 and last[0].box and not any(slot.box for slot in last[1:])
    is_divided = len({slot.at for slot in last}) == len(last) and all(len(slot.at) == 1 for slot in last)
    return (
        [slot for slot in slots if slot.box or slot.row != rows[-1]] if is_closing and is_divided else slots
    )
