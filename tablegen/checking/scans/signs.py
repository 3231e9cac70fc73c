"""See whether a cell has a minus before it, which may stand well apart from its digits."""

import re
from collections.abc import Sequence

import cv2
import numpy as np

from tablegen.checking.scans.ink import FIGURE
from tablegen.checking.scans.lattice import Lattice
from tablegen.checking.scans.straightening import StraightPage
from tablegen.checking.scans.words import Extent

_FAINT = 0.3
_REACH = 1.7  # in figures, before the column's widest cell


def minus_votes(page: StraightPage, box: Extent, column: Extent, lattices: Sequence[Lattice]) -> int:
    """How many of two witnesses see one: the recogniser, and a lone stroke. One beyond its view counts twice."""
    is_read = 2 * sum(bool(re.match(r"[ ?]*-", own.figures)) for own in lattices) >= len(lattices)
    gap = _stroke_gap(page, box, column)
    if gap is None:
        return int(is_read)
    return 2 if is_read or gap > 0.3 * FIGURE else 1


def _stroke_gap(page: StraightPage, box: Extent, column: Extent) -> int | None:
    """The space between the cell and the one level stroke before it. A leader is many strokes."""
    left = max(min(box.left, column.left) - round(_REACH * FIGURE), 0)
    top = max(round(box.y - 0.7 * FIGURE), 0)
    rows = slice(top, top + round(1.4 * FIGURE))
    right = box.left + FIGURE
    _, _, stats, _ = cv2.connectedComponentsWithStats((page.ink[rows, left:right] > _FAINT).astype(np.uint8))
    marks = [
        Extent(left + x, top + y, left + x + width, top + y + height)
        for x, y, width, height, _ in stats[1:].tolist()
    ]
    ruled = left + np.flatnonzero(page.rules[rows, left : box.left].any(axis=0))
    ends = [
        mark.right for mark in marks if mark.height > 0.5 * FIGURE and mark.right < box.left - 0.2 * FIGURE
    ]
    start = max([left, *ruled.tolist(), *ends])
    strokes = [
        mark
        for mark in marks
        if mark.left >= start - 1
        and mark.right <= box.left + 1
        and mark.width >= max(0.28 * FIGURE, 1.5 * mark.height)
        and abs(mark.y - box.y) < 0.3 * FIGURE
    ]
    if len(strokes) != 1 or strokes[0].left <= left or strokes[0].width > 1.5 * FIGURE:
        return None
    return box.left - strokes[0].right
