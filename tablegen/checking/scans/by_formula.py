"""Read a page's grids with a formula's help: find the panels, and then read each of their cells again."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from tablegen.checking.options import CheckOptions
from tablegen.checking.report import Remark
from tablegen.checking.scans.accounts import PageAccount, PanelSlots
from tablegen.checking.scans.argument_slips import argument_slips
from tablegen.checking.scans.claims import decimals_sought
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.differences import with_differences
from tablegen.checking.scans.frames import Frames, degrees_among
from tablegen.checking.scans.given_arguments import given_stubs
from tablegen.checking.scans.grid import FEWEST_ROWS, PageGrid, Word
from tablegen.checking.scans.heads import with_headed_columns
from tablegen.checking.scans.page_reading import PageReading, ScannedCell
from tablegen.checking.scans.panels import ScanPanel, find_panels
from tablegen.checking.scans.rows import Row, panel_rows
from tablegen.checking.scans.second_reading import UNSEEN, Question, read_again
from tablegen.checking.scans.sightings import scanned_cells
from tablegen.checking.scans.slots import left_blank, slots_of
from tablegen.checking.scans.stubs import PageStub, find_stubs
from tablegen.checking.scans.writings import Writing, writings_of
from tablegen.errors import TablegenError, quoted
from tablegen.specs.spec import Spec

# A column that is farther out than this is not loose in its last digits, but wrong.
_LOOSEST_UNITS = 500

Found = tuple[ScanPanel, list[Row]]


def read_by_formula(
    page: int,
    words: Sequence[Word],
    grids: Sequence[PageGrid],
    cropper: Cropper,
    spec: Spec,
    options: CheckOptions,
) -> PageReading | None:
    """None if no column of the page holds any value of the spec."""
    frames = Frames(
        spec, options, Fraction(1, 10 ** (max(map(decimals_sought, grids)) + 2)), degrees_among(words)
    )
    writings = writings_of(spec, options.formula is not None)
    found = [own for grid in grids for own in _panels(grid, find_stubs, frames, writings)]
    largest, axes = max(grids, key=lambda grid: grid.numbers), frames.specs[0].axes
    found = found or _panels(largest, lambda grid: given_stubs(grid, axes), frames, writings)
    panels, blanks = [], 0
    for panel, rows in _asked_for(found, options.hints.column):
        slots = slots_of(panel, rows)
        blank = set(map(id, left_blank(slots, rows, cropper.page.ink)))
        panels.append(PanelSlots(panel, [slot for slot in slots if id(slot) not in blank]))
        blanks += len(blank)
    if not (questions := [question for own in panels for question in _questions(own, cropper)]):
        return None
    answers, account = iter(read_again(cropper, questions)), PageAccount(page, grids, panels)
    cells: list[ScannedCell] = []
    for own in panels:
        given = [next(answers) if slot.box else UNSEEN for slot in own.slots]
        places = [
            (*account.position(own, slot), cropper.on_page(slot.box or slot.place)) for slot in own.slots
        ]
        scanned = scanned_cells(own.slots, given, places, cropper.page, own.panel.frame.reckoner)
        slips = argument_slips(own, account, cropper, questions)
        cells += (
            cell._replace(arguments=slips.get(id(slot), ()))
            for slot, cell in zip(own.slots, scanned, strict=True)
        )
    notes = [Remark("blank", {"page": page, "count": blanks})] if blanks else []
    return PageReading(
        page, [*account.left_out(), *account.degrees(frames.degrees), *notes], cells, account.roles()
    )


def _panels(
    grid: PageGrid,
    stubs_of: Callable[[PageGrid], list[PageStub]],
    frames: Frames,
    writings: Sequence[Writing],
) -> list[Found]:
    """Those of the grid, and then those of any rows above or below them, which may have other heads."""
    panels = find_panels(grid, stubs_of(grid), frames, writings)
    found = []
    for panel in panels:
        taken = {*panel.stub.strips, *(own for other in panels if other is not panel for own in other.strips)}
        if rows := panel_rows(panel):
            found.append((with_differences(with_headed_columns(panel, taken), rows, taken), rows))
    numbers = [
        (row.number, panel.stub.period) for panel, rows in found for row in rows if row.number is not None
    ]
    for rest in (range(min(numbers)[0]), range(sum(max(numbers)), len(grid.ys))) if numbers else ():
        part = replace(grid, cells={place: cell for place, cell in grid.cells.items() if place[0] in rest})
        if len({row for (row, strip), cell in part.cells.items() if cell.is_number and strip}) >= FEWEST_ROWS:
            found += _panels(part, find_stubs, frames, writings)
    return found


def _asked_for(found: Sequence[Found], column: str | None) -> list[Found]:
    """The panels with only the value that --column names, or numbers among the columns of values."""
    claims = [claim for panel, _ in found for claim in panel.claims]
    if column is None or not claims:
        return list(found)
    claims.sort(key=lambda claim: claim.track.strips[0])
    kept = [
        claim
        for number, claim in enumerate(claims, 1)
        if column in (str(number), claim.value, claim.writing.column.label)
    ]
    if not kept:
        names = ", ".join(dict.fromkeys(claim.value for claim in claims))
        raise TablegenError(
            f"--column: the page has no value {quoted(column)}. It has {names}, in columns 1 to {len(claims)}."
        )
    panels = [
        (replace(panel, claims=[own for own in panel.claims if own in kept]), rows) for panel, rows in found
    ]
    return [(panel, rows) for panel, rows in panels if panel.claims]


def _questions(own: PanelSlots, cropper: Cropper) -> Iterator[Question]:
    """One for each slot that has a box, in their order."""
    words = cropper.words((slot.box for slot in own.slots), own.panel.grid.cells.values())
    for track in dict.fromkeys(slot.claim.track for slot in own.slots):
        column = [(slot, slot.box) for slot in own.slots if slot.claim.track == track and slot.box]
        misses = sorted(
            abs(slot.expectation.meaning(words[box].lattice.digits).units) for slot, box in column
        )
        # Where a third of an author's last digits are his own, the right ones are no likelier than others.
        usual = misses[2 * len(misses) // 3] if misses else 0
        loose = len(str(2 * usual)) if 0 < usual < _LOOSEST_UNITS else 0
        has_point = sum("." in words[box].lattice.figures for _, box in column) > 0.75 * len(column)
        for slot, box in column:
            yield Question(
                box, words[box].lattice, list(slot.expectation.spellings), (id(own), track), has_point, loose
            )
