"""The report on a scan shows the right ink beside each reading, and keeps doubts apart from errors."""

import base64
import html
import io
import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pypdf
import pytest
from PIL import Image

from tablegen.checking.doubts import refuse_unjudged
from tablegen.checking.report import Finding, Heading, Remark, Report
from tablegen.errors import TablegenError, TablegenWarning
from tablegen.layout.errata import chapter, scan_views
from tablegen.layout.errata.contrast import contrasted
from tablegen.output.errata.document import write_report
from tablegen.output.errata.terminal import summarize

ROWS = 10
FAULTS = {
    (1, 2): {
        "status": "doubtful",
        "printed": "1902",
        "units": 900,
        "cause": Remark("rival", {"rival": "1002"}),
    },
    (1, 7): {"status": "error", "printed": "1087", "units": 80, "cause": Remark("unknown")},
    (3, 1): {"status": "doubtful", "printed": "", "units": None, "cause": Remark("not_found")},
    (3, 4): {"status": "error", "printed": "304", "units": -2700, "cause": Remark("unknown")},
}


def box(row):
    return 100, 30 * row, 180, 30 * row + 20


def shade(page, row):
    """Each cell is a patch of its own grey, by which its crop is known."""
    return 60 * (page - 1) + 8 * row


def drawn(page):
    picture = Image.new("L", (400, 500), 255)
    for row in range(1, ROWS + 1):
        picture.paste(shade(page, row), box(row))
    return picture


def report_on(path, pages=(1, 3), faults=FAULTS, place=box, **more):
    def cell(page, row):
        x, text = 1000 * page + row, str(1000 * page + row)
        sound = Finding(
            (Fraction(x),), (text,), "v", row, 2, text, text, 0, 0.1, "agree", None, page, place(row)
        )
        return sound._replace(residual=None, **faults[page, row]) if (page, row) in faults else sound

    cells = tuple(cell(page, row) for page in pages for row in range(1, ROWS + 1))
    headings = (Heading("x", "x"),), (Heading("v", "v"),)
    return Report(
        "Book", str(path), None, "formula", *headings, cells, 1, True, formula="x", pages=pages, **more
    )


@pytest.fixture
def book(tmp_path):
    drawn(1).save(tmp_path / "book.tif", save_all=True, append_images=[drawn(2), drawn(3)])
    return report_on(
        tmp_path / "book.tif", notes=(Remark("bad_page", {"page": 2, "reason": "it is <blank>."}),)
    )


def published(report, tmp_path, lang="en"):
    write_report([report], tmp_path / "report.html", lang)
    return (tmp_path / "report.html").read_text("utf-8")


def words(markup):
    markup = re.sub("</?mark>", "", markup)
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", markup, flags=re.S)).split())


def pictures(markup):
    found = re.findall(r'<img src="data:image/jpeg;base64,([^"]+)"', markup)
    return [np.asarray(Image.open(io.BytesIO(base64.b64decode(text)))).astype(int) for text in found]


def middle(picture):
    return picture[picture.shape[0] // 2, picture.shape[1] // 2]


def marked_shades(markup):
    """The grey under the middle of each mark, by its number."""
    shades = {}
    for figure in re.findall(r'<figure class="scan".*?</figure>', markup, re.S):
        (page,) = pictures(figure)
        for number, style in re.findall(r'id="mark-1-(\d+)"[^>]*style="([^"]+)"', figure):
            left, top, width, height = (float(share) / 100 for share in re.findall(r"[\d.]+", style))
            shades[int(number)] = page[
                int((top + height / 2) * len(page)), int((left + width / 2) * page.shape[1])
            ]
    return shades


def test_json_has_the_fields_of_a_scan_only_for_a_scan(book):
    content = book.as_json()
    assert content["counts"] == {"agree": 16, "last_digit": 0, "error": 2, "unreadable": 0, "doubtful": 2}
    assert (content["pages"], content["bad_pages"]) == ([1, 3], [{"page": 2, "reason": "it is <blank>."}])
    assert (content["findings"][0]["page"], content["findings"][0]["box"]) == (1, [100, 60, 180, 80])
    typed = replace(book, pages=(), cells=(book.cells[6]._replace(page=None, box=None),)).as_json()
    assert not {"doubtful", "pages", "bad_pages", "page", "box"} & {
        *typed,
        *typed["counts"],
        *typed["findings"][0],
    }


def test_doubtful_cells_are_errata_but_were_not_judged(book):
    assert (len(book.errors), book.judged) == (4, 18)
    with pytest.raises(TablegenError, match="no cell was judged"):
        refuse_unjudged(replace(book, cells=book.cells[1:2]))


def test_the_terminal_lists_doubts_apart_with_their_pages(book):
    head, errors, doubts, hint = (" ".join(part.split()) for part in summarize([book]).split("\n\n"))
    assert "2 pages read: 1, 3; 1 not checked: 2. 20 cells: 16 agree, 2 errors, 2 doubtful." in head
    assert "Page 2 was not checked: it is <blank>." in head
    assert errors.endswith("1 7 1007 1087 1007 +80 no simple cause 3 4 3004 304 3004 -2700 no simple cause")
    assert doubts.endswith(
        "1 2 1002 1902 1002 +900 may also be read as 1002 3 1 3001 3001 not found on the page"
    )
    assert "Add --report" in hint
    assert " page " not in summarize([report_on("page.png", (1,))])


def test_each_crop_and_each_mark_is_of_its_own_cell(book, tmp_path):
    markup = published(book, tmp_path)
    in_order = [shade(*place) for place in ((1, 7), (3, 4), (1, 2), (3, 1))]
    *crops, _, _ = pictures(markup)
    assert list(map(middle, crops)) == pytest.approx(in_order, abs=3)
    assert marked_shades(markup) == pytest.approx(dict(enumerate(in_order, 1)), abs=3)
    # It is enlarged, and the row above shows, but faintly.
    assert len(crops[0]) > 4 * 20 and shade(1, 7) + 50 < crops[0][1, crops[0].shape[1] // 2] < 200


def test_errors_and_doubts_stand_apart_and_link_to_their_marks(book, tmp_path):
    markup = published(book, tmp_path)
    errata, doubts = words(markup).partition("The pages")[0].split("Doubtful readings")
    assert "Errors 2 Doubtful 2 Pages not checked: 2." in errata
    assert "1. Read as 1087 Expected 1007 +80 x = 1007 (page 1, row 7, column 2)" in errata
    assert "4? Read as — Expected 3001 x = 3001 (page 3, row 1, column 2) not found on the page" in doubts
    assert "10<mark>8</mark>7" in markup and "<b>2</b>" in markup and "<b>3?</b>" in markup
    links = {f"{end}-1-{number}" for end in ("cell", "mark") for number in range(1, 5)}
    assert set(re.findall('href="#([^"]+)"', markup)) == links <= set(re.findall(' id="([^"]+)"', markup))
    assert "it is &lt;blank&gt;" in markup and str(tmp_path) not in markup


def test_a_doubt_is_flagged_in_the_reprint_and_is_no_residual(book, tmp_path):
    markup = published(book, tmp_path)
    assert '<sup class="erratum">3</sup><span class="doubtful">1902</span>' in markup
    assert '<sup class="erratum">4</sup><span class="doubtful">?</span>' in markup
    assert markup.count("<circle") == 16


def test_boxes_in_a_pdf_are_points(tmp_path):
    drawn(1).save(path := tmp_path / "page.pdf", resolution=144)
    markup = published(
        report_on(path, (1,), place=lambda row: tuple(side // 2 for side in box(row))), tmp_path
    )
    assert middle(pictures(markup)[0]) == pytest.approx(shade(1, 7), abs=3)
    assert marked_shades(markup) == pytest.approx({1: shade(1, 7), 2: shade(1, 2)}, abs=3)


def test_a_page_that_lay_on_its_side_is_shown_upright(tmp_path):
    def sideways(row):
        left, top, right, bottom = box(row)
        return 500 - bottom, left, 500 - top, right

    drawn(1).rotate(-90, expand=True).save(path := tmp_path / "page.png")
    turned = Remark("turned", {"page": 1, "degrees": 90, "turns": 1})
    markup = published(report_on(path, (1,), place=sideways, notes=(turned,)), tmp_path)
    crop, _, page = pictures(markup)
    assert crop.shape[1] > crop.shape[0] and middle(crop) == pytest.approx(shade(1, 7), abs=3)
    assert np.abs(page - np.asarray(drawn(1))).mean() < 2
    assert marked_shades(markup) == pytest.approx({1: shade(1, 7), 2: shade(1, 2)}, abs=3)


@pytest.mark.parametrize(("place", "count"), [(None, 0), ((900, 0, 950, 20), 1), ((-9, -9, 1, 1), 3)])
def test_a_cell_with_no_box_or_one_off_the_page_is_still_listed(book, tmp_path, place, count):
    markup = published(report_on(book.source, (1,), place=lambda row: place), tmp_path)
    assert "Read as 1087" in words(markup) and len(pictures(markup)) == count


def test_a_scan_that_has_gone_leaves_a_report_without_pictures(tmp_path):
    with pytest.warns(TablegenWarning, match="no pictures of page 1, 3: cannot read"):
        markup = published(report_on(tmp_path / "gone.tif"), tmp_path)
    assert "Read as 1087" in words(markup) and "href=" not in markup


def test_long_lists_are_cut_and_doubts_do_not_crowd_out_errors(book, tmp_path, monkeypatch):
    monkeypatch.setattr(chapter, "MOST_ERRATA", 2)
    monkeypatch.setattr(scan_views, "MOST_PAGES", 1)
    faults = {(1, row): FAULTS[1, 2] for row in range(1, 10)} | {(3, 4): FAULTS[3, 4]}
    notes = tuple(Remark("turned", {"page": page, "degrees": 180}) for page in range(10, 40))
    report = report_on(book.source, faults=faults, notes=notes)
    markup = published(report, tmp_path)
    for told in ("1. Read as 304", "leaves out 7 more", "leave out 1 more", "There are 10 more such notes"):
        assert told in words(markup)
    assert len(pictures(markup)) == 3 + 1 and 'href="#mark-1-1"' not in markup
    assert summarize([report]).count("turned") == 5 and "25 more on single pages" in summarize([report])


def test_gaps_between_many_pages_do_not_fill_the_terminal(book):
    gaps = tuple(Remark("argument_gap", {"low": low, "high": low + 2}) for low in range(9))
    assert summarize([replace(book, notes=gaps)]).count("arguments between") == 5


def test_a_polish_pdf_has_the_pictures_and_the_links(book, tmp_path, caplog):
    write_report([book], tmp_path / "report.pdf", "pl")
    assert not [record.getMessage() for record in caplog.records if record.levelname in ("WARNING", "ERROR")]
    pages = pypdf.PdfReader(tmp_path / "report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert "nie znaleziono na stronie" in text and "Strony niesprawdzone: 2" in text
    assert sum(page.get_contents().get_data().count(b" Do") for page in pages) >= 6
    assert sum(len(page.get("/Annots", ())) for page in pages) >= 8


@pytest.mark.parametrize(
    ("printed", "expected", "shown"),
    [
        (".51503", ".55102", ".5[15]0[3] .5[51]0[2]"),
        ("12234", "1234", "12[2]34 1234"),
        ("134", "1234", "134 1[2]34"),
        ("−1.5", "1.5", "[−]1.5 1.5"),
        ("", "12", " 12"),
    ],
)
def test_the_figures_that_differ_are_marked(printed, expected, shown):
    texts = (
        "".join(f"[{text}]" if differs else text for text, differs in runs)
        for runs in contrasted(printed, expected)
    )
    assert " ".join(texts) == shown
