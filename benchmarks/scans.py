"""How well `check` reads scanned pages whose every cell is known, and whether it shows planted misprints.

    python benchmarks/scans.py [FOLDER...] [--own] [--plant] [--rounds N] [--only NAME] [--verbose] [--keep DIR]

scan_pages.py says what a folder holds. Each folder is reported apart; quote those that were not tuned on.

    exact      the digits read are those printed. A cell that the report lacks, or on a refused page, is not read
    sure       exact, and not doubtful
    false      errata whose digits are not those printed, or against a cell that is printed as it should be
    lacking    cells of the page that have no finding
    stray      errors and doubts at a place where the page has no cell
    misprints  the page's real ones that are shown, as an error or as doubtful
    erased     the page's small deviations from the recomputed value that are said to agree
    s/500      processor seconds for 500 cells
"""

import argparse
import os
import tempfile
import warnings
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scan_own import own_pages
from scan_pages import KnownCell, KnownPage, digits, read_folder
from scan_plants import KINDS, Planter

import tablegen

DOUBTS = ("doubtful", "unreadable")
SHOWN = ("error", *DOUBTS)


class PageOutcome(NamedTuple):
    findings: list[Any]  # one for each known cell, or None
    strays: list[Any]
    seconds: float
    refusal: str


def run(page: KnownPage) -> PageOutcome:
    start = sum(os.times()[:4])
    try:
        with warnings.catch_warnings(action="ignore"):
            report = tablegen.check(page.file, page.table, formula=page.formula, settings=page.settings)
        findings, refusal = list(report.cells), ""
    except tablegen.TablegenError as error:
        findings, refusal = [], str(error).splitlines()[0]
    seconds = sum(os.times()[:4]) - start
    pairs = pair(page.cells, findings)
    taken = set(pairs.values())
    return PageOutcome(
        [findings[pairs[i]] if i in pairs else None for i in range(len(page.cells))],
        [each for j, each in enumerate(findings) if j not in taken and each.status in SHOWN],
        seconds,
        refusal,
    )


def pair(cells: Sequence[KnownCell], findings: Sequence[Any]) -> dict[int, int]:
    """The finding of each cell: best overlaps first, one to one, and sharing half of the smaller box."""
    ours = np.array([cell.box for cell in cells], float).reshape(-1, 1, 4)
    theirs = np.array([each.box or (0, 0, 0, 0) for each in findings], float).reshape(1, -1, 4)
    sides = np.minimum(ours[..., 2:], theirs[..., 2:]) - np.maximum(ours[..., :2], theirs[..., :2])
    shared = sides.clip(0).prod(-1)
    our_area, their_area = ((boxes[..., 2:] - boxes[..., :2]).prod(-1) for boxes in (ours, theirs))
    overlap = shared / (our_area + their_area - shared)
    candidates = np.argwhere(shared > np.minimum(our_area, their_area) / 2).tolist()
    pairs: dict[int, int] = {}
    taken = set()
    for i, j in sorted(candidates, key=lambda at: -overlap[tuple(at)]):
        if i not in pairs and j not in taken:
            pairs[i] = j
            taken.add(j)
    return pairs


def judge(cell: KnownCell, finding: Any) -> Counter[str]:
    status = finding.status if finding else None
    exact = finding is not None and digits(finding.printed) == digits(cell.printed)
    is_small = cell.deviates and not cell.is_misprint
    facts = Counter(
        cells=1,
        exact=exact,
        sure=exact and status not in DOUBTS,
        doubtful=status in DOUBTS,
        false=status == "error" and not (exact and cell.deviates),
        lacking=finding is None,
        misprints=cell.is_misprint,
        shown=cell.is_misprint and status in SHOWN,
        small=is_small,
        erased=is_small and status == "agree",
    )
    return Counter({name: int(holds) for name, holds in facts.items()})


def judge_plant(cell: KnownCell, finding: Any) -> str:
    if finding is None:
        return "lacking"
    if finding.status in SHOWN:
        return "error" if finding.status == "error" else "doubtful"
    is_exact = digits(finding.printed) == digits(cell.printed)
    return "last digit" if finding.status == "last_digit" and is_exact else "read away"


def describe(cell: KnownCell, finding: Any) -> str:
    read = f"read {finding.printed!r} for {finding.expected!r}, {finding.status}" if finding else "lacking"
    box = ",".join(f"{side:.0f}" for side in cell.box)
    return f"    {cell.argument} | {cell.column} at {box}: printed {cell.printed!r}, {read}  {cell.note}".rstrip()


def print_row(*cells: object) -> None:
    print(f"{cells[0]!s:<22}" + "".join(f"{cell!s:>11}" for cell in cells[1:]), flush=True)


def share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else "-"


def print_reading(name: str, n: Counter[str]) -> None:
    print_row(
        name,
        n["cells"],
        *(share(n[key], n["cells"]) for key in ("exact", "sure", "doubtful")),
        *(n[key] for key in ("false", "lacking", "stray")),
        f"{n['shown']} of {n['misprints']}",
        f"{n['erased']} of {n['small']}",
        f"{n['milliseconds'] / n['cells'] / 2:.0f}",
    )


def measure_reading(pages: Sequence[KnownPage], verbose: bool) -> None:
    print_row("page", *"cells exact sure doubtful false lacking stray misprints erased s/500".split())  # noqa: SIM905
    total: Counter[str] = Counter()
    for page in pages:
        outcome = run(page)
        verdicts = list(map(judge, page.cells, outcome.findings))
        counts = sum(verdicts, Counter(stray=len(outcome.strays), milliseconds=round(1000 * outcome.seconds)))
        total += counts
        print_reading(page.name, counts)
        if outcome.refusal:
            print(f"    refused: {outcome.refusal}")
        elif verbose:
            for cell, finding, n in zip(page.cells, outcome.findings, verdicts, strict=True):
                if not n["sure"] or n["false"] or n["erased"] or n["misprints"] > n["shown"]:
                    print(describe(cell, finding))
            for each in outcome.strays:
                print(f"    stray at {each.box}: read {each.printed!r} for {each.expected!r}, {each.status}")
    print_reading("all", total)


def print_plants(name: str, n: Counter[str]) -> None:
    fates = [n[fate] for fate in ("error", "doubtful", "last digit", "read away", "lacking")]
    print_row(name, sum(fates), *fates, share(sum(fates[:3]), sum(fates)))


def measure_plants(pages: Sequence[KnownPage], rounds: int, folder: Path, verbose: bool) -> None:
    print_row("page", "planted", "error", "doubtful", "last digit", "read away", "lacking", "shown")
    by_kind: dict[str, Counter[str]] = {kind: Counter() for kind in KINDS}
    others: Counter[str] = Counter()
    for page in pages:
        planter, counts = Planter(page), Counter[str]()
        remarks = [f"    glyphs were found in {len(planter.plantable)} of {len(page.cells)} cells"] * verbose
        for seed in range(rounds):
            planted, kinds = planter.plant(seed, folder / f"{page.name}-planted-{seed}.png")
            outcome = run(planted)
            if outcome.refusal:
                remarks.append(f"    round {seed} refused: {outcome.refusal}")
            for i, (cell, finding) in enumerate(zip(planted.cells, outcome.findings, strict=True)):
                if i not in kinds:
                    others += (verdict := judge(cell, finding))
                    if verbose and not outcome.refusal and (verdict["false"] or verdict["lacking"]):
                        remarks.append(f"{describe(cell, finding)}, not planted, round {seed}")
                    continue
                fate = judge_plant(cell, finding)
                counts[fate] += 1
                by_kind[kinds[i]][fate] += 1
                if verbose and not outcome.refusal and fate in ("read away", "lacking"):
                    remarks.append(f"{describe(cell, finding)}, round {seed}")
        print_plants(page.name, counts)
        print(*(f"{remark}\n" for remark in remarks), sep="", end="")
    for kind, counts in by_kind.items():
        print_plants(f"all {kind}", counts)
    print_plants("all", sum(by_kind.values(), Counter()))
    print(
        f"Of the {others['cells']} other cells, {share(others['exact'], others['cells'])} were exact, "
        f"{share(others['doubtful'], others['cells'])} doubtful, and {others['false']} false errata."
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--own", action="store_true", help="the project's own pages too")
    parser.add_argument(
        "--plant", action="store_true", help="measure planted misprints in place of the reading"
    )
    parser.add_argument("--rounds", type=int, default=3, help="of planting, each in about 8%% of the cells")
    parser.add_argument("--only", action="append", metavar="NAME", help="this page alone; may be repeated")
    parser.add_argument("--verbose", action="store_true", help="list each cell that is wrong or doubtful")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the own and the planted pages here")
    options = parser.parse_args()
    if not options.folders and not options.own:
        parser.error("name a folder, or give --own")
    for folder in options.folders:
        if not (folder / "pages.toml").is_file():
            parser.error(f"{folder} has no pages.toml")
    with tempfile.TemporaryDirectory() as scratch:
        made = options.keep or Path(scratch)
        made.mkdir(parents=True, exist_ok=True)
        groups = {
            str(folder): [
                page for page in read_folder(folder) if not options.only or page.name in options.only
            ]
            for folder in options.folders
        }
        if options.own:
            groups["The project's own pages"] = own_pages(made, options.only)
        if not any(groups.values()):
            parser.error("there is no such page")
        for title, pages in groups.items():
            if not pages:
                continue
            print(f"\n{title}")
            if options.plant:
                measure_plants(pages, options.rounds, made, options.verbose)
            else:
                measure_reading(pages, options.verbose)


if __name__ == "__main__":
    main()
