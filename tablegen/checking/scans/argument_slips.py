"""Read a panel's stub and heads again. The figures tell what each argument is, but must not hide a misprint in one."""

from collections import Counter
from collections.abc import Iterator, Sequence

from tablegen.checking.report import Remark
from tablegen.checking.scans.accounts import PageAccount, PanelSlots
from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.forms import edits
from tablegen.checking.scans.heads import odd_heads
from tablegen.checking.scans.page_reading import Sighting
from tablegen.checking.scans.second_reading import Question, read_again
from tablegen.checking.scans.slots import CellSlot
from tablegen.checking.scans.stubs import spellings
from tablegen.checking.transcribe.sampling import spread
from tablegen.notation.units import INFINITY
from tablegen.notation.write import plain_argument

# A stub in which a larger share of the arguments is read otherwise is illegible, and not misprinted.
_ILLEGIBLE_SHARE = 0.12
_TEACHERS = 30


def argument_slips(
    own: PanelSlots, account: PageAccount, cropper: Cropper, values: Sequence[Question]
) -> dict[int, list[Sighting]]:
    """The arguments that are plainly printed otherwise, by the identity of the first slot of their row or column."""
    slips = {key: [slip] for key, slip in _stub_slips(own, account, cropper, values).items()}
    for claim, word, right in odd_heads(own.panel, cropper):
        if slot := next((each for each in own.slots if each.claim.track.meets(claim.track)), None):
            place = 0, account.position(own, slot)[1], cropper.on_page(word.box)
            slip = Sighting(*place, word.lattice.text, plain_argument(right, "number"), Remark("odd_head"))
            slips.setdefault(id(slot), []).append(slip)
    return slips


def _stub_slips(
    own: PanelSlots, account: PageAccount, cropper: Cropper, values: Sequence[Question]
) -> dict[int, Sighting]:
    asked = list(_questions(own, cropper))
    odd = sum(question.first.digits not in question.expected for _, question in asked)
    if not 0 < odd <= max(_ILLEGIBLE_SHARE * len(asked), 1):
        return {}
    slips, decimals = {}, own.panel.stub.decimals

    def pointed(digits: str) -> str:
        return f"{digits[:-decimals]}.{digits[-decimals:]}" if 0 < decimals <= len(digits) else digits

    # The others teach the type: a stub often has its own, but too few cells to show every digit.
    answers = read_again(cropper, [*(each for _, each in asked), *spread(values, _TEACHERS)])
    for (slot, question), answer in zip(asked, answers, strict=False):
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
                *place,
                cropper.on_page(question.box),
                pointed(answer.digits),
                pointed(expected),
                None,
                hesitation,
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
