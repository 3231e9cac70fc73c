"""Learn a page's own figures from the glyphs that are not in doubt, and read every glyph by them."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tablegen.checking.scans.ink import FIGURE

_SIZE = 14  # the height of a figure in a patch, in pixels
_HEIGHT, _WIDTH = 22, 13
_RISE, _SLIDE = 3, 3  # how far a glyph may be from where it is said to be
_NEIGHBOURS = 3
# A figure with fewer samples has not been learnt, and the page's type says nothing for it or against it.
_FEWEST_SAMPLES = 2
# A glyph is like no figure if it is so many times as far from the nearest as most are, and at least so far.
_STRANGE_TIMES, _STRANGE_DISTANCE = 4, 0.2
# This bounds the work.
_MOST_SAMPLES = 90
_STEEPNESSES = (1, 2, 3, 4, 6, 8, 11, 15)


class PlacedGlyph(NamedTuple):
    x: float
    y: float
    cell: int  # no cell votes for its own glyphs
    likely: int | None  # the digit that should stand here
    is_sample: bool  # the recogniser saw that digit too


def read_glyphs(ink: np.ndarray, glyphs: Sequence[PlacedGlyph]) -> np.ndarray:
    """For each glyph, the chance of each digit by its nearest samples.

    It is NaN for a digit that has too few, and 0 for all the others where the glyph is like none, as a blot is.
    """
    scale = _SIZE / FIGURE
    small = cv2.resize(ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    small = np.pad(small, _HEIGHT + _RISE)
    corners = np.array([(own.y, own.x) for own in glyphs]).reshape(-1, 2) * scale + _HEIGHT + _RISE
    corners = np.round(corners - (_HEIGHT / 2 + _RISE, _WIDTH / 2 + _SLIDE)).astype(int)
    areas = sliding_window_view(small, (_HEIGHT + 2 * _RISE, _WIDTH + 2 * _SLIDE))[
        corners[:, 0], corners[:, 1]
    ]
    cells = np.array([own.cell for own in glyphs])
    chosen = [
        _some([n for n, own in enumerate(glyphs) if own.is_sample and own.likely == digit])
        for digit in range(10)
    ]
    samples = [_centred(areas[own]) for own in chosen]
    distances = np.full((len(glyphs), 10), np.nan)
    for start in range(0, len(glyphs), 200):
        part = slice(start, start + 200)
        patches = _patches(areas[part])
        for digit, own in enumerate(chosen):
            if len(own) >= _FEWEST_SAMPLES:
                apart = 1 - (patches @ samples[digit].T).max(axis=1)
                apart[cells[part, None] == cells[own]] = np.inf
                nearest = np.sort(apart, axis=1)[:, : min(_NEIGHBOURS, len(own) // 2)]
                distances[part, digit] = np.where(np.isinf(nearest).any(axis=1), np.nan, nearest.mean(axis=1))
    least = np.fmin.reduce(distances, axis=1, initial=np.inf)
    usual = np.median(least[np.isfinite(least)]) if np.isfinite(least).any() else np.inf
    is_strange = least > max(_STRANGE_TIMES * usual, _STRANGE_DISTANCE)
    return _chances(distances, [own.likely for own in glyphs]) * ~is_strange[:, None]


def _some(indices: list[int]) -> list[int]:
    return (
        indices
        if len(indices) <= _MOST_SAMPLES
        else [indices[n * len(indices) // _MOST_SAMPLES] for n in range(_MOST_SAMPLES)]
    )


def _patches(areas: np.ndarray) -> np.ndarray:
    """Each glyph at each shift, faded towards its neighbours, and of length 1 so that products are correlations."""
    across, down = (np.arange(size) - (size - 1) / 2 for size in (_WIDTH, _HEIGHT))
    fade = (
        np.outer(np.exp(-((down / (0.75 * _SIZE)) ** 6)), np.exp(-((across / (0.38 * _SIZE)) ** 4)))
        .ravel()
        .astype(np.float32)
    )
    patches = sliding_window_view(areas, (_HEIGHT, _WIDTH), axis=(1, 2)).reshape(len(areas), -1, fade.size)
    patches = (patches - (patches @ fade)[..., None] / fade.sum()) * fade
    return patches / (np.linalg.norm(patches, axis=2, keepdims=True) + 1e-6)


def _centred(areas: np.ndarray) -> np.ndarray:
    """The samples of one digit, each at the shift that is most like their mean."""
    if not len(areas):
        return areas
    patches = _patches(areas)
    chosen = patches[:, patches.shape[1] // 2]
    for _ in range(3):
        chosen = patches[np.arange(len(patches)), (patches @ chosen.mean(axis=0)).argmax(axis=1)]
    return chosen


def _chances(distances: np.ndarray, likely: Sequence[int | None]) -> np.ndarray:
    """Chances fall with a power of the distance. It is the power that best foretells the page's own digits."""
    known = np.array(
        [n for n, digit in enumerate(likely) if digit is not None and not np.isnan(distances[n, digit])], int
    )
    digits = np.array([likely[n] for n in known], int)
    logs = np.log(distances.clip(0) + 0.01)

    def chances(steepness: float) -> np.ndarray:
        weights = np.exp(-steepness * logs)
        return weights / (np.nansum(weights, axis=1, keepdims=True) + 1e-300)

    # Misprints are among the known digits, so none may cost without bound.
    return chances(max(_STEEPNESSES, key=lambda own: np.log(chances(own)[known, digits] + 0.002).sum()))
