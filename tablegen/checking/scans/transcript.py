"""Write the cells of a scan as a table to correct by hand, which `check` reads back."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from tablegen.checking.report import Finding, Report
from tablegen.checking.scans.judging import Paged, heading_of
from tablegen.checking.transcribe.writing import rows_as_tsv
from tablegen.notation.write import MINUS

# A typed table is unreadable where it has this, so no doubt is forgotten.
DOUBT = "?"


def transcript(report: Report, cells: Sequence[Paged]) -> str:
    """One line for each argument, with every number in full."""
    findings = {(own.page, own.box): own for own in report.cells}
    names = list(dict.fromkeys(heading_of(cell, report.formula is not None).name for _, cell in cells))
    lines: dict[tuple, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for page, cell in cells:
        finding = findings[page, cell.sighting.box]
        text = cell.text + DOUBT * _needs_a_look(finding, cell.sighting.slip is not None)
        if text not in (texts := lines[finding.at, finding.at_text][finding.value]):
            texts.append(text)
    rows = [row for key in sorted(lines) for row in _rows(key[1], names, lines[key])]
    return rows_as_tsv([[*(own.name for own in report.arguments), *names], *rows])


def _needs_a_look(finding: Finding, has_slipped: bool) -> bool:
    """A number that has lost a digit may look sound once it is written in full."""
    return finding.status == "doubtful" or (has_slipped and abs(finding.units or 0) <= 20)


def _rows(
    arguments: Sequence[str], names: Sequence[str], values: Mapping[str, Sequence[str]]
) -> Iterator[list[str]]:
    """More than one, where an argument is printed twice with different values."""
    for number in range(max(map(len, values.values()))):
        own = ["".join(values.get(name, ())[number : number + 1]) for name in names]
        yield [*(text.replace(MINUS, "-") for text in arguments), *own]
