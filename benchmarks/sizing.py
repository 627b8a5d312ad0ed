"""The complete search, a tag at a time, and a whole plant sized with `--fewest`."""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlsxwriter

import twxl
from twxl.design.designs import Limits
from twxl.design.redesign import redesign
from twxl.design.site import Site
from twxl.design.sizing import size

from .commands import _run
from .engine import best_of
from .indexes import HEADERS, _row

_FLOW, _SIZE_OF_LINE = "Mass Flow [t/h]", "Line Size [in]"
_PRESSURE, _TEMPERATURE = "Oper. Press. [barg]", "Oper. Temp. [°C]"
_CASES = {"Min": 0.3, "Normal": 0.8, "Max": 1.0}
_CONNECTIONS = {'1-1/2" 300# RF': 150, '2" 300# RF': 150, '2" 600# RF': 175, "1 NPT": 45}
"""Each with its stand-off, in mm."""
_SCRIPT = (
    "import sys, twxl; "
    "twxl.run(sys.argv[1], output=sys.argv[2], size=True, fewest=True, no_datasheets=True)"
)


def _cases(number: int, rng: random.Random, states: bool) -> Iterator[list[object]]:
    """With an ordinary well that reaches the pipe's axis."""
    row: dict[str, Any] = dict(zip(HEADERS, _row(number, rng), strict=True))
    inches = rng.choice([4, 6, 8, 10, 12, 16, 20, 24])
    flow = row[_FLOW] * (inches / row[_SIZE_OF_LINE]) ** 2
    connection, standoff = rng.choice(list(_CONNECTIONS.items()))
    row |= {_SIZE_OF_LINE: inches, "Process Connection": connection, "Stand-Off [mm]": standoff}
    row["Length [mm]"] = standoff + 5 * round(2.54 * inches)
    for name, share in _CASES.items():
        case = row | {"Case": name, _FLOW: round(share * flow, 4)}
        if states:
            case[_PRESSURE] *= 0.9 + share / 10
            case[_TEMPERATURE] += 15 * (1 - share)
        yield list(case.values())


def write_plant(path: Path, tags: int, wells: bool, states: bool = False) -> Path:
    """Three cases to a tag, in lines of NPS 4 to 24. Without `wells` it is a line list.

    The cases differ in flow; with `states`, in pressure and temperature too.
    """
    rng, headers = random.Random(0), HEADERS if wells else HEADERS[: HEADERS.index("Length [mm]")]
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Index")
        sheet.write_row(0, 0, headers)
        cases = (cells for number in range(tags) for cells in _cases(number, rng, states))
        for row, cells in enumerate(cases, start=1):
            sheet.write_row(row, 0, cells[: len(headers)])
    return path


def _searches(index: Path, cases_differ: str) -> list[tuple[str, str, str]]:
    report = twxl.run(index)
    table, limits = report.table, report.table.settings.redesign or Limits()
    failing = [[table.cases[r] for r in tag.rows] for tag in report.tags if tag.verdict == "FAIL"]
    lines = [[table.cases[row].copy() for row in tag.rows] for tag in report.tags]
    for case in (case for cases in lines for case in cases):
        for name in ("length", "root_dia", "tip_dia"):
            del case.values[name]
    timed = {
        "redesign": (len(failing), lambda: [redesign(cases, limits) for cases in failing]),
        "sizing": (len(lines), lambda: [size(Site(cases, limits)) for cases in lines]),
    }
    return [
        (
            f"Complete search, {name}, three {cases_differ}",
            f"{1000 * best_of(5, work) / tags:.1f} ms a tag, over {tags} tags",
            "5 ms",
        )
        for name, (tags, work) in timed.items()
    ]


def measure() -> list[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        lines = write_plant(folder / "lines.xlsx", 2000, wells=False)
        seconds, peak = _run("-c", _SCRIPT, lines, folder / "out.xlsx")
        return [
            *_searches(write_plant(folder / "flows.xlsx", 300, True), "flows"),
            *_searches(write_plant(folder / "states.xlsx", 300, True, True), "flows and states"),
            (
                "2,000 tags of three cases, sized with `--fewest`",
                f"{seconds:.1f} s; {peak:.0f} MB",
                "60 s; 1 GB",
            ),
        ]
