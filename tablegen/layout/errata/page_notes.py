"""Keep the notes on a long scan's pages from drowning its report."""

from collections import Counter
from collections.abc import Iterable

from tablegen.checking.report import Remark


def first_of_each_kind(notes: Iterable[Remark], most: int) -> tuple[list[Remark], int]:
    """No more than `most` of each kind that every page may have, all other notes, and how many are left out."""
    seen: Counter[str] = Counter()
    kept = []
    for note in notes:
        seen[note.kind] += "page" in note.fields or note.kind == "argument_gap"
        if seen[note.kind] <= most:
            kept.append(note)
    return kept, sum(max(0, count - most) for count in seen.values())
