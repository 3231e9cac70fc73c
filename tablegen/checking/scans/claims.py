"""Find which columns beside a stub hold which values, and at what arguments."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from statistics import median
from typing import NamedTuple

import numpy as np

from tablegen.checking.scans.agreement import (
    CHANCE_DIGITS,
    FEWEST_ABRIDGED,
    MOST_DIGITS,
    Agreement,
    SampledColumns,
)
from tablegen.checking.scans.frames import Frame, head_numbers
from tablegen.checking.scans.grid import FEWEST_ROWS, PageGrid, Word
from tablegen.checking.scans.stubs import PageStub
from tablegen.checking.scans.writings import Writing
from tablegen.checking.transcribe.sampling import spread

# A cell is near if it is within so many units; or, up to the farthest, if it gives so many of the digits that vary.
_NEAR_UNITS, _FARTHEST_UNITS, _NEAR_DIGITS = 2.5, 500, 3.5
# A column holds a value if this share of its cells is near, and if chance would give so many digits once in a million.
_NEAR_SHARE, _LEAST_EVIDENCE = 0.4, 6.0
# A column that proves nothing by itself, or whose cells are right to the last place, has this share of them so.
_EXACT_SHARE = 0.6
# Rows with no stub may hold another value, so more must be near if their arguments were filled in.
_FILLED_IN_SHARE = 0.75
# In digits for each cell. An author's bias may fit an argument beside the true one better, but never by so much.
_FOR_EXPECTED, _AGAINST_POINT = 0.35, 0.25
_FOR_FLOATING = 0.9  # fixed decimals are commoner than significant figures
# These bound the work.
_MOST_STRIPS, _MOST_ROUNDS, _MOST_HEAD_ROWS = 5, 6, 5
_PROBE_ROWS, _SAMPLE_ROWS = 4, 24


class Track(NamedTuple):
    """A column of the table: some strips, and one of the lines that go to each argument."""

    strips: range
    line: int = 0

    def meets(self, other: "Track") -> bool:
        return (
            self.line == other.line
            and self.strips[0] <= other.strips[-1]
            and other.strips[0] <= self.strips[-1]
        )


class Claim(NamedTuple):
    track: Track
    writing: Writing
    across: Fraction
    decimals: int | None  # None where they vary, for so many significant figures
    score: float  # the digits that agree
    miss: float  # in the last place, by the farthest third of its near cells
    is_exact: bool  # most cells are right to their last place, and have their point where it belongs

    @property
    def value(self) -> str:
        return self.writing.column.name


def decimals_sought(grid: PageGrid) -> int:
    """No column is taken to have more."""
    return min(max(12, 4 * grid.usual_length + 2), MOST_DIGITS)


def head_words(grid: PageGrid, track: Track, first_row: int) -> list[Word]:
    """The nearest first."""
    rows = range(first_row - 1, max(first_row - 1 - _MOST_HEAD_ROWS, -1), -1)
    return [word for row in rows for strip in track.strips if (word := grid.cells.get((row, strip)))][:3]


class ColumnSearch:
    """The strips that are free for one stub, to be tried under any frame.

    No column has fewer digits than `shortest`, or consists of just the strips that are `barred`.
    """

    def __init__(
        self,
        grid: PageGrid,
        stub: PageStub,
        writings: Sequence[Writing],
        taken: Collection[int],
        shortest: float,
        barred: Collection[range],
    ) -> None:
        self.grid, self.stub, self.writings = grid, stub, writings
        self.trials = 0
        printed = [index for index in stub.section if stub.is_printed[index]]
        self._sample = list(spread(printed, _SAMPLE_ROWS))
        self._all = list(range(len(self._sample)))
        self._probe = sorted(
            {(2 * n + 1) * len(self._sample) // (2 * _PROBE_ROWS) for n in range(_PROBE_ROWS)}
        )
        free = set(range(len(grid.strips))) - {*taken, *stub.strips}
        tracks = (
            Track(strips, line)
            for size in range(1, _MOST_STRIPS + 1)
            for first in sorted(free)
            if free.issuperset(strips := range(first, first + size))
            for line in range(stub.period)
        )
        self.tracks = [
            track for track in tracks if track.strips not in barred and self._is_filled(track, shortest)
        ]
        if self.tracks:
            self._columns = SampledColumns(
                [self._texts(track) for track in self.tracks], decimals_sought(grid)
            )
            self._filled = (self._columns.lengths > 0).sum(axis=1)
            # The last strip of a column must agree too, or any column would pass with its neighbour in tow.
            last = [
                median(map(len, self._texts(own._replace(strips=own.strips[-1:])))) for own in self.tracks
            ]
            self._farthest = np.minimum(_FARTHEST_UNITS, 10.0 ** (np.array(last) - 1.5))
            self._nearest = np.where(
                [len(own.strips) > 1 and size < 2 for own, size in zip(self.tracks, last, strict=True)],
                0.6,
                _NEAR_UNITS,
            )
            self._points = [self._usual_decimals(track) for track in self.tracks]
            words = (head_words(grid, track, stub.first_row) for track in self.tracks)
            self._heads = [[number for word in own for number in head_numbers(word)] for own in words]

    def covered(self, claims: Sequence[Claim]) -> float:
        """The share of the free strips that these claims take. Very narrow ones beside wider do not count."""
        lengths = np.median(self._columns.lengths, axis=1)
        shortest = min(FEWEST_ABRIDGED, lengths.max())
        single = [
            track
            for track, own in zip(self.tracks, lengths, strict=True)
            if len(track.strips) == 1 and own >= shortest
        ]
        return sum(any(own.track.meets(track) for own in claims) for track in single) / max(len(single), 1)

    def claims(self, frame: Frame) -> list[Claim]:
        """Each strip goes to the value that gives the most of its digits, and each value to one column."""
        heads = dict.fromkeys(head for own in self._heads for head in own)
        tried: set[Fraction] = set()
        offers: list[Claim] = []
        claims: list[Claim] = []
        for waiting in frame.seeds(self.stub, heads):
            for _ in range(_MOST_ROUNDS):
                for across in [own for own in dict.fromkeys(waiting) if own not in tried]:
                    tried.add(across)
                    offers += (
                        own for writing in self.writings for own in self._offers(frame, across, writing)
                    )
                claims = self._coherent(frame, _apart(offers))
                found = [own.across for own in claims if self.covered(claims) < 1]
                waiting = frame.neighbours(self.stub, found) if found else []
            if self.covered(claims) > 0.5:
                break
        offers = [self._favoured(offer, claims) for offer in offers]
        # An accident may have taken the place of a true column.
        best = _apart(offers)
        kept = {own.track for own in self._coherent(frame, best)}
        claims = self._coherent(frame, _apart(own for own in offers if own not in best or own.track in kept))
        return self._with_flat_columns(frame, self._with_endings(frame, claims)) if claims else []

    def _rows(self, track: Track) -> list[int]:
        return [self.stub.rows[index] + track.line for index in self._sample]

    def _texts(self, track: Track) -> list[str]:
        return [self.grid.digits(row, track.strips) for row in self._rows(track)]

    def _is_filled(self, track: Track, shortest: float) -> bool:
        last = sum(map(bool, self._texts(track._replace(strips=track.strips[-1:]))))
        lengths = [len(text) for text in self._texts(track) if text]
        if sum(self._has_point(track._replace(strips=range(own, own + 1))) for own in track.strips) > 1:
            return False
        return last >= max(FEWEST_ROWS, len(self._sample) / 4) and shortest <= median(lengths) <= MOST_DIGITS

    def _has_point(self, track: Track) -> bool:
        texts = [self.grid.figures(row, track.strips) for row in self._rows(track)]
        return sum(bool(re.fullmatch(r"[^.]*\d\.\d[^.]*", text)) for text in texts) >= _EXACT_SHARE * len(
            texts
        )

    def _usual_decimals(self, track: Track) -> int | None:
        texts = (self.grid.figures(row, track.strips).strip(". ") for row in self._rows(track))
        shown = Counter(
            len(re.findall(r"\d", text.partition(".")[2])) for text in texts if text.count(".") == 1
        )
        decimals, times = shown.most_common(1)[0] if shown else (0, 0)
        return decimals if times >= _EXACT_SHARE * len(self._sample) else None

    def _compare(
        self, frame: Frame, across: Fraction, writing: Writing, rows: Sequence[int], is_foreseen: bool = False
    ) -> Agreement:
        counts = (self.stub.counts[self._sample[row]][0] for row in rows)
        return self._columns.compare(
            writing,
            [frame.reckoner.exact(writing, frame.at(count, across)) for count in counts],
            rows,
            is_foreseen,
        )

    def _offers(self, frame: Frame, across: Fraction, writing: Writing) -> list[Claim]:
        self.trials += 1
        probed = self._compare(frame, across, writing, self._probe)
        if self._evidence(probed, self._probe).max() < min(
            len(self._probe) / 2, _LEAST_EVIDENCE * len(self._probe) / len(self._all) - 1
        ):
            return []
        found = self._compare(frame, across, writing, self._all)
        scores, evidence = found.digits.sum(axis=1), self._evidence(found, self._all)
        near = (is_near := self._near(found)).sum(axis=1)
        scores[:, -1] *= _FOR_FLOATING
        offers = []
        for number, slot in enumerate(scores.argmax(axis=1).tolist()):
            filled = int(self._filled[number])
            share = (
                _FILLED_IN_SHARE
                if self.stub.is_filled_in
                else _NEAR_SHARE
                if self._nearest[number] > 1
                else _EXACT_SHARE
            )
            if near[number, slot] >= share * filled and evidence[number, slot] >= _LEAST_EVIDENCE:
                decimals = slot if slot < scores.shape[1] - 1 else None
                is_off_point = decimals is not None and self._points[number] not in (None, decimals)
                is_expected = frame.is_expected(across, self._heads[number])
                score = scores[number, slot] + filled * (
                    _FOR_EXPECTED * is_expected - _AGAINST_POINT * is_off_point
                )
                is_exact = (
                    found.misses[number, :, slot] <= 1
                ).sum() > _EXACT_SHARE * filled and not is_off_point
                misses = np.sort(found.misses[number, is_near[number, :, slot], slot])
                miss = float(misses[2 * len(misses) // 3])
                offers.append(
                    Claim(self.tracks[number], writing, across, decimals, float(score), miss, bool(is_exact))
                )
        return offers

    def _near(self, found: Agreement) -> np.ndarray:
        is_close = (found.evidence >= _NEAR_DIGITS) & (found.misses <= self._farthest[:, None, None])
        return (found.misses <= self._nearest[:, None, None]) | is_close

    def _evidence(self, found: Agreement, rows: Sequence[int]) -> np.ndarray:
        """By track and decimals. Each cell that is not near counts against the rest."""
        against = -0.5 * (self._columns.lengths[:, rows, None] > 0)
        return np.where(self._near(found), (found.evidence - CHANCE_DIGITS / 2).clip(0), against).sum(axis=1)

    def _favoured(self, offer: Claim, claims: Sequence[Claim]) -> Claim:
        """A column is likely to continue the run of those beside it, and to be written as they are."""
        alike = [own.writing == offer.writing for own in claims if own.value == offer.value]
        favours = (offer.across in in_line(offer.track, claims)) + (2 * sum(alike) > len(alike))
        filled = int(self._filled[self.tracks.index(offer.track)])
        return offer._replace(score=offer.score + _FOR_EXPECTED * filled * favours)

    def _coherent(self, frame: Frame, claims: Sequence[Claim]) -> list[Claim]:
        """Without those that are accidents. Each is judged by those that need no offset, and then by the better."""
        kept: list[Claim] = []
        best = max((own.score for own in claims), default=0)
        for claim in sorted(claims, key=lambda own: bool(own.across) or own.score < best / 2):
            number = self.tracks.index(claim.track)
            model = next((own for own in kept if own.value == claim.value), claim)
            is_slight = np.median(self._columns.lengths[number]) < FEWEST_ABRIDGED or not claim.is_exact
            is_placed = claim.across in (*(own.across for own in kept), *in_line(claim.track, claims))
            if is_slight and (claim.writing, claim.decimals) != (model.writing, model.decimals):
                continue
            if shifted := self._unshifted(frame, claim, kept):
                claim = shifted
            elif (
                is_slight and kept and not (is_placed or frame.is_expected(claim.across, self._heads[number]))
            ):
                continue
            kept.append(claim)
        return kept

    def _unshifted(self, frame: Frame, claim: Claim, others: Sequence[Claim]) -> Claim | None:
        """A column that fits a row or two away from its neighbour is shifted. Put back, it is all wrong."""
        heads, step = self._heads[self.tracks.index(claim.track)], abs(self.stub.step * frame.scale)
        if (
            frame.is_double
            or not others
            or claim.across in (0, *frame.of_heads(heads), *(own.across for own in others))
        ):
            return None
        beside = min(others, key=lambda own: abs(own.track.strips[0] - claim.track.strips[0]))
        is_free = not any((own.value, own.across) == (claim.value, beside.across) for own in others)
        is_shifted = is_free and abs(claim.across - beside.across) in (step, 2 * step)
        return claim._replace(across=beside.across) if is_shifted else None

    def _with_endings(self, frame: Frame, claims: list[Claim]) -> list[Claim]:
        """A column of only two last digits is sought just at the arguments, and the decimals, of its neighbours."""
        lengths = np.median(self._columns.lengths, axis=1)
        free = [
            number
            for number, track in enumerate(self.tracks)
            if lengths[number] == FEWEST_ABRIDGED - 1 and not any(track.meets(own.track) for own in claims)
        ]
        model, offers = max(claims, key=lambda own: own.score), []
        if not free or model.decimals is None:
            return claims
        heads = (
            frame.of_heads(head for number in free for head in self._heads[number]) if frame.is_double else []
        )
        sums = [own.across + head for own in claims for head in dict.fromkeys(heads) if abs(head) < 1]
        for across in dict.fromkeys(
            [*heads, *sums, *frame.neighbours(self.stub, [own.across for own in claims])]
        ):
            self.trials += 1
            found = self._compare(frame, across, model.writing, self._all, is_foreseen=True)
            evidence = self._evidence(found, self._all)[:, model.decimals]
            for number in (own for own in free if evidence[own] > 2 * _LEAST_EVIDENCE):
                if (found.misses[number, :, model.decimals] <= 1).mean() > _EXACT_SHARE:
                    score = float(found.digits[number, :, model.decimals].sum())
                    offers.append(model._replace(track=self.tracks[number], across=across, score=score / 2))
        return _apart([*claims, *offers])

    def _with_flat_columns(self, frame: Frame, claims: list[Claim]) -> list[Claim]:
        """A column of noughts or nines proves nothing by itself, but is borne out by its head or its neighbours."""
        ways = dict.fromkeys((own.writing, own.decimals, len(own.track.strips)) for own in claims)
        lengths = np.median(self._columns.lengths, axis=1)
        usual = {lengths[self.tracks.index(own.track)] for own in claims}
        offers = []
        for number, track in enumerate(self.tracks):
            if (
                any(track.meets(own.track) for own in claims)
                or min(abs(lengths[number] - own) for own in usual) > 1
            ):
                continue
            nearest = min(claims, key=lambda own: abs(own.track.strips[0] - track.strips[0]))
            acrosses = dict.fromkeys(
                [*in_line(track, claims), *frame.of_heads(self._heads[number]), nearest.across]
            )
            for rank, across in enumerate(acrosses):
                for writing, decimals, size in ways:
                    if decimals is not None and size == len(track.strips):
                        misses = self._compare(frame, across, writing, self._all).misses[number, :, decimals]
                        if (share := float((misses <= 1).mean())) > _EXACT_SHARE:
                            offers.append(
                                Claim(track, writing, across, decimals, share - rank / 1000, 1, True)
                            )
        return sorted(_apart([*claims, *offers]), key=lambda own: (own.track.strips[0], own.track.line))


def in_line(track: Track, claims: Sequence[Claim]) -> list[Fraction]:
    """The across that a track has, if the other columns of a value go by even steps, as most pairs of them say."""
    others = [own for own in claims if not own.track.meets(track) and own.track.line == track.line]
    votes = Counter(
        one.across + (other.across - one.across) * Fraction(track.strips[-1] - one.track.strips[-1], apart)
        for one in others
        for other in others
        if one.value == other.value and (apart := other.track.strips[-1] - one.track.strips[-1]) > 0
    )
    return [across for across, times in votes.most_common(1) if 2 * times > votes.total()]


def _apart(offers: Iterable[Claim]) -> list[Claim]:
    kept: list[Claim] = []
    for offer in sorted(offers, key=lambda offer: -round(offer.score, 3)):
        if not any(
            offer.track.meets(own.track) or (offer.across, offer.value) == (own.across, own.value)
            for own in kept
        ):
            kept.append(offer)
    return kept
