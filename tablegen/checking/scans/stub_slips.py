"""Read a stub's own cells again. Its run tells what each argument is, but must not hide a misprint in one."""

from collections import Counter
from collections.abc import Iterator

from tablegen.checking.report import Remark
from tablegen.checking.scans.accounts import PageAccount, PanelSlots
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.forms import edits
from tablegen.checking.scans.page_reading import Sighting
from tablegen.checking.scans.second_reading import Question, read_again
from tablegen.checking.scans.slots import CellSlot
from tablegen.checking.scans.stubs import spellings
from tablegen.notation.units import INFINITY

# A stub in which a larger share of the arguments is read otherwise is illegible, and not misprinted.
_ILLEGIBLE_SHARE = 0.12


def stub_slips(own: PanelSlots, account: PageAccount, cropper: Cropper) -> dict[int, Sighting]:
    """The arguments that are plainly printed otherwise, by the identity of their row's first slot."""
    asked = list(_questions(own, cropper))
    odd = sum(question.first.digits not in question.expected for _, question in asked)
    if not 0 < odd <= max(_ILLEGIBLE_SHARE * len(asked), 1):
        return {}
    slips = {}
    # Those that were read rightly are asked too, as a stub often has a type of its own to be learnt.
    for (slot, question), answer in zip(asked, read_again(cropper, [each for _, each in asked]), strict=True):
        alike = [text for text in question.expected if len(text) == len(answer.digits)]
        # A scrap of a rule or of a leader is often read as a 1 beside the short figures of a stub.
        rests = answer.digits.removeprefix("1"), answer.digits.removesuffix("1")
        is_scrap = any(
            rest in question.expected and len(rest) >= len(str(abs(slot.row.count))[-2:]) for rest in rests
        )
        if answer.is_likely and alike and answer.digits not in alike and not is_scrap:
            expected = min(alike, key=lambda text: edits(text, answer.digits))
            place = account.position(own, slot)[0], account.column(own.panel.grid, own.panel.stub.strips[0])
            hesitation = (
                None if answer.is_certain and slot.row.is_sure and odd == 1 else Remark("unsure_argument")
            )
            slips[id(slot)] = Sighting(
                *place, cropper.on_page(question.box), answer.digits, expected, None, hesitation
            )
    # One digit that is taken for another again and again is worn or clogged.
    confusions = Counter(pair for slip in slips.values() for pair in _confusions(slip))
    return {
        key: slip for key, slip in slips.items() if any(confusions[pair] == 1 for pair in _confusions(slip))
    }


def _confusions(slip: Sighting) -> set[tuple[str, str]]:
    return {pair for pair in zip(slip.expected or "", slip.printed, strict=True) if pair[0] != pair[1]}


def _questions(own: PanelSlots, cropper: Cropper) -> Iterator[tuple[CellSlot, Question]]:
    grid, stub = own.panel.grid, own.panel.stub
    known = {cell.box: cell.lattice for cell in grid.cells.values()}
    for row, slot in {slot.row: slot for slot in reversed(own.slots)}.items():
        if row.number is None or abs(row.count) == INFINITY or not (box := grid.box(row.number, stub.strips)):
            continue
        # Noughts may be left off the decimals.
        counts = [row.count // 10**n for n in range(stub.decimals + 1) if not row.count % 10**n]
        lattice = known.get(box) or cropper.read([box])[0]
        expected = {text for count in counts for text in spellings(count, stub.base)}
        if lattice.digits:
            yield (
                slot,
                Question(
                    box,
                    lattice,
                    sorted(text for text in expected if abs(len(text) - len(lattice.digits)) <= 1),
                    0,
                ),
            )
