"""Lift the rules off a page, which may be wavy, broken, or touch the figures."""

import cv2
import numpy as np

from tablegen.checking.scans.ink import FAINT, FIGURE, INKED
from tablegen.checking.scans.words import runs

# In figures: a line as long as the first is a rule if it stands clear, and one as long as the second in any case.
# Blurred figures run together along a line more often than down a column.
_UPRIGHT_LENGTHS = 2.2, 7.0
_LEVEL_LENGTHS = 2.5, 14.0
# A space between lines has this share of their ink. A broken rule crosses such a share of those within so many figures.
_SPACE_DENSITY, _CROSSED_SHARE, _BROKEN_LENGTH = 0.2, 0.4, 15
_MOSTLY_SOLID, _THROUGH_GLYPHS = 0.7, 0.04
# Where so many rules are broken, others may have no solid stretch at all.
_FEWEST_BROKEN = 4


def without_rules(ink: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ink that is left, and where the upright rules stood."""
    upright = _upright_lines(ink, *_UPRIGHT_LENGTHS)
    upright |= _broken_lines(ink, upright)
    level = _upright_lines(np.ascontiguousarray(ink.T), *_LEVEL_LENGTHS).T
    left = ink * (cv2.dilate(upright | level, np.ones((3, 3), np.uint8)) == 0)
    scraps = _scraps(left, upright)
    return left * (cv2.dilate(scraps, np.ones((3, 3), np.uint8)) == 0), (upright | scraps).astype(bool)


def _upright_lines(ink: np.ndarray, short: float, long: float) -> np.ndarray:
    faint = (ink > FAINT).astype(np.uint8)
    lines = cv2.morphologyEx(cv2.dilate(faint, np.ones((1, 3), np.uint8)), cv2.MORPH_OPEN, _bar(short))
    lines = cv2.erode(lines, np.ones((1, 3), np.uint8)) | _upright_runs(faint, short)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(lines)
    # The stems of figures that touch have more of those figures at their sides.
    others = (ink > INKED) & (cv2.dilate(lines, np.ones((1, 3), np.uint8)) == 0)
    beside = cv2.dilate(others.astype(np.uint8), np.ones((1, 2 * (FIGURE // 5) + 1), np.uint8))
    crowded = np.bincount(labels[beside > 0], minlength=count) / np.maximum(stats[:, 4], 1)
    is_rule = (stats[:, 3] >= long * FIGURE) | (crowded < 0.35)
    is_rule[0] = False
    return is_rule[labels].astype(np.uint8) & faint


def _broken_lines(ink: np.ndarray, solid: np.ndarray) -> np.ndarray:
    """A hairline that has printed in scraps still crosses the spaces between the lines, as no glyph does."""
    faint = (ink > FAINT).astype(np.uint8)
    density = cv2.blur(faint.astype(np.float32), (15 * FIGURE, 1))
    fullest = cv2.dilate(density, _bar(2))
    is_space = ((density < _SPACE_DENSITY * fullest) & (fullest > 0.1)).astype(np.float32)
    wide = cv2.morphologyEx(faint, cv2.MORPH_OPEN, np.ones((1, round(0.3 * FIGURE)), np.uint8))
    crossed = cv2.dilate(faint & (wide == 0), np.ones((1, 3), np.uint8)) * is_space
    spaces, crossings = (cv2.blur(own, (1, _BROKEN_LENGTH * FIGURE)) for own in (is_space, crossed))
    lines = ((crossings > _CROSSED_SHARE * spaces) & (spaces > 0.1)).astype(np.uint8)
    # Brackets cross them too, but never in a solid stretch. A rule that is mostly solid needs no help, and may be wavy.
    near = cv2.dilate(solid, np.ones((1, FIGURE // 2 | 1), np.uint8)).astype(np.float32)
    is_broken = cv2.blur(near, (1, _BROKEN_LENGTH * FIGURE)) < _MOSTLY_SOLID
    # A crease crosses them too, but also the glyphs.
    through = faint & np.roll(faint, 3, axis=1) & np.roll(faint, -3, axis=1)
    lines &= is_broken & (
        cv2.blur(through.astype(np.float32), (3, _BROKEN_LENGTH * FIGURE)) < _THROUGH_GLYPHS
    )
    sure = lines & near.any(axis=0)
    lines = lines if len(runs(sure.sum(axis=0), FIGURE)) >= _FEWEST_BROKEN else sure
    return _upright_runs(cv2.erode(lines, np.ones((1, 2), np.uint8)), 2)


def _bar(figures: float) -> np.ndarray:
    return np.ones((round(figures * FIGURE) | 1, 1), np.uint8)


def _upright_runs(mask: np.ndarray, figures: float) -> np.ndarray:
    return cv2.morphologyEx(mask, cv2.MORPH_OPEN, _bar(figures))


def _scraps(ink: np.ndarray, rules: np.ndarray) -> np.ndarray:
    """Thin strokes that are too tall for a 1, that fill a gap in a rule, or that were shaved off one."""
    count, labels, stats, _ = cv2.connectedComponentsWithStats((ink > FAINT).astype(np.uint8))
    _, _, width, height, area = stats.T / FIGURE
    thickness = area / height / FIGURE

    def mostly_in(zone: np.ndarray) -> np.ndarray:
        return np.bincount(labels[zone > 0], minlength=count) > 0.7 * stats[:, 4]

    near = cv2.dilate(rules, np.ones((6 * FIGURE + 1, FIGURE // 2 | 1), np.uint8))
    beside = cv2.dilate(rules, np.ones((1, FIGURE // 2 | 1), np.uint8))
    # A 1 may stand as near to a rule, but it is thicker than a shaving and is not in a gap.
    is_scrap = mostly_in(near & (beside == 0)) & (width <= 0.4)
    is_scrap |= mostly_in(near) & (width <= 0.3) & (thickness < 0.125)
    is_scrap |= (height > 1.6) & (thickness < 0.25) & (width < 0.5)
    is_scrap[0] = False
    return is_scrap[labels].astype(np.uint8)
