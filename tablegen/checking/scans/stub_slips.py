"""Read a stub's own cells again. Its run tells what each argument is, but must not hide a misprint in one."""

from collections.abc import Sequence
from typing import NamedTuple

from tablegen.checking.report import Remark
from tablegen.checking.scans.accounts import PageAccount, PanelSlots
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.forms import edits
from tablegen.checking.scans.page_reading import Sighting
from tablegen.checking.scans.second_reading import Answer, Question
from tablegen.checking.scans.slots import CellSlot
from tablegen.checking.scans.stubs import spellings
from tablegen.notation.units import INFINITY


class StubQuestion(NamedTuple):
    slot: CellSlot  # the first of its row
    question: Question


def stub_questions(own: PanelSlots, cropper: Cropper) -> list[StubQuestion]:
    """Those that were read rightly are asked too, as a stub often has a type of its own to be learnt."""
    grid, stub = own.panel.grid, own.panel.stub
    known, found = {cell.box: cell.lattice for cell in grid.cells.values()}, []
    for row, slot in {slot.row: slot for slot in reversed(own.slots)}.items():
        if row.number is None or abs(row.count) == INFINITY or not (box := grid.box(row.number, stub.strips)):
            continue
        # Noughts may be left off the decimals.
        counts = [row.count // 10**n for n in range(stub.decimals + 1) if not row.count % 10**n]
        expected = {text for count in counts for text in spellings(count, stub.base)}
        if digits := grid.digits(row.number, stub.strips):
            near = sorted(text for text in expected if abs(len(text) - len(digits)) <= 1)
            found.append(
                StubQuestion(
                    slot,
                    Question(box, known.get(box) or cropper.read([box])[0], near, (id(own), stub.strips)),
                )
            )
    return found


def stub_slips(
    own: PanelSlots,
    asked: Sequence[StubQuestion],
    answers: Sequence[Answer],
    account: PageAccount,
    cropper: Cropper,
) -> dict[int, Sighting]:
    """The arguments that are plainly printed otherwise, by the identity of their row's first slot."""
    slips = {}
    for (slot, question), answer in zip(asked, answers, strict=True):
        alike = [text for text in question.expected if len(text) == len(answer.digits)]
        # A scrap of a rule or a leader adds a 1 to the short figures of a stub too often for that to be believed.
        rests = answer.digits.removeprefix("1"), answer.digits.removesuffix("1")
        is_scrap = any(
            rest in question.expected and len(rest) >= len(str(abs(slot.row.count))[-2:]) for rest in rests
        )
        if answer.is_likely and alike and answer.digits not in alike and not is_scrap:
            expected = min(alike, key=lambda text: edits(text, answer.digits))
            row, _ = account.position(own, slot)
            hesitation = None if answer.is_certain and slot.row.is_sure else Remark("unsure_argument")
            column = account.column(own.panel.grid, own.panel.stub.strips[0])
            slips[id(slot)] = Sighting(
                row, column, cropper.on_page(question.box), answer.digits, expected, None, hesitation
            )
    return slips
