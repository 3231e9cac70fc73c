"""Write the cells of one column as text, each with the point and the marks that its column has."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tablegen.checking.scans.claims import Track
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.grid import PageGrid, Word
from tablegen.checking.scans.signs import minus_votes
from tablegen.checking.scans.words import Extent

_MARKS = str.maketrans({"'": "′", "’": "′", '"': "″", "”": "″", "º": "°"})


class TypedCell(NamedTuple):
    text: str
    place: Extent  # where it stands, or should
    word: Word | None = None  # of a value that was found


def typed_values(grid: PageGrid, cropper: Cropper, track: Track, rows: Sequence[int]) -> list[TypedCell]:
    rows = [min(row + track.line, len(grid.ys) - 1) for row in rows]
    boxes = [grid.box(row, track.strips) for row in rows]
    known = cropper.words(boxes, grid.cells.values())
    words = [known[box] if box and known[box].is_number else None for box in boxes]
    patterns = Counter(re.sub(r"\d", "0", spelt(word)) for word in words if word)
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


def spelt(word: Word) -> str:
    """Its digits, with a point and the marks of an angle, and nothing else."""
    marks = iter(re.findall("[°′″]", word.lattice.text.translate(_MARKS).replace("′′", "″")))
    text = re.sub(r"[-?]", "", word.lattice.figures).rstrip(".").lstrip()
    return re.sub(r"(?<=\d) +", lambda _: next(marks, ""), text).replace(" ", "")


def _pattern(word: Word, patterns: Counter[str]) -> str:
    """A point is easily lost or gained, so a rare pattern gives way to the usual one of its length."""
    own, size = re.sub(r"\d", "0", spelt(word)), len(word.lattice.digits)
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
