"""Which pages of a scan --pages asks for."""

import re
from collections.abc import Iterable

from tablegen.errors import TablegenError, quoted

_RUN = re.compile(r"([0-9]{1,9})|([0-9]{1,9})-([0-9]{0,9})")


def chosen_pages(asked: str | int | Iterable[int] | None, count: int, source: str) -> list[int]:
    """The pages' numbers, each once and in the file's order, from such as 3, 12-40, 12- or 1,4,7-9."""
    if asked is None:
        return list(range(1, count + 1))
    if isinstance(asked, Iterable) and not isinstance(asked, str):
        items = list(map(str, asked))
    else:
        items = re.split(r"\s*,\s*|\s+", re.sub(r"\s*[-–]\s*", "-", str(asked).strip()))
    if not items:
        raise TablegenError("--pages: give at least one page.")
    return sorted({page for item in items for page in _run(item, count, source)})


def _run(item: str, count: int, source: str) -> range:
    # "-3" is refused: it may mean the first three pages, or the third from the end.
    if not (run := _RUN.fullmatch(item)):
        raise TablegenError(f"--pages: cannot read {quoted(item)}. Write it like 3, 12-40, 12- or 1,4,7-9.")
    first = int(run[1] or run[2])
    last = first if run[1] else int(run[3] or max(count, first))
    if first > last:
        raise TablegenError(f"--pages: {item} runs backwards. Write {last}-{first}.")
    if first < 1 or last > count:
        raise TablegenError(
            f"--pages: {source} has {count:,} page{'s' * (count != 1)}, so there is no page {last if first else 0}. "
            "They count from 1 as the file has them, whatever is printed on them."
        )
    return range(first, last + 1)
