"""Show which figures of a reading differ from those expected."""

from itertools import groupby, takewhile

Runs = list[tuple[str, bool]]  # the parts of a text, and whether each differs


def contrasted(printed: str, expected: str) -> tuple[Runs, Runs]:
    """Texts of one length are compared figure by figure; others differ between their common ends."""
    if not (printed and expected):
        return [(printed, False)], [(expected, False)]
    if len(printed) == len(expected):
        differs = [ours != theirs for ours, theirs in zip(printed, expected, strict=True)]
        return _runs(printed, differs), _runs(expected, differs)
    head = _shared_start(printed, expected)
    tail = _shared_start(printed[head:][::-1], expected[head:][::-1])
    first, second = (
        _runs(text, [head <= place < len(text) - tail for place in range(len(text))])
        for text in (printed, expected)
    )
    return first, second


def _shared_start(first: str, second: str) -> int:
    return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False)))


def _runs(text: str, differs: list[bool]) -> Runs:
    groups = groupby(zip(text, differs, strict=True), key=lambda pair: pair[1])
    return [("".join(character for character, _ in run), is_other) for is_other, run in groups]
