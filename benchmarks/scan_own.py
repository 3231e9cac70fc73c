"""The project's own pages for the benchmark of scans: twelve layouts, each in its own face and state of repair."""

import math
import sys
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from scan_pages import KnownCell, KnownPage
from scipy import special, stats

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from scan_support import SetPage, set_page


class OwnTable(NamedTuple):
    title: str
    heads: list[str]
    rows: list[list[str]]
    formula: str | None = None
    spec: str | None = None
    others: Collection[int] = (0,)  # the columns that hold no value of ours


def _fixed(value: float, decimals: int) -> str:
    return f"{value:.{decimals}f}".replace("-", "−")


def _spec(axis: str, decimals: int, **formulas: str) -> str:
    values = (
        f'[[values]]\nname = "{name}"\nformula = "{formula}"\ndecimals = {decimals}\n'
        for name, formula in formulas.items()
    )
    return f'title = "A page"\nrows = {{ name = "x", {axis} }}\n' + "".join(values)


def _roots() -> OwnTable:
    rows = [[str(n), _fixed(n**0.5, 6)] for n in range(101, 141)]
    return OwnTable("Square roots", ["n", "root"], rows, "sqrt(x)")


def _four_figure_logarithms() -> OwnTable:
    rows = [[str(n), *(_fixed(math.log10(10 * n + k), 4)[2:] for k in range(10))] for n in range(55, 85)]
    return OwnTable("LOGARITHMS", ["N", *"0123456789"], rows, "log10(x)")


def _abridged_logarithms() -> OwnTable:
    """The first three figures stand only in the first column, and only where they change."""
    rows, last = [], ""
    for n in range(2340, 2370):
        full = [_fixed(math.log10(10 * n + k), 7)[2:] for k in range(10)]
        rows.append([str(n), full[0][3 * (full[0][:3] == last) :], *(each[3:] for each in full[1:])])
        last = full[0][:3]
    return OwnTable("Logarithms of Numbers", ["Num.", *"0123456789"], rows, "log10(x)")


def _degree_in_the_head() -> OwnTable:
    """Read from both ends, with a column of differences."""

    def logarithm(function: Callable[[float], float], minute: int) -> float:
        return round(10 + math.log10(function(math.radians(23 + minute / 60))), 5)

    rows = [
        [
            str(m),
            _fixed(logarithm(math.sin, m), 5),
            _fixed(1e5 * (logarithm(math.sin, m + 1) - logarithm(math.sin, m)), 0),
            _fixed(logarithm(math.tan, m), 5),
            _fixed(logarithm(math.cos, m), 5),
            str(60 - m),
        ]
        for m in range(31)
    ]
    formulas = {f"log_{name}": f"10 + log10({name}(x))" for name in ("sin", "tan", "cos")}
    spec = _spec('from = "23°", to = "24°", step = "1′"', 5, **formulas)
    return OwnTable(
        "23°", ["′", "L. Sin.", "d.", "L. Tan.", "L. Cos.", "′"], rows, spec=spec, others=(0, 2, 5)
    )


def _natural_sines() -> OwnTable:
    minutes = range(0, 60, 10)
    rows = [
        [f"{d}°", *(_fixed(math.sin(math.radians(d + m / 60)), 5)[1:] for m in minutes)]
        for d in range(10, 45)
    ]
    return OwnTable("NATURAL SINES", ["", *(f"{m}′" for m in minutes)], rows, "sin(x + y)")


def _tangents() -> OwnTable:
    """The degree is printed only where it changes."""
    rows = [
        [f"{m % 60}" if m % 60 else f"{m // 60}° 0′", _fixed(math.tan(math.radians(m / 60)), 6)]
        for m in range(50 * 60, 56 * 60 + 1, 10)
    ]
    return OwnTable("Tangents", ["Angle", "Tangent"], rows, "tan(x)")


def _folded_cube_roots() -> OwnTable:
    rows = [
        [text for n in range(i, 320, 30) for text in (str(n), _fixed(n ** (1 / 3), 5))]
        for i in range(200, 230)
    ]
    return OwnTable("Cube Roots", ["No.", "Root"] * 4, rows, "x**(1/3)", others=(0, 2, 4, 6))


def _bessel_functions() -> OwnTable:
    rows = [[_fixed(i / 5, 1), *(_fixed(special.jv(n, i / 5), 6) for n in range(3))] for i in range(1, 41)]
    spec = _spec("from = 0, to = 10, step = 0.2", 6, **{f"J{n}": f"besselj({n}, x)" for n in range(3)})
    return OwnTable("Bessel functions", ["x", "J0", "J1", "J2"], rows, spec=spec)


def _normal_integral() -> OwnTable:
    rows = [
        [_fixed(i / 10, 1), *(_fixed(stats.norm.cdf(i / 10 + k / 100), 4) for k in range(10))]
        for i in range(25)
    ]
    return OwnTable("The normal integral", ["z", *(f".0{k}" for k in range(10))], rows, "norm_cdf(x + y)")


def _students_t() -> OwnTable:
    levels = ["0.90", "0.95", "0.975", "0.99", "0.995"]
    rows = [
        [str(n), *(_fixed(stats.t.ppf(float(p), n), 3) for p in levels)] for n in [*range(1, 31), 40, 60, 120]
    ]
    return OwnTable("Percentage points of t", ["n", *levels], rows, "t_ppf(y, x)")


def _compound_interest() -> OwnTable:
    rates = range(3, 9)
    rows = [[str(n), *(_fixed((1 + i / 100) ** n, 6) for i in rates)] for n in range(1, 36)]
    return OwnTable("Amount of 1", ["Years", *(f"{i}%" for i in rates)], rows, "(1 + y/100)**x")


def _exponentials() -> OwnTable:
    """Its decimals are in groups of five."""
    values = [(i / 100, _fixed(math.exp(i / 100), 10), _fixed(math.exp(-i / 100), 10)) for i in range(50, 85)]
    rows = [[_fixed(x, 2), *(f"{text[:7]} {text[7:]}" for text in texts)] for x, *texts in values]
    spec = _spec("from = 0, to = 1, step = 0.01", 10, rising="exp(x)", falling="exp(-x)")
    return OwnTable("Exponential function", ["x", "exp x", "exp (−x)"], rows, spec=spec)


_RULED = {"vertical_rules": True, "horizontal_rules": True}
_PAGES: dict[str, tuple[Callable[[], OwnTable], dict[str, Any], Callable[[SetPage], SetPage]]] = {
    "roots": (_roots, {"face": "standard", "group": 5, "leaders": True}, lambda page: page.blur(0.6)),
    "four-figure-logs": (
        _four_figure_logarithms,
        {"face": "libertine-old-style", "group": 5, **_RULED},
        lambda page: page.show_through(0.2, 1).paper(seed=1).skew(-0.8).blur(0.8).noise(5, 1).jpeg(60),
    ),
    "abridged-logs": (
        _abridged_logarithms,
        {"face": "modern-old-style", "group": 5, "vertical_rules": True, "gap": 0.9, "size": 32},
        lambda page: page.ink_spread(0.5, 2).curve(0.012).paper(seed=2).downscale(0.75).noise(4, 2),
    ),
    "log-sines": (
        _degree_in_the_head,
        {"face": "standard", "group": 10, "size": 36, **_RULED},
        lambda page: page.skew(1.2).ink_spread(0.7, 3).noise(12, 3).bilevel(),
    ),
    "sines": (
        _natural_sines,
        {"face": "standard-bold", "group": 5, "horizontal_rules": True},
        lambda page: page.curve(0.02).paper(seed=4).facing_page(0.25).blur(0.9).jpeg(50),
    ),
    "tangents": (
        _tangents,
        {"face": "standard-italic", "size": 34, "vertical_rules": True},
        lambda page: page.ink_spread(0.3, 5).show_through(0.25, 5).paper(seed=5).skew(2.5),
    ),
    "cube-roots": (
        _folded_cube_roots,
        {"face": "libertine", "leading": 1.05, **_RULED},
        lambda page: page.paper(shade=0.4, seed=6).perspective(0.07, 6).blur(0.9).noise(6, 6).jpeg(50),
    ),
    "bessel": (
        _bessel_functions,
        {"face": "modern", "group": 5, "size": 40},
        lambda page: page.ink_spread(0.1, 7).skew(-0.5).bilevel(),
    ),
    "normal": (
        _normal_integral,
        {"face": "sans", "horizontal_rules": True},
        lambda page: page.skew(0.4).downscale(0.45).noise(4, 8).jpeg(60),
    ),
    "students-t": (
        _students_t,
        {"face": "slab", "align": "centre", "horizontal_rules": True},
        lambda page: (
            page.paper((225, 225, 220), 0.35, 9).curve(0.025, "right").skew(-4).blur(1.1).noise(8, 9)
        ),
    ),
    "interest": (
        _compound_interest,
        {"face": "libertine-old-style", "leading": 1.05, "leaders": True, "size": 32},
        lambda page: page.ink_spread(0.6, 10).show_through(0.3, 10).paper(seed=10).facing_page(0.2, "right"),
    ),
    "exponentials": (
        _exponentials,
        {"face": "mono", "group": 5, "gap": 2.5, "size": 24},
        lambda page: page.ink_spread(-0.3, 11).skew(0.7).noise(10, 11).bilevel(),
    ),
}


def own_pages(folder: Path, only: Sequence[str] | None = None) -> list[KnownPage]:
    """Set the pages, and save them in the folder."""
    pages = []
    for name, (make, style, degrade) in _PAGES.items():
        if only and name not in only:
            continue
        table = make()
        page = degrade(set_page(table.rows, title=table.title, heads=table.heads, **style))
        cells = [
            KnownCell(table.rows[i][0], table.heads[j], table.rows[i][j], table.rows[i][j], "", box)
            for (i, j), box in page.boxes.items()
            if j not in table.others
        ]
        spec = None
        if table.spec:
            spec = folder / f"{name}.toml"
            spec.write_text(table.spec, encoding="utf-8")
        pages.append(KnownPage(page.save(folder / f"{name}.png"), cells, table.formula, spec))
    return pages
