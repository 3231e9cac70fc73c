"""Count the digits that cells share with computed values.

A cell is compared with every stretch of a value's digits, so that neither a missing point nor left-out leading digits
hinder it. A cell of seven digits that is 100 units out shares about five.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from statistics import median_low
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tablegen.checking.scans.writings import Writing, expansion

MOST_DIGITS = 26  # in a cell, and on either side of the point
# A column of fewer last digits alone would match somewhere by chance.
FEWEST_ABRIDGED = 3
CHANCE_DIGITS = 0.4  # what any two numbers share, on average
_COMPARED = 13  # the last digits of a cell that a double holds with room to spare
_WINDOW = 0.1 ** np.arange(1, _COMPARED + 4)


class Agreement(NamedTuple):
    """Each is by column, row and number of decimals. After the most decimals come significant figures."""

    misses: np.ndarray  # in the last place
    digits: np.ndarray
    evidence: np.ndarray  # those of the digits in which the column varies


class SampledColumns:
    """The digits of some rows of several columns."""

    def __init__(self, texts: Sequence[Sequence[str]], most_decimals: int) -> None:
        self.most_decimals = most_decimals
        ends = [[text[-_COMPARED:] for text in column] for column in texts]
        self.lengths, self._fractions = _as_fractions(ends)
        self._figures, self._significands = _as_fractions(
            [[text.lstrip("0") for text in column] for column in ends]
        )
        self._has_long = (self.lengths > FEWEST_ABRIDGED).mean(axis=1) > 0.2
        self._variety = np.array([_varying_digits(column) for column in ends])

    def compare(
        self, writing: Writing, values: Sequence[Fraction | None], rows: Sequence[int], is_foreseen: bool
    ) -> Agreement:
        """With the value of each of these rows. Where other columns foresee it, two last digits will do."""
        windows, firsts = self._windows(writing, values)
        each, lengths = np.arange(len(rows)), self.lengths[:, rows, None]
        starts = MOST_DIGITS + np.arange(self.most_decimals + 1) - lengths
        fixed = windows[each[:, None], starts] - self._fractions[:, rows, None]
        # A cell may leave out leading digits, but has no noughts before its units.
        is_abridged = starts > firsts[:, None]
        fixed[
            (is_abridged & (lengths < FEWEST_ABRIDGED - (is_foreseen | self._has_long)[:, None, None]))
            | (starts < np.minimum(firsts, MOST_DIGITS - 1)[:, None] - 1)
        ] = np.nan
        floating = windows[each, firsts.clip(0, windows.shape[1] - 1)] - self._significands[:, rows]
        floating[(self._figures[:, rows] < 2) | bool(writing.marks)] = np.nan
        gaps = np.concatenate([(fixed + 0.5) % 1 - 0.5, floating[..., None]], axis=2)
        sizes = np.concatenate([np.broadcast_to(lengths, fixed.shape), self._figures[:, rows, None]], axis=2)
        misses = np.where((sizes > 0) & ~np.isnan(gaps), np.abs(gaps) * 10.0**sizes, np.inf)
        lost = np.log10(np.maximum(2 * misses, 1))
        evidence = np.minimum(sizes, self._variety[:, rows, None]) - lost
        return Agreement(misses, (sizes - lost - CHANCE_DIGITS).clip(0), evidence.clip(0))

    def _windows(self, writing: Writing, values: Sequence[Fraction | None]) -> tuple[np.ndarray, np.ndarray]:
        """For each value, its digits from each place on, as a fraction; and the place of its first."""
        size = MOST_DIGITS + self.most_decimals + len(_WINDOW)
        digits, is_defined = np.zeros((len(values), size), np.uint8), np.zeros(len(values), bool)
        for row, value in enumerate(values):
            if value is not None:
                text = expansion(writing, value, size - MOST_DIGITS).zfill(size)[-size:]
                digits[row], is_defined[row] = np.frombuffer(text.encode(), np.uint8) - ord("0"), True
        windows = sliding_window_view(digits, len(_WINDOW), axis=1) @ _WINDOW
        return np.where(is_defined[:, None], windows, np.nan), np.where(
            digits.any(axis=1), (digits > 0).argmax(axis=1), size
        )


def _as_fractions(texts: Sequence[Sequence[str]]) -> tuple[np.ndarray, np.ndarray]:
    """The length of each, and 0.0434 for 0434."""
    lengths = np.array([[len(text) for text in column] for column in texts], int)
    return lengths, np.array([[float("0." + text) for text in column] for column in texts])


def _varying_digits(column: Sequence[str]) -> list[float]:
    """How many digits of each cell would be missed by guessing the column's median."""
    usual = median_low(int(text) for text in column if text)
    return [math.log10(max(2 * abs(int(text) - usual), 1)) if text else 0 for text in column]
