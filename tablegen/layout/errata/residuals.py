"""The charts of a report: where in the table its residuals lie, and how many there are of each size."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import ceil, sqrt
from typing import NamedTuple

from tablegen.checking.report import Finding, Report
from tablegen.errors import printable, shortened
from tablegen.layout.charts import (
    TYPE_SIZE,
    Chart,
    ChartLabel,
    Cross,
    Dot,
    Ink,
    Polyline,
    Rectangle,
    lettering_width,
)
from tablegen.layout.errata.grids import FindingGrid
from tablegen.layout.language import Language

# Narrow, so that the lettering can still be read when a phone shrinks the chart.
WIDTH = 420
_RIGHT = WIDTH - 14
_MOST_MAPS = 4
_FEWEST_CELLS = 8
_MOST_ROWS, _MOST_COLUMNS = 64, 48
_LONGEST_LABEL = 14


class ResidualChart(NamedTuple):
    value: str  # the label of the value that it shows, if the table has several
    chart: Chart


def signed(units: int) -> str:
    """A count with its sign; a huge one to its first figure."""
    digits = str(abs(units))
    if len(digits) > 9:
        digits = f"{digits[0]}·10" + str(len(digits) - 1).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return ("−" if units < 0 else "+" if units else "") + digits


def residual_charts(report: Report, grids: list[FindingGrid], words: Language) -> list[ResidualChart]:
    """The maps, and last the histogram. There are none if the cells are too few."""
    cells = [cell for cell in report.cells if _is_compared(cell)]
    if len(cells) < _FEWEST_CELLS:
        return []
    maps = list(_maps(grids, report.tolerance, words)) if len(report.values) <= _MOST_MAPS else []
    maps = [] if report.has_pages and len(maps) > _MOST_MAPS else maps
    if report.arguments and not maps:  # the values are many, or each is short
        ticks = [str(number) for number in range(1, len(cells) + 1)]
        maps = [ResidualChart("", _sequence(dict(enumerate(cells)), ticks, "", report.tolerance, words))]
    return [*maps, ResidualChart("", _histogram(report, cells, words))]


def _is_compared(cell: Finding) -> bool:
    """A doubtful cell's residual may be the reader's, and says nothing of the table."""
    return cell.units is not None and cell.status != "doubtful"


def _maps(grids: list[FindingGrid], tolerance: int, words: Language) -> Iterator[ResidualChart]:
    """A map for each value that has enough cells."""
    for grid in grids:
        compared = {place: cell for place, cell in grid.cells.items() if _is_compared(cell)}
        if grid.is_matrix:
            if min(len(grid.heads), len(grid.stubs)) > 1 and len(compared) >= _FEWEST_CELLS:
                yield ResidualChart(grid.caption, _matrix(grid, compared, tolerance, words))
        elif len(grid.corners) == 1 and not grid.is_list:
            for column, head in enumerate(grid.heads):
                own = {row: cell for (row, at), cell in compared.items() if at == column}
                if len(own) >= _FEWEST_CELLS:
                    chart = _sequence(
                        own, [stub for (stub,) in grid.stubs], grid.corners[0], tolerance, words
                    )
                    yield ResidualChart(
                        ": ".join(filter(None, [head * (len(grid.heads) > 1), grid.caption])), chart
                    )


def _histogram(report: Report, cells: list[Finding], words: Language) -> Chart:
    """Cells by their units of discrepancy, with the errors gathered in a bar at each end."""
    # With no formula a sound cell counts as agreeing, and only its residual shows its scatter.
    scatter = report.basis == "smoothness"
    sound = [
        round(_residual(cell)) if scatter else cell.units or 0 for cell in cells if cell.status != "error"
    ]
    reach = max([min(1, report.tolerance), *map(abs, sound)])
    span = 2 * (reach // 5) + 1  # odd, so that zero is in the middle of a bar
    last = (reach + span // 2) // span + 1
    counts = Counter((units + span // 2) // span for units in sound)
    counts.update(last if (cell.units or 0) > 0 else -last for cell in cells if cell.status == "error")
    pitch, floor, tallest = min(64, (WIDTH - 8) / (2 * last + 1)), 138, max(counts.values())
    left = (WIDTH - pitch * (2 * last + 1)) / 2
    chart = Chart(
        WIDTH, floor + 22, words["chart_histogram"], [Polyline(((left, floor), (WIDTH - left, floor)))]
    )
    for bar in range(-last, last + 1):
        x = WIDTH / 2 + bar * pitch
        if counts[bar]:
            height = max(1.5, 118 * counts[bar] / tallest)
            fill: Ink = "fault" if abs(bar) == last else "shade"
            chart.shapes.append(Rectangle(x - 0.4 * pitch, floor - height, 0.8 * pitch, height, fill))
            chart.shapes.append(ChartLabel(x, floor - height - 5, str(counts[bar])))
        if abs(bar) == last:
            chart.shapes.append(
                ChartLabel(x, floor + 16, f"< {signed(-reach)}" if bar < 0 else f"> {signed(reach)}")
            )
        elif bar % last == 0 or lettering_width(f"< {signed(-reach)}") < 1.1 * pitch:
            chart.shapes.append(ChartLabel(x, floor + 16, signed(max(-reach, min(bar * span, reach)))))
    return chart


def _matrix(
    grid: FindingGrid, cells: dict[tuple[int, int], Finding], tolerance: int, words: Language
) -> Chart:
    """A mark for each cell where it stands in the table; in a large table, for the worst of each block."""
    tall, wide = ceil(len(grid.stubs) / _MOST_ROWS), ceil(len(grid.heads) / _MOST_COLUMNS)
    stubs, heads = [_short(stub) for (stub,) in grid.stubs[::tall]], list(map(_short, grid.heads[::wide]))
    margin, top = max(map(lettering_width, [*stubs, _short(grid.corners[0])])) + 8, 36
    down = min(20, max(6, 260 / len(stubs)))
    across = min(2.5 * down, (_RIGHT - margin) / len(heads))
    left = margin + (_RIGHT - margin - across * len(heads)) / 2
    chart = Chart(
        WIDTH, top + down * len(stubs) + 8, words["chart_grid" if tall == wide == 1 else "chart_binned"]
    )
    chart.shapes.append(Rectangle(left, top, across * len(heads), down * len(stubs)))
    chart.shapes.append(ChartLabel(left + across * len(heads) / 2, 12, _short(grid.spanner)))
    chart.shapes.append(ChartLabel(left - 5, 12, _short(grid.corners[0]), "end"))
    chart.shapes += _ticks(heads, left + across / 2, across, top - 6)
    for row in range(0, len(stubs), _round_step(ceil(1.3 * TYPE_SIZE / down))):
        chart.shapes.append(ChartLabel(left - 5, top + (row + 0.5) * down + 4, stubs[row], "end"))
    by_gravity = sorted(cells.items(), key=lambda item: (item[1].status == "error", abs(_residual(item[1]))))
    worst = {(row // tall, column // wide): cell for (row, column), cell in by_gravity}
    largest = min(across, down) / 2 - 0.4
    for (row, column), cell in sorted(worst.items(), key=lambda item: item[1].status == "error"):
        x, y, residual = left + (column + 0.5) * across, top + (row + 0.5) * down, _residual(cell)
        if cell.status == "error":
            chart.shapes.append(Cross(x, y, max(4, 0.8 * largest)))
        else:
            radius = max(0.4, largest * sqrt(min(1, abs(residual) / (min(tolerance, 10**9) + 0.5))))
            chart.shapes.append(Dot(x, y, radius, hollow=residual < 0))
    return chart


def _sequence(
    cells: dict[int, Finding], ticks: list[str], argument: str, tolerance: int, words: Language
) -> Chart:
    """Residuals against the row. An error beyond the scale is drawn at its edge."""
    band = min(tolerance, 10**9) + 0.5
    top, middle, half = 8, 88, 72
    unit = half / (2.4 * band)
    left = lettering_width(signed(-int(2 * band))) + 10
    pitch = (_RIGHT - left - 16) / max(len(ticks) - 1, 1)
    chart = Chart(WIDTH, 2 * middle + (28 if argument else 14), words["chart_sequence"])
    chart.shapes.append(
        Rectangle(left, middle - band * unit, _RIGHT - left, 2 * band * unit, "tint", outlined=False)
    )
    chart.shapes.append(Rectangle(left, top, _RIGHT - left, 2 * (middle - top)))
    chart.shapes.append(Polyline(((left, middle), (_RIGHT, middle))))
    for level in sorted({side * int(times * band) for side in (-1, 0, 1) for times in (1, 2)}):
        chart.shapes.append(ChartLabel(left - 5, middle - level * unit + 4, signed(level), "end"))
    chart.shapes += _ticks(list(map(_short, ticks)), left + 8, pitch, 2 * middle + 7)
    chart.shapes.append(ChartLabel((left + _RIGHT) / 2, 2 * middle + 23, _short(argument)))
    radius, grain = (1.8, 0.1) if len(cells) < 150 else (1.0, 0.5) if len(cells) < 2000 else (1.0, 3.0)
    dots, crosses = set(), set()  # those that would coincide are drawn once
    for row, cell in cells.items():
        x, y = left + 8 + row * pitch, middle - max(-half, min(half, _residual(cell) * unit))
        x, y = round(x / grain) * grain, round(y / grain) * grain
        if cell.status == "error":
            crosses.add(Cross(x, y, 4))
        else:
            dots.add(Dot(x, y, radius))
    chart.shapes += [*sorted(dots), *sorted(crosses)]
    return chart


def _ticks(texts: Sequence[str], first: float, pitch: float, y: float) -> list[ChartLabel]:
    """As many of the texts as have room along a level axis, and lie within the chart."""
    widest = max(map(lettering_width, texts[:: len(texts) // 200 + 1]))
    places = range(0, len(texts), _round_step(ceil((widest + 8) / pitch)))
    labels = [ChartLabel(first + place * pitch, y, texts[place]) for place in places]
    return [
        label._replace(
            x=min(max(label.x, lettering_width(label.text) / 2), WIDTH - lettering_width(label.text) / 2)
        )
        for label in labels
    ]


def _round_step(least: int) -> int:
    scale = 10 ** (len(str(least)) - 1)
    return next(step * scale for step in (1, 2, 3, 5, 6, 10) if step * scale >= least)


def _residual(cell: Finding) -> float:
    exact = cell.residual if cell.residual is not None else cell.units or 0
    return float(max(-1e18, min(1e18, exact)))


def _short(text: str) -> str:
    return printable(shortened(text, _LONGEST_LABEL))
