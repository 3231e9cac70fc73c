"""Set and degrade the page that docs/scans.md checks.

python benchmarks/scan_example.py
"""

import math
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))
from scan_support import set_page  # noqa: E402

rows = [[str(n), *(f"{math.log10(10 * n + k):.5f}"[2:] for k in range(0, 10, 2))] for n in range(230, 240)]
for row in rows:
    row[2:] = [text[2:] for text in row[2:]]
rows[2][3], rows[6][1], rows[8][5] = "642", "37921", ""
page = set_page(
    rows,
    title="LOGARITHMS",
    heads=["N", *"02468"],
    face="libertine-old-style",
    vertical_rules=True,
    horizontal_rules=True,
    group=5,
)
page.show_through(0.12).paper().curve(0.01).skew(1.2).blur(0.7).image.save(
    ROOT / "examples/checking/page.jpg", quality=60
)
