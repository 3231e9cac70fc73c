"""Find which columns of a grid hold which values, by the digits that they share with the computed ones.

A cell is compared with every stretch of a value's digits, so that neither a missing point nor left-out leading digits
hinder it. Agreement is counted in digits: a cell of seven that is 100 units out has five.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tablegen.checking.scans.frames import Frame, Frames, head_numbers
from tablegen.checking.scans.grid import FEWEST_ROWS, Grid
from tablegen.checking.scans.stubs import PageStub
from tablegen.checking.scans.writings import Writing, expansion
from tablegen.checking.transcribe.sampling import spread

MOST_DIGITS = 26  # in a cell, and on either side of the point
_MOST_STRIPS = 5
_COMPARED_DIGITS = 13  # what a double holds with room to spare
_PROBE_ROWS, _SAMPLE_ROWS = 4, 24
# A cell is near if it is within so many units, or if it gives so many of the digits in which its column varies.
_NEAR_UNITS, _NEAR_DIGITS, _FARTHEST_UNITS = 2.5, 3.5, 500
# A column holds a value if this share of its cells is near, and if chance would give so many digits once in a million.
_NEAR_SHARE, _LEAST_EVIDENCE = 0.4, 6.0
# Fewer last digits are never printed without the first, and would match somewhere by chance.
_FEWEST_ABRIDGED = 3
# In digits: what decides between readings that the figures bear out alike.
_FOR_HEAD, _AGAINST_POINT = 0.6, 0.25
# A later frame must give so many times as many digits. None is sought once a frame gives so many, exactly.
_CLEARLY_MORE, _SURE_SCORE = 1.15, 25
# These bound the work where nothing fits.
_MOST_TRIALS, _MOST_ROUNDS = 12_000, 6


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
    is_exact: bool  # most cells are right to their last place, and have their point where it belongs


@dataclass(frozen=True)
class Panel:
    """A stub, and the columns that go with it."""

    grid: Grid
    stub: PageStub
    frame: Frame
    claims: Sequence[Claim]

    @property
    def score(self) -> float:
        return sum(claim.score for claim in self.claims)


def find_panels(
    grid: Grid, stubs: Sequence[PageStub], frames: Frames, writings: Sequence[Writing]
) -> list[Panel]:
    """The panels of a grid, such as the folds of one table."""
    panels: list[Panel] = []
    taken: set[int] = set()
    while panel := _best_panel(
        grid, [own for own in stubs if taken.isdisjoint(own.strips)], frames, writings, taken, panels
    ):
        panels.append(panel)
        taken |= {*panel.stub.strips, *(strip for claim in panel.claims for strip in claim.track.strips)}
    return panels


def _best_panel(
    grid: Grid,
    stubs: Sequence[PageStub],
    frames: Frames,
    writings: Sequence[Writing],
    taken: Collection[int],
    earlier: Sequence[Panel],
) -> Panel | None:
    """The stub and the frame that give the most digits of the strips that are not taken. The likeliest go first."""
    # A second stub of a digit or two would match something by chance.
    counters = {own.strips[0] for own in stubs if own.strips and _only_counts(grid, own)}
    searches = [own for stub in stubs if (own := _Search(grid, stub, writings, {*taken, *counters})).tracks]
    # The folds of a table are alike, so a further one is sought only briefly.
    kinds = {panel.frame.reckoner for panel in earlier}
    trials = [
        (rank + order / 2, search, frame)
        for order, search in enumerate(searches)
        for rank, frame in enumerate(
            own for own in frames.of(search.stub) if not kinds or own.reckoner in kinds
        )
    ]
    best: Panel | None = None
    is_found = False
    limit = _MOST_TRIALS // (8 if earlier else 1)
    for rank, search, frame in sorted(trials, key=lambda own: own[0]):
        if is_found and rank > len(searches) / 2 + 1:
            break
        panel = Panel(grid, search.stub, frame, search.claims(frame))
        spent = sum(own.trials for own in searches)
        if panel.score > (_CLEARLY_MORE * best.score if best else 0):
            best = panel
            is_found = sum(claim.score for claim in panel.claims if claim.is_exact) > max(
                panel.score / 2, _SURE_SCORE
            )
            if is_found and sum(len(claim.track.strips) for claim in panel.claims) >= 0.75 * search.width:
                break
            limit = min(limit, spent + _MOST_TRIALS // 10) if panel.score > _SURE_SCORE else limit
        if spent > limit:
            break
    return best


def _only_counts(grid: Grid, stub: PageStub) -> bool:
    lengths = [len(grid.digits(row, stub.strips)) for row in stub.rows]
    return (
        len(stub.strips) == 1
        and abs(stub.step) in (1, 10)
        and stub.score > 0.7 * len(lengths)
        and float(np.median(lengths)) < _FEWEST_ABRIDGED
    )


def decimals_sought(grid: Grid) -> int:
    """No column is taken to have more."""
    lengths = [len(cell.lattice.digits) for cell in grid.cells.values() if cell.is_number]
    return min(max(12, 4 * int(np.median(lengths or [0])) + 2, max(lengths, default=0) + 2), MOST_DIGITS)


class _Search:
    def __init__(
        self, grid: Grid, stub: PageStub, writings: Sequence[Writing], taken: Collection[int]
    ) -> None:
        self.grid, self.stub, self.writings, self.trials = grid, stub, writings, 0
        self.decimals = decimals_sought(grid)
        printed = [index for index, is_printed in enumerate(stub.is_printed) if is_printed]
        self.sample = list(spread(printed, _SAMPLE_ROWS))
        self.probe = sorted({(2 * n + 1) * len(self.sample) // (2 * _PROBE_ROWS) for n in range(_PROBE_ROWS)})
        free = set(range(len(grid.strips))) - {*taken, *stub.strips}
        self.width = len(free) * stub.period
        tracks = [
            Track(strips, line)
            for size in range(1, _MOST_STRIPS + 1)
            for first in sorted(free)
            if free.issuperset(strips := range(first, first + size))
            for line in range(stub.period)
        ]
        texts = {track: self._texts(track) for track in tracks}
        self.tracks = [track for track in tracks if self._is_filled(track, texts[track])]
        self.texts = [texts[track] for track in self.tracks]
        self.whole = _Cells(
            [[text[-_COMPARED_DIGITS:] for text in own] for own in self.texts], len(self.sample)
        )
        self.last_lengths = [
            np.median([len(text) for text in self._texts(own._replace(strips=own.strips[-1:]))])
            for own in self.tracks
        ]
        self.points = [self._usual_decimals(track) for track in self.tracks]
        self.heads = [self._heads(track, stub.rows[printed[0]]) for track in self.tracks]

    def _rows(self, track: Track) -> list[int]:
        return [self.stub.rows[index] + track.line for index in self.sample]

    def _texts(self, track: Track) -> list[str]:
        return [self.grid.digits(row, track.strips) for row in self._rows(track)]

    def _is_filled(self, track: Track, texts: Sequence[str]) -> bool:
        last = sum(bool(self.grid.digits(row, track.strips[-1:])) for row in self._rows(track))
        return (
            last >= max(FEWEST_ROWS, len(texts) / 4) and np.median([len(own) for own in texts]) <= MOST_DIGITS
        )

    def _usual_decimals(self, track: Track) -> int | None:
        figures = (self.grid.figures(row, track.strips) for row in self._rows(track))
        shown = Counter(
            len(re.findall(r"\d", own[1])) for text in figures if (own := re.search(r"\.(\d[^.]*)\.?$", text))
        )
        decimals, times = shown.most_common(1)[0] if shown else (0, 0)
        return decimals if times >= 0.6 * len(self.sample) else None

    def _heads(self, track: Track, first_row: int) -> list[Fraction]:
        rows = range(first_row - 1, max(first_row - 6, -1), -1)
        words = [
            word for row in rows for strip in track.strips if (word := self.grid.cells.get((row, strip)))
        ]
        return [number for word in words[:3] for number in head_numbers(word)]

    def claims(self, frame: Frame) -> list[Claim]:
        """Each strip goes to the value that gives the most of its digits, and each value to one column."""
        heads = dict.fromkeys(head for own in self.heads for head in own)
        waiting, tried, claims = frame.seeds(self.stub, heads), set(), []
        offers: list[Claim] = []
        for _ in range(_MOST_ROUNDS):
            for across in waiting:
                tried.add(across)
                offers += (
                    offer for writing in self.writings for offer in self._offers(frame, across, writing)
                )
            claims = _apart(offers)
            found = [claim.across for claim in claims]
            is_first_try = self.trials == len(tried) * len(self.writings)
            near = frame.neighbours(self.stub, found) if found or is_first_try else []
            waiting = [own for own in dict.fromkeys(near) if own not in tried]
        return self._with_flat_columns(frame, claims) if claims else []

    def _offers(self, frame: Frame, across: Fraction, writing: Writing) -> list[Claim]:
        self.trials += 1
        _, evidence = self.whole.compare(*self._windows(frame, across, writing, self.probe), self.probe)[1:]
        if evidence.sum(axis=1).max() < 0.7 * len(self.probe):
            return []
        everywhere = list(range(len(self.sample)))
        misses, agreement, evidence = self.whole.compare(
            *self._windows(frame, across, writing, everywhere), everywhere
        )
        scores = agreement.sum(axis=1)
        scores[:, -1] *= 0.9  # fixed decimals are the commoner
        offers = []
        for number, slot in enumerate(scores.argmax(axis=1).tolist()):
            filled, own = (self.whole.lengths[number] > 0).sum(), np.s_[number, :, slot]
            farthest = min(_FARTHEST_UNITS, 10.0 ** (self.last_lengths[number] - 1.5))
            near = (misses[own] <= _NEAR_UNITS) | (
                (evidence[own] >= _NEAR_DIGITS) & (misses[own] <= farthest)
            )
            # Each cell that is not near counts against the rest.
            if (
                near.sum() >= _NEAR_SHARE * filled
                and (evidence[own][near] - 0.4).sum() - 0.5 * (filled - near.sum()) >= _LEAST_EVIDENCE
            ):
                decimals = slot if slot <= self.decimals else None
                is_off_point = self.points[number] not in (None, decimals) and decimals is not None
                score = scores[number, slot] - _AGAINST_POINT * filled * is_off_point
                score += _FOR_HEAD * self._is_headed(frame, number, across)
                is_exact = (misses[own] <= 1).sum() > 0.6 * filled and not is_off_point
                offers.append(Claim(self.tracks[number], writing, across, decimals, float(score), is_exact))
        return offers

    def _is_headed(self, frame: Frame, number: int, across: Fraction) -> bool:
        if frame.is_double:
            return across in frame.of_heads(self.heads[number])
        shares = (1, Fraction(1, 10), Fraction(1, 60))
        return any(
            across == head * share * scale
            for head in self.heads[number]
            for share in shares
            for scale in (1, frame.scale)
        )

    def _windows(
        self, frame: Frame, across: Fraction, writing: Writing, rows: Sequence[int]
    ) -> tuple[np.ndarray, np.ndarray]:
        """For each row, the value's digits from each place on, as a fraction; and the place of its first."""
        size = MOST_DIGITS + self.decimals + _COMPARED_DIGITS + 3
        digits, is_defined = np.zeros((len(rows), size), np.uint8), np.zeros(len(rows), bool)
        for position, row in enumerate(rows):
            value = frame.reckoner.exact(writing, frame.at(self.stub.counts[self.sample[row]][0], across))
            if value is not None and abs(value) < 10 ** (MOST_DIGITS - 6):
                text = expansion(writing, value, size - MOST_DIGITS).zfill(size)[-size:]
                digits[position], is_defined[position] = (
                    np.frombuffer(text.encode(), np.uint8) - ord("0"),
                    True,
                )
        windows = sliding_window_view(digits, _COMPARED_DIGITS + 3, axis=1) @ 0.1 ** np.arange(
            1, _COMPARED_DIGITS + 4
        )
        return np.where(is_defined[:, None], windows, np.nan), np.where(
            digits.any(axis=1), (digits > 0).argmax(axis=1), size
        )

    def _with_flat_columns(self, frame: Frame, claims: list[Claim]) -> list[Claim]:
        """A column of noughts or nines proves nothing by itself, but is borne out by its head or its neighbours."""
        found, everywhere = [claim.across for claim in claims], list(range(len(self.sample)))
        ways = dict.fromkeys((claim.writing, claim.decimals, len(claim.track.strips)) for claim in claims)
        offers = []
        for number, track in enumerate(self.tracks):
            if any(track.meets(claim.track) for claim in claims):
                continue
            others = sorted(claims, key=lambda claim: abs(claim.track.strips[0] - track.strips[0]))
            acrosses = [*frame.of_heads(self.heads[number]), *(claim.across for claim in others[:2])]
            if len(found) > 1:
                acrosses += [2 * others[0].across - own.across for own in others[1:3]]
            for rank, across in enumerate(dict.fromkeys(acrosses)):
                for writing, decimals, size in ways:
                    if decimals is not None and size == len(track.strips) and self._is_like(number, claims):
                        misses = self.whole.compare(
                            *self._windows(frame, across, writing, everywhere), everywhere
                        )[0]
                        if (right := (misses[number, :, decimals] <= 0.5).sum()) > 0.6 * len(everywhere):
                            offers.append(
                                Claim(track, writing, across, decimals, (right - rank / 100) / 100, True)
                            )
        return sorted(_apart([*claims, *offers]), key=lambda claim: (claim.track.strips[0], claim.track.line))

    def _is_like(self, number: int, claims: Sequence[Claim]) -> bool:
        """Whether a track's cells are about as long as those of a column that holds a value."""
        lengths = np.median(self.whole.lengths, axis=1)
        return any(abs(lengths[number] - lengths[self.tracks.index(claim.track)]) <= 1 for claim in claims)


def _apart(offers: Iterable[Claim]) -> list[Claim]:
    kept: list[Claim] = []
    for offer in sorted(offers, key=lambda offer: -round(offer.score, 3)):
        if not any(
            offer.track.meets(own.track)
            or (offer.across, offer.writing.column.name) == (own.across, own.writing.column.name)
            for own in kept
        ):
            kept.append(offer)
    return kept


class _Cells:
    """The sampled cells of all the tracks, each as a fraction: 0434 is 0.0434."""

    def __init__(self, texts: Sequence[Sequence[str]], rows: int) -> None:
        def table(texts: Sequence[Sequence[str]]) -> tuple[np.ndarray, np.ndarray]:
            lengths = np.array([[len(text) for text in own] for own in texts], int).reshape(-1, rows)
            return lengths, np.array([[float("0." + text) for text in own] for own in texts]).reshape(
                -1, rows
            )

        self.lengths, self.fractions = table(texts)
        self.figures, self.significands = table([[text.lstrip("0") for text in own] for own in texts])
        # How many digits of a column vary, and so tell one value from another.
        counts = [sorted(int(text) for text in own if text) for own in texts]
        self.variety = np.array(
            [
                len(str(own[-1 - len(own) // 8] - own[len(own) // 8]))
                if own[-1 - len(own) // 8] > own[len(own) // 8]
                else 0
                for own in counts
            ]
        )

    def compare(
        self, windows: np.ndarray, firsts: np.ndarray, rows: Sequence[int]
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The units by which each cell misses, the digits that agree, and those of them that are evidence.

        Each is by track, row and number of decimals. After the most decimals come significant figures.
        """
        slots = windows.shape[1] - MOST_DIGITS
        lengths, at = self.lengths[:, rows, None], np.arange(len(rows))[:, None]
        fixed = windows[at, MOST_DIGITS + np.arange(slots) - lengths] - self.fractions[:, rows, None]
        floating = windows[at[:, 0], firsts.clip(0, windows.shape[1] - 1)] - self.significands[:, rows]
        gaps = np.concatenate([(fixed + 0.5) % 1 - 0.5, floating[..., None]], axis=2)
        sizes = np.concatenate([np.broadcast_to(lengths, fixed.shape), self.figures[:, rows, None]], axis=2)
        misses = np.abs(gaps) * 10.0**sizes
        misses = np.where((sizes > 0) & ~np.isnan(misses), misses, np.inf)
        leaves_out = MOST_DIGITS + np.arange(slots) - lengths > firsts[:, None]
        misses[..., :-1][leaves_out & (lengths < _FEWEST_ABRIDGED)] = np.inf
        misses[..., -1][self.figures[:, rows] < 2] = np.inf
        lost = np.log10(np.maximum(2 * misses, 1))
        agreement = (sizes - lost - 0.4).clip(0)
        return misses, agreement, (np.minimum(sizes, self.variety[:, None, None]) - lost).clip(0)
