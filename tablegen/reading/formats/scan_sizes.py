"""How large a scanned page may be, and how large it is made for reading."""

from tablegen.errors import TablegenError
from tablegen.limits import MAX_SCAN_PIXELS

# A4 at 600 dpi. More pixels show no more of any type, and cost memory at every step.
MOST_WORKING_PIXELS = 36_000_000


def too_large(size: tuple[int, int] | None = None) -> TablegenError:
    has = f"has {size[0]:,} × {size[1]:,} pixels, which is" if size else "has"
    return TablegenError(
        f"the picture {has} more than the limit of {MAX_SCAN_PIXELS // 10**6} million"
        f"{'' if size else ' pixels'}. Scale it down: 300 to 400 dpi is enough."
    )


def refuse_too_large(width: int, height: int) -> None:
    if width * height > MAX_SCAN_PIXELS:
        raise too_large((width, height))
