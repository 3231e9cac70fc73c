"""Tell the ink from the paper, and bring the type to one size."""

import cv2
import numpy as np

from tablegen.errors import TablegenError

# The height of a figure, in pixels, once a page has been brought to size. Lengths on the page are counted in it.
FIGURE = 20
# Of the darkness of a stroke. Most show-through is fainter.
INKED = 0.45
# Rules, signs and points are often fainter than the figures.
FAINT = 0.3
# Below this the loops of 3, 6, 8 and 9 close, and no reader can tell them apart.
SMALLEST_FIGURE = 6.0
_FEWEST_GLYPHS = 12
# The darkest marks of a blank page, which are stains and show-through, take less than this share of its light.
_FAINTEST_PRINT = 0.1
# These bound the work and the memory.
_LONGEST_SIDE_MEASURED = 3000
_MOST_PIXELS = 30_000_000

NO_TABLE = "found no table of figures."


def sized_ink(grey: np.ndarray) -> tuple[np.ndarray, float]:
    """The ink from 0 to 1 with figures FIGURE high, and the factor by which the picture was enlarged."""
    shrink = min(1.0, _LONGEST_SIDE_MEASURED / max(grey.shape))
    small = _resized(grey, shrink)
    if _is_negative(small):
        grey, small = 255 - grey, 255 - small
    height = _figure_height(_ink(small, max(15, min(small.shape) // 25)) > INKED) / shrink
    if height < SMALLEST_FIGURE:
        raise TablegenError(
            f"the picture is too coarse: its figures are {height:.0f} pixels high, and {SMALLEST_FIGURE:.0f} are the "
            "least that can be read. Scan the page again, at 300 dpi."
        )
    factor = FIGURE / height
    if grey.size * factor**2 > _MOST_PIXELS:
        raise TablegenError("the picture is too large for the size of its figures. Cut it into single pages.")
    return _ink(_resized(grey, factor), 2 * FIGURE), factor


def _is_negative(grey: np.ndarray) -> bool:
    """As on microfilm. Print covers little of its ground, so it is what departs far from the median about it."""
    small = _resized(grey, min(1.0, 1000 / max(grey.shape)))
    departures = small.astype(np.float32) - cv2.medianBlur(small, 31)
    return float((departures**3).mean()) > 0


def _resized(picture: np.ndarray, factor: float) -> np.ndarray:
    size = max(1, round(picture.shape[1] * factor)), max(1, round(picture.shape[0] * factor))
    return cv2.resize(picture, size, interpolation=cv2.INTER_AREA if factor <= 1 else cv2.INTER_CUBIC)


def _ink(grey: np.ndarray, reach: int) -> np.ndarray:
    """Darkness against the paper within `reach`, as a share of that of the strokes nearby."""
    square = np.ones((reach | 1, reach | 1), np.uint8)
    smooth = cv2.GaussianBlur(grey, (0, 0), 0.6)
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, square)
    paper = np.maximum(cv2.blur(paper, square.shape), paper).astype(np.float32)
    # Where the "paper" is black, it is the scanner's lid or the shadow of the gutter.
    darkness = (paper - smooth).clip(0) / np.maximum(paper, 0.3 * np.percentile(paper[::4, ::4], 90) + 1)
    threshold = cv2.threshold((darkness * 255).astype(np.uint8), 0, 255, cv2.THRESH_OTSU)[0] / 255
    dark = darkness[darkness > threshold]
    if not dark.size or (stroke := float(np.percentile(dark, 80))) < _FAINTEST_PRINT:
        raise TablegenError(NO_TABLE)
    grain = float(np.median(darkness[::2, ::2]))
    nearby = cv2.blur(cv2.dilate(cv2.blur(darkness, (3, 3)), square), square.shape)
    nearby = nearby * (stroke / np.median(nearby[darkness > threshold]))
    full = nearby.clip(0.7 * stroke, 1.1 * stroke) - grain
    return ((darkness - grain) / np.maximum(full, _FAINTEST_PRINT / 2)).clip(0, 1).astype(np.float32)


def _figure_height(inked: np.ndarray) -> float:
    """That of the commonest marks, by their ink, so that specks do not count. The page may lie on its side."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(inked.astype(np.uint8))
    width, height, area = stats[1:, 2], stats[1:, 3], stats[1:, 4]
    is_glyph = (np.minimum(width, height) >= 2) & (np.maximum(width, height) < 12 * np.minimum(width, height))
    is_glyph &= (area >= 6) & (area > 0.15 * width * height)
    if is_glyph.sum() < _FEWEST_GLYPHS:
        raise TablegenError(NO_TABLE)
    sizes = height[is_glyph].astype(float)
    weights = np.minimum(area[is_glyph], sizes**2 / 2) ** 0.75
    distinct, which = np.unique(sizes, return_inverse=True)
    is_alike = np.abs(np.log(distinct[:, None] / distinct)) < 0.2
    is_crowd = is_alike @ np.bincount(which) >= _FEWEST_GLYPHS / 2
    usual = distinct[np.argmax(is_alike @ np.bincount(which, weights) * is_crowd)]
    # Old-style figures are of two heights. The taller is meant.
    return float(np.percentile(sizes[(sizes > 0.7 * usual) & (sizes < 1.45 * usual)], 65))
