"""The ways in which a page may write a value, seen as a bare string of digits."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple

from tablegen.checking.match.arguments import GIVING_ANGLES, speaks_of
from tablegen.checking.match.interpretations import ColumnInterpretation, Convention
from tablegen.checking.match.spec_columns import SpecColumn
from tablegen.formulas.scope import reached
from tablegen.notation.write import OVERLINE
from tablegen.specs.spec import Spec, Value

_ANGLE_MARKS = "°′″"


class Writing(NamedTuple):
    """Its *count* is of last places: unsigned if plain, and else raised by ten."""

    column: SpecColumn
    unit: Fraction = Fraction(1)  # of its last whole part, in degrees, in metres, or as a plain number
    is_angle: bool = False
    marks: str = ""  # of its parts, if it has several. Each is a sixtieth of the one before
    logarithm: Literal["plain", "raised", "barred"] = "plain"
    place: Fraction = Fraction(1)  # to which the values of a difference are rounded
    steps: tuple[Fraction, ...] = ()  # over which it is taken
    run: tuple[Fraction, ...] = ()  # the rising arguments, if those steps are uneven

    def __hash__(self) -> int:
        return hash((self.column.name, self.unit, self.marks))  # a value's label may be a dictionary

    def interpretation(self, convention: Convention = "plain") -> ColumnInterpretation:
        return ColumnInterpretation(
            self.column, self.unit, self.is_angle, convention, self.steps, None, self.run
        )

    def counted(self, signed: int, decimals: int) -> int:
        if self.logarithm == "plain":
            return abs(signed)
        ten = 10 ** (decimals + 1)
        return signed + ten if signed >= -ten else signed % ten

    def parts(self, count: int, decimals: int) -> tuple[list[str], str]:
        """The whole parts and the decimals."""
        whole, fraction = divmod(count, 10**decimals)
        lesser = []
        for _ in self.marks[1:]:
            whole, part = divmod(whole, 60)
            lesser.append(f"{part:02}")
        whole = abs(whole - 10) if self.logarithm == "barred" else whole
        return [str(whole), *reversed(lesser)], f"{fraction:0{decimals}}" if decimals else ""

    def digits(self, count: int, decimals: int) -> str:
        parts, fraction = self.parts(count, decimals)
        return "".join(parts) + fraction

    def count_of(self, digits: str, decimals: int, is_negative: bool) -> int:
        """The reverse. A bar is not read, so it is taken to stand where it should."""
        whole, count = divmod(int(digits), 10**decimals)
        for power, _ in enumerate(self.marks[1:]):
            whole, part = divmod(whole, 100)
            count += part * 60**power * 10**decimals
        if self.logarithm == "barred":
            whole = 10 - whole if is_negative else 10 + whole
        return count + whole * 60 ** max(len(self.marks) - 1, 0) * 10**decimals

    def text(self, digits: str, decimals: int, has_point: bool, is_negative: bool = False) -> str:
        """Some last digits with their point and marks."""
        if len(digits) < decimals or not (has_point or self.marks):
            return digits
        whole, fraction = digits[: len(digits) - decimals], digits[len(digits) - decimals :]
        fraction = fraction and "." + fraction
        if not self.marks:
            return whole + OVERLINE * (self.logarithm == "barred" and is_negative and bool(whole)) + fraction
        text = fraction + self.marks[-1]
        for position, mark in enumerate(["", *reversed(self.marks[:-1])], 1):
            size = 2 if position < len(self.marks) else len(whole)
            whole, text = whole[:-size], whole[-size:] + mark * bool(whole) + text
        return text


def expansion(writing: Writing, value: Fraction, decimals: int) -> str:
    """The digits of a value, cut short at so many decimals."""
    return writing.digits(
        writing.counted(math.floor(value / writing.unit * 10**decimals), decimals), decimals
    )


def writings_of(spec: Spec, is_formula: bool) -> list[Writing]:
    """The likeliest first. A power of ten makes no other writing, as the digits stay the same."""
    return [own for value in spec.values for own in dict.fromkeys(_writings(spec, value, is_formula))]


def _writings(spec: Spec, value: Value, is_formula: bool) -> list[Writing]:
    style, column = value.style, SpecColumn(value)
    is_angle = style.kind == "angle"
    found = [Writing(column, style.unit_size, is_angle)]
    if style.notation in ("dms", "dm", "ms", "hms", "hm"):
        found.insert(0, found[0]._replace(marks="".join(style.marks)))
    if is_angle or (is_formula and speaks_of(spec, GIVING_ANGLES)):
        found += [Writing(column, Fraction(1, 60**n), True, _ANGLE_MARKS[: n + 1]) for n in (1, 2)]
        found += [Writing(column, Fraction(1, 60**n), True) for n in range(3)]
    elif style.kind == "length":
        found.append(Writing(column, Fraction(1000)))
    has_logarithm = {"log10(", "log(", "ln("} & set(reached([value.formula_key], spec.definitions))
    if has_logarithm or style.logarithm or style.notation in ("raised", "barred"):
        found += [Writing(column, logarithm="raised"), Writing(column, logarithm="barred")]
    return found
