"""A progress bar on standard error, for long work that a command runs on a terminal."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

from tablegen.errors import printable

PATIENCE_SECONDS = 0.5

wanted: ContextVar[bool] = ContextVar("progress", default=False)


@contextmanager
def progress(description: str, total: int, at_once: bool = False) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount of work done. Quick work shows no bar, unless `at_once`."""
    if not (wanted.get() and sys.stderr.isatty()):
        yield lambda amount: None
        return
    started, done = time.monotonic(), 0
    show: Callable[[int], None] | None = None

    def advance(amount: int) -> None:
        nonlocal done, show
        done += amount
        if show is None and time.monotonic() - started > PATIENCE_SECONDS:
            show = stack.enter_context(_bar(description, total))
        if show is not None:
            show(done)

    with ExitStack() as stack:
        if at_once:
            show = stack.enter_context(_bar(description, total))
        yield advance


@contextmanager
def _bar(description: str, total: int) -> Iterator[Callable[[int], None]]:
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(printable(description)), total=total)
        yield lambda done: bar.update(task, completed=done)
