"""Set a small table with known misprints, and check its picture. The right values come from `math`."""

import math

from scan_support import set_page

import tablegen


def logarithms(first, count, columns=5, decimals=4):
    """Mantissas, with the last digit of the number across."""
    return [
        [str(n), *(f"{math.log10(10 * n + k):.{decimals}f}"[2:] for k in range(0, 10, 10 // columns))]
        for n in range(first, first + count)
    ]


def listed(function, arguments, decimals=5):
    return [[str(x), f"{function(float(x)):.{decimals}f}".replace("-", "−")] for x in arguments]


def with_cells(rows, changes):
    return [[changes.get((r, c), text) for c, text in enumerate(row)] for r, row in enumerate(rows)]


def checked(folder, page, formula=None, **options):
    page = set_page(page) if isinstance(page, list) else page
    return tablegen.check(page.save(folder / "page.png"), formula=formula, **options)


def cell_at(report, page, row, column):
    """The one finding whose box holds the middle of that cell."""
    left, top, right, bottom = page.boxes[row, column]
    x, y = (left + right) / 2, (top + bottom) / 2
    (found,) = (own for own in report.cells if own.box[0] < x < own.box[2] and own.box[1] < y < own.box[3])
    return found


def shown(report):
    """What is listed as an error or as doubtful."""
    return [(own.printed, own.expected, own.status) for own in report.errors]
