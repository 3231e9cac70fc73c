"""Plant misprints in the image of a page, out of its own glyphs, as a compositor might have made them."""

import random
import re
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import pypdfium2
from PIL import Image
from scan_glyphs import CutGlyph, find_glyphs, find_ink
from scan_pages import KnownCell, KnownPage, digits

KINDS = ("wrong", "swapped", "dropped", "doubled")
SHARE = 0.08  # of the cells, in one round
# A glyph, and the place of the cell at which it is to stand. A place beyond either end is a new one.
Placing = tuple[CutGlyph, int]


class Planter:
    def __init__(self, page: KnownPage):
        image, scale = _picture(page.file)
        self.page = page
        self.cells = [cell._replace(box=tuple(scale * side for side in cell.box)) for cell in page.cells]
        self.pixels = np.asarray(image.convert("RGB"))
        self.ink, letters = find_ink(np.asarray(image.convert("L")), self.cells)
        self.rules = self.ink & ~letters
        self.glyphs = find_glyphs(letters, self.cells)
        self.plantable = [
            i for i, each in self.glyphs.items() if len(each) > 1 and not self.cells[i].is_misprint
        ]
        self.case = defaultdict(list)
        for glyphs in self.glyphs.values():
            for glyph in glyphs:
                if glyph.is_clear:
                    self.case[glyph.digit].append(glyph)
        self.drop = self._drops()
        steps = [step for glyphs in self.glyphs.values() for step in np.diff([glyph.x for glyph in glyphs])]
        self.pitch = float(np.median(steps)) if steps else 1.0
        self.fringe = max(1, round(self.pitch / 8))  # the grey edge of a stroke
        self.paper = self._bare_paper()

    def plant(self, seed: int, path: Path) -> tuple[KnownPage, dict[int, str]]:
        """The planted page, saved at `path`, and the kind of misprint in each cell that has one."""
        chance = random.Random(f"{self.page.name} {seed}")
        pixels, ink, cells = self.pixels.copy(), self.ink.copy(), list(self.cells)
        kinds: dict[int, str] = {}
        for i in chance.sample(self.plantable, len(self.plantable)):
            if len(kinds) >= SHARE * len(cells):
                break
            so_far = Counter(kinds.values())
            # The rarest kind first, at any position; another only where that has no room.
            for kind in sorted(chance.sample(KINDS, len(KINDS)), key=so_far.__getitem__):
                count = len(self.glyphs[i])
                tries = (
                    self._misprint(i, kind, at, chance, pixels, ink)
                    for at in chance.sample(range(count), count)
                )
                if cell := next(filter(None, tries), None):
                    cells[i], kinds[i] = cell, kind
                    break
        Image.fromarray(pixels).save(path, compress_level=1)
        return replace(self.page, file=path, cells=cells), kinds

    def _misprint(
        self, i: int, kind: str, at: int, chance: random.Random, pixels: np.ndarray, ink: np.ndarray
    ) -> KnownCell | None:
        cell, glyphs = self.cells[i], self.glyphs[i]
        places = [match.start() for match in re.finditer("[0-9]", cell.printed)]
        text = list(cell.printed)
        # A whole part grows and shrinks at its left, and decimals at their right.
        point = re.search("[.·]", cell.printed)
        leftwards = places[at] < point.start() if point else chance.random() < 0.5
        side, step = (range(at), -1) if leftwards else (range(at + 1, len(glyphs)), 1)
        if kind == "wrong":
            digit = chance.choice(sorted(set(self.case) - {glyphs[at].digit}))
            # A near one is in the same light and size, and likely of the same weight.
            donor = min(self.case[digit], key=lambda g: abs(g.x - glyphs[at].x) + abs(g.y - glyphs[at].y))
            lifted, placed, text[places[at]] = [at], [(donor, at)], digit
        elif kind == "swapped":
            if at + 1 == len(glyphs):
                return None
            lifted, placed = [at, at + 1], [(glyphs[at], at + 1), (glyphs[at + 1], at)]
            text[places[at]], text[places[at + 1]] = text[places[at + 1]], text[places[at]]
        elif kind == "dropped":
            lifted, placed, text[places[at]] = [at, *side], [(glyphs[k], k - step) for k in side], ""
        else:
            lifted, placed = list(side), [(glyphs[k], k + step) for k in [at, *side]]
            text[places[at]] *= 2
        printed = "".join(text)
        if _is_same_number(printed, cell.printed) or _is_same_number(printed, cell.recomputed):
            return None
        if not all(glyphs[k].is_clear for k in [at, *lifted]):
            return None
        moves = [(glyph, *self._shift(glyph, glyphs, place)) for glyph, place in placed]
        if not self._reset([glyphs[k] for k in lifted], moves, glyphs, pixels, ink):
            return None
        xs = [x for glyph, dx, _ in moves for x in (glyph.xs.min() + dx, glyph.xs.max() + dx)]
        box = (min([cell.box[0], *xs]), cell.box[1], max([cell.box[2], *xs]), cell.box[3])
        return cell._replace(printed=printed, note=f"MISPRINT: {kind} in {cell.printed}", box=box)

    def _shift(self, glyph: CutGlyph, glyphs: list[CutGlyph], place: int) -> tuple[int, int]:
        nearest = min(max(place, 0), len(glyphs) - 1)
        old = glyphs[nearest]
        x = old.x + (place - nearest) * self.pitch
        return round(x - glyph.x), round(old.y - self.drop[old.digit] + self.drop[glyph.digit] - glyph.y)

    def _reset(
        self,
        lifted: list[CutGlyph],
        moves: list[tuple[CutGlyph, int, int]],
        own: list[CutGlyph],
        pixels: np.ndarray,
        ink: np.ndarray,
    ) -> bool:
        """Lift some glyphs of a cell and set others, unless one would run into other ink."""
        margin = round(3 * self.pitch)
        rows = slice(max(0, own[0].ys.min() - margin), own[0].ys.max() + margin)
        columns = slice(max(0, own[0].xs.min() - margin), own[-1].xs.max() + margin)
        height, width = ink[rows, columns].shape

        def mask(glyphs: list[CutGlyph], dx: int = 0, dy: int = 0) -> np.ndarray:
            plane = np.zeros((height, width), bool)
            for glyph in glyphs:
                ys, xs = glyph.ys + dy - rows.start, glyph.xs + dx - columns.start
                plane[ys.clip(0, height - 1), xs.clip(0, width - 1)] = True
            return plane

        left = ink[rows, columns] & ~mask(lifted)
        foreign = ink[rows, columns] & ~_grown(mask(own), self.fringe)
        erased = _grown(mask(lifted), self.fringe + 1) & ~left
        for glyph, dx, dy in moves:
            new = mask([glyph], dx, dy)
            if new[[0, -1]].any() or new[:, [0, -1]].any() or (new & left).sum() > 0.02 * new.sum():
                return False
            is_outside = not own[0].x - self.pitch / 2 < glyph.x + dx < own[-1].x + self.pitch / 2
            # A figure may stand close to a rule, but not to the next cell.
            near = (_grown(new, round(0.6 * self.pitch), 0) & ~self.rules[rows, columns]) | _grown(
                new, self.fringe, 0
            )
            if is_outside and (near & foreign).any():
                return False
            left |= new
        window = pixels[rows, columns]
        window[erased] = self.paper[rows, columns][erased]
        for glyph, dx, dy in moves:
            ys, xs = np.nonzero(_grown(mask([glyph], dx, dy), self.fringe))
            is_own = mask([glyph], dx, dy)[ys, xs]
            source = (
                (ys + rows.start - dy).clip(0, ink.shape[0] - 1),
                (xs + columns.start - dx).clip(0, ink.shape[1] - 1),
            )
            # Carry the ink as a share of the light, so that it suits the paper of its new place.
            passed = np.minimum(self.pixels[source] / np.maximum(self.paper[source], 1), 1)
            passed[self.ink[source] & ~is_own] = 1
            window[ys, xs] = window[ys, xs] * passed
        ink[rows, columns] = left
        return True

    def _drops(self) -> dict[str, float]:
        """How far the middle of each digit lies below that of its line: old-style figures rise and hang."""
        drop = dict.fromkeys("0123456789", 0.0)
        for _ in range(6):
            seen = defaultdict(list)
            for glyphs in self.glyphs.values():
                if len(glyphs) < 3:
                    continue
                xs = [glyph.x for glyph in glyphs]
                line = np.polyval(np.polyfit(xs, [glyph.y - drop[glyph.digit] for glyph in glyphs], 1), xs)
                for glyph, middle in zip(glyphs, line, strict=True):
                    seen[glyph.digit].append(glyph.y - middle)
            drop |= {digit: float(np.median(each)) for digit, each in seen.items()}
        return drop

    def _bare_paper(self) -> np.ndarray:
        bare = np.float32(~_grown(self.ink, self.fringe))
        size = (round(2 * self.pitch) | 1,) * 2
        weight = np.maximum(cv2.blur(bare, size), 1e-6)[..., None]
        return (cv2.blur(self.pixels * bare[..., None], size) / weight).round().clip(0, 255).astype(np.uint8)


def _grown(mask: np.ndarray, across: int, down: int | None = None) -> np.ndarray:
    down = across if down is None else down
    return cv2.dilate(np.uint8(mask), np.ones((2 * down + 1, 2 * across + 1), np.uint8)) > 0


def _is_same_number(one: str, other: str) -> bool:
    """A nought more or less before the whole part, or after the decimals, is no misprint."""

    def bare(text: str) -> str:
        whole, point, decimals = text.replace("·", ".").partition(".")
        return f"{digits(whole).lstrip('0')}.{digits(decimals).rstrip('0')}" if point else digits(whole)

    return bare(one) == bare(other)


def _picture(path: Path) -> tuple[Image.Image, float]:
    """The image, and its pixels in a unit of the truth's boxes. A PDF is drawn as finely as it was scanned."""
    if path.suffix != ".pdf":
        return Image.open(path), 1
    page = pypdfium2.PdfDocument(path)[0]
    pictures = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
    scale = min(300, max((each.get_metadata().horizontal_dpi for each in pictures), default=300)) / 72
    return page.render(scale=scale).to_pil(), scale
