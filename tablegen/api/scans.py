"""Check a scan: choose its pages, read each, and examine them together."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from tablegen.api.scan_pages import read_pages
from tablegen.checking.options import CheckOptions
from tablegen.checking.report import Report
from tablegen.reading.page_choice import chosen_pages
from tablegen.reading.scan_file import count_pages
from tablegen.specs.spec import Spec


def check_scan(
    path: Path, spec: Spec | None, options: CheckOptions, pages: str | int | Iterable[int] | None, jobs: int
) -> Report:
    numbers = chosen_pages(pages, count_pages(path), str(path))
    # Only now is the extra known to be there.
    from tablegen.checking.scans.stage import examine_scan, read_page

    reader = partial(read_page, spec=spec, options=replace(options, save=None))
    readings, bad_pages = read_pages(path, numbers, reader, jobs)
    report = examine_scan(str(path), readings, spec, options)
    return replace(report, notes=(*bad_pages, *report.notes))
