"""The cells of a report put back in rows and columns."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from tablegen.checking.report import Finding, Report
from tablegen.errors import printable

_LONGEST_UNREADABLE = 40
_GRAVITY = {"agree": 0, "last_digit": 1, "unreadable": 2, "doubtful": 2, "error": 3}


@dataclass(frozen=True)
class FindingGrid:
    """Cells by row and column: one value of a double-entry table, or all the values of any other."""

    caption: str
    corners: list[str]
    spanner: str
    stubs: list[tuple[str, ...]]
    heads: list[str]
    cells: dict[tuple[int, int], Finding]
    is_matrix: bool = False  # the heads are arguments
    is_list: bool = False  # the stubs are the names of constants


def figures(cell: Finding) -> str:
    """The cell as typed, with a printer's minus and primes."""
    # A misprinted argument is flagged on the value that stands at it.
    slip = cell.cause if cell.cause and cell.cause.kind == "misprinted_argument" else None
    text = printable(str(slip.fields["value"] if slip else cell.printed).strip())
    if cell.status == "unreadable":
        return text if len(text) <= _LONGEST_UNREADABLE else text[:_LONGEST_UNREADABLE] + "…"
    return re.sub("''|\"", "″", text).replace("'", "′").replace("-", "−")


def finding_grids(report: Report) -> list[FindingGrid]:
    """A grid for each value of a double-entry table, or one for any other table."""
    if report.has_pages:
        return [grid for page, cells in _pages(report).items() for grid in _of_page(report, page, cells)]
    # An unreadable line may have no arguments, and then it has no place in the table.
    cells = [cell for cell in report.cells if len(cell.at) == len(report.arguments)]
    labels = [argument.label for argument in report.arguments]
    if not labels:
        names = {value.name: value.label for value in report.values}
        stubs: list[tuple[str, ...]] = [(names.get(cell.value, cell.value),) for cell in cells]
        return [
            FindingGrid(
                "", [""], "", stubs, [""], {(row, 0): cell for row, cell in enumerate(cells)}, is_list=True
            )
        ]
    if len(labels) == 2 and (grids := _matrices(report, cells)):
        return grids
    rows, stubs = _axis(cells, slice(None))
    present = {cell.value for cell in cells}
    values = [value for value in report.values if value.name in present]
    columns = {value.name: column for column, value in enumerate(values)}
    placed = _gravest(((rows[cell.at], columns[cell.value]), cell) for cell in cells if cell.value in columns)
    return [FindingGrid("", labels, "", stubs, [value.label for value in values], placed)]


def _pages(report: Report) -> dict[str, list[Finding]]:
    pages = defaultdict(list)
    for cell in (cell for cell in report.cells if cell.at):
        pages[cell.at_text[0]].append(cell)
    return pages


def _of_page(report: Report, page: str, cells: list[Finding]) -> Iterator[FindingGrid]:
    """The grids of one page, under its argument. They hold the report's own findings, by which errors are numbered."""
    own = [cell._replace(at=cell.at[1:], at_text=cell.at_text[1:]) for cell in cells]
    originals = dict(zip(map(id, own), cells, strict=True))
    for grid in finding_grids(
        replace(report, arguments=report.arguments[1:], cells=tuple(own), has_pages=False)
    ):
        caption = ": ".join(filter(None, [grid.caption, f"{report.arguments[0].label} = {page}"]))
        placed = {place: originals[id(cell)] for place, cell in grid.cells.items()}
        yield replace(grid, caption=caption, cells=placed)


def _matrices(report: Report, cells: list[Finding]) -> list[FindingGrid]:
    """A grid for each value; none if the cells are so scattered that a list shows them better."""
    grids = []
    for value in report.values:
        if own := [cell for cell in cells if cell.value == value.name]:
            (rows, stubs), (columns, heads) = _axis(own, slice(1)), _axis(own, slice(1, 2))
            if 3 * len(own) <= len(rows) * len(columns):
                return []
            placed = _gravest(((rows[cell.at[:1]], columns[cell.at[1:]]), cell) for cell in own)
            down, across = (argument.label for argument in report.arguments)
            caption = value.label if len(report.values) > 1 else ""
            spanner, bare_heads = _unit_lifted(across, [head for (head,) in heads])
            corner, bare_stubs = _unit_lifted(down, [stub for (stub,) in stubs])
            grids.append(
                FindingGrid(
                    caption,
                    [corner],
                    spanner,
                    [(stub,) for stub in bare_stubs],
                    bare_heads,
                    placed,
                    is_matrix=True,
                )
            )
    return grids


def _unit_lifted(label: str, texts: list[str]) -> tuple[str, list[str]]:
    """A unit that ends every argument is printed once, beside the label."""
    unit = re.search(r"\s([a-z]+)$", texts[0])
    if unit and all(text.endswith(unit[0]) for text in texts):
        return f"{label}, {unit[1]}", [text.removesuffix(unit[0]) for text in texts]
    return label, texts


def _axis(cells: list[Finding], part: slice) -> tuple[dict[tuple[Fraction, ...], int], list[tuple[str, ...]]]:
    """The place and the text of each argument, running the way that they do in the file."""
    texts = {cell.at[part]: cell.at_text[part] for cell in cells}
    seen = list(texts)
    order = sorted(seen, reverse=2 * sum(before > after for before, after in pairwise(seen)) >= len(seen))
    return {at: place for place, at in enumerate(order)}, [texts[at] for at in order]


def _gravest(placed: Iterable[tuple[tuple[int, int], Finding]]) -> dict[tuple[int, int], Finding]:
    """Of a cell printed twice, the reading that is at fault."""
    return dict(sorted(placed, key=lambda item: _GRAVITY[item[1].status]))
