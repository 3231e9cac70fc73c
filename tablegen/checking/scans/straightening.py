"""Make the lines of a skewed or curved page level, and its columns upright."""

from dataclasses import dataclass

import cv2
import numpy as np
from scipy.spatial import KDTree

from tablegen.checking.scans.ink import FIGURE, INKED, sized_ink
from tablegen.checking.scans.rules import without_rules
from tablegen.checking.scans.words import Extent, find_words

_MOST_SKEW_DEGREES = 20
# The powers of x and y in the bend of the lines, and in that of the columns. A page curls towards its gutter.
_LINE_POWERS = [(i, j) for i in range(1, 6) for j in range(3)]
_COLUMN_POWERS = [(i, j) for i in range(3) for j in range(1, 3)]
_STIFFNESS = 1.0  # against one pair of words
_ROUNDS = 5
_NEIGHBOURS = 24
_MESH = 8  # pixels between the points at which the bend is worked out


@dataclass(frozen=True)
class _Bend:
    """How far each point of the straight page lies from its place on the bent one."""

    low: np.ndarray
    high: np.ndarray
    of_columns: np.ndarray
    of_lines: np.ndarray

    def terms(self, points: np.ndarray, powers: list[tuple[int, int]]) -> np.ndarray:
        # A polynomial runs wild beyond the print.
        x, y = ((2 * points - self.low - self.high) / (self.high - self.low + 1)).clip(-1.05, 1.05).T
        return np.stack([x**i * y**j for i, j in powers], axis=1)

    def stiffness(self, powers: list[tuple[int, int]]) -> np.ndarray:
        """The cost of bending, which keeps the page flat where no words show its shape."""
        xs, ys = (
            np.linspace(low, high, int((high - low) / (4 * FIGURE)) + 3)
            for low, high in zip(self.low, self.high, strict=True)
        )
        mesh = np.stack(np.meshgrid(xs, ys), axis=-1)
        terms = self.terms(mesh.reshape(-1, 2), powers).reshape(len(ys), len(xs), -1)
        along = 1 if powers is _LINE_POWERS else 0
        curves = np.concatenate(
            [
                own.reshape(-1, len(powers))
                for own in (np.diff(terms, 2, along), np.diff(np.diff(terms, axis=0), axis=1))
            ]
        )
        return _STIFFNESS * curves.T @ curves + 1e-3 * np.eye(len(powers))

    def at(self, points: np.ndarray) -> np.ndarray:
        across = self.terms(points, _COLUMN_POWERS) @ self.of_columns
        return np.stack([across, self.terms(points, _LINE_POWERS) @ self.of_lines], axis=1)


@dataclass(frozen=True)
class StraightPage:
    """A page's ink without its rules, at the common size of type."""

    ink: np.ndarray
    rules: np.ndarray  # where the upright ones stood
    words: list[Extent]
    turns: int  # quarter turns to the left that were given to the picture
    bend: _Bend
    to_picture: np.ndarray  # the affine map from the bent page to the picture
    size: tuple[int, ...]  # of the picture: height, width

    def in_picture(self, box: Extent) -> Extent:
        """The place in the picture as it was given."""
        corners = np.array([(x, y) for x in (box.left, box.right) for y in (box.top, box.bottom)], float)
        corners = np.c_[corners + self.bend.at(corners), np.ones(4)] @ self.to_picture.T
        corners = corners.clip(0, self.size[::-1])
        return Extent(
            *np.floor(corners.min(axis=0)).astype(int).tolist(),
            *np.ceil(corners.max(axis=0)).astype(int).tolist(),
        )


def straighten(grey: np.ndarray, turns: int = 0) -> StraightPage:
    ink, factor = sized_ink(np.ascontiguousarray(np.rot90(grey, turns)))
    rotation, size = _rotation(ink.shape, _skew(ink))
    ink = cv2.warpAffine(ink, rotation, size, flags=cv2.INTER_LINEAR)
    bend = _fit_bend(find_words(*without_rules(ink)))
    ink, rules = without_rules(_unbent(ink, bend))
    to_picture = (
        _unturning(grey.shape, turns) @ np.r_[cv2.invertAffineTransform(rotation) / factor, [[0, 0, 1]]]
    )
    return StraightPage(ink, rules, find_words(ink, rules), turns, bend, to_picture, grey.shape)


def _unturning(shape: tuple[int, ...], turns: int) -> np.ndarray:
    height, width = shape
    maps = [
        [1, 0, 0, 0, 1, 0],
        [0, -1, width, 1, 0, 0],
        [-1, 0, width, 0, -1, height],
        [0, 1, 0, -1, 0, height],
    ]
    return np.reshape(maps[turns], (2, 3))


def _skew(ink: np.ndarray) -> float:
    """The angle in degrees at which the ink falls most sharply into lines, in each of a few upright bands."""
    y, x = np.nonzero(ink[::2, ::2] > INKED)
    keep = slice(None, None, max(1, len(x) // 40_000))
    x, y = x[keep] - x.mean(), y[keep]
    band = ((x - x.min()) // (8 * FIGURE)).astype(
        int
    )  # over the whole width, a slant may join different lines

    def sharpness(degrees: float) -> float:
        lines = np.round(y - x * np.tan(np.radians(degrees))).astype(int)
        lines -= lines.min()
        counts = np.bincount(band * (lines.max() + FIGURE) + lines).astype(float)
        return float(
            (
                (
                    counts
                    - np.convolve(counts, np.ones(FIGURE + 1) / (FIGURE + 1), "full")[FIGURE // 2 :][
                        : len(counts)
                    ]
                )
                ** 2
            ).sum()
        )

    rough = max(np.arange(-_MOST_SKEW_DEGREES, _MOST_SKEW_DEGREES + 0.5, 0.5), key=sharpness)
    return float(max(rough + np.arange(-0.4, 0.5, 0.1), key=sharpness))


def _rotation(shape: tuple[int, ...], degrees: float) -> tuple[np.ndarray, tuple[int, int]]:
    """The map that turns a page about its middle onto a canvas with a margin, and the size of that canvas."""
    height, width = shape
    rotation = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    size = np.abs(rotation[:, :2]) @ (width, height) + 4 * FIGURE
    rotation[:, 2] += np.round((size - (width, height)) / 2)
    return rotation, (int(size[0]), int(size[1]))


def _fit_bend(words: list[Extent]) -> _Bend:
    """The bend under which each word is level with the next, and stands over the one below."""
    points = np.array([(word.x, word.y) for word in words] or [(0, 0)], float)
    widths = np.array([word.width for word in words])
    low, high = points.min(axis=0), points.max(axis=0)
    bend = _Bend(low, high, np.zeros(len(_COLUMN_POWERS)), np.zeros(len(_LINE_POWERS)))
    straight = points
    for _ in range(_ROUNDS if len(words) > _NEIGHBOURS else 0):
        beside = _pairs(straight, 0, 20 * FIGURE)
        below = _pairs(straight, 1, 5 * FIGURE)
        below = below[np.abs(widths[below[:, 0]] - widths[below[:, 1]]) < 0.3 * FIGURE]
        bend = _Bend(
            low,
            high,
            _robust_fit(
                bend.terms(straight, _COLUMN_POWERS),
                points[:, 0],
                below,
                bend.of_columns,
                bend.stiffness(_COLUMN_POWERS),
            ),
            _robust_fit(
                bend.terms(straight, _LINE_POWERS),
                points[:, 1],
                beside,
                bend.of_lines,
                bend.stiffness(_LINE_POWERS),
            ),
        )
        straight = points - bend.at(points - bend.at(straight))
    return bend


def _pairs(points: np.ndarray, axis: int, reach: float) -> np.ndarray:
    """Each point with its nearest neighbours along the axis."""
    squeezed = points * np.roll((0.15, 1), axis)
    neighbours = KDTree(squeezed).query(squeezed, _NEIGHBOURS)[1]
    along, aside = (points[neighbours] - points[:, None]).transpose(2, 0, 1)[[axis, 1 - axis]]
    is_next = (along > FIGURE / 2) & (along < reach) & (np.abs(aside) < 0.55 * FIGURE)
    rows, ranks = np.nonzero(is_next & (np.cumsum(is_next, axis=1) <= 2))
    return np.c_[rows, neighbours[rows, ranks]]


def _robust_fit(
    terms: np.ndarray, places: np.ndarray, pairs: np.ndarray, start: np.ndarray, stiffness: np.ndarray
) -> np.ndarray:
    """Least squares with Cauchy's weights."""
    matrix, steps = terms[pairs[:, 1]] - terms[pairs[:, 0]], places[pairs[:, 1]] - places[pairs[:, 0]]
    found = start
    for _ in range(4):
        weighted = matrix.T / (1 + ((steps - matrix @ found) / (0.12 * FIGURE)) ** 2)
        found = np.linalg.solve(weighted @ matrix + stiffness, weighted @ steps)
    return found


def _unbent(ink: np.ndarray, bend: _Bend) -> np.ndarray:
    height, width = ink.shape
    xs, ys = np.linspace(0, width, width // _MESH + 2), np.linspace(0, height, height // _MESH + 2)
    mesh = np.stack(np.meshgrid(xs, ys), axis=-1)
    shifts = cv2.resize(bend.at(mesh.reshape(-1, 2)).reshape(mesh.shape).astype(np.float32), (width, height))
    shifts[..., 0] += np.arange(width, dtype=np.float32)
    shifts[..., 1] += np.arange(height, dtype=np.float32)[:, None]
    return cv2.remap(ink, shifts[..., 0], shifts[..., 1], cv2.INTER_LINEAR)
