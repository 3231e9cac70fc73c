"""Pages whose every cell is known, as a folder describes them.

A folder has a `pages.toml`. Its paths are relative to the folder:

    [[pages]]
    file = "sines.png"            # or a PDF of one page
    work = "…"                    # the book, and `source` where the image is from
    formula = "sin(x)"            # or `table = "sines.toml"`; and `set = { … }` if a user would need it

Beside the file, `sines.truth.tsv` has the columns argument, column, printed, recomputed, note and box. A note
that begins with MISPRINT marks one. A box is left,top,right,bottom in pixels, or in a PDF in points.
"""

import csv
import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

Box = tuple[float, ...]


def digits(text: str) -> str:
    return re.sub("[^0-9]", "", text)


class KnownCell(NamedTuple):
    argument: str
    column: str
    printed: str
    recomputed: str
    note: str
    box: Box

    @property
    def is_misprint(self) -> bool:
        return self.note.startswith("MISPRINT")

    @property
    def deviates(self) -> bool:
        return digits(self.printed) != digits(self.recomputed)


@dataclass(frozen=True)
class KnownPage:
    file: Path
    cells: list[KnownCell]
    formula: str | None = None
    table: Path | None = None
    settings: dict[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.file.stem


def read_folder(folder: Path) -> list[KnownPage]:
    return [
        KnownPage(
            folder / entry["file"],
            _read_truth((folder / entry["file"]).with_suffix(".truth.tsv")),
            entry.get("formula"),
            folder / entry["table"] if "table" in entry else None,
            entry.get("set", {}),
        )
        for entry in tomllib.loads((folder / "pages.toml").read_text(encoding="utf-8"))["pages"]
    ]


def _read_truth(path: Path) -> list[KnownCell]:
    with path.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))
    return [KnownCell(**{**row, "box": tuple(map(float, row["box"].split(",")))}) for row in rows]
