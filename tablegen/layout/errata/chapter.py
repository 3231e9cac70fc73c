"""What a published report says of one table, in one language."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.checking.report import Finding, Heading, Remark, Report, Translated, runs_of
from tablegen.errors import printable
from tablegen.layout.errata.grids import figures, finding_grids
from tablegen.layout.errata.page_notes import first_of_each_kind
from tablegen.layout.errata.reprint import Reprint, reprint
from tablegen.layout.errata.residuals import ResidualChart, residual_charts, signed
from tablegen.layout.language import Language, language
from tablegen.notation.estimate import Estimate, estimate_parts

if TYPE_CHECKING:
    from tablegen.layout.errata.scan_views import ScanViews

MOST_ERRATA = 500  # and as many doubtful cells
_MOST_NOTES_OF_A_KIND = 20


@dataclass(frozen=True)
class Erratum:
    number: int
    place: str
    page: int | None
    line: int
    column: int
    printed: str
    expected: str | None
    units: str
    cause: str


@dataclass(frozen=True)
class ReportChapter:
    """One report, in words and pictures."""

    report: Report
    title: str
    source: str
    counts: dict[str, int]
    basis: list[str]
    remarks: list[str]
    notes: list[str]
    errata: list[Erratum]
    left_out: int
    reprint: Reprint
    charts: list[ResidualChart]
    constants: list[tuple[str, str, str]]
    # The rest is of a scan.
    doubtful: list[Erratum]  # numbered on from the errata
    doubtful_left_out: int
    views: "ScanViews | None"

    @property
    def is_of_many_pages(self) -> bool:
        return self.report.is_of_many_pages

    @property
    def pages_read(self) -> str:
        return runs_of(self.report.pages)

    @property
    def pages_unread(self) -> str:
        return runs_of(int(str(note.fields["page"])) for note in self.report.bad_pages)


@cache
def report_language(lang: str) -> Language:
    """The words of a book, and those of a report."""
    common = language(lang)
    own = tomllib.loads(files("tablegen.templates").joinpath("report", "words.toml").read_text("utf-8"))
    return Language(lang, common.words | {key: texts[lang] for key, texts in own.items() if lang in texts})


def in_language(text: str, words: Language) -> str:
    """A spec's text in this language, if it has a translation."""
    return words.pick(dict(text.languages) if isinstance(text, Translated) else text)


def _translated(report: Report, words: Language) -> Report:
    def headings(own: Sequence[Heading]) -> tuple[Heading, ...]:
        return tuple(Heading(name, in_language(label, words)) for name, label in own)

    def placed(cell: Finding) -> Finding:
        if not any(isinstance(text, Translated) for text in cell.at_text):
            return cell
        return cell._replace(at_text=tuple(in_language(text, words) for text in cell.at_text))

    return replace(
        report,
        cells=tuple(map(placed, report.cells)),
        title=in_language(report.title, words),
        arguments=headings(report.arguments),
        values=headings(report.values),
        methods=tuple(
            each._replace(description=in_language(each.description, words)) for each in report.methods
        ),
    )


def report_chapter(report: Report, words: Language) -> ReportChapter:
    """The report's tally, errata, remarks, charts and reprinted table. `words` come from `report_language`."""
    report = _translated(report, words)
    errors = [cell for cell in report.errors if cell.status != "doubtful"]
    doubtful = [cell for cell in report.errors if cell.status == "doubtful"]
    listed, grids = errors[:MOST_ERRATA] + doubtful[:MOST_ERRATA], finding_grids(report)
    errata = [_erratum(number, cell, report, words) for number, cell in enumerate(listed, 1)]
    sure = min(len(errors), MOST_ERRATA)
    unjudged = report.unjudged
    counts = {str(status): number for status, number in report.counts.items()}
    return ReportChapter(
        report=report,
        title=report.title,
        source=printable(Path(report.source).name),
        counts=counts | {"agree": counts["agree"] - unjudged, "unjudged": unjudged},
        basis=_basis(report, words),
        remarks=[_remark(pattern, words) for pattern in report.patterns],
        notes=_notes(report, words),
        errata=errata[:sure],
        left_out=len(errors) - sure,
        reprint=reprint(report, grids, listed, words),
        charts=residual_charts(report, grids, words),
        constants=[(printable(name), *_measured(found, words)) for name, found in report.fit.items()],
        doubtful=errata[sure:],
        doubtful_left_out=len(doubtful) - len(errata[sure:]),
        views=_views(report, listed),
    )


def _views(report: Report, listed: Sequence[Finding]) -> "ScanViews | None":
    if not report.pages:
        return None
    from tablegen.layout.errata.scan_views import scan_views  # needs the extra [scan]

    return scan_views(report, dict(enumerate(listed, 1)))


def _notes(report: Report, words: Language) -> list[str]:
    notes, more = first_of_each_kind(report.notes, _MOST_NOTES_OF_A_KIND)
    further = [words["notes_left_out"].format(count=written_count(more, words))] * bool(more)
    return [_remark(note, words) for note in notes] + further


def _basis(report: Report, words: Language) -> list[str]:
    """What the table was compared with, and how much was forgiven."""
    if report.basis == "smoothness":
        compared = words["by_smoothness"]
    elif report.basis == "formula":
        compared = words["by_formula"]
    else:
        compared = words["by_method"].format(method=printable(report.method))
    if report.basis == "smoothness" and all(cell.units is None for cell in report.cells):
        return [compared]
    if report.tolerance_inferred and not report.tolerance:
        return [compared]
    allowed = words["allowance_inferred" if report.tolerance_inferred else "allowance_given"]
    return [compared, allowed.format(units=written_count(report.tolerance, words))]


def _erratum(number: int, cell: Finding, report: Report, words: Language) -> Erratum:
    place = [f"{axis.label} = {text}" for axis, text in zip(report.arguments, cell.at_text, strict=False)]
    if len(report.values) > 1 or not place:
        place.insert(
            0, next((value.label for value in report.values if value.name == cell.value), cell.value)
        )
    return Erratum(
        number=number,
        place=", ".join(part.replace(" ", "\u00a0") if len(part) < 20 else part for part in place),
        page=cell.page,
        line=cell.line,
        column=cell.column,
        printed=figures(cell._replace(cause=None)),  # a misprinted argument itself, and not its value
        expected=None
        if cell.expected is None
        else figures(cell._replace(printed=cell.expected, status="agree", cause=None)),
        units=""
        if cell.units is None or (cell.status == "doubtful" and not cell.units)
        else signed(cell.units),
        cause="" if cell.cause is None else _remark(cell.cause, words),
    )


def _remark(remark: Remark, words: Language) -> str:
    wording = words.words.get(f"remark_{remark.kind}")
    if wording is None:
        return printable(str(remark))
    fields = {
        key: in_language(own, words) if isinstance(own, str) else own for key, own in remark.fields.items()
    }
    if "units" in fields:
        fields["units"] = str(fields["units"]).replace(".", words.point)
    return printable(wording.format_map(fields))


def _measured(found: Estimate, words: Language) -> tuple[str, str]:
    """A fitted value and its error, both to the error's second figure."""
    value, error = (
        text.replace(".", words.point).replace("-", "−").replace(" ", "\u00a0")
        for text in estimate_parts(found)
    )
    return value, f"±{error}" if error else "—"


def written_count(number: int, words: Language) -> str:
    """A count, in groups of three from 10,000."""
    return str(number) if number < 10_000 else f"{number:,}".replace(",", words["thousands"])
