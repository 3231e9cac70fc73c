"""What is kept of a page once it has been read. It holds no picture, so a long book takes little memory."""

from collections.abc import Sequence
from typing import NamedTuple

from tablegen.checking.match.interpretations import Convention
from tablegen.checking.report import Box, Finding, Remark, Report, Role
from tablegen.checking.scans.writings import Writing
from tablegen.notation.read import Printed
from tablegen.notation.units import Kind
from tablegen.specs.spec import At


class Sighting(NamedTuple):
    """How a cell was seen, and how surely."""

    row: int
    column: int
    box: Box
    printed: str  # as on the page
    expected: str | None  # likewise
    doubt: Remark | None = None  # why no verdict on it may stand
    hesitation: Remark | None = None  # why it may not stand as an erratum
    slip: Remark | None = None  # a digit too many or too few, which its value need not show

    def judged(self, finding: Finding, page: int) -> Finding:
        """The finding on the cell's number, as far as this sight of it allows."""
        finding = finding._replace(
            line=self.row, column=self.column, printed=self.printed, page=page, box=self.box
        )
        finding = finding._replace(expected=self.expected or finding.expected)
        if self.slip:
            finding = finding._replace(status="error", cause=self.slip)
        doubt = self.doubt or (self.hesitation if finding.status == "error" else None)
        if finding.status == "unreadable":
            doubt = doubt or Remark("unsure")
        if doubt:
            return finding._replace(status="doubtful", cause=doubt, residual=None)
        return finding


class ScannedCell(NamedTuple):
    """A cell at its arguments, with its number made whole."""

    sighting: Sighting
    frame: tuple[int, tuple[Kind, ...]]  # a Reckoner's key
    at: At
    writing: Writing
    convention: Convention
    number: Printed | None  # None where nothing was found
    text: str  # of the whole number
    arguments: Sequence[
        Sighting
    ] = ()  # that are misprinted, if this is the first cell of their row or column


class PageReading(NamedTuple):
    """Either cells that await the comparison, or the report on a page that was taken as a typed table."""

    number: int
    notes: Sequence[Remark]
    cells: Sequence[ScannedCell] = ()
    roles: tuple[Role, ...] = ()
    report: Report | None = None
    transcription: str = ""  # of that report
