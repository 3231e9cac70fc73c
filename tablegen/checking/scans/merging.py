"""Make one report of those on a scan's pages. A page whose reading is in doubt is left out, and spoils no other."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tablegen.checking.doubts import refuse_misreading
from tablegen.checking.report import Finding, Remark, Report, Role, merged_remarks
from tablegen.errors import TablegenError

_UNLIKE = "its table has another number of arguments than that of the other pages."


def merged(
    source: str, reports: Sequence[Report], notes: Sequence[Remark], roles: tuple[Role, ...], force: bool
) -> Report:
    """`notes` and `roles` are those of the reading itself."""
    sizes: Counter[int] = Counter()
    for report in reports:
        sizes[len(report.arguments)] += len(report.cells)
    alike = [own for own in reports if len(own.arguments) == sizes.most_common(1)[0][0]]
    first, pages = alike[0], _by_page(alike)
    agree: Counter[str] = Counter()
    for method in (method for own in alike for method in own.methods):
        agree[method.name] += method.agree
    methods = (own._replace(agree=agree[own.name]) for own in first.methods)
    whole = replace(
        first,
        source=source,
        title=first.title if first.table else source.replace("\\", "/").rpartition("/")[2],
        values=tuple(dict.fromkeys(value for own in alike for value in own.values)),
        tolerance=max(own.tolerance for own in alike),
        methods=tuple(sorted(methods, key=lambda own: -own.agree)),
        patterns=tuple(merged_remarks(pattern for own in alike for pattern in own.patterns)),
        reading=roles or first.reading,
    )
    notes = merged_remarks([*(note for own in alike for note in own.notes), *notes])
    refusals = {} if force else _refusals(whole, pages, notes)
    if len(refusals) == len(pages):
        raise TablegenError(next(iter(refusals.values())))
    reasons = {page: _UNLIKE for page in _by_page(reports) if page not in pages}
    reasons |= {
        page: text.removeprefix(source).lstrip(":, ").splitlines()[0] for page, text in refusals.items()
    }
    bad = [Remark("bad_page", {"page": page, "reason": reason}) for page, reason in sorted(reasons.items())]
    kept = [page for page in pages if page not in reasons]
    return replace(
        whole,
        cells=tuple(cell for page in kept for cell in pages[page]),
        notes=(*bad, *(note for note in notes if note.fields.get("page") not in reasons)),
        pages=tuple(kept),
    )


def _by_page(reports: Sequence[Report]) -> dict[int, list[Finding]]:
    pages = defaultdict(list)
    for cell in (cell for own in reports for cell in own.cells):
        pages[cell.page or 0].append(cell)
    return {page: sorted(pages[page], key=lambda own: (own.line, own.column)) for page in sorted(pages)}


def _refusals(whole: Report, pages: dict[int, list[Finding]], notes: Sequence[Remark]) -> dict[int, str]:
    refusals = {}
    for page, cells in pages.items():
        own = tuple(note for note in notes if note.fields.get("page", page) == page)
        try:
            refuse_misreading(replace(whole, cells=tuple(cells), notes=own))
        except TablegenError as error:
            refusals[page] = str(error)
    return refusals
