"""Set a page's words into rows and columns, knowing nothing of what they should say."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from tablegen.checking.scans.ink import FIGURE
from tablegen.checking.scans.lattice import Lattice
from tablegen.checking.scans.words import Extent, around, runs

FEWEST_ROWS = 3
# A gutter is crossed in no more than this share of the rows that the columns on either side fill.
_CROSSED = 0.3
# Blocks of so many lines are tables of their own, with heads of their own.
_LINES_OF_A_TABLE = 6
# In figures.
_LINE_SPREAD = 0.55
_THIN = 0.45
_HEAD_ROOM = 8


@dataclass(frozen=True, eq=False)
class Word:
    box: Extent
    lattice: Lattice

    @cached_property
    def is_number(self) -> bool:
        """Whether it is mostly true digits, or lookalikes alone. "Sin." and "Log" are neither."""
        figures, text = self.lattice.figures, self.lattice.text
        digits, letters = len(re.findall(r"\d", figures)), figures.count("?")
        return digits > 0 and (not letters or sum(map(str.isdigit, text)) >= letters)


@dataclass(frozen=True)
class PageGrid:
    """A strip is a column between two gutters. A column of the table may be several."""

    strips: Sequence[tuple[int, int]]  # the left and the right of each
    ys: Sequence[float]
    cells: dict[tuple[int, int], Word]  # by row and strip

    @cached_property
    def numbers(self) -> int:
        return sum(cell.is_number for cell in self.cells.values())

    @cached_property
    def usual_length(self) -> int:
        """In digits, of the longer cells."""
        lengths = sorted(len(cell.lattice.digits) for cell in self.cells.values() if cell.is_number)
        return lengths[len(lengths) * 3 // 4] if lengths else 0

    def box(self, row: int, strips: range) -> Extent | None:
        boxes = [cell.box for strip in strips if (cell := self.cells.get((row, strip)))]
        return around(boxes) if boxes else None

    def place(self, y: float, strips: range) -> Extent:
        """Where a cell should be."""
        left, right = self.strips[strips[0]][0], self.strips[strips[-1]][1]
        return Extent(left, round(y) - FIGURE // 2, right, round(y) + FIGURE // 2)

    def digits(self, row: int, strips: range) -> str:
        cells = [cell for strip in strips if (cell := self.cells.get((row, strip)))]
        return "".join(cell.lattice.digits for cell in cells if cell.is_number)

    def figures(self, row: int, strips: range) -> str:
        return " ".join(cell.lattice.figures for strip in strips if (cell := self.cells.get((row, strip))))


Reader = Callable[[Sequence[Extent]], list[Lattice]]


def find_grids(words: Sequence[Word], rules: np.ndarray, read: Reader) -> list[PageGrid]:
    """One for each block of lines of figures, from the top down."""
    grids = []
    for body, others in _blocks(words, rules):
        if strips := _strips(body, rules):
            grids += _in_rows(strips, _in_strips([*body, *others], strips, read))
    return grids


def lines_of(words: Sequence[Word]) -> list[list[Word]]:
    """Each line gathers the words that are level with it, the fullest line first."""
    ys = np.array([word.box.y for word in words])
    is_level = np.abs(ys[:, None] - ys) < _LINE_SPREAD * FIGURE
    crowding = np.exp(-(((ys[:, None] - ys) / (0.25 * FIGURE)) ** 2)) @ [word.box.width for word in words]
    is_free, lines = np.ones(len(words), bool), []
    for seed in np.argsort(-crowding):
        if is_free[seed]:
            lines.append((ys[seed], [words[n] for n in np.flatnonzero(is_free & is_level[seed]).tolist()]))
            is_free &= ~is_level[seed]
    return [sorted(line, key=lambda word: word.box.left) for _, line in sorted(lines, key=lambda own: own[0])]


def _blocks(words: Sequence[Word], rules: np.ndarray) -> list[tuple[list[Word], list[Word]]]:
    """The words of each table's body, and those of the lines near it, which may be its heads or more of its rows."""
    bodies: list[list[list[Word]]] = [[]]
    prose: list[Word] = []
    last = 0.0
    for line in lines_of(words) if words else ():
        letters = sum(word.box.width for word in line if not word.is_number)
        y = float(np.median([word.box.y for word in line]))
        is_wordy = letters > max(0.5 * sum(word.box.width for word in line), 5 * FIGURE)
        if is_wordy or y - last > 6 * FIGURE:
            bodies.append([])
        if is_wordy:
            prose += line
        else:
            bodies[-1].append(line)
        last = y
    tables: list[tuple[list[Word], list[Word]]] = []
    loose: list[Word] = []
    for lines in sorted(filter(None, bodies), key=len, reverse=True):
        own = [word for line in lines for word in line]
        nearest = min(tables, key=lambda table: _distance(own[0], table[0]), default=None)
        is_alike = nearest and len(_strips(nearest[0] + own, rules)) == len(_strips(nearest[0], rules))
        if len(lines) >= (_LINES_OF_A_TABLE if is_alike else FEWEST_ROWS - (not tables)):
            tables.append((own, []))
        else:
            loose += own
    loose += (
        word for word in prose if any(_distance(word, body) < _HEAD_ROOM * FIGURE for body, _ in tables)
    )
    for word in loose if tables else ():
        min(tables, key=lambda table: _distance(word, table[0]))[1].append(word)
    return sorted(tables, key=lambda table: table[0][0].box.y)


def _distance(word: Word, body: Sequence[Word]) -> float:
    """What stands between two tables more often heads the lower."""
    return max(body[0].box.y - word.box.y, 2 * (word.box.y - body[-1].box.y))


def _strips(words: Sequence[Word], rules: np.ndarray) -> list[tuple[int, int]]:
    boxes = [word.box for word in words if word.is_number]
    if not boxes:
        return []
    covered = np.zeros(rules.shape[1], int)
    for box in boxes:
        covered[box.left : box.right] += 1
    block = around(boxes)
    is_ruled = rules[block.top : block.bottom].mean(axis=0) > 0.5
    strips = [own for start, end in runs((covered > 0) & ~is_ruled) for own in _parted(covered, start, end)]
    # Scraps of a rule are read as ones.
    return [(a, b) for a, b in strips if b - a > _THIN * FIGURE or covered[a:b].max() > covered.max() / 3]


def _parted(covered: np.ndarray, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Cut a stretch at its deepest valley, if that is a gutter."""
    own = covered[start:end]
    depth = own / np.minimum(np.maximum.accumulate(own), np.maximum.accumulate(own[::-1])[::-1])
    if depth.min() > _CROSSED:
        if end - start >= FIGURE // 5:
            yield start, end
        return
    first, last = runs(depth == depth.min())[0]
    yield from _parted(covered, start, start + first)
    yield from _parted(covered, start + last, end)


def _in_strips(words: Sequence[Word], strips: Sequence[tuple[int, int]], read: Reader) -> list[list[Word]]:
    """The cells of each strip, from the top. A number over two strips is cut, and pieces of one cell are joined."""
    lefts, rights = np.array(strips).T
    known = {word.box: word for word in words}
    boxes: dict[int, list[Extent]] = defaultdict(list)
    for box in known:
        overlaps = np.minimum(rights, box.right) - np.maximum(lefts, box.left)
        within = np.flatnonzero(overlaps > np.minimum(0.8 * (rights - lefts), 1.2 * FIGURE))
        if len(within) > 1 and known[box].is_number:
            cuts = [box.left, *((rights[a] + lefts[b]) // 2 for a, b in pairwise(within)), box.right]
            for strip, (left, right) in zip(within, pairwise(cuts), strict=True):
                boxes[int(strip)].append(box._replace(left=int(left), right=int(right)))
        elif overlaps.max() > -FIGURE * (0.4 if box.width < _THIN * FIGURE else 1):
            boxes[int(overlaps.argmax())].append(box)
    columns = [_level_joined(boxes[strip]) for strip in range(len(strips))]
    new = [box for column in columns for box in column if box not in known]
    known |= {box: Word(box, lattice) for box, lattice in zip(new, read(new), strict=True)}
    return [[known[box] for box in column] for column in columns]


def _level_joined(boxes: Sequence[Extent]) -> list[Extent]:
    cells: list[Extent] = []
    for box in sorted(boxes, key=lambda box: box.y):
        if cells and min(box.bottom, cells[-1].bottom) - max(box.top, cells[-1].top) > 0.4 * min(
            box.height, cells[-1].height
        ):
            cells[-1] = around([cells[-1], box])
        else:
            cells.append(box)
    return cells


def _in_rows(strips: Sequence[tuple[int, int]], columns: Sequence[Sequence[Word]]) -> list[PageGrid]:
    """Strips whose cells keep to other rows, as proportional parts do, make a grid of their own."""
    grids: list[PageGrid] = []
    left = [strip for strip, column in enumerate(columns) if column]
    while left and max(len(columns[strip]) for strip in left) >= FEWEST_ROWS - (not grids):
        ys = {strip: np.array([cell.box.y for cell in columns[strip]]) for strip in left}
        seed = max(
            left, key=lambda own: (sum(_level_with(ys[own], ys[other]) for other in left), len(ys[own]))
        )
        heights, rows = _rows_from(seed, ys)
        order = np.argsort(np.argsort(heights))
        kept = sorted(rows)
        cells = {
            (int(order[row]), position): cell
            for position, strip in enumerate(kept)
            for row, cell in zip(rows[strip], columns[strip], strict=True)
        }
        grids.append(PageGrid([strips[strip] for strip in kept], sorted(heights), cells))
        left = [strip for strip in left if strip not in rows]
    return [grid for grid in grids if grid.numbers >= FEWEST_ROWS]


def _level_with(ys: np.ndarray, others: np.ndarray) -> int:
    return int((np.abs(ys[:, None] - others).min(axis=1) < 0.3 * FIGURE).sum())


def _rows_from(seed: int, ys: dict[int, np.ndarray]) -> tuple[list[float], dict[int, list[int]]]:
    """The height of each row, and the row of each cell. Rows are followed outwards from the seed, strip by strip."""
    heights, rows = ys[seed].tolist(), {seed: list(range(len(ys[seed])))}
    pitch = float(np.percentile(np.diff(heights), 30)) if len(heights) > 1 else 1.5 * FIGURE
    for outwards in ([own for own in ys if own > seed], [own for own in reversed(ys) if own < seed]):
        drift, leap = np.zeros(len(heights)), 0.0
        for strip in outwards:
            expected = np.array(heights) + np.r_[drift, np.zeros(len(heights) - len(drift))]
            shift = _common_shift(ys[strip], expected, pitch, leap)
            misses = ys[strip][:, None] - shift - expected
            nearest = np.abs(misses).argmin(axis=1)
            miss = misses[np.arange(len(nearest)), nearest]
            is_inside = (ys[strip] > expected.min()) & (ys[strip] < expected.max())
            if is_inside.sum() > 8 and np.mean(np.abs(miss[is_inside]) < 0.28 * pitch) < 0.7:
                continue
            rows[strip] = nearest.tolist()
            for cell in np.argsort(np.abs(miss)):
                is_taken = any(nearest[cell] == own for own in nearest[np.abs(miss) < abs(miss[cell])])
                if is_taken or abs(miss[cell]) > 0.6 * pitch:
                    rows[strip][cell] = len(heights)
                    heights.append(float(ys[strip][cell] - shift))
            if abs(shift) > 0.3 * pitch:
                leap = shift  # differences set between the lines, or the facing page
            elif len(miss) > 4:
                closeness = np.exp(-(((expected[:, None] - ys[strip]) / (3 * pitch)) ** 2)) * (
                    np.abs(miss) < 0.4 * pitch
                )
                local = closeness @ (miss + shift) / (closeness.sum(axis=1) + 1)
                drift = np.r_[drift, np.zeros(len(expected) - len(drift))] + local
    return heights, rows


def _common_shift(ys: np.ndarray, expected: np.ndarray, pitch: float, leap: float) -> float:
    """The shift that brings most of a strip's cells onto rows. A small one is preferred, or the last large one."""
    if len(ys) < FEWEST_ROWS + 1:
        return 0.0
    shifts = np.linspace(-0.6, 0.6, 25) * pitch
    misses = np.abs(ys[None, :, None] - shifts[:, None, None] - expected).min(axis=2)
    scores = np.exp(-((misses / (0.2 * pitch)) ** 2)).sum(axis=1)
    strangeness = np.minimum(np.abs(shifts), np.abs(shifts - leap)) / pitch
    return float(shifts[np.argmax(scores * (1 - 0.4 * strangeness))])
