"""Find the glyph of each digit in a cell whose text is known. It owes nothing to tablegen's reader."""

from collections import defaultdict
from dataclasses import dataclass

import cv2
import numpy as np
from scan_pages import Box, KnownCell, digits


@dataclass
class CutGlyph:
    digit: str
    xs: np.ndarray  # the pixels of its ink
    ys: np.ndarray
    is_clear: bool = False  # it looks more like the page's other glyphs of this digit than like any others

    @property
    def x(self) -> float:
        return (self.xs.min() + self.xs.max()) / 2

    @property
    def y(self) -> float:
        return (self.ys.min() + self.ys.max()) / 2


def find_ink(grey: np.ndarray, cells: list[KnownCell]) -> tuple[np.ndarray, np.ndarray]:
    """All the page's ink, and that which is no rule."""
    line = round(np.median([cell.box[3] - cell.box[1] for cell in cells]))
    paper = cv2.blur(cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((line, line), np.uint8)), (line, line))
    even = cv2.divide(grey, paper, scale=255)
    inside = np.concatenate([even[_window(cell.box)].ravel() for cell in cells])
    ink = np.uint8(even <= cv2.threshold(inside, 0, 255, cv2.THRESH_OTSU)[0])
    rules = np.zeros_like(ink)
    for shape in ((round(2.5 * line), 1), (1, 3 * line)):
        rules |= cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8))
    return ink > 0, (ink > 0) & (cv2.dilate(rules, np.ones((3, 3), np.uint8)) == 0)


def find_glyphs(letters: np.ndarray, cells: list[KnownCell]) -> dict[int, list[CutGlyph]]:
    """The glyphs of the cells, by index, in which nearly all look like the digits that they should be."""
    cut = {i: glyphs for i, cell in enumerate(cells) if (glyphs := _cut(letters, cell))}
    every = [glyph for glyphs in cut.values() for glyph in glyphs]
    if not every:
        return {}
    height = np.median([np.ptp(glyph.ys) + 1 for glyph in every])
    shapes = np.array([_shape(glyph, height) for glyph in every])
    by_digit = defaultdict(list)
    for glyph, shape in zip(every, shapes, strict=True):
        by_digit[glyph.digit].append(shape)
    models = np.array([np.median(each, axis=0) for each in by_digit.values()])
    likeness = shapes @ (models / np.linalg.norm(models, axis=1, keepdims=True)).T
    for glyph, row in zip(every, likeness, strict=True):
        glyph.is_clear = list(by_digit)[row.argmax()] == glyph.digit and row.max() > 0.75
    return {i: glyphs for i, glyphs in cut.items() if np.mean([glyph.is_clear for glyph in glyphs]) >= 0.8}


def _window(box: Box, margin: int = 0) -> tuple[slice, slice]:
    left, top, right, bottom = map(round, box)
    return slice(max(0, top - margin), bottom + margin), slice(max(0, left - margin), right + margin)


def _cut(letters: np.ndarray, cell: KnownCell) -> list[CutGlyph]:
    left, top, right, bottom = cell.box
    rows, columns = _window(cell.box, round((bottom - top) / 3))
    count, labels, stats, centres = cv2.connectedComponentsWithStats(np.uint8(letters[rows, columns]))
    centres = centres + np.array([columns.start, rows.start])
    blobs: list[np.ndarray] = []  # each is a list of pixels, as y and x
    for k in sorted(range(1, count), key=lambda k: stats[k, 0]):
        if left <= centres[k, 0] <= right and top <= centres[k, 1] <= bottom:
            pixels = np.argwhere(labels == k) + np.array([rows.start, columns.start])
            # The pieces of a broken glyph stand above each other.
            if blobs and blobs[-1][:, 1].max() - pixels[:, 1].min() >= 0.4 * min(
                stats[k, 2], _width(blobs[-1])
            ):
                pixels = np.vstack([blobs.pop(), pixels])
            blobs.append(pixels)
    heights = [np.ptp(blob[:, 0]) + 1 for blob in blobs]
    blobs = [blob for blob, height in zip(blobs, heights, strict=True) if height > 0.5 * max(heights)]
    blobs = blobs[cell.printed.count("(") + cell.printed.count("+") : len(blobs) - cell.printed.count(")")]
    text = digits(cell.printed)
    if not 0 < len(blobs) <= len(text) or max(heights) > 1.2 * (bottom - top):
        return []
    shares = [1] * len(blobs)
    while sum(shares) < len(text):
        shares[max(range(len(blobs)), key=lambda k: _width(blobs[k]) / (shares[k] + 0.3))] += 1
    parts = [part for blob, share in zip(blobs, shares, strict=True) for part in _split(blob, share)]
    if not all(map(len, parts)):
        return []
    return [CutGlyph(digit, part[:, 1], part[:, 0]) for digit, part in zip(text, parts, strict=True)]


def _width(blob: np.ndarray) -> int:
    return np.ptp(blob[:, 1]) + 1


def _split(blob: np.ndarray, count: int) -> list[np.ndarray]:
    """Part touching glyphs where the ink is thinnest, near to even steps."""
    across = blob[:, 1] - blob[:, 1].min()
    profile = np.bincount(across)
    step = len(profile) / count
    cuts = [
        np.argmin(profile + 25 / step * (np.arange(len(profile)) - k * step) ** 2) for k in range(1, count)
    ]
    part = np.searchsorted(cuts, across, side="right")
    return [blob[part == k] for k in range(count)]


def _shape(glyph: CutGlyph, height: float) -> np.ndarray:
    reach = (-0.9 * height, 0.9 * height)
    dy, dx = glyph.ys - glyph.ys.mean(), glyph.xs - glyph.xs.mean()
    fine = np.histogram2d(dy, dx, 48, [reach, reach])[0]
    shape = cv2.GaussianBlur(fine, (0, 0), 2)[::2, ::2].ravel()
    return shape / (np.linalg.norm(shape) or 1)
