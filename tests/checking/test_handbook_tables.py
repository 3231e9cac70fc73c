"""Pages, critical tables, letters, labels, dates, ∞ and numbers in parts: as built, and with misprints."""

import json
import math
import re
import subprocess
import sys

import openpyxl
import pytest
from scipy import stats

from tablegen.api.building import build_files
from tablegen.api.checks import check
from tablegen.errors import TablegenError
from tablegen.layout.errata.chapter import report_chapter, report_language
from tablegen.specs.load import make_settings

FORMATS = "csv,json,xlsx,md,html,tex"
TWELVE = "from = 1; to = 12; step = 1"
# The keys of [rows], of [[values]] and of what follows; and the number of cells.
KINDS = {
    "hms": (
        'from = "0h"; to = "70m"; step = "10m"; elide = true',
        'formula = "1.003*x + 17°"; notation = "hms"',
        8,
    ),
    "zodiac": (
        'from = "0s"; to = "3s"; step = "10°"; notation = "zodiac"',
        'formula = "x + 2°*sin(x)"; notation = "zodiac"',
        10,
    ),
    "lsdq": (TWELVE, 'formula = "1.06^x"; notation = "lsdq"', 12),
    "feet": (
        'from = "1 ft"; to = "5 ft"; step = "6 in"; notation = "ft-in"',
        'formula = "pi*x"; notation = "ft-in"',
        9,
    ),
    "fraction": (
        'from = "½"; to = 5; step = "½"',
        'formula = "pi*x"; notation = "fraction"; denominator = 16',
        10,
    ),
    "figures": ("from = -40; to = 100; step = 20", 'formula = "exp(x)"; significant = 6', 8),
    "gons": (
        'from = "0 gon"; to = "2 gon"; step = "0.2 gon"',
        'formula = "1e5*sin(x)"; decimals = 1; thousands = "\'"',
        11,
    ),
    "dates": (
        "from = 2027-01-15; to = 2027-03-15; step = 7",
        'formula = "(180 + x/3)*deg"; notation = "hm"; marks = "first"; [columns]; name = "y"; values = [1, 2, 3]',
        27,
    ),
    "labels": (
        'values = [{ value = 1, label = "one" }, 2, { value = 3, label = "5" }, 5.5, 7, "inf"]',
        'formula = "1/x"; decimals = 3',
        6,
    ),
    "steps": (
        "values = [{ from = 0, to = 1, step = 0.2 }, { from = 1, to = 3, step = 0.5 }]",
        'formula = "ln(x)"; decimals = 4; text = { when = "x == 0", show = "−∞" }; '
        '[[values]]; name = "w"; formula = "atan(x)"; decimals = 4; differences = ["rows"]',
        29,
    ),
    "factors": (
        "from = 101; to = 139; step = 2",
        'formula = "least_factor(x)"; decimals = 0; text = { when = "v == x", show = "p" }',
        20,
    ),
    "pages": (
        'values = [1, 2, 3, 4, 5, "inf"]',
        'formula = "(y + 1/x)/sqrt(alpha)"; decimals = 3; [columns]; name = "y"; values = [1, 2, 4]; '
        '[pages]; name = "alpha"; values = [0.05, 0.025]',
        36,
    ),
    "rates": (
        "from = 1; to = 6; step = 1",
        'formula = "(1 + r/100)^x"; decimals = 4; [pages]; name = "r"; values = ["2½%", "3%", "4%"]',
        18,
    ),
    "dip": (
        'label = "Height h"; unit = "m"; from = 2.4; to = 4.5; step = 0.1',
        'label = "Dip D"; formula = "-1.76′ * sqrt(x)"; unit = "arcmin"; decimals = 1; marks = "first"; '
        "[layout]; critical = true; fold = 6",
        11,
    ),
}
# As almanacs set it: each value on a line of its own, and a critical argument takes the upper one.
ALMANAC = "h\tdip\n2.4\n\t-2.8\n2.6\n\t-2.9\n2.8\n\t-3.0\n3.0\n\t-3.1\n3.2\n\t-3.2\n3.4\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("handbook")
    for kind, (rows, value, _) in KINDS.items():
        keys = f'title = "Of {kind}"; [rows]; name = "x"; {rows}; [[values]]; name = "v"; {value}'
        (folder / f"{kind}.toml").write_text(keys.replace("; ", "\n"), encoding="utf-8")
    return folder


def built(folder, kind, formats, lang="en"):
    paths = build_files(
        [folder / f"{kind}.toml"], make_settings({}), folder / lang, formats, lang, "a4", 1, None
    )
    return list(paths)


def spoilt(folder, kind, format, right, wrong):
    """The report on a built file, with the first of these texts misprinted."""
    (path,) = built(folder, kind, format)
    text = path.read_text(encoding="utf-8")
    assert right in text
    path.write_text(text.replace(right, wrong, 1), encoding="utf-8")
    return check(path, folder / f"{kind}.toml")


def errata(report):
    return [(", ".join(own.at_text).replace("\xa0", " "), own.printed, own.expected) for own in report.errors]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_passes_its_own_check(folder, kind):
    for path in built(folder, kind, FORMATS) + built(folder, kind, "md", "pl"):
        report = check(path, folder / f"{kind}.toml", tolerance=0)
        assert (report.counts["agree"], report.findings, report.left_out) == (KINDS[kind][2], (), 0), path


@pytest.mark.parametrize(
    ("kind", "format", "right", "wrong", "erratum"),
    [
        ("fraction", "md", "4¹¹⁄₁₆ |", "4¹⁄₁₆ |", ("1½", "4¹⁄₁₆", "4¹¹⁄₁₆")),
        (
            "figures",
            "md",
            "2.68812\u202f×\u202f10⁴³ |",
            "2.68182 × 10⁴³ |",
            ("100", "2.68182 × 10⁴³", "2.68812 × 10⁴³"),
        ),
        (
            "figures",
            "md",
            "2.68812\u202f×\u202f10⁴³ |",
            "2.68812 × 10⁴² |",
            ("100", "2.68812 × 10⁴²", "2.68812 × 10⁴³"),
        ),
        ("dates", "md", "12ʰ29ᵐ", "12ʰ39ᵐ", ("Jan. 22, 1", "12ʰ39ᵐ", "12ʰ29ᵐ")),
        ("dates", "md", "Feb.\xa012 |", "Feb. 17 |", ("Feb. 12, 1", "Feb. 17", "Feb.\xa012")),
        ("labels", "md", "0.000 |", "0.600 |", ("∞", "0.600", "0.000")),
        ("steps", "md", "−∞ |", "∞ |", ("0.0", "∞", "−∞")),
        ("steps", "csv", "-inf", "-9.9999", ("0.0", "-9.9999", "−∞")),
        ("steps", "csv", "0.6931", "-inf", ("2.0", "-inf", "0.6931")),
        ("factors", "csv", "119,7,", "119,,p", ("119", "p", "7")),
        ("factors", "csv", "113,,p", "113,3,", ("113", "3", "p")),
        ("factors", "csv", "111,3,", "111,4,", ("111", "4", "3")),
        ("pages", "md", "8.433", "8.483", ("0.025, 3, 1", "8.483", "8.433")),
        ("pages", "csv", "0.025,3,1,", "0.026,3,1,", ("0.025, 3, 1", "0.026", "0.025")),
        ("pages", "html", "= 0.025</caption>", "= 0.26</caption>", ("0.025, 1, 1", "0.26", "0.025")),
        ("rates", "tex", "& 1.0769", "& 1.0796", ("2½%, 3", "1.0796", "1.0769")),
        ("dip", "csv", "2.5,2.6,", "2.5,2.5,", ("2.5 m", "2.5", "2.6")),
        ("dip", "csv", "2.7,2.8,", "2.6,2.8,", ("2.6 m – 2.8 m", "2.6", "2.7")),
        ("dip", "csv", "3.3,3.4,", "3.3,3.44,", ("3.3 m – 3.44 m", "3.44", "3.40")),
        ("dip", "csv", "3.3,3.4,", "3.3,8.4,", ("3.3 m – 8.4 m", "8.4", "3.4")),
        ("dip", "md", "−3.0′ |", "−3.1′ |", ("2.9 m – 3 m", "−3.1′", "−3.0′")),
    ],
)
def test_a_misprint_is_found_and_written_as_the_table_writes(folder, kind, format, right, wrong, erratum):
    assert errata(spoilt(folder, kind, format, right, wrong)) == [erratum]


@pytest.mark.parametrize(
    ("wrong", "errors"), [("2.6", []), ("2.5", [("2.5", "2.6")]), ("2.7", [("2.7", "2.6")])]
)
def test_values_between_critical_arguments(folder, check_text, wrong, errors):
    report = check_text(ALMANAC.replace("2.6", wrong), folder / "dip.toml")
    assert ([(own.printed, own.expected) for own in report.findings], len(report.cells)) == (errors, 5)


def test_a_plain_list_is_not_taken_for_a_critical_table(folder, check_text):
    rows = [[height, f"{-1.76 * math.sqrt(height):.2f}"] for height in range(2, 12)]
    assert check_text(rows, folder / "dip.toml").counts["agree"] == 10


def amounts(rate):
    return [[years, f"{(1 + rate / 100) ** years:.4f}"] for years in range(1, 7)]


def test_one_page_is_named_by_its_caption_or_by_a_setting_or_is_asked_for(folder, check_text):
    spec = folder / "rates.toml"
    for report in (
        check_text([["At r = 7%"], *amounts(7)], spec),
        check_text(amounts(7), spec, settings={"r": "7%"}),
    ):
        assert [(cell.at, cell.status) for cell in report.cells[:1]] == [((7, 1), "agree")]
    with pytest.raises(TablegenError, match="--set r=2½%"):
        check_text(amounts(7), spec)
    with pytest.raises(TablegenError, match="the file gives r = 7%, and --set another"):
        check_text([["r = 7%"], *amounts(7)], spec, settings={"r": "3"})
    with pytest.raises(TablegenError, match="r = 9%: 6 of the 6 cells do not fit"):
        check_text([["r = 3%"], *amounts(3), ["r = 9%"], *amounts(7)], spec)


def test_rows_before_any_page_are_counted_as_left_out(folder, check_text):
    report = check_text([*amounts(7), ["r = 3%"], *amounts(3)], folder / "rates.toml")
    assert (report.counts["agree"], report.left_out) == (6, 6)


def test_the_pages_of_a_spec_may_be_the_columns_of_a_file(folder, check_text):
    rows = [[years, *(amounts(rate)[years - 1][1] for rate in (1, 2, 3))] for years in range(1, 7)]
    assert check_text([["Years", "1%", "2%", "3%"], *rows], folder / "rates.toml").counts["agree"] == 18


@pytest.mark.parametrize("gap", ["\t", " "])
def test_a_page_that_stands_once_in_its_column(folder, check_text, gap):
    lines = [f"alpha{gap}x{gap}1{gap}2{gap}4"]
    for alpha in (0.1, 0.2):
        for x in range(1, 5):
            cells = [f"{(y + 1 / x) / math.sqrt(alpha):.3f}" for y in (1, 2, 4)]
            lines.append(gap.join([str(alpha) * (x == 1), str(x), *cells]).lstrip(" "))
    report = check_text("\n".join(lines), folder / "pages.toml")
    assert (report.counts["agree"], report.findings) == (24, ())


def test_the_transcription_of_pages_reads_back(folder, tmp_path):
    for kind in "pages", "dip", "factors":
        spec, saved = folder / f"{kind}.toml", tmp_path / "understood.tsv"
        check(built(folder, kind, "md")[0], spec, transcription=saved)
        assert check(saved, spec).counts["agree"] == KINDS[kind][2]


@pytest.mark.parametrize("infinity", ["∞", "inf", "Infinity", "\\infty", "z", "z*"])
def test_the_last_line_of_students_t(check_text, infinity):
    # The usual published values, but for the last cell.
    rows = [["df", 0.05, 0.025], [1, "6.314", "12.706"], [2, "2.920", "4.303"], [3, "2.353", "3.182"], []]
    report = check_text([*rows, [infinity, "1.645", "1.690"]], formula="t_ppf(1 - y, x)")
    (finding,) = json.loads(json.dumps(report.as_json()))["findings"]
    assert (finding["at"], finding["expected"], len(report.cells)) == (["inf", 0.025], "1.960", 8)


def test_infinity_is_left_out_where_the_formula_has_no_value(check_text):
    report = check_text([*([x, f"{math.sin(x):.4f}"] for x in range(8)), ["∞", "0.5000"]], formula="sin(x)")
    assert (report.findings, [(note.kind, note.cells) for note in report.notes]) == ((), [("at_infinity", 1)])


def test_a_book_is_checked_table_by_table_and_its_report_names_the_page(folder):
    pages = (folder / "pages.toml").read_text(encoding="utf-8")
    (book := folder / "book.toml").write_text(
        'title = "A book"\n[[tables]]\nname = "dip"\n[[tables]]\nname = "pages"\n[tables.spec]\n'
        + re.sub(r"(?m)^\[+", r"\g<0>tables.spec.", pages),
        encoding="utf-8",
    )
    workbook, markdown = built(folder, "book", "xlsx,md")
    sheets = openpyxl.load_workbook(workbook)
    sheets["pages 0.025"]["B5"] = 8.483
    sheets.save(workbook)
    for path, errors in (workbook, 1), (markdown, 0):
        arguments = ["check", str(path), "--table", str(book), "--report", str(path.with_suffix(".html"))]
        result = subprocess.run(
            [sys.executable, "-m", "tablegen", *arguments], capture_output=True, encoding="utf-8"
        )
        assert (result.returncode, f"2 tables, 90 cells, {errors} error" in result.stdout) == (errors, True)
        if errors:
            assert "= 0.025" in path.with_suffix(".html").read_text(encoding="utf-8").replace("\xa0", " ")


def test_a_report_corrects_a_misprinted_argument_and_not_its_value(folder, check_text):
    report = check_text(ALMANAC.replace("2.6", "2.5"), folder / "dip.toml")
    (erratum,) = report_chapter(report, report_language("en")).errata
    assert (erratum.printed, erratum.expected) == ("2.5", "2.6")


def test_probabilities_in_per_cent(check_text):
    rows = [["df", "10%", "5%"], [1, "2.706", "3.841"], [2, "4.605", "5.991"], [3, "6.251", "7.815"]]
    assert check_text(rows, "chi-square").counts["agree"] == 6


def test_one_large_value_may_give_up_a_decimal(check_text):
    rows = [[1, "12.71"], [2, "4.303"], [3, "3.182"], [4, "2.776"], [5, "2.571"], [6, "2.447"], [7, "2.365"]]
    assert check_text(rows, formula="t_ppf(0.975, x)").counts["agree"] == 7


def test_a_number_too_wide_for_its_column_gives_up_a_decimal(tmp_path):
    rows = [(n, [stats.f.ppf(0.95, m, n) for m in (1, 2, 3)]) for n in range(1, 31)]
    lines = ["\t".join([str(n), *(f"{own:.{1 if own > 100 else 2}f}" for own in row)]) for n, row in rows]
    (tmp_path / "f.tsv").write_text("\n".join(["n\t1\t2\t3", *lines]))
    report = check(tmp_path / "f.tsv", formula="f_ppf(0.95, y, x)")
    assert report.counts["agree"] == 90 and report.cells[0].printed == "161.4"
