"""See whether a cell has a point, and a sign, which may stand well apart from its digits."""

import re
from collections.abc import Sequence

import cv2
import numpy as np

from tablegen.checking.scans.ink import FAINT, FIGURE
from tablegen.checking.scans.lattice import Lattice
from tablegen.checking.scans.straightening import StraightPage
from tablegen.checking.scans.words import Extent

PLUS = -1  # in place of the votes for a minus

# In figures: how far before the column's widest cell a sign is sought, and how far the recogniser sees.
_REACH, _IN_VIEW = 3.5, 0.3


def minus_votes(page: StraightPage, box: Extent, column: Extent, lattices: Sequence[Lattice]) -> int:
    """How many of two witnesses see one: the recogniser, and a lone stroke. One beyond its view counts twice."""
    is_read = 2 * sum(bool(re.match(r"[ ?]*-", own.figures)) for own in lattices) >= len(lattices)
    marks, left = _marks_before(page, box, column)
    if any(own.text.lstrip().startswith("+") for own in lattices) or any(
        _is_plus(page.ink, own) for own in marks
    ):
        return PLUS
    # A leader is many strokes, or one that comes from far off.
    strokes = [
        own
        for own in marks
        if own.width >= max(0.28 * FIGURE, 1.5 * own.height) and own.height < 0.4 * FIGURE
    ]
    if len(strokes) != 1 or len(marks) > 2 or strokes[0].left <= left or strokes[0].width > 1.5 * FIGURE:
        return int(is_read)
    return 2 if is_read or box.left - strokes[0].right > _IN_VIEW * FIGURE else 1


def _marks_before(page: StraightPage, box: Extent, column: Extent) -> tuple[list[Extent], int]:
    """Those at half height between the cell and the last digit or rule before it; and where the search began."""
    left = max(min(box.left, column.left) - round(_REACH * FIGURE), 0)
    top = max(round(box.y - 0.7 * FIGURE), 0)
    rows = slice(top, top + round(1.4 * FIGURE))
    stats = cv2.connectedComponentsWithStats(
        (page.ink[rows, left : box.left + FIGURE] > FAINT).astype(np.uint8)
    )[2]
    marks = [
        Extent(left + x, top + y, left + x + width, top + y + height)
        for x, y, width, height, _ in stats[1:].tolist()
    ]
    marks = [own for own in marks if own.right <= box.left + 1]
    ruled = left + np.flatnonzero(page.rules[rows, left : box.left].any(axis=0))
    ends = [own.right for own in marks if own.height > 0.5 * FIGURE and not _is_plus(page.ink, own)]
    start = max([left, *ruled.tolist(), *ends])
    return [own for own in marks if own.left >= start - 1 and abs(own.y - box.y) < 0.3 * FIGURE], left


def _is_plus(ink: np.ndarray, mark: Extent) -> bool:
    if min(mark.width, mark.height) < 0.4 * FIGURE or not 0.7 < mark.width / mark.height < 1.4:
        return False
    inked = ink[mark.top : mark.bottom, mark.left : mark.right] > FAINT
    down, across = mark.height // 4, mark.width // 4
    corners = np.r_[inked[:down], inked[-down:]][:, np.r_[:across, -across:0]]
    return bool(not corners.any() and inked.mean(axis=0).max() > 0.9 and inked.mean(axis=1).max() > 0.9)


def has_dot(page: StraightPage, box: Extent) -> bool:
    """Whether a small mark stands among the digits or just before them. The recogniser overlooks a raised point."""
    ink = page.ink[max(box.top - 2, 0) : box.bottom + 2, max(box.left - FIGURE // 2, 0) : box.right]
    # A point that touches a digit comes apart from it at some darkness.
    for darkness in (FAINT, 0.55, 0.8):
        inked = ink > darkness
        for left, _, width, height, area in cv2.connectedComponentsWithStats(inked.astype(np.uint8))[2][
            1:
        ].tolist():
            is_round = max(width, height) < min(0.4 * FIGURE, 2 * min(width, height)) and area >= max(
                4, 0.6 * width * height
            )
            # The knob of a 3 or a 5 has more of its figure above or below it.
            if is_round and (ink[:, left + width // 2] > FAINT).sum() < 0.45 * FIGURE:
                return True
    return False
