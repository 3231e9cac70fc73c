"""Stubs from the arguments that the user or the spec gives, for a page whose own cannot be read."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from tablegen.checking.scans.grid import PageGrid
from tablegen.checking.scans.stubs import GivenAxis, PageStub
from tablegen.notation.units import INFINITY
from tablegen.specs.spec import Axis

# How many arguments one row may hold, down the page or up it.
_STRIDES = (1, 10, 6, 5, -1, 2, 3, 4, 12, 20)
_MOST_HEAD_ROWS = 4


def given_stubs(grid: PageGrid, axes: Sequence[Axis]) -> list[PageStub]:
    rows = [row for row in range(len(grid.ys)) if grid.digits(row, range(len(grid.strips)))]
    return [
        PageStub(
            range(0), rows, 1, 10, 0, counts, [bool(own) for own in counts], [False] * len(rows), 0, given
        )
        for down, axis in enumerate(axes)
        if len(axis.arguments) > 1
        for counts, given in _alignments(len(rows), down, axis, len(axes) == 1)
    ]


def _alignments(
    rows: int, down: int, axis: Axis, is_alone: bool
) -> Iterator[tuple[list[list[int]], GivenAxis]]:
    """An even run may begin anywhere, and the search finds where. A list begins just below the heads."""
    if is_alone and axis.step:
        for stride in _STRIDES:
            yield [[row * stride] for row in range(rows)], GivenAxis(down, axis.step, is_anywhere=True)
        return
    unit = Fraction(1, math.lcm(*(own.denominator for own in axis.arguments)))
    for arguments in (axis.arguments, axis.arguments[::-1]):
        counts = [[int(own if abs(own) == INFINITY else own / unit)] for own in arguments[:rows]]
        for heads in range(min(_MOST_HEAD_ROWS, rows - 2)):
            yield ([[]] * heads + counts + [[]] * rows)[:rows], GivenAxis(down, unit)
