"""Turn the second reading of a cell into its text, its number, and the doubts that go with them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tablegen.checking.match.interpretations import Convention
from tablegen.checking.report import Box, Remark
from tablegen.checking.scans.claims import Track
from tablegen.checking.scans.forms import Meaning, edits
from tablegen.checking.scans.frames import Reckoner
from tablegen.checking.scans.page_reading import ScannedCell, Sighting
from tablegen.checking.scans.second_reading import Answer
from tablegen.checking.scans.signs import PLUS, has_dot, minus_votes
from tablegen.checking.scans.slots import CellSlot
from tablegen.checking.scans.straightening import StraightPage
from tablegen.notation.read import Printed
from tablegen.notation.write import MINUS

# A sign or two that is missing is a misprint. More, and such a share of those due, are the printer's habit.
_FEWEST_SIGNS_LEFT_OUT, _SIGNS_LEFT_OUT_SHARE = 3, 0.4
# A column has a point if it is seen in the first share of its cells. With the second, one seen elsewhere is suspect.
# With the third, so is one that is not seen.
_POINTED_SHARE, _RELIABLY_POINTED_SHARE, _ALWAYS_POINTED_SHARE = 0.3, 0.8, 0.85
# A compositor's slip changes no more digits. Beyond it, the cell may as well belong to another row.
_MOST_EDITS = 2

Place = tuple[int, int, Box]  # a cell's row, column and box, as the report has them


def doubt_of(answer: Answer, written: Callable[[str], str]) -> Remark:
    return Remark("rival", {"rival": written(answer.rival)}) if answer.rival else Remark("unsure")


@dataclass(frozen=True)
class _Glimpse:
    """All that was seen of one cell."""

    slot: CellSlot
    answer: Answer
    minus: int  # the witnesses to one, or PLUS
    place: Place
    has_point: bool  # to the recogniser in any view, or to a search for one

    @cached_property
    def meaning(self) -> Meaning:
        return self.slot.expectation.meaning(self.answer.digits)

    @property
    def is_negative(self) -> bool:
        return self.slot.expectation.is_negative and self.meaning.right > 0

    @property
    def is_abridged(self) -> bool:
        meaning = self.meaning
        whole = self.slot.claim.writing.digits(meaning.right, meaning.decimals)
        return len(meaning.expected) + meaning.decimals - meaning.shown < len(whole.lstrip("0"))

    @cached_property
    def decimals(self) -> int | None:
        """How many digits follow the point, if all views agree on one point and on the number of digits."""
        texts = [lattice.figures.rstrip(". ") for lattice in self.answer.lattices]
        shapes = {tuple(sum(map(str.isdigit, part)) for part in text.split(".")) for text in texts}
        shape = shapes.pop() if len(shapes) == 1 else ()
        return shape[1] if len(shape) == 2 and sum(shape) == len(self.answer.digits) else None


@dataclass(frozen=True)
class _ColumnHabits:
    """A column's habits with signs and points, by which each of its cells is written and doubted."""

    cells: Sequence[_Glimpse]
    panel: Sequence[_Glimpse]

    @cached_property
    def convention(self) -> Convention:
        writing = self.cells[0].slot.claim.writing
        if writing.logarithm != "plain":
            return "raised"
        alike = [own for own in self.panel if own.answer.digits and own.slot.claim.writing == writing]
        signs = [own.minus for own in alike if own.is_negative and not own.is_abridged]
        is_habit = signs.count(0) >= max(_FEWEST_SIGNS_LEFT_OUT, _SIGNS_LEFT_OUT_SHARE * len(signs))
        return "sign_once" if is_habit else "plain"

    @cached_property
    def _has_negatives(self) -> bool:
        return any(own.is_negative for own in self.panel)

    @cached_property
    def _first_negatives(self) -> set[int]:
        """None in a column that never has signs: of differences, or by its spec."""
        column = self.cells[0].slot.claim.writing.column
        if column.value.style.signs == "none" or (
            column.difference and not any(own.minus for own in self.cells)
        ):
            return set()
        above = [False, *(own.is_negative for own in self.cells)]
        return {id(own) for own, is_negative in zip(self.cells, above, strict=False) if not is_negative}

    @cached_property
    def _points_in_place(self) -> float:
        long = [own for own in self.cells if len(own.answer.digits) >= own.meaning.shown > 0]
        return sum(own.decimals == own.meaning.shown for own in long) / max(len(long), 1)

    @cached_property
    def _has_false_minuses(self) -> bool:
        """As leaders give."""
        return sum(own.minus == 1 and not own.is_negative for own in self.cells) >= _FEWEST_SIGNS_LEFT_OUT

    def scanned(self, cell: _Glimpse, reckoner: Reckoner) -> ScannedCell:
        slot, answer, meaning = cell.slot, cell.answer, cell.meaning
        writing = slot.claim.writing
        is_signed = self.convention != "raised"
        shows_minus = is_signed and cell.minus + cell.is_negative >= 2 and cell.minus > 0
        is_due = is_signed and cell.is_negative and (shows_minus or self._needs_minus(cell))
        expected = self._text(cell, meaning.expected, is_due)
        if not answer.digits:
            sighting = Sighting(*cell.place, "", expected, Remark("unsure" if slot.box else "not_found"))
            return ScannedCell(sighting, reckoner.key, slot.at, writing, self.convention, None, "")
        printed = self._text(cell, answer.digits, shows_minus, self._odd_decimals(cell))
        slip = None if meaning.is_well_formed else _length_slip(answer.digits, meaning.expected)
        sighting = Sighting(
            *cell.place, printed, expected, self._doubt(cell, slip), self._hesitation(cell), slip
        )
        # A sign that is left out is supplied, as leading digits are.
        has_minus = shows_minus or (is_signed and cell.is_negative and not self._needs_minus(cell))
        number = Printed(
            -meaning.read if has_minus else meaning.read,
            Fraction(1, 10**meaning.decimals),
            sign="-" * has_minus,
        )
        if parts := len(writing.marks):
            number = number._replace(place=number.place / 60 ** (parts - 1), fields=(0, parts - 1))
        plain = writing._replace(logarithm="plain")
        digits = plain.digits(meaning.read, meaning.decimals)
        text = plain.text(answer.digits if answer.digits.endswith(digits) else digits, meaning.decimals, True)
        return ScannedCell(
            sighting, reckoner.key, slot.at, writing, self.convention, number, "-" * has_minus + text
        )

    def _needs_minus(self, cell: _Glimpse) -> bool:
        """Where signs are left out, the first of a run of negative cells still has one, and none has a plus."""
        if self.convention == "raised" or not cell.is_negative or (cell.is_abridged and cell.minus != PLUS):
            return False
        return self.convention == "plain" or cell.minus == PLUS or id(cell) in self._first_negatives

    def _text(self, cell: _Glimpse, digits: str, has_minus: bool = False, decimals: int | None = None) -> str:
        has_point = self._points_in_place > _POINTED_SHARE
        if decimals is None:
            is_other_length = len(digits) != len(cell.meaning.expected) and cell.decimals is not None
            decimals = (cell.decimals or 0) if is_other_length else cell.meaning.shown
        return MINUS * has_minus + cell.slot.claim.writing.text(digits, decimals, has_point, cell.is_negative)

    def _odd_decimals(self, cell: _Glimpse) -> int | None:
        is_reliable = self._points_in_place > _RELIABLY_POINTED_SHARE and not cell.slot.claim.writing.marks
        is_odd = cell.decimals != cell.meaning.shown and len(cell.answer.digits) >= cell.meaning.shown
        return cell.decimals if is_reliable and is_odd else None

    def _doubt(self, cell: _Glimpse, slip: Remark | None) -> Remark | None:
        answer = cell.answer
        if not answer.is_likely:
            return doubt_of(answer, lambda digits: self._text(cell, digits))
        if not (cell.meaning.is_well_formed or slip):
            return Remark("odd_length", {"count": len(answer.digits)})
        if not slip and self._odd_decimals(cell) is not None:
            return Remark("odd_point")
        is_pointless = not cell.has_point and len(answer.digits) >= cell.meaning.shown > 0
        if is_pointless and self._points_in_place > _ALWAYS_POINTED_SHARE and not slip:
            return Remark("unseen_point")
        may_be_negative = (
            cell.minus == 1 and not (cell.is_negative or cell.is_abridged) and cell.meaning.right
        )
        if may_be_negative and self.convention != "raised" and not self._has_false_minuses:
            return Remark("rival", {"rival": self._text(cell, answer.digits, True)})
        return None

    def _hesitation(self, cell: _Glimpse) -> Remark | None:
        if self._needs_minus(cell) and cell.minus == 0:
            return Remark("unseen_sign")
        if cell.minus > 0 and not self._has_negatives:  # a speck or a scrap of a rule is likelier
            return Remark("rival", {"rival": self._text(cell, cell.answer.digits)})
        is_far = (
            edits(cell.answer.digits, cell.meaning.expected) > _MOST_EDITS
            or cell.slot.claim.writing.column.difference
        )
        if (is_far and not cell.slot.is_sure) or cell.slot.row.is_suspect:
            return Remark("unsure_argument")
        if cell.answer.digits in (
            "1" + cell.meaning.expected,
            cell.meaning.expected + "1",
        ):  # or a scrap of a rule
            return Remark("rival", {"rival": self._text(cell, cell.meaning.expected)})
        return (
            None if cell.answer.is_certain else doubt_of(cell.answer, lambda digits: self._text(cell, digits))
        )


def scanned_cells(
    slots: Sequence[CellSlot],
    answers: Sequence[Answer],
    places: Sequence[Place],
    page: StraightPage,
    reckoner: Reckoner,
) -> list[ScannedCell]:
    """The cells of one panel, whose slots go column by column."""
    tracks: dict[Track, list[_Glimpse]] = defaultdict(list)
    for slot, answer, place in zip(slots, answers, places, strict=True):
        minus = minus_votes(page, slot.box, slot.place, answer.lattices) if slot.box else 0
        has_point = any("." in own.figures for own in answer.lattices) or bool(
            slot.box and has_dot(page, slot.box)
        )
        tracks[slot.claim.track].append(_Glimpse(slot, answer, minus, place, has_point))
    panel = [cell for cells in tracks.values() for cell in cells]
    columns = [_ColumnHabits(cells, panel) for cells in tracks.values()]
    return [column.scanned(cell, reckoner) for column in columns for cell in column.cells]


def _length_slip(digits: str, expected: str) -> Remark | None:
    """None for the right first or last digits, or a nought more, since the printer may have meant so."""
    is_part = (
        expected.endswith(digits) or expected.startswith(digits) or digits.lstrip("0") == expected.lstrip("0")
    )
    if is_part or digits == expected + "0" or edits(digits, expected) != 1:
        return None
    more = Counter(digits) - Counter(expected) or Counter(expected) - Counter(digits)
    return Remark(
        "extra_digit" if len(digits) > len(expected) else "dropped_digit", {"digit": next(iter(more))}
    )
