"""Write out a page's grid as a typist would: arguments in full, and each cell with its column's point and marks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tablegen.checking.scans.claims import Track
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.grid import PageGrid, Word
from tablegen.checking.scans.ink import FIGURE
from tablegen.checking.scans.signs import minus_votes
from tablegen.checking.scans.stubs import PageStub, find_stubs
from tablegen.checking.scans.words import Extent
from tablegen.notation.write import plain_decimal

# In figures. Groups of digits stand closer than this, and closer than the columns do.
_GROUP_SPACE = 0.85
# A column with fewer numbers than this share of its rows holds leading digits, or notes.
_FILLED = 0.6
_MARKS = str.maketrans({"'": "′", "’": "′", '"': "″", "”": "″", "º": "°"})


class TypedCell(NamedTuple):
    text: str
    place: Extent  # where it stands, or should
    word: Word | None = None  # of a value that was found


def type_out(grid: PageGrid, cropper: Cropper, has_arguments: bool) -> list[list[TypedCell]]:
    """The heads and the rows. Without `has_arguments`, no column is taken for a stub and none is left out."""
    stubs = _stubs(grid) if has_arguments else []
    if has_arguments and not stubs:
        return []
    rows = _body(grid, stubs[0]) if stubs else [row for row in range(len(grid.ys)) if _is_figures(grid, row)]
    period, columns = stubs[0].period if stubs else 1, []
    for strips in _columns(grid, cropper, rows, stubs) if rows else ():
        if stub := next((own for own in stubs if own.strips == strips), None):
            columns.append([_head(grid, rows[0], strips), *(_argument(grid, stub, row) for row in rows)])
            continue
        for line in range(period):
            values = _values(grid, cropper, Track(strips, line), rows)
            if not stubs or sum(bool(own.word) for own in values) >= _FILLED * len(rows) / len(stubs):
                columns.append([_head(grid, rows[0], strips), *values])
    return _with_even_heads([list(row) for row in zip(*columns, strict=True)])


def _is_figures(grid: PageGrid, row: int) -> bool:
    return 2 * sum(bool(grid.digits(row, range(own, own + 1))) for own in range(len(grid.strips))) > len(
        grid.strips
    )


def _stubs(grid: PageGrid) -> list[PageStub]:
    """The first of the table, and those of its folds. One that another follows at once gives no values."""
    found: list[PageStub] = []
    for stub in find_stubs(grid):
        is_fold = (
            found
            and (stub.step, stub.period) == (found[-1].step, found[-1].period)
            and stub.score > 0.5 * found[-1].score
        )
        if (
            found
            and stub.strips[0] == found[-1].strips.stop
            and stub.score > 0.9 * found[-1].score
            and len(found) == 1
            and _is_short(grid, stub)
        ):
            found = [stub]
        elif not found or (is_fold and stub.strips[0] > found[-1].strips.stop):
            found.append(stub)
    return [stub for stub in found if stub.strips.stop < len(grid.strips)]


def _is_short(grid: PageGrid, stub: PageStub) -> bool:
    """Whether it counts by ones, as the values beside a stub hardly do."""
    return abs(stub.step) in (1, 10) and stub.strips.stop < len(grid.strips)


def _body(grid: PageGrid, stub: PageStub) -> list[int]:
    printed = [row for row, is_printed in zip(stub.rows, stub.is_printed, strict=True) if is_printed]
    beside = range(stub.strips.stop, len(grid.strips))
    printed = [row for row in printed if grid.digits(row, beside)]
    if not printed:
        return []
    counts = {own[0] for own, is_printed in zip(stub.counts, stub.is_printed, strict=True) if is_printed}
    # A row whose stub was not read belongs if it fills a gap in the run. At either end it may be one of heads.
    return [
        row
        for row, own, is_printed in zip(stub.rows, stub.counts, stub.is_printed, strict=True)
        if (printed[0] <= row <= printed[-1] and own and (is_printed or own[0] not in counts))
        or (row in (printed[0] - 1, printed[-1] + 1) and own and _is_like(grid, row, printed, beside))
    ]


def _is_like(grid: PageGrid, row: int, others: Sequence[int], strips: range) -> bool:
    return len(grid.digits(row, strips)) >= 0.9 * np.median([len(grid.digits(own, strips)) for own in others])


def _columns(
    grid: PageGrid, cropper: Cropper, rows: Sequence[int], stubs: Sequence[PageStub]
) -> Iterator[range]:
    """The strips of each column, from the first stub on."""
    edges = {edge for stub in stubs for edge in (stub.strips[0], stub.strips.stop)}
    inner = {strip for stub in stubs for strip in stub.strips[1:]}
    gaps = [right[0] - left[1] for left, right in pairwise(grid.strips)]
    top, bottom = round(grid.ys[rows[0]]), round(grid.ys[rows[-1]])
    start = stubs[0].strips[0] if stubs else 0
    for strip in range(start + 1, len(grid.strips)):
        is_ruled = (
            cropper.page.rules[top:bottom, grid.strips[strip - 1][1] : grid.strips[strip][0] + 1]
            .any(axis=1)
            .mean()
            > 0.5
        )
        is_close = gaps[strip - 1] < min(_GROUP_SPACE * FIGURE, 0.6 * max(gaps)) and not is_ruled
        filled = [
            np.mean([bool(grid.digits(row, range(own, own + 1))) for row in rows])
            for own in (strip - 1, strip)
        ]
        if strip in edges or not (strip in inner or is_close or filled[0] < _FILLED <= filled[1]):
            yield range(start, strip)
            start = strip
    yield range(start, len(grid.strips))


def _argument(grid: PageGrid, stub: PageStub, row: int) -> TypedCell:
    counts = stub.counts[stub.rows.index(row)] if row in stub.rows else ()
    has_values = grid.digits(row, range(stub.strips.stop, stub.strips.stop + 1)) or grid.digits(
        row, stub.strips
    )
    text = ""
    if counts and has_values:
        count = counts[0]
        text = (
            plain_decimal(count, stub.decimals)
            if stub.base == 10
            else f"{'-' * (count < 0)}{abs(count) // 60}°{abs(count) % 60:02}′"
        )
    return TypedCell(text, grid.box(row, stub.strips) or grid.place(grid.ys[row], stub.strips))


def _head(grid: PageGrid, first_row: int, strips: range) -> TypedCell:
    row = next(
        (own for own in range(first_row - 1, max(first_row - 3, -1), -1) if grid.box(own, strips)), None
    )
    if row is None:
        return TypedCell("", grid.place(grid.ys[first_row], strips))
    words = [word for strip in strips if (word := grid.cells.get((row, strip)))]
    return TypedCell(
        " ".join(_spelt(word) if word.is_number else word.lattice.text for word in words),
        grid.place(grid.ys[row], strips),
    )


def _with_even_heads(rows: list[list[TypedCell]]) -> list[list[TypedCell]]:
    """Where most heads count evenly, as 0 to 9 do, the others were misread."""
    heads = [re.fullmatch(r"(0?\.?)(\d{1,4})([°′″]?)", cell.text) for cell in rows[0]] if rows else []
    numbers = {column: int(own[2]) for column, own in enumerate(heads) if own and column}
    lines = Counter(
        (step, numbers[a] - step * a)
        for a, b in pairwise(numbers)
        if b == a + 1 and (step := numbers[b] - numbers[a])
    )
    if not lines or max(lines.values()) < 3:
        return rows
    step, start = lines.most_common(1)[0][0]
    sound = [column for column, number in numbers.items() if number == start + step * column]
    model = heads[sound[-1]]
    assert model
    size = len(model[2]) if "." in model[1] else 1
    first = 1 if sound[0] == 2 and start + step >= 0 else sound[0]
    for column in range(first, sound[-1] + 1):
        rows[0][column] = rows[0][column]._replace(
            text=f"{model[1]}{start + step * column:0{size}}{model[3]}"
        )
    return rows


def _values(grid: PageGrid, cropper: Cropper, track: Track, rows: Sequence[int]) -> list[TypedCell]:
    rows = [min(row + track.line, len(grid.ys) - 1) for row in rows]
    known = {cell.box: cell for cell in grid.cells.values()}
    boxes = [grid.box(row, track.strips) for row in rows]
    joined = [box for box in boxes if box and box not in known]
    known |= {box: Word(box, lattice) for box, lattice in zip(joined, cropper.read(joined), strict=True)}
    words = [known[box] if box and known[box].is_number else None for box in boxes]
    patterns = Counter(re.sub(r"\d", "0", _spelt(word)) for word in words if word)
    cells = []
    for row, box, word in zip(rows, boxes, words, strict=True):
        place = grid.place(grid.ys[row], track.strips)
        if not word:
            cells.append(TypedCell("", box or place))
            continue
        sign = "-" * (minus_votes(cropper.page, word.box, place, [word.lattice]) == 2)
        cells.append(
            TypedCell(sign + with_digits(_pattern(word, patterns), word.lattice.digits), word.box, word)
        )
    return cells


def _spelt(word: Word) -> str:
    """Its digits, with a point and the marks of an angle, and nothing else."""
    marks = iter(re.findall("[°′″]", word.lattice.text.translate(_MARKS).replace("′′", "″")))
    text = re.sub(r"[-?]", "", word.lattice.figures).rstrip(".").lstrip()
    return re.sub(r"(?<=\d) +", lambda _: next(marks, ""), text).replace(" ", "")


def _pattern(word: Word, patterns: Counter[str]) -> str:
    """A point is easily lost or gained, so a rare pattern gives way to the usual one of its length."""
    own, size = re.sub(r"\d", "0", _spelt(word)), len(word.lattice.digits)
    alike = Counter({pattern: times for pattern, times in patterns.items() if pattern.count("0") == size})
    pointed = Counter({pattern: times for pattern, times in alike.items() if pattern.count(".") == 1})
    if own in pointed and pointed[own] > 1:
        return own
    if pointed and 3 * pointed.total() >= alike.total():
        return pointed.most_common(1)[0][0]
    return alike.most_common(1)[0][0] if alike else "0" * size


def with_digits(pattern: str, digits: str) -> str:
    """The pattern with these digits in place of its own, from the right. Any more stand before it."""
    left = list(digits)
    letters = [(left.pop() if left else "") if letter.isdigit() else letter for letter in reversed(pattern)]
    text = "".join(reversed(letters))
    return "-" * text.startswith("-") + "".join(left) + text.lstrip("-")
