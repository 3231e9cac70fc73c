"""The pages of a picture file as upright grey pixels, by Pillow."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import count, islice
from pathlib import Path

import numpy as np
from PIL import Image, ImageFile, ImageOps

from tablegen.errors import TablegenError
from tablegen.reading.formats.scan_sizes import MOST_WORKING_PIXELS, refuse_too_large, too_large

_SUBFILE_TYPE, _THUMBNAIL_OR_MASK = 254, 0b101
_PHOTOMETRIC, _WHITE_IS_ZERO = 262, 0
_ORIENTATION = 274
# A fax has 204 by 98 dpi, or by 196. Pixels nearer to square need no stretch, and a far greater ratio is no scan's.
_STRETCHES = (1.1, 4.5)


class PicturePages:
    def __init__(self, picture: Image.Image) -> None:
        self._picture = picture

    def count(self) -> int:
        return sum(1 for _ in self._pages())

    def grey(self, index: int) -> tuple[np.ndarray, float]:
        """The page's pixels, and how many of the file's own make one of them."""
        if fault := next(islice(self._pages(), index, None), TablegenError("the file has no such page.")):
            raise fault
        picture = self._picture
        refuse_too_large(*picture.size)
        widening = _widening(picture)
        if picture.mode == "RGB":
            picture.draft("L", None)  # a JPEG then decodes no colour
        ImageOps.exif_transpose(picture, in_place=True)
        grey = _square(_as_grey(picture), widening)
        factor = math.ceil(math.sqrt(grey.width * grey.height / MOST_WORKING_PIXELS))
        return np.array(grey.reduce(factor) if factor > 1 else grey), float(factor)

    def _pages(self) -> Iterator[Exception | None]:
        """Go to each page in turn, and give what is wrong with it.

        The further frames of any file but a TIFF are previews or animation.
        """
        yield None
        for frame in count(1) if self._picture.format == "TIFF" else ():
            try:
                with _whole_directories():
                    self._picture.seek(frame)
            except EOFError:
                return
            except UserWarning as cut:  # no later page can be found
                yield cut
                return
            except Exception as error:
                yield error
                if self._picture.tell() != frame:
                    return
            else:
                if not self._picture.getexif().get(_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK:
                    yield None


@contextmanager
def _whole_directories() -> Iterator[None]:
    """Pillow only warns of a TIFF's directory that is cut short, and then gives a black page or ends the file."""
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Corrupt EXIF data|Truncated File Read")
        yield


@contextmanager
def open_picture(path: Path, kind: str) -> Iterator[PicturePages]:
    # WeasyPrint tells Pillow, for the whole process, to fill out a file that is cut short.
    was_lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        # Pillow warns of odd metadata, and of sizes that our own limit allows.
        with warnings.catch_warnings(action="ignore"), path.open("rb") as file:
            with _whole_directories() if kind == "TIFF" else nullcontext():
                picture = Image.open(file, formats=[kind])
            yield PicturePages(picture)
    except Image.DecompressionBombError:
        raise too_large() from None
    except (TablegenError, MemoryError):
        raise
    except Exception as error:  # Pillow lets out whatever its decoders raise
        raise TablegenError(
            f"the picture is damaged or cut short, or is a kind of {kind} that cannot be decoded."
        ) from error
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = was_lenient


def _as_grey(picture: Image.Image) -> Image.Image:
    if picture.mode == "F" or picture.mode.startswith("I"):
        return _from_deep(picture)
    if picture.mode == "LAB":
        return picture.getchannel("L")
    if not picture.has_transparency_data:
        return picture.convert("L")
    ink = picture if picture.mode in ("LA", "RGBA") else picture.convert("RGBA")
    paper = Image.new("L", picture.size, 255)
    paper.paste(ink.convert("L"), mask=ink.getchannel("A"))
    return paper


def _from_deep(picture: Image.Image) -> Image.Image:
    """Pillow would clip at 255. Scanners put 10, 12 or 16 bits into a word, so the lightest pixel sets the scale."""
    levels = np.nan_to_num(np.array(picture, dtype=np.float32), copy=False, posinf=0).clip(0, None)
    levels *= 255 / (levels.max() or 1)
    grey = Image.fromarray(levels.round().astype(np.uint8))
    # Pillow turns only the shallower kinds the right way.
    is_negative = picture.format == "TIFF" and picture.getexif().get(_PHOTOMETRIC) == _WHITE_IS_ZERO
    return ImageOps.invert(grey) if is_negative else grey


def _widening(picture: Image.Image) -> float:
    """A pixel's width over its height, once the picture is upright."""
    with suppress(KeyError, TypeError, ValueError, ZeroDivisionError):
        across, down = map(float, picture.info["dpi"])
        if _STRETCHES[0] < max(across / down, down / across) < _STRETCHES[1]:
            is_on_its_side = picture.getexif().get(_ORIENTATION) in (5, 6, 7, 8)
            return across / down if is_on_its_side else down / across
    return 1.0


def _square(grey: Image.Image, widening: float) -> Image.Image:
    if widening == 1:
        return grey
    size = round(grey.width * max(widening, 1)), round(grey.height * max(1 / widening, 1))
    refuse_too_large(*size)
    return grey.resize(size, Image.Resampling.BILINEAR)
