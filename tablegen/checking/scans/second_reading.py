"""Read each cell again, knowing what it should say, without ever reading a misprint away.

Two readers look at each glyph: the recogniser in several views, and the page's own type. What should stand there only
tips a close vote. The cell's width is a witness to how many glyphs it has.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from tablegen.checking.scans.crops import OTHER_VIEWS, Cropper
from tablegen.checking.scans.ink import FIGURE
from tablegen.checking.scans.lattice import Lattice
from tablegen.checking.scans.typeface import PlacedGlyph, read_glyphs
from tablegen.checking.scans.words import Extent

# The odds given to what should stand in a cell. At 10,000 a trial read one planted misprint in ten away.
PRIOR = 10
# A reading stands if it has these odds over any other, with the prior; and an erratum needs the second, against it.
_LIKELY, _CERTAIN = 4, 30
# Each reader is sure and wrong about so often.
_RECOGNISER_SLIPS, _TYPE_SLIPS, _WIDTH_SLIPS = 0.01, 0.003, 0.02
_PLAIN_ENOUGH = 0.98  # a cell that is so surely right needs no other view
_LEAST_SEEN = 0.03  # no cell is given a length at which the recogniser hardly saw it
# In widths of a digit. A 1 at either end of a cell leaves part of its room empty.
_LEAST_WIDTH_SPREAD, _NARROW_ONE = 0.25, 0.25
# A mistake that the recogniser has made so often on this page is its habit, and no misprint.
_FEWEST_CONFUSIONS = 3


class Question(NamedTuple):
    box: Extent
    first: Lattice
    expected: Collection[str]  # the spellings of the right digits, if they are known
    column: Hashable
    has_point: bool = False  # most of its column was seen to
    loose: int = 0  # how many last digits its author seldom has right


class Answer(NamedTuple):
    digits: str
    is_likely: bool  # enough for a cell that is right, or nearly
    is_certain: bool  # enough for an erratum
    rival: str
    lattices: Sequence[Lattice]


UNSEEN = Answer("", False, False, "", ())


class _Draft(NamedTuple):
    """The recogniser's reading, at the likeliest length."""

    digits: str
    expected: str  # of that length, or nothing
    chances: np.ndarray  # of each digit in each place
    length_odds: float  # over any other length, with the prior
    is_length_certain: bool
    rival: str  # of another length


def read_again(cropper: Cropper, questions: Sequence[Question]) -> list[Answer]:
    views = [[question.first] for question in questions]
    widths = _Widths(questions)
    unclear = [n for n, own in enumerate(questions) if not _is_plain(own, widths)]
    for view in OTHER_VIEWS:
        for number, lattice in zip(
            unclear, cropper.read([questions[n].box for n in unclear], view), strict=True
        ):
            views[number].append(lattice)
    drafts = [_draft(question, own, widths) for question, own in zip(questions, views, strict=True)]
    glyphs = [
        glyph
        for number, (question, draft) in enumerate(zip(questions, drafts, strict=True))
        for glyph in _glyphs(number, question, draft, views[number], cropper.origin(question.box))
    ]
    by_type = np.split(
        read_glyphs(cropper.page.ink, glyphs), np.cumsum([len(own.digits) for own in drafts])[:-1]
    )
    confusions = Counter(
        (right, seen)
        for draft, chances in zip(drafts, by_type, strict=True)
        for right, seen, own in zip(draft.expected, draft.digits, chances, strict=False)
        if right != seen and own[int(right)] > 0.5
    )
    habits = {pair for pair, times in confusions.items() if times >= _FEWEST_CONFUSIONS}
    return [_answer(*own, habits) for own in zip(questions, drafts, by_type, views, strict=True)]


class _Widths:
    """How wide the cells of each column are, by their number of digits."""

    def __init__(self, questions: Sequence[Question]) -> None:
        groups: dict[Hashable, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for own in questions:
            if len(own.first.digits) in map(len, own.expected or [own.first.digits]):
                groups[_shape(own)][len(own.first.digits)].append(own.box.width)
        steps = [
            step
            for own in questions[:: len(questions) // 40 + 1]
            for step in np.diff(own.first.places(own.first.digits))
        ]
        self.digit = max(float(np.median(steps)), 1.0) if steps else 0.7 * FIGURE
        self.usual = {
            column: {
                size: (np.median(own), 1.5 * np.median(np.abs(np.subtract(own, np.median(own)))))
                for size, own in sizes.items()
                if len(own) > 3
            }
            for column, sizes in groups.items()
        }

    def chance(self, question: Question, length: int) -> float:
        """Of the cell's width, if it has so many digits."""
        if not (usual := self.usual.get(_shape(question))):
            return 1.0
        size = min(usual, key=lambda own: abs(own - length))
        width, spread = usual[size]
        # A longer form may bring a point or a space with it.
        spread = max(spread, _LEAST_WIDTH_SPREAD * self.digit) + 0.15 * self.digit * abs(length - size)
        miss = question.box.width - width - (length - size) * self.digit
        digits = next((own for own in question.expected if len(own) == length), question.first.digits)
        narrower = _NARROW_ONE * self.digit * (digits.startswith("1") + digits.endswith("1"))
        return _WIDTH_SLIPS + math.exp(-(((min(miss + narrower, 0) if miss < 0 else miss) / spread) ** 2) / 2)

    def suits(self, question: Question, length: int) -> bool:
        return self.chance(question, length) > 3 * _WIDTH_SLIPS or self.chance(question, length) * 3 > max(
            self.chance(question, length + more) for more in (-1, 1)
        )


def _shape(question: Question) -> Hashable:
    """A point, a plus, a star or brackets widen a cell."""
    return (
        question.column,
        "." in question.first.figures.strip(". "),
        frozenset(question.first.text) & frozenset("+±*†()[]"),
    )


def _is_plain(question: Question, widths: _Widths) -> bool:
    digits, readings = question.first.digits, question.first.readings
    is_right = digits in question.expected or not question.expected
    is_right &= "." in question.first.figures or not question.has_point
    return is_right and readings[digits] > _PLAIN_ENOUGH and widths.suits(question, len(digits))


def _draft(question: Question, views: Sequence[Lattice], widths: _Widths) -> _Draft:
    readings: dict[str, float] = defaultdict(float)
    for lattice in views:
        for digits, chance in lattice.readings.items():
            readings[digits] += chance / sum(lattice.readings.values()) / len(views)
    seen: dict[int, float] = defaultdict(float)
    for digits, chance in readings.items():
        seen[len(digits)] += chance
    right = {len(own) for own in question.expected}
    evidence = {
        size: (seen[size] + _RECOGNISER_SLIPS / 3) * widths.chance(question, size) for size in {*seen, *right}
    }
    odds = {size: own * PRIOR ** (size in right) for size, own in evidence.items()}
    length = max(
        (size for size in odds if seen[size] >= _LEAST_SEEN),
        key=odds.__getitem__,
        default=max(seen, key=seen.__getitem__),
    )
    alike = {digits: chance for digits, chance in readings.items() if len(digits) == length}
    chances = np.zeros((length, 10))
    for digits, chance in alike.items():
        chances[np.arange(length), list(map(int, digits))] += chance / seen[length]
    digits = max(alike, key=alike.__getitem__)
    expected = min(
        (own for own in question.expected if len(own) == length),
        key=lambda own: sum(map(str.__ne__, own, digits)),
        default="",
    )
    other = max((size for size in odds if size != length), key=odds.__getitem__, default=None)
    rivals = [
        own
        for own in [*sorted(readings, key=readings.__getitem__, reverse=True), *question.expected]
        if len(own) == other
    ]
    return _Draft(
        digits,
        expected,
        chances,
        odds[length] / odds[other] * widths.suits(question, length)
        if other is not None
        else math.inf * widths.suits(question, length),
        seen[length] > 0.9
        and (length in right or all(evidence[length] > _CERTAIN * evidence[size] for size in right)),
        rivals[0] if rivals else "",
    )


def _glyphs(
    number: int, question: Question, draft: _Draft, views: Sequence[Lattice], origin: int
) -> list[PlacedGlyph]:
    lattice = max(views, key=lambda own: own.readings.get(draft.digits, 0))
    glyphs = []
    for position, (x, digit) in enumerate(zip(lattice.places(draft.digits), draft.digits, strict=True)):
        chance = draft.chances[position, int(digit)]
        is_foretold = draft.expected and position < len(draft.digits) - question.loose
        likely = (
            int(draft.expected[position]) if is_foretold else int(digit) if chance > _PLAIN_ENOUGH else None
        )
        glyphs.append(
            PlacedGlyph(
                origin + x,
                question.box.y,
                number,
                likely,
                likely == int(digit) and draft.length_odds > _LIKELY,
            )
        )
    return glyphs


def _answer(
    question: Question,
    draft: _Draft,
    by_type: np.ndarray,
    views: Sequence[Lattice],
    habits: Collection[tuple[str, str]],
) -> Answer:
    digits, is_likely, is_certain = "", draft.length_odds >= _LIKELY, draft.is_length_certain
    weakest: tuple[float, int | None, str] = draft.length_odds, None, ""
    for position, (seen, shaped) in enumerate(zip(draft.chances, by_type, strict=True)):
        right = draft.expected[position : position + 1]
        first = int(seen.argmax())
        # A digit that the page has not taught is as good as the best that it has.
        is_learnt = not np.isnan(shaped[first])
        shaped = np.nan_to_num(shaped, nan=np.nan_to_num(shaped).max()) if is_learnt else np.ones(10)
        slips = np.array(
            [0.3 if (str(digit), str(first)) in habits else _RECOGNISER_SLIPS for digit in range(10)]
        )
        evidence = (seen + slips) * (shaped + _TYPE_SLIPS)
        odds = evidence.copy()
        if right and position < len(draft.digits) - question.loose:
            odds[int(right)] *= PRIOR
        second, best = np.argsort(odds)[-2:]
        digits += str(best)
        is_seen = best in (first, shaped.argmax())
        margin = odds[best] / odds[second] * is_seen
        # Only a recogniser that is sure may vouch for a glyph that is like none of the page's.
        is_likely &= margin >= _LIKELY and bool(shaped.any() or seen[best] > _PLAIN_ENOUGH)
        if str(best) != right:
            is_certain &= (
                best == first and shaped[best] == shaped.max() and margin >= (_CERTAIN if right else _LIKELY)
            )
        weakest = min(weakest, (margin, position, str(second)), key=lambda own: own[0])
    _, place, other = weakest
    rival = draft.rival if place is None else digits[:place] + other + digits[place + 1 :]
    return Answer(digits, bool(is_likely and digits), bool(is_certain and is_likely and digits), rival, views)
