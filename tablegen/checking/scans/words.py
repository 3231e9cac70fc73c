"""Find the words of a page: runs of glyphs with no wide space or rule among them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.checking.scans.ink import FIGURE, INKED

# All in figures. A number that is cut at a space is joined again later, so the space may be narrow.
_SPACE = 0.5
_LOWEST_GLYPH = 0.42
_TALLEST_LINE = 1.75
_TALLEST_WORD = 3.0
# A point or a sign is shorter than this, and a leader longer.
_LEADER = 1.1


class Extent(NamedTuple):
    """In pixels. The right and the bottom lie just outside."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top


def around(boxes: Iterable[Extent]) -> Extent:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Extent(min(lefts), min(tops), max(rights), max(bottoms))


def runs(flags: np.ndarray, gap: float = 0) -> list[tuple[int, int]]:
    """The start and end of each stretch of true flags. Gaps of no more than `gap` are bridged."""
    found = np.flatnonzero(flags)
    if not found.size:
        return []
    breaks = np.flatnonzero(np.diff(found) > gap + 1)
    return list(
        zip(found[np.r_[0, breaks + 1]].tolist(), (found[np.r_[breaks, -1]] + 1).tolist(), strict=True)
    )


def find_words(ink: np.ndarray, rules: np.ndarray) -> list[Extent]:
    """Points, signs and leaders at either end of a word are not in its box."""
    inked = (ink > INKED).astype(np.uint8)
    smeared = cv2.morphologyEx(inked, cv2.MORPH_CLOSE, np.ones((3, round(_SPACE * FIGURE) | 1), np.uint8))
    smeared[rules] = 0
    _, labels, stats, _ = cv2.connectedComponentsWithStats(smeared)
    words: list[Extent] = []
    for label, (left, top, width, height, _) in enumerate(stats.tolist()):
        if label and height >= _LOWEST_GLYPH * FIGURE:
            window = np.s_[top : top + height, left : left + width]
            words += _words_in((labels[window] == label) & (inked[window] > 0), left, top)
    return words


def _words_in(mask: np.ndarray, left: int, top: int) -> Iterator[Extent]:
    if not mask.any():
        return
    first, last = runs(mask.sum(axis=1), len(mask))[0]
    mask, top = mask[first:last], top + first
    if len(stretches := _stretches(mask)) != 1 or stretches[0] != (0, mask.shape[1]):
        for start, end in stretches:
            yield from _words_in(mask[:, start:end], left + start, top)
    elif cut := _between_lines(mask):
        yield from _words_in(mask[:cut], left, top)
        yield from _words_in(mask[cut:], left, top + cut)
    elif len(mask) <= _TALLEST_WORD * FIGURE and mask.sum() >= FIGURE * 0.6:
        yield Extent(left, top, left + mask.shape[1], top + len(mask))


def _stretches(mask: np.ndarray) -> list[tuple[int, int]]:
    """From the first glyph of each word to its last."""
    inked, found = mask.sum(axis=0), []
    for start, end in runs(inked, _SPACE * FIGURE):
        is_tall = np.zeros(mask.shape[1], bool)
        for first, last in runs(inked[start:end]):
            rows = np.flatnonzero(mask[:, start + first : start + last].any(axis=1))
            is_tall[start + first : start + last] = rows[-1] - rows[0] + 1 >= _LOWEST_GLYPH * FIGURE
        found += runs(is_tall, _LEADER * FIGURE)
    return found


def _between_lines(mask: np.ndarray) -> int | None:
    """Where to part lines whose glyphs touch."""
    margin = round(0.55 * FIGURE)
    if len(mask) <= _TALLEST_LINE * FIGURE:
        return None
    profile = np.convolve(mask.sum(axis=1), np.ones(3), "same")
    cut = margin + int(np.argmin(profile[margin:-margin]))
    return cut if profile[cut] < 0.5 * min(profile[:cut].max(), profile[cut:].max()) else None
