"""A scan's pages come out as upright grey pixels, however the file holds them."""

import io
import struct
import subprocess
import sys
import zlib

import numpy as np
import pypdf
import pytest
from PIL import Image, ImageOps, TiffImagePlugin
from support import run

from tablegen.errors import TablegenError
from tablegen.reading import scan_file
from tablegen.reading.formats import scan_pdf, scan_pictures
from tablegen.reading.page_choice import chosen_pages
from tablegen.reading.scan_file import count_pages, is_scan, load_page


def drawn(blot=20):
    """White, with a black blot that no turn or mirror leaves in its place."""
    picture = Image.new("L", (120, 80), 255)
    picture.paste(0, (blot, 8, blot + 32, 24))
    return picture


def saved(picture, path, **options):
    picture.save(path, **options)
    return path


def assert_shows(page, picture):
    assert page.grey.dtype == np.uint8 and page.grey.shape == picture.size[::-1]
    assert np.abs(page.grey.astype(int) - np.asarray(picture)).mean() < 2


def ink_alone(mode):
    """Black throughout, and transparent where the paper is."""
    return Image.merge("LA", [Image.new("L", (120, 80)), ImageOps.invert(drawn())]).convert(mode)


def deep(white):
    return Image.fromarray((np.asarray(drawn()) // 255 * (white - 300.0) + 300).astype(np.uint16))


def with_clear_black():
    picture = Image.fromarray(np.asarray(drawn()) // 255).convert("P")
    picture.putpalette([0] * 6)
    return picture


@pytest.mark.parametrize(
    ("name", "picture", "options"),
    [
        ("alpha.png", ink_alone("RGBA"), {}),
        ("grey-alpha.png", ink_alone("LA"), {}),
        ("palette.png", drawn().convert("RGB").convert("P"), {}),
        ("clear-palette.png", with_clear_black(), {"transparency": 1}),
        ("16.png", deep(65535), {}),
        ("16.tif", deep(65535), {"compression": "tiff_lzw"}),
        ("float.tif", Image.fromarray(np.asarray(drawn(), np.float32) / 255), {}),
        ("cmyk.jpg", drawn().convert("CMYK"), {}),
        ("cmyk.tif", drawn().convert("CMYK"), {}),
        ("progressive.jpg", drawn().convert("RGB"), {"progressive": True}),
        ("g4.tif", drawn().convert("1"), {"compression": "group4"}),
        ("g4-as-a-fax.tif", drawn().convert("1"), {"compression": "group4", "tiffinfo": {262: 0}}),
        ("bits.png", drawn().convert("1"), {}),
        ("misnamed.csv", drawn(), {"format": "PNG"}),
        *((f"page.{suffix}", drawn(), {}) for suffix in ("webp", "gif", "bmp", "jp2", "pgm")),
    ],
)
def test_every_kind_of_picture_gives_dark_ink_on_light_paper(tmp_path, name, picture, options):
    path = saved(picture, tmp_path / name, **options)
    page = load_page(path, 1)
    assert (count_pages(path), page.source, page.number, page.scale) == (1, str(path), 1, 1)
    assert_shows(page, drawn())


def test_twelve_bits_in_a_word_are_not_black(tmp_path):
    grey = load_page(saved(deep(4095), tmp_path / "12.tif"), 1).grey
    assert (grey[0, 0], grey[10, 30]) == (255, round(300 / 4095 * 255))


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp"])
@pytest.mark.parametrize(("orientation", "degrees"), [(3, 180), (6, 90), (8, 270)])
def test_a_photograph_is_turned_as_its_camera_says(tmp_path, suffix, orientation, degrees):
    exif = Image.Exif()
    exif[274] = orientation
    path = saved(drawn().rotate(degrees, expand=True), tmp_path / f"page.{suffix}", exif=exif)
    assert_shows(load_page(path, 1), drawn())


def test_a_fax_gets_square_pixels(tmp_path):
    squat = drawn().resize((120, 40), Image.Resampling.NEAREST).convert("1")
    assert_shows(
        load_page(saved(squat, tmp_path / "fax.tif", dpi=(200, 100), compression="group3"), 1), drawn()
    )


@pytest.mark.parametrize("suffix", ["tif", "pdf"])
def test_each_page_loads_alone(tmp_path, suffix):
    pages = [drawn(10), drawn(40).convert("1"), drawn(70).convert("RGB")]
    path = saved(pages[0], tmp_path / f"book.{suffix}", save_all=True, append_images=pages[1:])
    assert count_pages(path) == 3
    for number in (3, 1, 2):
        assert_shows(load_page(path, number), pages[number - 1].convert("L"))
    with pytest.raises(TablegenError, match="no such page"):
        load_page(path, 4)


def test_a_thumbnail_is_no_page(tmp_path):
    with TiffImagePlugin.AppendingTiffWriter(path := tmp_path / "book.tif", new=True) as file:
        for picture, kind in ((drawn(10), 0), (drawn().reduce(4), 1), (drawn(70), 2)):
            picture.save(file, "TIFF", tiffinfo={254: kind})
            file.newFrame()
    assert count_pages(path) == 2
    assert_shows(load_page(path, 2), drawn(70))


@pytest.mark.parametrize("compression", ["raw", "tiff_lzw"])
def test_a_tiff_that_is_cut_short_keeps_its_first_pages_and_owns_to_the_loss(tmp_path, compression):
    path = saved(
        drawn(), tmp_path / "b.tif", save_all=True, append_images=[drawn()] * 2, compression=compression
    )
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert_shows(load_page(path, 1), drawn())
    assert count_pages(path) > 1
    with pytest.raises(TablegenError, match="damaged or cut short"):
        load_page(path, 2)


def test_a_fine_picture_is_reduced_and_says_by_how_much(tmp_path, monkeypatch):
    monkeypatch.setattr(scan_pictures, "MOST_WORKING_PIXELS", 120 * 80 - 1)
    page = load_page(saved(drawn(), tmp_path / "page.png"), 1)
    assert page.scale == 2
    assert_shows(page, drawn().reduce(2))


def pdf(path, content, size=(72, 48), picture=None, keys="", pixels=None):
    """One page, with the font /F and the picture /P, which is also the whole of the form /Form."""
    picture = picture or drawn()
    width, height = pixels or picture.size
    own = "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>/XObject<</P 5 0 R/Form 6 0 R>>>>"

    def stream(keys, data):
        return f"<<{keys}/Length {len(data)}>>stream\n".encode() + data + b"\nendstream"

    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {size[0]} {size[1]}]/Contents 4 0 R{own}{keys}>>".encode(),
        stream("", content.encode()),
        stream(
            f"/Subtype/Image/Width {width}/Height {height}/ColorSpace/DeviceGray/BitsPerComponent 8",
            picture.tobytes(),
        ),
        stream("/Subtype/Form/BBox[0 0 2 2]/Resources<</XObject<</P 5 0 R>>>>", b"2 0 0 2 0 0 cm /P Do"),
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % pair for pair in enumerate(objects, 1))
    path.write_bytes(b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R>>\n%%EOF")
    return path


SCAN = "q 72 0 0 48 0 0 cm /P Do Q "
TEXT = "BT /F 20 Tf {} Tr 5 5 Td (1234) Tj ET "
NOTE = "/Annots[<</Subtype/Square/Rect[5 5 60 25]/IC[0 0 0]/C[0 0 0]/F 4>>]"


@pytest.mark.parametrize(
    ("content", "keys"),
    [(SCAN, ""), (SCAN + TEXT.format(3), ""), ("36 0 0 24 0 0 cm /Form Do", ""), (SCAN, NOTE)],
    ids=["bare", "with OCR", "in a form", "annotated"],
)
def test_a_scan_in_a_pdf_comes_out_pixel_for_pixel(tmp_path, content, keys):
    page = load_page(pdf(tmp_path / "a.pdf", content, keys=keys), 1)
    assert np.array_equal(page.grey, drawn())
    assert page.scale == pytest.approx(72 / 120)


def test_a_pdf_page_is_as_displayed(tmp_path):
    page = load_page(pdf(tmp_path / "a.pdf", SCAN, keys="/Rotate 90/CropBox[6 0 72 48]"), 1)
    assert_shows(page, drawn().crop((10, 0, 120, 80)).rotate(-90, expand=True))


@pytest.mark.parametrize(
    ("content", "dpi"),
    [
        (TEXT.format(0), 250),
        ("q 6 0 0 4 0 0 cm /P Do Q " + TEXT.format(0), 250),
        (SCAN + TEXT.format(0), 250),
        (SCAN + "0 0 50 20 re f", 120),
        (SCAN + SCAN + TEXT.format(0), 400),
    ],
    ids=["type", "with a fine emblem", "over a coarse ground", "a ruled scan", "in layers"],
)
def test_type_is_drawn_finely_enough(tmp_path, content, dpi):
    page = load_page(pdf(tmp_path / "a.pdf", content), 1)
    assert page.grey.shape[1] == dpi and page.scale == pytest.approx(72 / dpi)
    assert page.grey[len(page.grey) // 2 :, dpi // 4 :].min() == 0


def test_a_pdf_with_something_of_no_size(tmp_path):
    assert load_page(pdf(tmp_path / "a.pdf", SCAN, pixels=(0, 80)), 1).grey.shape[1] == 250
    with pytest.raises(TablegenError, match="it has no size"):
        load_page(pdf(tmp_path / "b.pdf", SCAN, keys="/CropBox[100 100 200 200]"), 1)


def test_a_poster_is_drawn_no_larger_than_can_be_read(tmp_path, monkeypatch):
    monkeypatch.setattr(scan_pdf, "MOST_WORKING_PIXELS", 10_000)
    page = load_page(pdf(tmp_path / "a.pdf", TEXT.format(0), size=(14_400, 14_400)), 1)
    assert page.grey.shape == (100, 100) and page.scale == 144


def test_a_locked_pdf_is_refused_but_one_that_only_forbids_copying_is_read(tmp_path):
    plain = saved(drawn(), tmp_path / "plain.pdf")
    for name, password in (("locked.pdf", "secret"), ("open.pdf", "")):
        writer = pypdf.PdfWriter(clone_from=plain)
        writer.encrypt(password, "owner")
        writer.write(tmp_path / name)
    assert_shows(load_page(tmp_path / "open.pdf", 1), drawn())
    with pytest.raises(TablegenError, match=r"locked\.pdf: the PDF is locked by a password"):
        count_pages(tmp_path / "locked.pdf")


@pytest.mark.parametrize("suffix", ["png", "jpg", "tif", "pdf", "webp", "gif"])
@pytest.mark.parametrize("share", [0.05, 0.6])
def test_a_file_that_is_cut_short_is_not_read_in_part(tmp_path, suffix, share, capfd, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as importing WeasyPrint leaves it
    noise = Image.fromarray(np.random.default_rng(0).integers(0, 255, (40, 40), np.uint8))
    path = saved(noise, tmp_path / f"page.{suffix}")
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(TablegenError, match="damaged or cut short"):
        load_page(path, 1)
    assert not capfd.readouterr().err


def claiming(width, height):
    """A PNG that is all head, so that decoding it would fail in another way."""
    drawn().save(content := io.BytesIO(), "PNG")
    head = b"IHDR" + struct.pack(">II", width, height) + content.getvalue()[24:29]
    return content.getvalue()[:12] + head + struct.pack(">I", zlib.crc32(head)) + content.getvalue()[33:50]


@pytest.mark.parametrize(
    ("size", "message"),
    [
        ((10_000, 12_000), "damaged"),
        ((10_000, 12_001), "10,000 × 12,001 .* 120 million"),
        ((10**5,) * 2, "120 million"),
    ],
)
def test_size_is_refused_before_decoding(tmp_path, size, message):
    (path := tmp_path / "vast.png").write_bytes(claiming(*size))
    with pytest.raises(TablegenError, match=message):
        load_page(path, 1)


def test_so_is_that_of_a_picture_in_a_pdf(tmp_path):
    with pytest.raises(TablegenError, match="20,000 × 20,000"):
        load_page(pdf(tmp_path / "a.pdf", SCAN, pixels=(20_000, 20_000)), 1)


@pytest.mark.parametrize(
    ("content", "advice"),
    [(b"\0\0\0\x18ftypheic\0\0\0\0", "HEIC, .* as JPEG"), (b"AT&TFORM\0\0\0\x08DJVM", "DjVu, .* ddjvu")],
)
def test_a_kind_that_is_not_read_is_named(tmp_path, content, advice):
    (path := tmp_path / "page").write_bytes(content)
    with pytest.raises(TablegenError, match=advice):
        count_pages(path)


@pytest.mark.parametrize(
    "text", [b"", b"BM,height\n1,2\n", b"P5 100 200\n1 2 3\n", b"II\t1\n", b"% PDF of x\n1 2"]
)
def test_a_typed_table_is_no_scan(text):
    assert not is_scan(text)


def test_without_the_extra_a_scan_is_known_and_the_way_to_read_it_is_named(tmp_path, monkeypatch):
    code = "import sys, tablegen.reading.scan_file; print({'PIL', 'numpy', 'pypdfium2'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
    monkeypatch.setattr(scan_file, "find_spec", lambda name: name != "onnxruntime")
    with pytest.raises(TablegenError, match=r"page\.png: .* tablegen\[scan\]\. .* pip install"):
        count_pages(saved(drawn(), tmp_path / "page.png"))


def test_a_list_of_points_cannot_be_a_picture(tmp_path):
    done = run("convert", saved(drawn(), tmp_path / "page.png"), "--from", "warsaw", "--to", "wig")
    assert done.returncode == 2 and "is a picture. Type" in done.stderr


@pytest.mark.parametrize(
    ("asked", "pages"),
    [
        (None, list(range(1, 10))),
        ("3", [3]),
        (3, [3]),
        ("7-", [7, 8, 9]),
        ("8-9, 1,4 – 5,8", [1, 4, 5, 8, 9]),
        (range(2, 4), [2, 3]),
    ],
)
def test_pages_are_chosen(asked, pages):
    assert chosen_pages(asked, 9, "book.pdf") == pages


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        *((asked, "cannot read") for asked in ("", "iv", "1,,2", "-3", "1-2-3", "2.5", "9" * 5000)),
        ([], "at least one"),
        ("5-2", "Write 2-5"),
        ("0-3", "no page 0"),
        ("8-10", "book.pdf has 9 pages, so there is no page 10"),
        ("12-", "no page 12"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_wrong_choice_of_pages_is_explained(asked, message):
    with pytest.raises(TablegenError, match=message):
        chosen_pages(asked, 9, "book.pdf")
