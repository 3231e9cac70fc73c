"""An author's steady error is told from his misprints."""

import math

import pytest

import tablegen
from tablegen.errors import TablegenError


def checked(tmp_path, drift, rows=30, scale=1e7, **options):
    """Logarithms of sines, as Napier has them, and one that is a hundred too great."""
    exact = {m: round(-scale * math.log(math.sin(math.radians(m / 60)))) for m in range(1, rows + 1)}
    lines = (f"{m}\t{own - drift + m // 6 + 100 * (m == 8)}\n" for m, own in exact.items())
    (tmp_path / "canon.tsv").write_text("".join(lines))
    return tablegen.check(tmp_path / "canon.tsv", formula=f"-{scale:.0f} * ln(sin(x))", **options)


@pytest.mark.parametrize("drift", [12, 25, 48])
def test_a_misprint_stands_out_from_a_drift(tmp_path, drift):
    report = checked(tmp_path, drift)
    assert [(own.line, own.units) for own in report.errors] == [(8, 101 - drift)]
    assert report.counts["last_digit"] == 29 and report.tolerance == 1
    assert f"steadily {-drift} to {4 - drift} units" in str(report.notes[-1])


@pytest.mark.parametrize(
    "table",
    [{"drift": 60}, {"drift": 25, "rows": 11}, {"drift": 25, "scale": 1e5}, {"drift": 25, "tolerance": 1}],
    ids=["too far", "too short", "too near the step", "a tolerance is given"],
)
def test_otherwise_the_formula_is_in_doubt(tmp_path, table):
    with pytest.raises(TablegenError, match="in doubt"):
        checked(tmp_path, **table)
