"""Find which way up a page is, by how plainly a few of its words are read."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from tablegen.checking.scans.crops import Cropper
from tablegen.checking.scans.ink import FIGURE
from tablegen.checking.scans.straightening import straighten
from tablegen.checking.transcribe.sampling import spread
from tablegen.errors import TablegenError
from tablegen.reading.scan_file import PageImage

# A page that is so legible is tried as it is. Any other is turned only if that makes it more legible by the second.
_LEGIBLE, _CLEARLY_MORE = 0.75, 0.1
_WORDS_TRIED = 12


def ways_up(image: PageImage) -> Iterator[Cropper]:
    """The likeliest first. The other turns are made only when they are needed."""
    given = Cropper(straighten(image.grey), image.scale)
    if (legibility := _legibility(given)) >= _LEGIBLE:
        yield given
    best, turned = max(_turns(image), key=lambda own: own[0], default=(0.0, given))
    if best >= legibility + _CLEARLY_MORE * (legibility < _LEGIBLE):
        yield turned
    elif legibility < _LEGIBLE:
        yield given


def _turns(image: PageImage) -> Iterator[tuple[float, Cropper]]:
    for turns in (3, 1, 2):
        with suppress(TablegenError):  # the width of a figure may be too small to pass for its height
            cropper = Cropper(straighten(image.grey, turns), image.scale)
            yield _legibility(cropper), cropper


def _legibility(cropper: Cropper) -> float:
    """The share of the words that are several glyphs long, times the recogniser's confidence in them."""
    long = [word for word in cropper.page.words if 1.3 * FIGURE < word.width < 12 * FIGURE]
    lattices = cropper.read(spread(long, _WORDS_TRIED))
    sure = [float(own.chances.max(axis=1).min()) * (len(own.text) > 1) for own in lattices]
    return float(np.mean(sure or [0])) * min(1, 3 * len(long) / max(len(cropper.page.words), 1))
