"""Take a scan's pages through a reader one at a time, in this process or in several, and lose none to a bad one."""

import gc
import traceback
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from tablegen import progress
from tablegen.checking.report import Remark, runs_of
from tablegen.errors import TablegenError, shortened
from tablegen.reading.scan_file import PageImage, load_page
from tablegen.workers import in_workers

_MOST_REASONS = 5

Read = TypeVar("Read")


class _BadPage(NamedTuple):
    number: int
    reason: str
    trace: str = ""  # where the fault is tablegen's own


def read_pages(
    path: Path, numbers: Sequence[int], reader: Callable[[PageImage], Read], jobs: int
) -> tuple[list[Read], list[Remark]]:
    """What the reader makes of each good page, and a note on each bad one. With no good page, an error."""
    work = partial(_read, path, reader)
    if jobs > 1 and len(numbers) > 1:
        results = in_workers(work, numbers, jobs, _killed_by)
    else:
        results = (work(number) for number in numbers)
    good: list[Read] = []
    bad: list[_BadPage] = []
    with closing(results), progress.progress(f"Reading {path.name}", len(numbers), at_once=True) as advance:
        for result in results:
            if isinstance(result, _BadPage):
                bad.append(result)
            else:
                good.append(result)
            advance(1)
    if not good:
        raise _refusal(path, bad)
    return good, [Remark("bad_page", {"page": page.number, "reason": page.reason}) for page in bad]


def _read(path: Path, reader: Callable[[PageImage], Read], number: int) -> Read | _BadPage:
    token = progress.wanted.set(False)  # the pages have the one bar
    try:
        return reader(load_page(path, number))
    except TablegenError as error:
        return _BadPage(number, str(error))
    except MemoryError:
        return _BadPage(number, "there was not enough memory for it.")
    except Exception as error:
        cause = shortened(" ".join(f"{type(error).__name__}: {error}".split()), 200)
        reason = f"tablegen failed on it ({cause}). Please report this fault."
        return _BadPage(number, reason, traceback.format_exc())
    finally:
        progress.wanted.reset(token)
        gc.collect()  # the collector counts objects, and a cycle of a few may hold a whole page


def _killed_by(number: int) -> _BadPage:
    return _BadPage(number, "the process that read it died, perhaps for lack of memory. Try fewer --jobs.")


def _refusal(path: Path, bad: Sequence[_BadPage]) -> Exception:
    if all(page.trace for page in bad):  # nothing is known to be wrong with the file
        fault = RuntimeError(f"{path}, page {bad[0].number}: {bad[0].trace.splitlines()[-1]}")
        fault.add_note(bad[0].trace)
        return fault
    if len(bad) == 1:
        return TablegenError(f"{path}{f', page {bad[0].number}' * (bad[0].number > 1)}: {bad[0].reason}")
    pages = defaultdict(list)
    for page in bad:
        pages[page.reason].append(page.number)
    lines = [f"  page{'s' * (len(own) > 1)} {runs_of(own)}: {reason}" for reason, own in pages.items()]
    lines[_MOST_REASONS:] = ["  …"] * (len(lines) > _MOST_REASONS)
    return TablegenError("\n".join([f"{path}: none of the {len(bad):,} pages could be checked.", *lines]))
