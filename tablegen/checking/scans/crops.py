"""Cut a cell out of the page for the recogniser, with its point and sign but without its neighbours."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from tablegen.checking.scans.grid import Word
from tablegen.checking.scans.ink import FIGURE
from tablegen.checking.scans.lattice import Lattice
from tablegen.checking.scans.recogniser import recognise
from tablegen.checking.scans.straightening import StraightPage
from tablegen.checking.scans.words import Extent

# In figures: room for a point, or a sign and a point, before the first digit, and for a mark after the last.
_BEFORE, _AFTER = 0.8, 0.5
_VEIL = 0.12  # ink fainter than this is grain or show-through


class View(NamedTuple):
    """One way to show a cell to the recogniser. Each has its own mistakes."""

    height: float  # of the crop, in figures
    stretch: float = 1.0
    veil: float = _VEIL


USUAL_VIEW = View(1.9, 0.95, 0.08)
OTHER_VIEWS = View(1.5, 0.8, 0.2), View(2.2, 1.2, 0.0), View(1.7, 1.1, 0.0)


class Cropper:
    def __init__(self, page: StraightPage, scale: float = 1.0) -> None:
        self.page, self._scale = page, scale
        self._taken = np.zeros(page.ink.shape, bool)
        for word in page.words:
            self._taken[max(word.top - 1, 0) : word.bottom + 1, max(word.left - 2, 0) : word.right + 2] = True

    def read(self, boxes: Sequence[Extent], view: View = USUAL_VIEW) -> list[Lattice]:
        return recognise([self.crop(box, view) for box in boxes], view.stretch)

    def words(self, boxes: Iterable[Extent | None], known: Iterable[Word]) -> dict[Extent, Word]:
        """The known words by their boxes, and those of these boxes that have not been read yet."""
        words = {word.box: word for word in known}
        new = [box for box in boxes if box and box not in words]
        return words | {box: Word(box, lattice) for box, lattice in zip(new, self.read(new), strict=True)}

    def on_page(self, box: Extent) -> tuple[int, int, int, int]:
        """A finding's box, with room for a point before the digits."""
        margin = FIGURE // 8
        left, top, right, bottom = self.page.in_picture(
            Extent(box.left - 2 * margin, box.top - margin, box.right + margin, box.bottom + margin)
        )
        return (
            round(left * self._scale),
            round(top * self._scale),
            round(right * self._scale),
            round(bottom * self._scale),
        )

    def origin(self, box: Extent) -> int:
        """Where on the page a crop begins."""
        return max(box.left - round(_BEFORE * FIGURE), 0)

    def crop(self, box: Extent, view: View = USUAL_VIEW) -> np.ndarray:
        top, left = max(box.top - 2, 0), self.origin(box)
        window = np.s_[top : box.bottom + 2, left : box.right + round(_AFTER * FIGURE)]
        is_others = self._taken[window].copy()
        is_others[:, max(box.left - left - 2, 0) : box.right - left + 2] = False
        ink = ((self.page.ink[window] * ~is_others - view.veil) / (1 - view.veil)).clip(0)
        spare = max(round(view.height * FIGURE) - len(ink), round((view.height - 1.35) * FIGURE))
        return np.pad(ink, ((spare // 2, spare - spare // 2), (0, FIGURE // 4)))
