"""A misprint on a scanned page is shown, and nothing else is."""

import math

import pytest
from PIL import ImageDraw, ImageOps
from scan_checks import cell_at, checked, listed, logarithms, shown, with_cells
from scan_support import SetPage, set_page

HEADS = ["N", *"02468"]
# For 4942, 5211, 5465 and 5752: a wrong, two swapped, a dropped and a doubled digit.
MISPRINTS = {(0, 2): "4742", (2, 2): "5121", (4, 2): "565", (6, 4): "57752"}
ROWS = with_cells(logarithms(31, 8), MISPRINTS)


def negative(page):
    return SetPage(ImageOps.invert(page.image), page.boxes)


@pytest.mark.parametrize(
    ("setting", "degrade"),
    [
        (
            {"face": "standard", "vertical_rules": True, "horizontal_rules": True},
            lambda page: page.skew(6).ink_spread(0.4).bilevel(),
        ),
        ({"face": "libertine-old-style"}, lambda page: page.show_through().paper().curve().blur(0.7).jpeg()),
        ({"face": "sans", "leaders": True}, lambda page: negative(page.downscale(0.6))),
        ({"face": "slab", "group": 4}, lambda page: page.facing_page().perspective().noise()),
    ],
    ids=[
        "ruled, skewed and bilevel",
        "old-style, curved and show-through",
        "small and white on black",
        "photographed",
    ],
)
def test_each_kind_of_misprint_is_found_where_it_stands(tmp_path, setting, degrade):
    page, right = degrade(set_page(ROWS, heads=HEADS, **setting)), logarithms(31, 8)
    report = checked(tmp_path, page, "log10(x)")
    for row, column in ((row, column) for row in range(8) for column in range(1, 6)):
        cell = cell_at(report, page, row, column)
        assert (cell.printed, cell.expected) == (ROWS[row][column], right[row][column])
        assert cell.status in (("error", "doubtful") if (row, column) in MISPRINTS else ("agree",))
        assert float(cell.at[0]) == pytest.approx(31 + row + (column - 1) / 5)
    causes = [own.cause.kind for own in report.errors if own.status == "error"]
    assert len(causes) == len(set(causes) & {"digit", "swap", "dropped_digit", "extra_digit"}) >= 3


def test_a_last_digit_is_not_put_right(tmp_path):
    rows = listed(math.sqrt, range(2, 14))
    rows = [[x, f"{float(root) + 1e-5 * (n % 3 == 0):.5f}"] for n, (x, root) in enumerate(rows)]
    report = checked(tmp_path, set_page(rows, face="modern-old-style").blur(1.2), "sqrt(x)")
    assert [(own.printed, own.units) for own in report.cells] == [
        (row[1], n % 3 == 0) for n, row in enumerate(rows)
    ]


def test_what_cannot_be_seen_is_doubtful(tmp_path):
    rows = with_cells(logarithms(31, 10), {(1, 3): ""})
    del rows[5]
    page = set_page(rows, heads=HEADS)
    left, top, right, bottom = page.boxes[7, 2]
    ImageDraw.Draw(page.image).ellipse((left + (right - left) / 4, top, (left + right) / 2, bottom), fill=0)
    report = checked(tmp_path, page, "log10(x)")
    assert [(float(own.at[0]), own.status) for own in report.errors] == [
        (x, "doubtful") for x in (32.4, 36, 36.2, 36.4, 36.6, 36.8, 39.2)
    ]
    assert {own.cause.kind for own in report.errors[:-1]} == {"not_found"}
    assert report.as_json()["counts"]["doubtful"] == 7


def test_a_lost_first_digit_or_point_is_not_taken_for_an_abridgement(tmp_path):
    rows = with_cells(
        listed(math.sqrt, range(101, 121), 3), {(3, 1): "0.198", (8, 1): "10440", (14, 1): "107.24"}
    )
    report = checked(tmp_path, rows, "sqrt(x)")
    assert [own.at[0] for own in report.errors] == [104, 109, 115]


@pytest.mark.parametrize(
    ("gap", "wrong", "status"),
    [("", "0.41615", "doubtful"), ("  ", "+  0.41615", "error")],
    ids=["lost", "detached"],
)
def test_a_wrong_sign_is_shown(tmp_path, gap, wrong, status):
    rows = [[x, text.replace("−", "−" + gap)] for x, text in listed(math.cos, [n / 4 for n in range(2, 14)])]
    rows = with_cells([[f"{float(x):.2f}", text] for x, text in rows], {(6, 1): wrong})
    assert shown(checked(tmp_path, rows, "cos(x)")) == [("0.41615", "−0.41615", status)]


def test_a_sign_printed_once_holds_for_the_cells_below_but_must_be_there(tmp_path):
    rows = [[f"{n / 4:.2f}", f"{abs(math.cos(n / 4)):.5f}"] for n in range(3, 14)]
    assert shown(checked(tmp_path, with_cells(rows, {(4, 1): "−0.17825"}), "cos(x)")) == []
    assert shown(checked(tmp_path, rows, "cos(x)")) == [("0.17825", "−0.17825", "doubtful")]


def test_a_misprinted_argument_or_head_is_shown(tmp_path):
    rows = with_cells(logarithms(31, 9), {(4, 0): "85"})
    report = checked(tmp_path, set_page(rows, heads=["N", *"02498"]), "log10(x)")
    assert shown(report) == [("9", "6", "doubtful"), ("85", "35", "error")]


def test_a_column_that_is_all_wrong_is_not_left_out(tmp_path):
    rows = [[*row[:5], row[4]] for row in logarithms(31, 6)]
    report = checked(tmp_path, set_page(rows, heads=HEADS), "log10(x)")
    assert [(float(own.at[0]), own.status) for own in report.errors] == [
        (n + 0.8, "error") for n in range(31, 37)
    ]


def test_a_shifted_column_is_not_given_the_arguments_that_suit_it(tmp_path):
    (tmp_path / "roots.toml").write_text(
        'title = "Roots"\nrows = { name = "x", from = 1, to = 99, step = 1 }\n'
        'values = [{ name = "two", formula = "sqrt(x)", decimals = 4 }, '
        '{ name = "three", formula = "x^(1/3)", decimals = 4 }]'
    )
    rows = [[str(x), f"{x**0.5:.4f}", f"{(x + 1) ** (1 / 3):.4f}"] for x in range(11, 20)]
    # Only the run that the user gives lets a column begin anywhere.
    report = checked(tmp_path, [row[1:] for row in rows], table=tmp_path / "roots.toml", force=True)
    assert len(report.cells) == 18 and len(report.errors) == 9


def test_with_no_formula_smoothness_finds_it_and_the_reading_is_called_less_sure(tmp_path):
    rows = with_cells(listed(math.sqrt, range(101, 125)), {(11, 1): "10.53801"})
    report = checked(tmp_path, set_page(rows, heads=["n", "root"]))
    assert shown(report) == [("10.53801", "10.58301", "error")]
    assert "less_sure" in [note.kind for note in report.notes] and report.errors[0].box
