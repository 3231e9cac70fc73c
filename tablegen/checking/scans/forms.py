"""How a column spells its numbers, and so what each cell should show and what other digits in it would mean."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from statistics import median_low
from typing import Literal, NamedTuple

from tablegen.checking.scans.writings import Writing

# A cell so many units out is tried as a neighbour of the right number, which may be spelt at another length.
_NEAR_UNITS = 25
# An abridgement is a habit of a column if so many of its cells, and such a share, show it. Fewer have lost a digit.
_FEWEST_IN_HABIT, _HABIT_SHARE = 2, 0.12


class Form(NamedTuple):
    """0.0500 is 00500 whole, 0500 from its point, 500 bare and 005 short. The rest keep `size` last digits or parts."""

    kind: Literal["whole", "from_point", "bare", "short", "digits", "parts", "unpadded"]
    size: int = 0

    def spell(self, writing: Writing, count: int, decimals: int) -> str:
        parts, fraction = writing.parts(count, decimals)
        digits = "".join(parts) + fraction
        match self.kind:
            case "from_point":
                return digits[1:] if parts == ["0"] and fraction else digits
            case "bare":
                return digits.lstrip("0") or "0"
            case "short":
                return "".join(parts) + fraction.rstrip("0")
            case "digits":
                return digits.zfill(self.size)[-self.size :]
            case "parts" | "unpadded":
                first, *rest = parts[-self.size :]
                return (
                    "".join(
                        [str(int(first)), *(own if self.kind == "parts" else str(int(own)) for own in rest)]
                    )
                    + fraction
                )
        return digits


class Meaning(NamedTuple):
    """What some digits in a cell come to."""

    decimals: int
    read: int  # counts of the last place
    right: int
    shown: int  # the decimals that the cell should show, which may be fewer for noughts left off
    expected: str  # the right count, spelt as the cell should have it
    is_well_formed: bool  # they are as many as a cell of this column has

    @property
    def units(self) -> int:
        return self.read - self.right


@dataclass(frozen=True)
class Expectation:
    """One cell's right value, in each way that its column allows."""

    writing: Writing
    is_negative: bool
    counts: dict[int, int]  # by the number of decimals, the likeliest first
    forms: Sequence[Form]

    @cached_property
    def spellings(self) -> dict[str, tuple[int, Form]]:
        found: dict[str, tuple[int, Form]] = {}
        for decimals, count in self.counts.items():
            for form in self.forms:
                found.setdefault(form.spell(self.writing, count, decimals), (decimals, form))
        return found

    def meaning(self, digits: str) -> Meaning:
        """That which is nearest to the right value."""
        if not digits or digits in self.spellings:
            expected = digits or next(iter(self.spellings))
            return self._meaning(expected, self.counts[self.spellings[expected][0]], bool(digits))
        near = min(self._near(digits), key=lambda own: abs(own.units), default=None)
        expected = min(self.spellings, key=lambda own: (edits(own, digits), len(own) != len(digits)))
        if near and edits(near.expected, digits) <= edits(expected, digits) + 2 * (
            len(expected) != len(digits)
        ):
            return near
        decimals, form = self.spellings[expected]
        right = self.counts[decimals]
        whole = self.writing.digits(right, decimals).zfill(len(expected))
        padding = "0" * (len(whole) - len(expected)) if form.kind == "short" else ""
        count = self.writing.count_of(
            _put_into(whole, expected + padding, digits + padding), decimals, self.is_negative
        )
        return self._meaning(expected, count, len(digits) == len(expected))

    def _meaning(self, expected: str, read: int, is_well_formed: bool) -> Meaning:
        decimals, form = self.spellings[expected]
        right = self.counts[decimals]
        shown = len(self.writing.parts(right, decimals)[1].rstrip("0")) if form.kind == "short" else decimals
        return Meaning(decimals, read, right, shown, expected, is_well_formed)

    def _near(self, digits: str) -> Iterator[Meaning]:
        for expected, (decimals, form) in self.spellings.items():
            right = self.counts[decimals]
            reach = _NEAR_UNITS if len(expected) == len(digits) else min(_NEAR_UNITS, 1 + right // 1000)
            for count in range(max(right - reach, 0), right + reach + 1):
                if form.spell(self.writing, count, decimals) == digits:
                    yield self._meaning(expected, count, True)


def _put_into(whole: str, shown: str, digits: str) -> str:
    """The whole number with other digits in place of those that its cell shows."""
    if len(digits) != len(shown):
        return whole[: len(whole) - len(shown)] + digits
    letters, left = list(whole), len(shown)
    for position in reversed(range(len(whole))):
        if left and whole[position] == shown[left - 1]:
            left -= 1
            letters[position] = digits[left]
    return "".join(letters)


def edits(one: str, other: str) -> int:
    """How many digits must be changed, added or dropped to make one of the other (Levenshtein 1966)."""
    row = list(range(len(other) + 1))
    for number, letter in enumerate(one, 1):
        above, row = row, [number]
        for position, own in enumerate(other):
            row.append(min(above[position] + (own != letter), above[position + 1] + 1, row[-1] + 1))
    return row[-1]


Counting = Callable[[int], int]  # from a number of decimals to a cell's right count


class Seen(NamedTuple):
    """A cell as it was first read, with its right value."""

    digits: str
    value: Fraction
    right: Counting


def _forms_of(writing: Writing, cell: Seen, decimals: int) -> set[Form]:
    """The forms in which the cell is right, or nearly."""
    forms = [Form("whole"), Form("from_point"), Form("bare"), Form("digits", len(cell.digits))]
    forms += [Form(kind, size + 1) for kind in ("parts", "unpadded") for size in range(len(writing.marks))]
    right = cell.right(decimals)
    reach = 0 if len(cell.digits) < 2 else 1 if len(cell.digits) < 5 else _NEAR_UNITS
    for miss in sorted(range(-min(reach, right), reach + 1), key=abs) if cell.digits else ():
        if found := {form for form in forms if form.spell(writing, right + miss, decimals) == cell.digits}:
            return found
    return set()


def own_decimals(writing: Writing, cell: Seen, usual: int | None, most: int) -> int | None:
    """The decimals to which a cell is right, if there are any."""
    if not cell.digits:
        return None
    if usual is not None and _forms_of(writing, cell, usual):
        return usual
    # The recogniser loses count of a run of noughts.
    if (
        writing.column.difference
        or writing.marks
        or len(cell.digits.lstrip("0")) < 2
        or not cell.value
        or cell.digits.endswith("000")
    ):
        return None
    size = (
        float(abs(cell.value / writing.unit))
        if writing.logarithm == "plain"
        else writing.counted(round(cell.value * 10**6), 6) / 1e6
    )
    decimals = round(len(cell.digits.lstrip("0")) - 1 - _power(size * (1 + 10.0 ** -len(cell.digits))))
    is_right = 0 <= decimals <= most and abs(int(cell.digits) - cell.right(decimals)) <= 1
    return decimals if is_right else None


def _power(size: float) -> int:
    return int(f"{size:.15e}".partition("e")[2])


def expectations(
    writing: Writing, cells: Sequence[Seen], usual: int | None, most: int, beside: Sequence[Collection[int]]
) -> list[Expectation]:
    """For each cell of a column. None rests on the cell's own length, as it may have lost a digit.

    `beside` gives the decimals to which the other cells of each row are right.
    """
    own = [own_decimals(writing, cell, usual, most) for cell in cells]
    commonest, times = Counter(own).most_common(1)[0] if own else (None, 0)
    usual = commonest if usual is None and 2 * times > len(own) else usual
    whole = [n for n, cell in enumerate(cells) if usual and cell.digits and cell.right(usual) % 10 == 0]
    short = [
        n
        for n in whole
        if cells[n].digits == Form("short").spell(writing, cells[n].right(usual or 0), usual or 0)
    ]
    is_short = len(short) >= max(_FEWEST_IN_HABIT, len(whole) / 2)
    own = [None if is_short and n in short else decimals for n, decimals in enumerate(own)]
    forms = _habits(
        [
            _forms_of(writing, cell, decimals)
            for cell, decimals in zip(cells, own, strict=True)
            if decimals is not None
        ]
    )
    # With no cell right, the column's own length is all that there is to go by.
    lengths = [len(cell.digits) for cell in cells if cell.digits]
    forms = forms or [Form("digits", median_low(lengths)) if lengths else Form("whole")]
    forms += [Form("short")] * is_short
    found = []
    for position, cell in enumerate(cells):
        counts = {
            decimals: cell.right(decimals)
            for decimals in _decimals_at(position, cells, own, usual, most, beside[position])
        }
        # An exact 0 or 1 is often set alone, even among long decimals.
        is_whole = cell.value.denominator == 1 and len(cell.digits) < min(counts)
        allowed = _with_longer(forms, writing, counts) + [Form("short")] * is_whole
        found.append(Expectation(writing, cell.value < 0, counts, allowed))
    return found


def _habits(shown: Sequence[set[Form]]) -> list[Form]:
    """The fewest forms that account for the column, the commonest first. Of equals, that which leaves out least."""
    habits: list[Form] = []
    left = list(shown)
    while left:
        votes = Counter(form for forms in left for form in forms)
        form = min(
            votes,
            key=lambda form: (-votes[form] - (form.kind != "digits"), form.kind in ("digits", "bare"), form),
        )
        if habits and votes[form] < max(_FEWEST_IN_HABIT, _HABIT_SHARE * len(shown)):
            break
        habits.append(form)
        left = [forms for forms in left if form not in forms]
    return habits


def _with_longer(habits: list[Form], writing: Writing, counts: dict[int, int]) -> list[Form]:
    """Any cell may give more of its number than its column usually does."""
    decimals, count = next(iter(counts.items()))
    shortest = min(len(form.spell(writing, count, decimals)) for form in habits)
    longer = [Form("whole"), Form("from_point"), Form("digits", decimals), Form("digits", decimals + 1)]
    longer += [
        Form(kind, size + 1)
        for kind in {own.kind for own in habits} & {"parts", "unpadded"}
        for size in range(len(writing.marks))
    ]
    return habits + [
        form
        for form in longer
        if (form.size or form.kind != "digits") and len(form.spell(writing, count, decimals)) > shortest
    ]


def _decimals_at(
    position: int,
    cells: Sequence[Seen],
    own: Sequence[int | None],
    usual: int | None,
    most: int,
    beside: Collection[int],
) -> list[int]:
    """Those of the nearest sound cells above and below, or as many figures as they have."""
    sound = [n for n, decimals in enumerate(own) if decimals is not None]
    near = [n for n in sound if n < position][-1:] + [n for n in sound if n > position][:1]
    theirs = [own[n] or 0 for n in near]
    size = _power(float(abs(cells[position].value)))
    alike = [
        decimals + _power(float(abs(cells[n].value))) - size for n, decimals in zip(near, theirs, strict=True)
    ]
    # Where the decimals change along a column, either rule may hold. Elsewhere one decimal fewer is a lost digit.
    is_changing = len(set(theirs)) > 1 or (len(theirs) == 1 and len(set(own) - {None}) > 2)
    found = (
        alike + theirs
        if is_changing
        else theirs
        + [
            decimals
            for decimals in alike
            if decimals > theirs[0] or (decimals in beside and len(set(alike)) == 1)
        ]
    )
    return [decimals for decimals in dict.fromkeys(found) if 0 <= decimals <= most] or [usual or 0]
