"""What the user asks of a check."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tablegen.checking.transcribe.cells import Hints
from tablegen.specs.spec import Axis


@dataclass(frozen=True)
class CheckOptions:
    hints: Hints
    tolerance: int | None = None
    fit: Sequence[str] = ()
    formula: str | None = None  # where the spec was made from one
    force: bool = False  # list the differences even if most cells have one
    save: Callable[[str], None] | None = None  # is given the table as it was understood
    page: Fraction | None = None  # the third argument, where the file holds one page and does not name it
    given: Axis | None = None  # the arguments of a scan that has no formula, where its own cannot be read
