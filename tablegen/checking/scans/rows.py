"""Settle each row's argument by its figures, and tell the table's rows from its heads and notes."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from tablegen.checking.explain.slips import misreadings
from tablegen.checking.scans.agreement import FEWEST_ABRIDGED
from tablegen.checking.scans.claims import Claim, decimals_sought
from tablegen.checking.scans.forms import Form, Seen, edits, own_decimals
from tablegen.checking.scans.panels import ScanPanel
from tablegen.errors import TablegenError
from tablegen.notation.units import INFINITY
from tablegen.specs.spec import At

# So many rows together that fit nothing, and whose stub starts afresh, are another table.
_FEWEST_FOREIGN_ROWS = 3
_MOST_ROWS_SKIPPED = 3
_MOST_LISTED = 120  # of a spec's arguments that are tried for one row
# A row's fit is the share of its cells that bear its argument out.
_SOME_FIT, _FAIR_FIT, _GOOD_FIT = 0.25, 0.5, 0.7


class Row(NamedTuple):
    number: int | None  # in the grid; None for one that the stub skips
    y: float
    count: int  # type: ignore[assignment]
    is_sure: bool  # of its argument: its stub keeps to a run, or its figures bear it out
    is_suspect: bool = False  # it is mostly wrong, and may be heads or have a misread argument


def panel_rows(panel: ScanPanel) -> list[Row]:
    """The rows of the table. Heads, feet and notes are not among them."""
    stub = panel.stub
    counts, fits = zip(*_best_counts(panel), strict=True)
    # No row fits in full if a whole column is wrong.
    fits = tuple(fit / max(*fits, _SOME_FIT) for fit in fits)
    inside = {counts[index] for index in stub.section if fits[index] > _FAIR_FIT}
    # Beyond its section the stub may be another table's, or only misread.
    fitting = [
        index
        for index, fit in enumerate(fits)
        if (fit > _FAIR_FIT if index in stub.section else fit > _GOOD_FIT and counts[index] not in inside)
    ]
    known, rows = {counts[index] for index in fitting}, []
    for index, (number, count, fit) in (
        enumerate(zip(stub.rows, counts, fits, strict=True)) if fitting else ()
    ):
        nearest = min(fitting, key=lambda own: abs(own - index))
        is_between = fitting[0] < index < fitting[-1]
        if count is None or (
            fit <= _FAIR_FIT and not is_between and _is_unlike(panel, number, stub.rows[nearest])
        ):
            continue
        goes_on = count == counts[nearest] + (index - nearest) * stub.step
        is_sure = index in fitting or (stub.is_printed[index] and stub.in_run[index] and goes_on)
        is_near = stub.is_printed[index] and not stub.given and abs(index - nearest) < _FEWEST_FOREIGN_ROWS
        belongs = (is_near or is_between) and _may_be_row(panel, number, goes_on)
        is_suspect = not (is_between or index in fitting) and len(panel.claims) > 2
        if is_sure or (count not in known and (belongs or fit > _SOME_FIT)):
            rows.append(Row(number, panel.grid.ys[number], count, is_sure, is_suspect))
        elif (
            belongs
            and index in stub.section
            and _is_full(panel, number)
            and not _is_unlike(panel, number, stub.rows[nearest])
        ):
            # Its argument is misread, and nothing tells what it is. It must still be looked at.
            rows.append(Row(number, panel.grid.ys[number], count, False, True))
    return _with_skipped(rows)


def _may_be_row(panel: ScanPanel, row: int, goes_on: bool) -> bool:
    """A line of heads has a word in the corner."""
    if panel.grid.box(row, panel.stub.strips) and not panel.grid.digits(row, panel.stub.strips):
        return False
    return goes_on or _is_full(panel, row)


def _is_full(panel: ScanPanel, row: int) -> bool:
    return 2 * sum(bool(digits_at(panel, row, claim)) for claim in panel.claims) >= len(panel.claims)


def _is_unlike(panel: ScanPanel, row: int, model: int) -> bool:
    """Heads and notes have numbers of other lengths, and may have one in the stub that suits its run by chance."""
    lengths = [
        (len(own), len(digits_at(panel, model, claim)))
        for claim in panel.claims
        if (own := digits_at(panel, row, claim))
    ]
    return len(lengths) > 1 and 2 * sum(abs(own - usual) > 1 for own, usual in lengths) > len(lengths)


def digits_at(panel: ScanPanel, row: int, claim: Claim) -> str:
    return panel.grid.digits(row + claim.track.line, claim.track.strips)


def _best_counts(panel: ScanPanel) -> list[tuple[int | None, float]]:
    """A row does not leave its own argument for one that another row has by right. Its cell is wrong, or misread."""
    choices = [_best_count(panel, index) for index in range(len(panel.stub.rows))]
    firsts = [own[0] if own else None for own in panel.stub.counts]
    held = {
        count
        for first, (count, fit) in zip(firsts, choices, strict=True)
        if count == first and fit > _FAIR_FIT
    }
    return [
        (first, 0.0) if count != first and count in held else (count, fit)
        for first, (count, fit) in zip(firsts, choices, strict=True)
    ]


def _best_count(panel: ScanPanel, index: int) -> tuple[int | None, float]:
    """The row's argument, and its fit."""
    counts, row = panel.stub.counts[index], panel.stub.rows[index]
    best = (counts[0], _fit(panel, row, counts[0])) if counts else (None, 0.0)
    if best[1] < 1:
        for count in counts[1:]:
            if (fit := _fit(panel, row, count)) > max(best[1] + _SOME_FIT, _GOOD_FIT):
                best = count, fit
    if best[1] >= _SOME_FIT:
        return best
    # The stub may not show its sign, and ∞ is read as anything.
    others = [*(-own for own in counts[:1]), int(INFINITY)]
    # Outside a run, nothing but the figures can put a misread digit right.
    if (
        counts
        and not panel.stub.in_run[index]
        and sum(len(digits_at(panel, row, own)) for own in panel.claims) > 2 * FEWEST_ABRIDGED
    ):
        others += map(int, misreadings(str(counts[0])))
    axis = panel.frame.reckoner.spec.axes[panel.frame.down]
    if not axis.step and len(axis.arguments) <= _MOST_LISTED:
        others += (
            int(own / panel.frame.scale)
            for own in axis.arguments
            if not own % panel.frame.scale and abs(own) != INFINITY
        )
    for count in others:
        if (fit := _fit(panel, row, count)) > max(best[1], _GOOD_FIT):
            best = count, fit
    return best


def _fit(panel: ScanPanel, row: int, count: int) -> float:
    cells = [
        (claim, seen_at(panel, claim, count, digits))
        for claim in panel.claims
        if (digits := digits_at(panel, row, claim))
    ]
    fits = [_cell_fit(claim, cell, decimals_sought(panel.grid)) if cell else 0 for claim, cell in cells]
    return sum(fits) / max(len(fits), 1)


def _cell_fit(claim: Claim, cell: Seen, most_decimals: int) -> float:
    """1 for a cell that is right or nearly, and a half for one that has most of its digits right."""
    decimals, size = claim.decimals or 0, len(cell.digits)
    if own_decimals(claim.writing, cell, claim.decimals, most_decimals) is not None:
        # The heads 0, 1, 2 are the last digits of something.
        is_whole = len(str(cell.right(decimals))) < FEWEST_ABRIDGED
        return 1.0 if size >= FEWEST_ABRIDGED or is_whole else 0.5 * (size - 1)
    right = Form("digits", size).spell(claim.writing, cell.right(decimals), decimals)
    return 0.5 * (size > FEWEST_ABRIDGED and edits(cell.digits, right) <= (size - 1) // 2)


def seen_at(panel: ScanPanel, claim: Claim, count: int, digits: str) -> Seen | None:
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
