"""Hold a panel's columns to their heads. The figures tell what a column holds, but not what it was meant to hold."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from statistics import median
from typing import NamedTuple

from tablegen.checking.scans.claims import Claim, Track, head_words, in_line
from tablegen.checking.scans.crops import OTHER_VIEWS, Cropper
from tablegen.checking.scans.frames import head_numbers
from tablegen.checking.scans.grid import Word
from tablegen.checking.scans.panels import ScanPanel
from tablegen.notation.units import INFINITY

# The heads give the arguments if so many of them, and such a share, give them by one rule.
_FEWEST_HEADS, _HEADED_SHARE = 3, 0.55
_PLAINLY_READ = 0.9


class HeadRule(NamedTuple):
    start: Fraction
    scale: Fraction

    def across(self, head: Fraction) -> Fraction:
        return self.start + self.scale * head


def _words(panel: ScanPanel, track: Track) -> list[Word]:
    return [word for word in head_words(panel.grid, track, panel.stub.first_row) if word.is_number]


def _numbers(panel: ScanPanel, track: Track) -> list[Fraction]:
    return [number for word in _words(panel, track) for number in head_numbers(word)]


def _main_claims(panel: ScanPanel) -> list[Claim]:
    """Those of the value that has most columns."""
    claims = [
        own for own in panel.claims if abs(own.across) != INFINITY and not own.writing.column.difference
    ]
    names = Counter(own.value for own in claims).most_common(1)
    return [own for own in claims if own.value == names[0][0]]


def _rule(panel: ScanPanel) -> HeadRule | None:
    pairs = [[(own.across, head) for head in _numbers(panel, own.track)[:3]] for own in _main_claims(panel)]
    rules = Counter(
        HeadRule(a - (scale := (b - a) / (k - h)) * h, scale)
        for one, other in combinations(pairs, 2)
        for (a, h), (b, k) in product(one, other)
        if h != k and a != b
    )
    for rule, _ in rules.most_common(1):
        fitting = sum(any(rule.across(head) == across for across, head in own) for own in pairs)
        if fitting >= max(_FEWEST_HEADS, _HEADED_SHARE * len(pairs)):
            return rule
    return None


def with_headed_columns(panel: ScanPanel, taken: Collection[int]) -> ScanPanel:
    """A column whose head and whose place in the run agree stands at that argument, however wrong its figures are."""
    if not (rule := _rule(panel)):
        return panel
    main, claims = _main_claims(panel), list(panel.claims)
    model = max(main, key=lambda own: own.score)
    size, length = len(model.track.strips), _length(panel, model.track)
    free = [
        Track(range(own, own + size), model.track.line) for own in range(len(panel.grid.strips) - size + 1)
    ]
    for track in [own.track for own in main] + free:
        own = next((each for each in claims if each.track.meets(track)), None)
        if (own and own.track != track) or not set(track.strips).isdisjoint(taken):
            continue
        given = [rule.across(head) for head in _numbers(panel, track)]
        is_between = main[0].track.strips[0] < track.strips[0] < main[-1].track.strips[0] and not own
        across = next((each for each in given if each in in_line(track, main) or is_between), None)
        if across is None or (own and own.across in given):
            continue
        if own:
            claims[claims.index(own)] = own._replace(across=across)
        elif abs(_length(panel, track) - length) <= 1 and all(each.across != across for each in main):
            claims.append(model._replace(track=track, across=across, score=0))
    return replace(panel, claims=sorted(claims, key=lambda own: (own.track.strips[0], own.track.line)))


def _length(panel: ScanPanel, track: Track) -> float:
    return median(len(panel.grid.digits(row + track.line, track.strips)) for row in panel.stub.rows)


def odd_heads(panel: ScanPanel, cropper: Cropper) -> Iterator[tuple[Claim, Word, Fraction]]:
    """Each column whose head plainly gives another argument than its figures do, with what the head should say."""
    if not (rule := _rule(panel)):
        return
    heads = [(claim, word) for claim in _main_claims(panel) for word in _words(panel, claim.track)[:1]]
    shapes = Counter(_shape(word) for _, word in heads)
    for claim, word in heads:
        right = (claim.across - rule.start) / rule.scale
        # A fraction, an index or a lost point gives other numbers, which are no misprint.
        if right in _numbers(panel, claim.track) or shapes[_shape(word)] < 2 or _has_digits_of(word, right):
            continue
        views = [word.lattice, *(cropper.read([word.box], view)[0] for view in OTHER_VIEWS)]
        if all(own.readings.get(word.lattice.digits, 0) > _PLAINLY_READ for own in views):
            yield claim, word, right


def _shape(word: Word) -> str:
    return "".join("0" if letter.isdigit() else letter for letter in word.lattice.text.strip())


def _has_digits_of(word: Word, number: Fraction) -> bool:
    """Or the number has a fraction, which may be printed as a vulgar one."""
    digits = str(int(abs(number) * 10**6)).strip("0")
    return word.lattice.digits.strip("0") == digits or (number > 1 and number.denominator in (2, 3, 4, 8))
