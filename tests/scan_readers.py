"""A reader of pages that fails in the way that a page's shade asks for. Worker processes import it by name."""

import os

from tablegen.errors import TablegenError

NO_TABLE, FAULTY, FATAL = 1, 2, 3


def by_shade(image):
    shade = int(image.grey[0, 0])
    if shade == NO_TABLE:
        raise TablegenError("no table was found.")
    if shade == FAULTY:
        raise KeyError("planted")
    if shade == FATAL:
        os._exit(1)  # as a crash in a decoder would
    return image.number, shade, os.getpid()
