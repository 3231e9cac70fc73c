"""Lay out a page's grid as a typist would: heads, arguments in full, and one cell for each number."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import mean, median

from tablegen.checking.scans.claims import Track
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.grid import PageGrid
from tablegen.checking.scans.ink import FIGURE
from tablegen.checking.scans.stubs import PageStub, find_stubs
from tablegen.checking.scans.typed_values import TypedCell, spelt, typed_values
from tablegen.notation.write import plain_decimal

# In figures. Groups of digits stand closer than this, and closer than the columns do.
_GROUP_SPACE = 0.85
# A column with fewer numbers than this share of its rows holds leading digits, or notes.
_FILLED = 0.6
# So many heads that count evenly are arguments. What follows the second number of them is proportional parts.
_FEWEST_EVEN_HEADS, _FULL_RUN_OF_HEADS = 4, 10

Rows = list[list[TypedCell]]


def type_out(grid: PageGrid, cropper: Cropper, has_arguments: bool) -> Rows:
    """The heads and the rows. Without `has_arguments`, no column is taken for a stub and none is left out."""
    stubs = _stubs(grid) if has_arguments else []
    rows = _body(grid, stubs[0]) if stubs else [row for row in range(len(grid.ys)) if _is_figures(grid, row)]
    if not rows or (has_arguments and not stubs):
        return []
    head = next((row for row in reversed(range(rows[0])[-3:]) if _is_filled(grid, row)), None)
    blocks = []
    for line in range(stubs[0].period if stubs else 1):
        columns = []
        for strips in _columns(grid, cropper, rows, stubs):
            stub = next((own for own in stubs if own.strips == strips), None)
            cells = (
                _arguments(grid, stub, rows)
                if stub
                else typed_values(grid, cropper, Track(strips, line), rows)
            )
            if stub or not stubs or mean(bool(own.word) for own in cells) >= _FILLED / len(stubs):
                columns.append([_head(grid, head, strips), *cells])
        blocks.append(_with_even_heads([list(row) for row in zip(*columns, strict=True)]))
    # Lines that take turns under one argument are values of their own.
    if all(re.search(r"\d", cell.text) for cell in blocks[0][0][1:]):
        return [row for block in blocks if len(block[0]) == len(blocks[0][0]) for row in block]
    return [
        [*first, *(cell for row in others for cell in row[1:])]
        for first, *others in zip(*blocks, strict=True)
    ]


def _is_figures(grid: PageGrid, row: int) -> bool:
    return mean(bool(grid.digits(row, range(own, own + 1))) for own in range(len(grid.strips))) > 0.5


def _is_filled(grid: PageGrid, row: int) -> bool:
    return mean((row, strip) in grid.cells for strip in range(len(grid.strips))) > 1 / 3


def _stubs(grid: PageGrid) -> list[PageStub]:
    """The first of the table, and those of its folds."""
    found: list[PageStub] = []
    stubs = [own for own in find_stubs(grid) if own.strips.stop < len(grid.strips)]
    # Two lines to an argument are two values. More are a stub that is printed only now and then.
    stubs = [own for own in stubs if not (own.is_filled_in and any(each.period == 2 for each in stubs))]
    for stub in stubs:
        if not found:
            found = [stub]
        elif (
            stub.strips[0] == found[0].strips.stop
            and stub.score > 0.9 * found[0].score
            and abs(stub.step) in (1, 10)
        ):
            found = [stub]  # values do not count by ones, so what stood before was a second scale
        elif stub.strips[0] > found[-1].strips.stop and (stub.step, stub.period) == (
            found[0].step,
            found[0].period,
        ):
            found += [stub] * (stub.score > 0.5 * found[0].score and _start(stub) not in map(_start, found))
    return found


def _start(stub: PageStub) -> int:
    return int(median(own[0] - stub.step * index for index, own in enumerate(stub.counts) if own))


def _body(grid: PageGrid, stub: PageStub) -> list[int]:
    """A row whose stub was not read belongs if it fills a gap in the run, or is as full as the others at an end."""
    beside = range(stub.strips.stop, len(grid.strips))
    rows = {
        row: (counts, is_printed)
        for row, counts, is_printed in zip(stub.rows, stub.counts, stub.is_printed, strict=True)
    }
    printed = [row for row, (_, is_printed) in rows.items() if is_printed and grid.digits(row, beside)]
    if not printed:
        return []
    known, usual = (
        {rows[row][0][0] for row in printed},
        median(len(grid.digits(row, beside)) for row in printed),
    )

    def belongs(row: int) -> bool:
        if printed[0] <= row <= printed[-1]:
            return rows[row][1] or rows[row][0][0] not in known
        is_wordy = grid.figures(row, stub.strips).count("?") > 1 or (
            row < printed[0] and not grid.digits(row, stub.strips)
        )
        return (
            row in (printed[0] - 1, printed[-1] + 1)
            and not is_wordy
            and len(grid.digits(row, beside)) >= 0.9 * usual
        )

    return [row for row, (counts, _) in rows.items() if counts and belongs(row)]


def _columns(
    grid: PageGrid, cropper: Cropper, rows: Sequence[int], stubs: Sequence[PageStub]
) -> Iterator[range]:
    """The strips of each column, from the first stub on."""
    edges = {edge for stub in stubs for edge in (stub.strips[0], stub.strips.stop)}
    inner = {strip for stub in stubs for strip in stub.strips[1:]}
    gutters = [slice(left[1], right[0] + 1) for left, right in pairwise(grid.strips)]
    widest = max((own.stop - own.start for own in gutters), default=0)
    rules = cropper.page.rules[round(grid.ys[rows[0]]) : round(grid.ys[rows[-1]]) + 1]
    filled = [
        mean(bool(grid.digits(row, range(own, own + 1))) for row in rows) for own in range(len(grid.strips))
    ]
    start = stubs[0].strips[0] if stubs else 0
    for strip in range(start + 1, len(grid.strips)):
        gutter = gutters[strip - 1]
        is_narrow = gutter.stop - gutter.start < min(_GROUP_SPACE * FIGURE, 0.6 * widest)
        is_close = is_narrow and rules[:, gutter].any(axis=1).mean() < 0.5
        if strip in edges or not (strip in inner or is_close or filled[strip - 1] < _FILLED <= filled[strip]):
            yield range(start, strip)
            start = strip
    yield range(start, len(grid.strips))


def _arguments(grid: PageGrid, stub: PageStub, rows: Sequence[int]) -> list[TypedCell]:
    """One that turns back at the end of a rising list is ∞, which is read as 8 or 00."""
    reach = range(stub.strips[0], stub.strips.stop + 1)
    counts = {
        row: own[0]
        for row, own in zip(stub.rows, stub.counts, strict=True)
        if own and row in rows and grid.digits(row, reach)
    }
    texts = {row: _argument_text(count, stub) for row, count in counts.items()}
    *others, last = list(counts) or [0]
    is_listed = others and not stub.in_run[stub.rows.index(others[-1])]
    if (
        is_listed
        and stub.step > 0
        and (counts[last] < counts[others[-1]] or not grid.digits(last, stub.strips))
    ):
        texts[last] = "∞"
    return [
        TypedCell(texts.get(row, ""), grid.box(row, stub.strips) or grid.place(grid.ys[row], stub.strips))
        for row in rows
    ]


def _argument_text(count: int, stub: PageStub) -> str:
    if stub.base == 10:
        return plain_decimal(count, stub.decimals)
    return f"{'-' * (count < 0)}{abs(count) // 60}°{abs(count) % 60:02}′"


def _head(grid: PageGrid, row: int | None, strips: range) -> TypedCell:
    """The recogniser knows Chinese too, and takes a lone italic letter for it."""
    words = [word for strip in strips if row is not None and (word := grid.cells.get((row, strip)))]
    text = " ".join(
        spelt(word) if word.is_number else re.sub("[\u2e80-\uffff]", "", word.lattice.text) for word in words
    )
    return TypedCell(text, grid.place(grid.ys[row or 0], strips))


def _with_even_heads(rows: Rows) -> Rows:
    """Where most heads count evenly, as 0 to 9 do, the others were misread."""
    heads = {
        column: own
        for column, cell in enumerate(rows[0])
        if column and (own := re.fullmatch(r"(0?\.?)(\d{1,4})([°′″]?)", cell.text))
    }
    numbers = {column: int(own[2]) for column, own in heads.items()}
    steps = {
        a: numbers[b] - numbers[a] for a, b in pairwise(numbers) if b == a + 1 and numbers[a] != numbers[b]
    }
    lines = Counter((step, numbers[column] - step * column) for column, step in steps.items())
    if not lines or max(lines.values()) < _FEWEST_EVEN_HEADS - 1:
        return rows
    step, start = lines.most_common(1)[0][0]
    sound = [column for column, number in numbers.items() if number == start + step * column]
    point, digits, mark = heads[sound[-1]].groups()
    first = 1 if sound[0] == 2 and start + step >= 0 else sound[0]
    last = (
        _FULL_RUN_OF_HEADS
        if sound[-1] == _FULL_RUN_OF_HEADS - 1 < len(rows[0]) - 1 and start == -step
        else sound[-1]
    )
    for column in range(first, last + 1):
        rows[0][column] = rows[0][column]._replace(
            text=f"{point}{start + step * column:0{len(digits) if '.' in point else 1}}{mark}"
        )
    return [row[: last + 1] for row in rows] if last >= _FULL_RUN_OF_HEADS else rows
