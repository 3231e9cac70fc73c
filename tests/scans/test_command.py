"""A scan's pages are read one at a time, and a bad one loses no other."""

import json
import math
import os
import weakref

import pytest
from PIL import Image
from scan_readers import FATAL, FAULTY, NO_TABLE, by_shade
from scan_support import set_page
from support import run

import tablegen
from tablegen.api.scan_pages import read_pages
from tablegen.errors import TablegenError


def book(tmp_path, *shades):
    first, *others = (Image.new("L", (20, 20), shade) for shade in shades)
    first.save(tmp_path / "book.tif", save_all=True, append_images=others)
    return tmp_path / "book.tif"


def test_bad_pages_become_notes(tmp_path):
    path = book(tmp_path, 200, NO_TABLE, FAULTY, 201, 202)
    good, bad = read_pages(path, [1, 2, 3, 5], by_shade, 1)
    assert good == [(1, 200, os.getpid()), (5, 202, os.getpid())]
    assert str(bad[0]) == "Page 2 was not checked: no table was found."
    assert len(bad) == 2 and "Page 3 was not checked: tablegen failed on it (KeyError: 'planted')" in str(
        bad[1]
    )


def test_workers_keep_the_order_and_outlive_a_page_that_kills_one(tmp_path):
    good, bad = read_pages(book(tmp_path, FATAL, FATAL, 200, NO_TABLE, 201, 202), range(1, 7), by_shade, 2)
    assert [page[:2] for page in good] == [(3, 200), (5, 201), (6, 202)]
    assert [(note.fields["page"], "died" in str(note)) for note in bad] == [(1, True), (2, True), (4, False)]
    for *_, worker in good:
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)


def test_a_page_is_dropped_before_the_next_is_read(tmp_path):
    seen = []

    def reader(image):
        seen.append(weakref.ref(image.grey))
        cycle = [image]
        cycle.append(cycle)
        return sum(page() is not None for page in seen)

    assert read_pages(book(tmp_path, 200, 200, 200), [1, 2, 3], reader, 1)[0] == [1, 1, 1]


@pytest.mark.parametrize(
    ("pages", "error", "message"),
    [
        ([1], TablegenError, r"book\.tif: no table was found\.$"),
        ([2], TablegenError, r"book\.tif, page 2: no table"),
        (
            [1, 2, 3],
            TablegenError,
            r"none of the 3 pages .*\n  pages 1–2: no table .*\n  page 3: tablegen failed",
        ),
        ([3], RuntimeError, "page 3: KeyError: 'planted'"),
    ],
)
def test_with_no_good_page_the_check_is_refused(tmp_path, pages, error, message):
    with pytest.raises(error, match=message):
        read_pages(book(tmp_path, NO_TABLE, NO_TABLE, FAULTY), pages, by_shade, 1)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("book.tif", {"sheet": "2"}, "--sheet is for typed files. Choose its pages with --pages"),
        ("book.tif", {"encoding": "utf-8"}, "--encoding is for typed files"),
        ("book.tif", {"delimiter": "tab"}, "--delimiter is for typed files"),
        ("book.tif", {"pages": "2-3"}, "has 2 pages, so there is no page 3"),
        ("book.tif", {"jobs": 0}, "--jobs: give 1 or more"),
        ("book.tif", {"table": "grabowski-1929"}, "is a book. Name one of its tables"),
        ("typed.csv", {"pages": 1}, "is not a scan, so it has no --pages"),
        ("empty.png", {}, "the file is empty"),
        (None, {"table": "log-sec2-l", "pages": 1}, "--pages chooses the pages of a scan"),
    ],
)
def test_an_option_that_does_not_suit_the_file_is_refused(tmp_path, name, options, message):
    book(tmp_path, 200, 200)
    (tmp_path / "typed.csv").write_text("1,1\n2,4\n3,9\n")
    (tmp_path / "empty.png").touch()
    with pytest.raises(TablegenError, match=message):
        tablegen.check(name and tmp_path / name, **options)


def test_a_scan_cannot_come_through_a_pipe(tmp_path):
    reading, writing = os.pipe()
    os.write(writing, book(tmp_path, 200).read_bytes())
    os.close(writing)
    with open(reading, "rb"), pytest.raises(TablegenError, match="cannot be a pipe"):
        tablegen.check(f"/dev/fd/{reading}")


def test_a_sound_table_with_a_bad_page_exits_1_and_says_which(tmp_path):
    page = set_page([[str(x), f"{math.sqrt(x):.5f}"] for x in range(11, 27)]).image
    blank = Image.new("L", page.size, 255)
    blank.save(tmp_path / "book.pdf", save_all=True, append_images=[page, blank], resolution=144)
    options = "--formula", "sqrt(x)", "--pages", "2-", "--jobs", "2", "--json", "--transcription", "read.tsv"
    done = run("check", "book.pdf", *options, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (1, "")
    report = json.loads(done.stdout)
    assert (report["counts"]["agree"], report["findings"], report["pages"]) == (16, [], [2])
    assert [page["page"] for page in report["bad_pages"]] == [3]
    assert "3.31662" in (tmp_path / "read.tsv").read_text("utf-8")
