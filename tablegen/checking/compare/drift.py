"""Tell an author's own steady error from misprints. Napier's logarithms all lie some twenty units low."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median, median_low
from typing import NamedTuple

from tablegen.checking.compare.placing import PlacedColumn
from tablegen.checking.compare.recomputing import Expectation
from tablegen.checking.compare.tolerance import infer_tolerance

# A drift is shown by so many cells, and is more than any tolerance that is inferred, but within the last two places.
_FEWEST_CELLS = 12
_LEAST_DRIFT, _MOST_DRIFT = 7, 50
# The entries go by steps so many times as large, so the formula is theirs in all but the end.
_STEP_IN_DRIFTS = 1000
# The cells lie so many times as near to the drift as to the formula.
_CLOSER = 3
_NEIGHBOURS = 3  # on either side


class Drift(NamedTuple):
    units: dict[int, int]  # the usual deviation about each cell, by its position in the column
    scatter: int

    def excuses(self, position: int, units: int) -> bool:
        return abs(units - self.units[position]) <= self.scatter


def find_drift(column: PlacedColumn, found: Sequence[Expectation]) -> Drift | None:
    """That of a column of one argument, if it has one."""
    cells = [
        (cell, n, own[0])
        for n, (cell, own) in enumerate(zip(column.cells, found, strict=True))
        if not isinstance(own, str)
    ]
    if len(cells) < _FEWEST_CELLS or len(cells[0][0].ranks) != 1:
        return None
    size = median(abs(cell.number.count - expected) for cell, _, expected in cells)
    if not _LEAST_DRIFT <= size <= _MOST_DRIFT:
        return None
    cells.sort(key=lambda own: own[0].ranks)
    misses = [cell.number.count - expected for cell, _, expected in cells]
    starts = (min(max(n - _NEIGHBOURS, 0), len(misses) - 2 * _NEIGHBOURS - 1) for n in range(len(misses)))
    usual = [median_low(misses[start : start + 2 * _NEIGHBOURS + 1]) for start in starts]
    scatter = infer_tolerance(miss - own for miss, own in zip(misses, usual, strict=True))
    step = median(abs(after[2] - before[2]) for before, after in pairwise(cells))
    is_close = _CLOSER * median(abs(miss - own) for miss, own in zip(misses, usual, strict=True)) * 2 <= size
    if not is_close or max(map(abs, usual)) > _MOST_DRIFT or step < _STEP_IN_DRIFTS * size:
        return None
    # The scatter about a running median looks smaller than it is.
    return Drift(
        {n: own for (_, n, _), own in zip(cells, usual, strict=True)}, max(scatter, int(size / _CLOSER))
    )
