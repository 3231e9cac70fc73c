"""Pages that the project sets and degrades itself, with no help from tablegen's own layout.

    page = set_page(rows, heads=["x", "sin x"], face="libertine-old-style", vertical_rules=True)
    page = page.skew(1.5).blur(0.8).paper(seed=1).noise(6, seed=1).jpeg(60)
    page.save(tmp_path / "page.png"), page.boxes[row, column]

Every face comes with the project or its `dev` extra, so that a page is the same on any machine.
"""

import io
import math
import string
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

Box = tuple[int, int, int, int]  # left, top, right, bottom
Place = tuple[int, int]  # row and column, in the rows as they were given
Mapper = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]

_FONTS = Path(__file__).parent.parent / "templates" / "fonts"
# These are compiled into Typst, and have no file. Each is a family and a kind of figures.
_TYPST_FACES = {
    "libertine": ("Libertinus Serif", "lining"),
    "libertine-old-style": ("Libertinus Serif", "old-style"),
    "modern": ("New Computer Modern", "lining"),
    "modern-old-style": ("New Computer Modern", "old-style"),
    "mono": ("DejaVu Sans Mono", "lining"),
}
_FILE_FACES = {
    "standard": _FONTS / "OldStandard-Regular.ttf",
    "standard-bold": _FONTS / "OldStandard-Bold.ttf",
    "standard-italic": _FONTS / "OldStandard-Italic.ttf",
}
FACES = (*_FILE_FACES, "sans", "slab", *_TYPST_FACES)
_TYPST_CHARACTERS = string.digits + string.ascii_letters + string.punctuation + " °′″−–—·×∞√²³αβγδλμνπφχΔΦ"


@cache
def _typst_glyphs(face: str, size: int) -> dict[str, tuple[np.ndarray, float]]:
    import typst

    family, figures = _TYPST_FACES[face]
    # A page for each glyph: its width, less the margins, is the glyph's advance.
    source = (
        f"#set page(width: auto, height: {2 * size}pt, margin: (x: {size // 2}pt, y: 0pt))\n"
        f'#set text(font: "{family}", size: {size}pt, number-type: "{figures}", number-width: "tabular",'
        f' top-edge: {_baseline(size)}pt, bottom-edge: "baseline")\n'
    ) + "#pagebreak()".join(
        f'#box("\\u{{{ord(each):x}}}")' for each in _TYPST_CHARACTERS.replace(" ", "\xa0")
    )
    pages = typst.compile(source.encode(), format="png", ppi=72, ignore_system_fonts=True)
    inks = [255 - np.asarray(Image.open(io.BytesIO(page)).convert("L")) for page in pages]
    return {
        each: (ink, ink.shape[1] - size // 2 * 2) for each, ink in zip(_TYPST_CHARACTERS, inks, strict=True)
    }


def _baseline(size: int) -> int:
    return round(1.3 * size)


@cache
def _font(face: str, size: int):
    if face == "sans":
        return ImageFont.load_default(size)
    slab = "themes/readthedocs/css/fonts/Roboto-Slab-Regular.woff"
    path = files("mkdocs") / slab if face == "slab" else _FILE_FACES[face]
    return ImageFont.truetype(str(path), size, layout_engine=ImageFont.Layout.BASIC)


@cache
def _glyph(face: str, size: int, character: str) -> tuple[np.ndarray, float]:
    """A glyph's ink, two ems high and with half an em to either side, and its advance."""
    if face in _TYPST_FACES:
        return _typst_glyphs(face, size)[character]
    font = _font(face, size)
    if face == "sans" and character in "−′″":  # Pillow's own font is a small subset
        character = {"−": "-", "′": "'", "″": '"'}[character]
    own = font.getlength(character)
    advance = max(map(font.getlength, string.digits)) if character in string.digits else own
    image = Image.new("L", (math.ceil(advance) + size, 2 * size))
    ImageDraw.Draw(image).text((size // 2 + (advance - own) / 2, _baseline(size)), character, 255, font, "ls")
    return np.asarray(image), advance


@dataclass(frozen=True)
class SetPage:
    """A page and the box of each cell's ink. An empty cell has none. Each degradation returns a new page."""

    image: Image.Image
    boxes: Mapping[Place, Box]

    def save(self, path: Path) -> Path:
        self.image.save(path)
        return path

    def blur(self, radius: float = 1.0) -> "SetPage":
        return self._with(cv2.GaussianBlur(np.asarray(self.image), (0, 0), radius))

    def noise(self, deviation: float = 8, seed: int = 0) -> "SetPage":
        grain = np.random.default_rng(seed).standard_normal(self.image.size[::-1], np.float32)
        grain = (deviation * grain).round().astype(np.int16)
        return self._with(np.asarray(self.image) + self._spread_over_channels(grain))

    def ink_spread(self, amount: float = 0.5, seed: int = 0) -> "SetPage":
        """Uneven inking, from -1 (starved, with broken hairlines) to 1 (clogged)."""
        soft = cv2.GaussianBlur(self._pixels(), (0, 0), 0.7)
        edge = 165 + 40 * amount + 10 * self._clouds(60, seed) + 7 * self._clouds(3, seed + 1)
        return self._with(128 + 2.8 * (soft - self._spread_over_channels(np.minimum(edge, 208))))

    def paper(
        self, tint: tuple[int, int, int] = (232, 216, 180), shade: float = 0.25, seed: int = 0
    ) -> "SetPage":
        """Tinted paper and brownish ink, with up to `shade` of the light lost in places. The page becomes RGB."""
        clouds = self._clouds(max(self.image.size) // 2, seed)
        light = 1 - shade * (clouds - clouds.min()) / np.ptp(clouds)
        white = np.asarray(self.image.convert("L"), np.float32) / 255
        lit = (0.16 + 0.84 * white) * light
        return self._with(cv2.merge([(lit * channel).astype(np.uint8) for channel in tint]))

    def show_through(self, strength: float = 0.2, seed: int = 0) -> "SetPage":
        """The page's own mirror image, as if printed overleaf."""
        shift = np.random.default_rng(seed).integers(5, 25, 2)
        back = np.roll(np.asarray(self.image.convert("L"), np.float32)[:, ::-1], shift, (0, 1))
        ink = 1 - cv2.GaussianBlur(back, (0, 0), 1.3) / back.max()
        return self._with(self._pixels() * self._spread_over_channels(1 - strength * ink))

    def facing_page(
        self, share: float = 0.2, side: str = "left", other: "SetPage | None" = None
    ) -> "SetPage":
        """Add a gutter's shadow, and beyond it the near `share` of another page, by default a copy of this."""
        width, height = self.image.size
        theirs = np.asarray(
            (other or self).image.convert(self.image.mode).resize((width, height)), np.float32
        )
        strip = round(share * width)
        parts = (
            [theirs[:, -strip:], self._pixels()] if side == "left" else [self._pixels(), theirs[:, :strip]]
        )
        gutter = parts[0].shape[1]
        shadow = 1 - 0.55 * np.exp(-np.abs(np.arange(width + strip) - gutter) / (0.015 * width))
        page = self._with(np.hstack(parts) * self._spread_over_channels(shadow[None, :]))
        return page._moved(lambda x, y: (x + (gutter if side == "left" else 0), y))

    def skew(self, degrees: float = 1.5) -> "SetPage":
        """Turn the page anticlockwise."""
        turn = cv2.getRotationMatrix2D((self.image.width / 2, self.image.height / 2), degrees, 1)
        return self._projected(np.vstack([turn, [0, 0, 1]]))

    def perspective(self, amount: float = 0.06, seed: int = 0) -> "SetPage":
        """Move each corner inwards by up to this share of the page, as a camera held by hand does."""
        corners = np.float32([[0, 0], [1, 0], [1, 1], [0, 1]])
        moved = corners + (1 - 2 * corners) * np.random.default_rng(seed).uniform(0, amount, (4, 2))
        size = self.image.size
        return self._projected(
            cv2.getPerspectiveTransform(np.float32(corners * size), np.float32(moved * size))
        )

    def curve(self, depth: float = 0.02, side: str = "left") -> "SetPage":
        """Bend the lines towards the binding, the top and bottom ones by this share of the height."""
        width, height = self.image.size

        def squeeze(x):
            return 1 - 2 * depth * (1 - x / width if side == "left" else x / width) ** 3

        x, y = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
        source = height / 2 + (y - height / 2) / squeeze(x)
        page = self._with(
            cv2.remap(self._pixels(), x, source, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
        )
        return page._moved(lambda x, y: (x, height / 2 + (y - height / 2) * squeeze(x)))

    def downscale(self, factor: float = 0.5) -> "SetPage":
        size = [round(factor * side) for side in self.image.size]
        page = replace(self, image=self.image.resize(size, Image.Resampling.BOX))
        return page._moved(lambda x, y: (x * factor, y * factor))

    def bilevel(self) -> "SetPage":
        """Black and white at Otsu's threshold, still with eight bits: `image.convert("1")` has one."""
        grey = np.asarray(self.image.convert("L"))
        return self._with(cv2.threshold(grey, 0, 255, cv2.THRESH_OTSU)[1])

    def jpeg(self, quality: int = 40) -> "SetPage":
        stream = io.BytesIO()
        self.image.save(stream, "JPEG", quality=quality)
        return self._with(np.asarray(Image.open(stream)))

    def _pixels(self) -> np.ndarray:
        return np.asarray(self.image, np.float32)

    def _with(self, pixels: np.ndarray) -> "SetPage":
        return replace(self, image=Image.fromarray(np.clip(pixels, 0, 255).astype(np.uint8)))

    def _spread_over_channels(self, plane: np.ndarray) -> np.ndarray:
        return plane[..., None] if self.image.mode == "RGB" else plane

    def _clouds(self, grain: int, seed: int) -> np.ndarray:
        width, height = self.image.size
        coarse = np.random.default_rng(seed).standard_normal(
            (height // grain + 2, width // grain + 2), np.float32
        )
        return cv2.resize(coarse, (width, height), interpolation=cv2.INTER_CUBIC)

    def _projected(self, matrix: np.ndarray) -> "SetPage":
        def project(x, y):
            u, v, w = matrix @ np.stack([x, y, np.ones_like(x)])
            return u / w, v / w

        # The canvas grows, so that no cell is turned off it.
        width, height = self.image.size
        x, y = project(np.array([0, width, width, 0]), np.array([0, 0, height, height]))
        matrix = np.array([[1, 0, -x.min()], [0, 1, -y.min()], [0, 0, 1]]) @ matrix
        size = (math.ceil(np.ptp(x)), math.ceil(np.ptp(y)))
        pixels = cv2.warpPerspective(
            np.asarray(self.image), matrix, size, flags=cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE
        )
        return self._with(pixels)._moved(project)

    def _moved(self, move: Mapper) -> "SetPage":
        left, top, right, bottom = np.array(list(self.boxes.values()), float).reshape(-1, 4).T
        x, y = move(np.concatenate([left, right, right, left]), np.concatenate([top, top, bottom, bottom]))
        x, y = x.reshape(4, -1), y.reshape(4, -1)
        sides = np.stack([np.floor(x.min(0)), np.floor(y.min(0)), np.ceil(x.max(0)), np.ceil(y.max(0))], 1)
        return replace(self, boxes=dict(zip(self.boxes, map(tuple, sides.astype(int).tolist()), strict=True)))


def set_page(
    rows: Sequence[Sequence[str]],
    *,
    title: str = "",
    heads: Sequence[str] = (),
    face: str = "standard",
    size: int = 28,
    leading: float = 1.2,
    gap: float = 1.2,
    align: str = "right",
    vertical_rules: bool = False,
    horizontal_rules: bool = False,
    group: int = 0,
    leaders: bool = False,
) -> SetPage:
    """Set a table in black on white.

    `size` is the em in pixels; `leading` and the `gap` between columns are in ems. `align` is right or centre.
    A head may have several lines. A blank line follows every `group` rows. Horizontal rules frame the heads and
    the body, and stand in those blank lines. `leaders` are dots after the first column.
    """

    def width(text: str) -> float:
        return sum(_glyph(face, size, each)[1] for each in text)

    count = max(len(heads), *map(len, rows))
    head_lines = [head.split("\n") for head in heads] + [[]] * (count - len(heads))
    widths = [
        max(map(width, [*head_lines[j], *(row[j] for row in rows if j < len(row))])) + gap * size
        for j in range(count)
    ]
    dotted = 4 * size if leaders else 0
    widths[0] += dotted
    margin, line = 2 * size, leading * size
    page_width = round(max(sum(widths), width(title)) + 2 * margin)
    edges = (page_width - sum(widths)) / 2 + np.cumsum([0, *widths])
    top = margin + (2 * line if title else 0)
    body = top + (max(map(len, head_lines)) + 0.6) * line * bool(heads)
    tops = [body + line * (0.3 + i + (i // group if group else 0)) for i in range(len(rows))]
    bottom = tops[-1] + 1.3 * line
    ink = np.zeros((round(bottom + margin), page_width), np.uint8)

    def put(text: str, x: float, line_top: float) -> Box:
        y = round(line_top + line / 2 + 0.33 * size) - _baseline(size)
        strip = np.zeros((2 * size, math.ceil(width(text)) + size + 2), np.uint8)
        pen = 0.0
        for each in text:
            glyph, advance = _glyph(face, size, each)
            part = strip[:, round(pen) : round(pen) + glyph.shape[1]]
            np.maximum(part, glyph, out=part)
            pen += advance
        left = round(x) - size // 2
        part = ink[y : y + 2 * size, left : left + strip.shape[1]]
        np.maximum(part, strip, out=part)
        dx, dy, across, down = cv2.boundingRect(strip)
        return left + dx, y + dy, left + dx + across, y + dy + down

    put(title, (page_width - width(title)) / 2, margin)
    for j, lines in enumerate(head_lines):
        for k, text in enumerate(lines):
            put(text, (edges[j] + edges[j + 1] - width(text)) / 2, top + (k + 0.3) * line)
    boxes = {}
    for j in range(count):
        cells = {i: row[j] for i, row in enumerate(rows) if j < len(row) and row[j].strip()}
        end = edges[j + 1] - (0 if j else dotted)
        widest = max(map(width, cells.values()), default=0)
        for i, text in cells.items():
            right = (edges[j] + end + (widest if align == "right" else width(text))) / 2
            boxes[i, j] = put(text, right - width(text), tops[i])
            if leaders and not j:
                put(". " * int(dotted / width(". ")), end - gap * size / 4, tops[i])

    weight = max(1, round(size / 20))
    if vertical_rules:
        for x in map(round, edges):
            ink[round(top) : round(bottom), x : x + weight] = 255
    if horizontal_rules:
        between = [y - line / 2 for y in tops[group::group]] if group else []
        for y in map(round, [top, body, *between, bottom]):
            ink[y : y + weight, round(edges[0]) : round(edges[-1]) + weight] = 255
    return SetPage(Image.fromarray(255 - ink), dict(sorted(boxes.items())))
