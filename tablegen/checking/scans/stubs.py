"""Find the strips that may hold arguments, and read each as a few even runs, which outvote a misread figure."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from tablegen.checking.scans.grid import FEWEST_ROWS, PageGrid

_MOST_STRIPS = 3  # degrees, minutes and seconds
_LONGEST_PERIOD = 10
_LONGEST_ARGUMENT = 9
# What a row adds to a reading of the stub: one that a run explains, one that it does not, and one that stands alone.
_IN_RUN, _FOR_EACH_DIGIT, _AGAINST_RUN, _ALONE = 1.0, 0.02, -0.3, 0.45
_NEW_RUN = 1.2  # the cost of leaving one run for another
# This bounds the work.
_STEPS_TRIED = 6


class StubEntry(NamedTuple):
    """A stub's cell, with each way in which its digits may be meant."""

    digits: frozenset[str]
    counts: Sequence[int]  # of the stub's last place


class GivenAxis(NamedTuple):
    """The spec's own axis, from which a stub's counts are taken."""

    number: int
    scale: Fraction
    is_anywhere: bool = False  # the counts are from an unknown argument of its run


@dataclass(frozen=True)
class PageStub:
    """Arguments as counts of their last place. In base 60 that is a minute or a second."""

    strips: range
    rows: Sequence[int]  # of the grid
    period: int  # how many rows of the grid go to each argument
    base: int
    decimals: int  # as the points show
    counts: Sequence[Sequence[int]]  # for each row, the likeliest first; none for a row of heads
    is_printed: Sequence[bool]  # whether the row's cell says the likeliest
    in_run: Sequence[bool]
    score: float
    given: GivenAxis | None = None  # where the page's own arguments are not used
    is_filled_in: bool = False  # most rows have no stub, and were given arguments between those printed

    @cached_property
    def section(self) -> range:
        """The longest stretch of rows in which it does not start over, as it does for tables one below another."""
        counts = [
            own[0] if is_printed else None
            for own, is_printed in zip(self.counts, self.is_printed, strict=True)
        ]
        starts = [0]
        for index, pair in enumerate(pairwise(counts)):
            if None not in pair and pair[0] != pair[1] and pair in pairwise(counts[starts[-1] : index]):
                starts.append(index)
        sections = (range(*own) for own in pairwise([*starts, len(counts)]))
        return max(sections, key=lambda own: sum(self.is_printed[index] for index in own))

    @cached_property
    def first_row(self) -> int:
        """In the grid. A word in the corner may have been read as a number, but seldom as one that leads the rest."""
        printed = [index for index in self.section if self.is_printed[index]]
        leading = (a for a, b in pairwise(printed) if (self.counts[b][0] - self.counts[a][0]) * self.step > 0)
        return self.rows[next(leading, printed[0])]

    @cached_property
    def step(self) -> int:
        counts = [own[0] for own in self.counts if own]
        return (
            Counter(b - a for a, b in pairwise(counts) if a != b).most_common(1)[0][0]
            if len(set(counts)) > 1
            else 1
        )


class _EvenRun(NamedTuple):
    start: int
    step: int

    def at(self, index: int) -> int:
        return self.start + self.step * index


def find_stubs(grid: PageGrid) -> list[PageStub]:
    """The likeliest first. The figures will judge among them."""
    found: list[PageStub] = []
    for first in range(len(grid.strips)):
        for last in range(first, min(first + _MOST_STRIPS, len(grid.strips))):
            found += filter(_is_plausible, _readings(grid, range(first, last + 1)))
    found = [own for own in found if not _is_two_columns(own, found)]
    best = max((own.score for own in found), default=0)
    found.sort(
        key=lambda own: (own.score < 0.75 * best, own.strips[-1], (own.base == 60) * _NEW_RUN - own.score)
    )
    return found


def _is_two_columns(stub: PageStub, others: Sequence[PageStub]) -> bool:
    """Several strips are one stub only if that spoils no run, and if the first has none of its own that is as good."""
    parts = [own for own in others if set(own.strips) < set(stub.strips)]
    return any(own.score > stub.score + (-2 if own.strips[0] == stub.strips[0] else 0) for own in parts)


def _is_plausible(stub: PageStub) -> bool:
    counts = [own[0] for own, is_printed in zip(stub.counts, stub.is_printed, strict=True) if is_printed]
    if len(counts) < max(FEWEST_ROWS, 0.3 * len(stub.rows)):
        return False
    in_runs = sum((a or stub.is_filled_in) and b for a, b in zip(stub.in_run, stub.is_printed, strict=True))
    rises = sum(b > a for a, b in pairwise(counts)) / (len(counts) - 1)
    is_listed = stub.strips == range(1) or (stub.strips == range(2) and stub.base == 60)
    return in_runs >= 0.4 * len(counts) or (is_listed and abs(rises - 0.5) > 0.25)


def _readings(grid: PageGrid, strips: range) -> Iterator[PageStub]:
    rows, period = _rows_of(grid, strips)
    texts = [grid.figures(row, strips).strip() if grid.digits(row, strips) else "" for row in rows]
    if sum(0 < len(re.findall(r"\d", text)) <= _LONGEST_ARGUMENT for text in texts) < max(
        FEWEST_ROWS, sum(map(bool, texts)) / 2
    ):
        return
    places = Counter(len(own[1]) for text in texts if (own := re.search(r"\.(\d+)\D*$", text)))
    usual = [count for count, times in places.items() if times >= 0.15 * sum(places.values())]
    decimals = max(usual) if sum(places.values()) >= max(2, len(rows) / 12) else 0
    # One cell may rightly give the leading digits of all, or may have a speck read as one.
    length = median_high(len(re.findall(r"\d", text)) for text in texts if text)
    usual_texts = [text * (len(re.findall(r"\d", text)) <= length + (length == 1)) for text in texts]
    readings = [
        _as_runs(strips, rows, period, base, decimals * (base == 10), entries)
        for own in dict.fromkeys([tuple(texts), tuple(usual_texts)])
        for base, entries in (
            (10, [_decimal(text, decimals) for text in own]),
            (60, list(map(_sexagesimal, own))),
        )
    ]
    # Minutes that never pass a whole degree read the same in either base.
    distinct = {tuple(own[0] for own in stub.counts if own): stub for stub in reversed(readings)}
    best = max(stub.score for stub in readings)
    plain = max(stub.score for stub in readings if stub.base == 10)
    has_parts = any(re.search(r"\d \s*\d", text) for text in texts)
    for stub in distinct.values():
        is_shown = stub.score > plain + _NEW_RUN / 2 and (has_parts or _passes_sixty(stub))
        if stub.score > 0.75 * best and (stub.base == 10 or is_shown):
            if period > 1:
                yield _filled_in(stub, len(grid.ys))
            yield stub


def _filled_in(stub: PageStub, height: int) -> PageStub:
    """An argument that is printed only on every fifth line, say, runs on through the lines between."""
    finer = 1 if stub.step % stub.period == 0 or stub.base == 60 else 10
    ends = [*stub.rows[1:], min(stub.rows[-1] + stub.period, height)]
    lines = [
        (index, line)
        for index, (row, end) in enumerate(zip(stub.rows, ends, strict=True))
        for line in range(end - row)
    ]
    return replace(
        stub,
        rows=[stub.rows[index] + line for index, line in lines],
        period=1,
        decimals=stub.decimals + (finer > 1),
        counts=[
            [finer * own + finer * stub.step * line // stub.period for own in stub.counts[index]]
            for index, line in lines
        ],
        is_printed=[stub.is_printed[index] for index, _ in lines],
        in_run=[stub.in_run[index] and not line for index, line in lines],
        is_filled_in=True,
    )


def _passes_sixty(stub: PageStub) -> bool:
    counts = (
        own[0]
        for own, is_printed, in_run in zip(stub.counts, stub.is_printed, stub.in_run, strict=True)
        if is_printed and in_run
    )
    return sum(times > 1 for times in Counter(count // 60 for count in counts).values()) > 1


def _rows_of(grid: PageGrid, strips: range) -> tuple[list[int], int]:
    """The rows that have an argument or should have, and how many rows there are to each."""
    beside = (
        range(strips.stop, strips.stop + 3)
        if strips.stop < len(grid.strips)
        else range(max(strips[0] - 3, 0), strips[0])
    )
    rows = [row for row in range(len(grid.ys)) if grid.box(row, strips) or grid.digits(row, beside)]
    own = [index for index, row in enumerate(rows) if grid.digits(row, strips)]
    gaps = Counter(b - a for a, b in pairwise(own))
    period, times = gaps.most_common(1)[0] if gaps else (1, 0)
    if period == 1 or period > _LONGEST_PERIOD or times < 0.6 * (len(own) - 1):
        return rows, 1
    phase = Counter(index % period for index in own).most_common(1)[0][0]
    kept = [own[0]] if own[0] % period == phase else []
    for index in own[1:]:
        while kept and index - kept[-1] >= 2 * period:  # an argument that was not read
            kept.append(kept[-1] + period)
        if not kept or index - kept[-1] >= period:
            kept.append(index)
    return [rows[index] for index in kept], period


def _decimal(text: str, decimals: int) -> StubEntry:
    digits = re.sub(r"\D", "", text)
    if not 0 < len(digits) <= _LONGEST_ARGUMENT:
        return StubEntry(frozenset(), ())
    own = len(found[1]) if (found := re.search(r"\.(\d*)\D*$", text)) else None
    padded = digits + "0" * (decimals - (own or 0))
    ways = [padded, digits] if own is not None or len(digits) <= decimals else [digits, padded]
    sign = -1 if text.startswith("-") else 1
    return StubEntry(frozenset(ways), list(dict.fromkeys(sign * int(way) for way in ways)))


def _sexagesimal(text: str) -> StubEntry:
    groups = re.findall(r"\d+", text)
    digits = "".join(groups)
    if not 0 < len(digits) <= _LONGEST_ARGUMENT:
        return StubEntry(frozenset(), ())
    ways = [groups] if len(groups) > 1 else [[digits], [digits[:-2] or "0", digits[-2:]], [digits, "0"]]
    counts = [
        sum(int(part) * 60**power for power, part in enumerate(reversed(way)))
        for way in ways
        if all(int(part) <= 60 for part in way[1:])
    ]
    return StubEntry(frozenset([digits]), list(dict.fromkeys(counts)))


def spellings(count: int, base: int) -> set[str]:
    """The digits by which a stub may give an argument, in full or with its leading part left out."""
    count = abs(count)
    if base == 10:
        text = f"{count:0{_LONGEST_ARGUMENT}}"
        return {text[start:] for start in range(len(text))}
    greater, least = divmod(count, 60)
    ends = {str(least), f"{least:02}"}
    starts = {"", str(greater), f"{greater:02}", str(greater % 60), f"{greater % 60:02}"}
    starts |= {f"{greater // 60}{greater % 60:02}", f"{greater // 60}{greater % 60}"}
    return {start + end for start in starts for end in ends} | ({*starts, "60"} if not least else set())


def _as_runs(
    strips: range, rows: Sequence[int], period: int, base: int, decimals: int, entries: Sequence[StubEntry]
) -> PageStub:
    """The best cutting of the stub into even runs and single entries, by Viterbi's method."""
    has_minus = any(count < 0 for entry in entries for count in entry.counts)
    gains = {
        run: [
            _gain(entry, run.at(index), base) if has_minus or run.at(index) >= 0 else _AGAINST_RUN
            for index, entry in enumerate(entries)
        ]
        for run in _runs(entries)
    }
    states: dict[_EvenRun | None, list[float]] = {
        run: own for run, own in gains.items() if sum(gain >= _IN_RUN for gain in own) >= FEWEST_ROWS
    }
    states[None] = [_ALONE * bool(entry.counts) for entry in entries]
    paths: dict[_EvenRun | None, tuple[float, tuple[_EvenRun | None, ...]]] = dict.fromkeys(states, (0.0, ()))
    for index in range(len(entries)):
        best, best_path = max(paths.values(), key=lambda own: own[0])
        for state, (score, path) in paths.items():
            score, path = (score, path) if score >= best - _NEW_RUN else (best - _NEW_RUN, best_path)
            paths[state] = score + states[state][index], (*path, state)
    score, path = max(paths.values(), key=lambda own: own[0])
    used = [run for run, _ in Counter(filter(None, path)).most_common(4)]
    counts = [
        list(
            dict.fromkeys(
                [*([run.at(index)] if run else entry.counts), *entry.counts, *(own.at(index) for own in used)]
            )
        )
        for index, (run, entry) in enumerate(zip(path, entries, strict=True))
    ]
    is_printed = [states[run][index] >= _ALONE for index, run in enumerate(path)]
    return PageStub(
        strips,
        rows,
        period,
        base,
        decimals,
        counts,
        is_printed,
        [run is not None for run in path],
        score * period**0.75,
    )


def _runs(entries: Sequence[StubEntry]) -> list[_EvenRun]:
    steps = Counter(
        b - a for one, other in pairwise(entries) for a in one.counts[:2] for b in other.counts[:2] if a != b
    )
    starts = Counter(
        _EvenRun(count - step * index, step)
        for step, times in steps.most_common(_STEPS_TRIED)
        if times > 1
        for index, entry in enumerate(entries)
        for count in entry.counts
    )
    # Where leading digits are left out, the one cell that has them is the only start of the true run.
    longest = max((len(way) for entry in entries for way in entry.digits), default=0)
    step = steps.most_common(1)[0][0] if steps else 1
    whole = [
        _EvenRun(count - step * index, step)
        for index, entry in enumerate(entries)
        if entry.digits and max(map(len, entry.digits)) >= longest - 1
        for count in entry.counts
    ]
    shared = [run for run, times in starts.most_common(30) if times > 1]
    return list(dict.fromkeys(shared + whole))


def _gain(entry: StubEntry, count: int, base: int) -> float:
    if not entry.digits:
        return 0.0
    shown = entry.digits & spellings(count, base)
    if not shown:
        return _AGAINST_RUN
    # Of two runs that end in the same digits, the one that is spelt out in full is meant.
    return _IN_RUN + _FOR_EACH_DIGIT * (max(map(len, shown)) + 0.1 * (count in entry.counts))
