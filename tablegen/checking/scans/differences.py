"""Find the columns of differences that stand beside a panel's values."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

from tablegen.checking.match.spec_columns import spec_columns
from tablegen.checking.scans.claims import Claim, Track
from tablegen.checking.scans.grid import FEWEST_ROWS
from tablegen.checking.scans.panels import ScanPanel
from tablegen.checking.scans.rows import Row
from tablegen.checking.scans.writings import Writing
from tablegen.checking.transcribe.sampling import spread
from tablegen.notation.units import INFINITY

# Differences are small and alike, so only a column that is mostly exact is taken for them.
_EXACT_SHARE = 0.6
_SAMPLE_ROWS = 16
_FARTHEST_STRIP = 7  # from its value


def with_differences(panel: ScanPanel, rows: Sequence[Row], taken: Collection[int]) -> ScanPanel:
    """`taken` are the strips of other panels, and of this one's stub."""
    claims, sample = list(panel.claims), spread([row for row in rows if row.number is not None], _SAMPLE_ROWS)
    for claim in panel.claims:
        first = claim.track.strips.stop
        for strip, line in product(
            range(first, min(first + _FARTHEST_STRIP, len(panel.grid.strips))), range(panel.stub.period)
        ):
            track = Track(range(strip, strip + 1), line)
            if strip in taken or any(track.meets(own.track) for own in claims):
                continue
            known = {own.writing.column.name for own in claims if own.across == claim.across}
            decimals = claim.decimals if _has_point(panel, track, sample) else 0
            offers = [
                Claim(
                    track,
                    writing,
                    claim.across,
                    decimals,
                    _exact_share(panel, track, writing, claim.across, sample),
                    1,
                    True,
                )
                for writing in _writings(panel, claim, rows, decimals or 0)
                if writing.column.name not in known
            ]
            best = max(offers, key=lambda offer: offer.score, default=None)
            claims += [best] if best and best.score >= _EXACT_SHARE else []
    return replace(panel, claims=sorted(claims, key=lambda claim: (claim.track.strips[0], claim.track.line)))


def _has_point(panel: ScanPanel, track: Track, rows: Sequence[Row]) -> bool:
    return 2 * sum(
        "." in panel.grid.figures((row.number or 0) + track.line, track.strips)[:-1] for row in rows
    ) > len(rows)


def _writings(panel: ScanPanel, claim: Claim, rows: Sequence[Row], decimals: int) -> Iterator[Writing]:
    """A difference may stand on the earlier line or the later, and span a row or a column."""
    frame, spec = panel.frame, panel.frame.reckoner.spec
    if claim.decimals is None or claim.writing.column.difference:
        return
    down = panel.stub.step * frame.scale
    acrosses = sorted({own.across for own in panel.claims if abs(own.across) != INFINITY})
    across = min((b - a for a, b in pairwise(acrosses)), default=None)
    arguments = sorted({frame.at(row.count, claim.across)[0] for row in rows})
    is_uneven = not frame.down and len({b - a for a, b in pairwise(arguments)}) > 1
    choices: list[tuple[Fraction, ...]]
    if frame.is_double:
        other = across or spec.axes[1 - frame.down].step or Fraction(1)
        choices = [
            (other * a, down * b) if frame.down else (down * a, other * b) for a in (1, -1) for b in (1, -1)
        ]
    else:
        choices = [(down,), (-down,), *([(across,)] if across else [])]
    place = claim.writing.unit / 10**claim.decimals
    for column, steps in product(spec_columns(spec), choices):
        if column.difference and column.value.name == claim.writing.column.name:
            run = tuple(arguments) if is_uneven and abs(steps[0]) == abs(down) else ()
            yield Writing(
                column, place * 10**decimals, claim.writing.is_angle, place=place, steps=steps, run=run
            )


def _exact_share(
    panel: ScanPanel, track: Track, writing: Writing, across: Fraction, rows: Sequence[Row]
) -> float:
    cells = {
        row: digits
        for row in rows
        if (digits := panel.grid.digits((row.number or 0) + track.line, track.strips))
    }
    if len(cells) < max(FEWEST_ROWS, len(rows) / 2):
        return 0.0
    values = {row: panel.frame.reckoner.exact(writing, panel.frame.at(row.count, across)) for row in cells}
    misses = [
        abs(abs(value / writing.place) - int(cells[row]))
        for row, value in values.items()
        if value is not None
    ]
    # Where the values are a unit out, so are their differences. But a digit or two are near anything.
    if sum(len(digits.lstrip("0")) for digits in cells.values()) < 2.5 * len(cells):
        return (sum(not miss for miss in misses) / len(cells)) ** 2
    return sum(1 if not miss else 0.7 * (miss <= 2) for miss in misses) / len(cells)
