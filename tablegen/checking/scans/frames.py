"""What a stub and a column's head may stand for: their units, and which argument each gives."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, product
from statistics import median

from tablegen.checking.match.arguments import ANY_UNITS, TAKING_ANGLES, speaks_of, uses_second_argument
from tablegen.checking.match.expected import ExpectedValues
from tablegen.checking.options import CheckOptions
from tablegen.checking.scans.grid import Word
from tablegen.checking.scans.stubs import PageStub
from tablegen.checking.scans.writings import Writing
from tablegen.errors import TablegenError, quoted, suggestion
from tablegen.notation.units import INFINITY, Kind
from tablegen.specs.spec import At, Axis, Spec

Unit = tuple[Kind, Fraction]

# Into how many columns a table may divide the step of its rows.
_DIVISIONS = (10, 12, 20)
_LARGEST = 10**24  # no cell is read that has more digits
_WORDS_OF_A_TITLE = 4
# These bound the work.
_MOST_PAGES = 12
_MOST_STARTS = _MOST_DEGREES = 3
_MOST_LISTED = 120
_MOST_GIVEN = 3_000


@dataclass(frozen=True, eq=False)
class Reckoner:
    """A spec whose arguments are of known kinds, and its values as they are needed."""

    spec: Spec
    finest: Fraction
    key: tuple[int, tuple[Kind, ...]]  # by which Frames gives it again

    @cached_property
    def values(self) -> ExpectedValues:
        return ExpectedValues(self.spec, self.finest)

    @cached_property
    def _undefined(self) -> set[tuple[str, At]]:
        return set()

    def exact(self, writing: Writing, at: At) -> Fraction | None:
        if writing.column.difference or (writing.column.name, at) not in self._undefined:
            with suppress(TablegenError):  # a trial's argument may be anything
                if writing.column.difference:
                    return (
                        self.values.expect(writing.interpretation(), at, writing.place, 0)[0] * writing.place
                    )
                value = self.values.exact(writing.interpretation(), at)
                return value if abs(value) < _LARGEST else None
            self._undefined.add((writing.column.name, at))
        return None

    def is_blank(self, writing: Writing, at: At) -> bool:
        """Whether the spec prints no number there."""
        return self.values.is_blank(writing.column.value, at)


@dataclass(frozen=True, eq=False)
class Frame:
    """A column's *across* is its second argument or, with only one, what it adds to that of the row."""

    reckoner: Reckoner
    scale: Fraction  # of the stub's counts
    down: int = 0  # the axis that runs down
    head_scales: Sequence[Fraction] = ()
    degree: int = 0  # from the title, over a stub of minutes in a table of two arguments

    @property
    def is_double(self) -> bool:
        return len(self.reckoner.spec.axes) > 1

    @property
    def is_in_minutes(self) -> bool:
        """Or in seconds."""
        return self.reckoner.spec.axes[0].kind == "angle" and 0 < self.scale <= Fraction(1, 60)

    def at(self, count: int, across: Fraction) -> At:
        argument = Fraction(count) if abs(count) == INFINITY else count * self.scale + self.degree
        if not self.is_double:
            return (argument if abs(count) == INFINITY else argument + across,)
        return (across, argument) if self.down else (argument, across)

    def of_heads(self, heads: Iterable[Fraction]) -> list[Fraction]:
        heads = list(heads)
        return [head * scale for scale in self.head_scales for head in heads]

    def seeds(self, stub: PageStub, heads: Iterable[Fraction]) -> Iterator[Sequence[Fraction]]:
        """The acrosses to try, in batches. The later are needed only if the earlier leave most columns unexplained."""
        axis = self.reckoner.spec.axes[-1 - self.down]
        if self.is_double:
            yield self.of_heads(heads)
            yield axis.arguments[:_MOST_LISTED]
        elif stub.given and stub.given.is_anywhere:
            # The first rows may be heads, so the run may begin before its first argument.
            before = [axis.arguments[0] - rows * abs(stub.step) * self.scale for rows in range(1, 5)]
            yield [*before, *axis.arguments[:_MOST_GIVEN]]
        else:
            yield [Fraction(0)]
            yield self.of_heads(heads)
            if self.is_in_minutes:
                # The degree stands at the head of the page, or nowhere.
                counts = [
                    own[0] for own, is_printed in zip(stub.counts, stub.is_printed, strict=True) if is_printed
                ]
                is_lesser_part = stub.base == 60 or (max(counts) - 2 * abs(stub.step)) * self.scale <= 1
                yield list(
                    map(Fraction, range(1, 90 - int(median(counts) * self.scale) if is_lesser_part else 0))
                )
            yield [abs(stub.step) * self.scale / 2]  # the first columns may be on the facing page

    def neighbours(self, stub: PageStub, found: Sequence[Fraction]) -> list[Fraction]:
        """The acrosses that are likely beside those found."""
        finite = sorted({own for own in found if abs(own) != INFINITY})
        gaps = sorted({b - a for a, b in pairwise(finite)})[:3]
        near = [own + sign * gap for gap in gaps for own in finite for sign in (1, -1)]
        degrees = [
            own + sign for own in finite for sign in (1, -1) if self.is_in_minutes and 0 <= own + sign < 90
        ]
        if self.is_double:
            return [*near, *degrees, INFINITY]
        step = abs(stub.step * self.scale)
        parts = sorted(
            {Fraction(n, whole) for whole in _DIVISIONS for n in range(-whole * (stub.step < 0), whole + 1)},
            key=abs,
        )
        starts = {own - own % step for own in finite if own - own % step in finite} or {
            own - own % step for own in finite[:1]
        }
        return [
            *(start + part * step for start in sorted(starts)[:_MOST_STARTS] for part in parts),
            *near,
            *degrees,
        ]

    def is_expected(self, across: Fraction, heads: Sequence[Fraction]) -> bool:
        """Whether a column's head gives it, or it needs none."""
        if self.is_double:
            return across in self.of_heads(heads)
        shares = [own * scale for own in (1, Fraction(1, 10), Fraction(1, 60)) for scale in (1, self.scale)]
        is_whole = across.denominator == 1 and (not across or self.scale < 1)
        return is_whole or any(across == head * share for head in heads for share in shares)


def head_numbers(word: Word) -> list[Fraction]:
    """What a head may say. A degree sign is often read as a nought, and a small point is lost."""
    text = word.lattice.text.replace("½", ".5").replace("¼", ".25").replace("¾", ".75")
    numbers = [
        Fraction(own.replace(",", ".").replace("·", "."))
        for source in (text, word.lattice.figures)
        for own in re.findall(r"-?[0-9]{0,9}[.,·][0-9]{1,9}|-?[0-9]{1,9}", source)[:2]
    ]
    if parts := re.fullmatch(r"\D*([0-9]{1,3}) +([0-5]?[0-9])\D*", word.lattice.figures):
        numbers.insert(0, int(parts[1]) + Fraction(int(parts[2]), 60))
    if mixed := re.search(r"([0-9]+?) ?([137])/([248])", text):
        numbers.insert(0, int(mixed[1]) + Fraction(int(mixed[2]), int(mixed[3])))
    if re.fullmatch(r"[0-9]{1,3}0", digits := word.lattice.digits):
        numbers.append(Fraction(digits[:-1]))
    return list(dict.fromkeys(numbers))


def degrees_among(words: Iterable[Word]) -> list[int]:
    """From the top down. The first few words are the title, where the small sign of degrees may have been lost."""
    texts = [word.lattice.text for word in sorted(words, key=lambda word: word.box.top)]
    bare = [own for text in texts[:_WORDS_OF_A_TITLE] for own in re.findall(r"(?<![0-9.])[0-9]{1,2}$", text)]
    marked = [
        own for text in texts for own in re.findall(r"(?i)(?<![0-9.])([0-9]{1,3}) ?(?:[°º]|deg|gr)", text)
    ]
    return list(dict.fromkeys(map(int, marked[:1] + bare + marked)))


class Frames:
    """Lists the frames of any stub of a page. They share what has been computed."""

    def __init__(
        self, spec: Spec, options: CheckOptions, finest: Fraction, degrees: Sequence[int] = ()
    ) -> None:
        self.degrees = degrees  # that stand anywhere on the page
        self.options, self.finest, self.is_formula = options, finest, options.formula is not None
        if self.is_formula and not uses_second_argument(spec):
            spec = replace(spec, axes=spec.axes[:1])
        if spec.pages and options.page is not None:
            self.specs = [spec.on_page(options.page)]
        elif spec.pages and len(spec.axes) == 1:
            self.specs = [replace(spec, axes=(*spec.axes, spec.pages), pages=None)]
        else:
            self.specs = (
                [spec.on_page(own) for own in spec.pages.arguments[:_MOST_PAGES]] if spec.pages else [spec]
            )
        names = ["value", *(own.name for own in spec.all_axes), *(own.name for own in spec.values)]
        for name in options.hints.units.keys() - names:
            raise TablegenError(
                f"--unit: there is no argument or value {quoted(name)}. {suggestion(name, names)}"
            )
        self._reckoners: dict[tuple[int, tuple[Kind, ...]], Reckoner] = {}

    def of(self, stub: PageStub) -> Iterator[Frame]:
        """The likeliest first."""
        axes = self.specs[0].axes
        found: list[tuple[float, tuple[Kind, ...], Fraction, int, list[Fraction]]] = []
        for down, axis in enumerate(axes):
            if self.options.hints.rows not in (None, axis.name) or (stub.given and stub.given.number != down):
                continue
            units = [(axis.kind, stub.given.scale)] if stub.given else self._stub_units(stub, axis)
            if stub.given and self.is_formula and axis.kind == "number":
                units = [(kind, size * stub.given.scale) for kind, size in self._units(axis) if size == 1]
            for rank, (kind, scale) in enumerate(units):
                if len(axes) == 1:
                    heads = [Fraction(1), scale * 10, scale * 100] if kind != "angle" else [Fraction(1)]
                    found.append((rank, (kind,), scale, down, heads))
                for order, (other, scales) in enumerate(self._head_units(axes[1 - down]) if axes[1:] else ()):
                    kinds: tuple[Kind, ...] = (other, kind) if down else (kind, other)
                    found.append((rank + order + 1.5 * down, kinds, scale, down, scales))
        for (_, kinds, scale, down, heads), number in product(
            sorted(found, key=lambda own: own[0]), range(len(self.specs))
        ):
            frame = Frame(self.reckoner(number, kinds), scale, down, heads)
            if frame.is_double and kinds[down] == "angle" and scale == Fraction(1, 60):
                yield from (replace(frame, degree=own) for own in self.degrees[:_MOST_DEGREES] if own)
            yield frame

    def reckoner(self, number: int, kinds: tuple[Kind, ...]) -> Reckoner:
        if (number, kinds) not in self._reckoners:
            spec = self.specs[number]
            axes = tuple(replace(axis, kind=kind) for axis, kind in zip(spec.axes, kinds, strict=True))
            self._reckoners[number, kinds] = Reckoner(replace(spec, axes=axes), self.finest, (number, kinds))
        return self._reckoners[number, kinds]

    def _units(self, axis: Axis) -> list[Unit]:
        """What a bare number may count."""
        if told := self.options.hints.units.get(axis.name):
            return [(ANY_UNITS[told].kind, ANY_UNITS[told].size)]
        angles: list[Unit] = [("angle", ANY_UNITS[own].size) for own in ("deg", "arcmin", "arcsec", "gon")]
        if self.is_formula:
            plain: list[Unit] = [("number", Fraction(1))]
            return [*angles[:2], *plain, *angles[2:]] if speaks_of(self.specs[0], TAKING_ANGLES) else plain
        others: dict[Kind, list[Unit]] = {
            "angle": angles,
            "length": [("length", Fraction(1)), ("length", Fraction(1000))],
            "number": [],
        }
        own = Fraction(1) if axis.style.notation in ("dms", "dm") else axis.style.unit_size
        return list(dict.fromkeys([(axis.kind, own), *others[axis.kind]]))

    def _stub_units(self, stub: PageStub, axis: Axis) -> list[Unit]:
        units = self._units(axis)
        if stub.base == 60:
            wholes = [(kind, size) for kind, size in units if size >= 1] or units
            return list(
                dict.fromkeys(
                    [*((kind, size / part) for part in (60, 3600) for kind, size in wholes), *units]
                )
            )
        # A point may be lost or left to the reader, a rate is per cent, and the heads may give a last digit.
        shown = Fraction(1, 10**stub.decimals)
        first = [(kind, size * shown) for kind, size in units]
        plain = [(kind, size) for kind, size in units if kind == "number" or size == units[0][1]]
        powers = (-1, -2, 1, -3, -4, 2)
        # A minus that is printed once holds for the arguments below it.
        first += [(units[0][0], -units[0][1] * shown)]
        return first + [
            (kind, size * shown * Fraction(10) ** power) for power in powers for kind, size in plain
        ]

    def _head_units(self, axis: Axis) -> list[tuple[Kind, list[Fraction]]]:
        scales: dict[Kind, list[Fraction]] = {}
        for kind, size in self._units(axis)[: None if self.is_formula or axis.style.unit == "arcsec" else 2]:
            scales.setdefault(kind, []).extend(
                [size] if kind == "angle" else [size / 10**n for n in (0, 2, 1, 3)]
            )
        return list(scales.items())
