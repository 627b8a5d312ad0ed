"""The check run again at `fnc_mounted`: the natural frequency on the real nozzle and pipe wall."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..beam import Well
from ..beam.mounted import lowest_frequency, nozzle_of
from ..case import Case
from ..checks import reasons
from ..checks.arrays import Figures, evaluate, run, take
from ..checks.step import affected_by
from ..checks.verdict import FAIL, PASS, STEPS
from ..mount import Mount
from ..standard.mounting import compliance_factor
from ..standard.ops import minimum, where
from ..units import show

_SHANK = "root tip bore span thickness modulus metal_density density step_span".split()
_AFTER = affected_by(STEPS.values(), ["fnc"])
_CHUNK = 2048  # rows per pass: small enough for the working arrays to stay in the cache


def _mounted_frequency(mount: Mount, figures: Mapping[str, Any]) -> Any:
    """For each item of `figures["fnc"]`, in Hz, and never above it. `mount` takes the root.

    On a solid base the shank has the standard's frequency, so that only the mounting tells the two
    apart. A typed K_M stands for the same mounting, and is not counted twice.
    """
    well = Well(*(figures[key] for key in _SHANK))
    held = figures["mounting"], well.root_dia, well.bore, well.length, figures["fillet"]
    fixed = figures["fn"] * compliance_factor(*held, well.modulus, 0.0)
    return minimum(lowest_frequency(well, nozzle_of(mount, well), fixed), figures["fnc"])


def _where_mounted(*arguments: Any) -> Any:
    figures = dict(zip(WHERE_MOUNTED.needs, arguments, strict=True))
    mount = Mount(*(figures[key] for key in MOUNT))
    lowered = _mounted_frequency(
        mount._replace(standoff=mount.standoff - figures["saved"]), figures
    )
    return where(figures["is_mounted"], lowered, figures["fnc"])


MOUNT = tuple(f"mount_{name}" for name in Mount._fields)
WHERE_MOUNTED = replace(
    STEPS["fnc"],
    equation=_where_mounted,
    takes=" ".join(["is_mounted saved mounting fillet fn fnc", *_SHANK, *MOUNT]),
)
"""For a search: f_nc, but lowered where `is_mounted`, on a stand-off that is shorter by `saved`."""


def as_mounted(mount: Mount, figures: Figures) -> Figures:
    """A copy of evaluated figures, with the mounted frequency for f_nc and all that follows."""
    with np.errstate(all="ignore"):
        lowered = _mounted_frequency(mount.around(figures["root_dia"]), figures)
    return run((step for step in _AFTER if step.key in figures), figures | {"fnc": lowered})


class Mounted(NamedTuple):
    frequencies: Any
    """By row, the lowest of the corrosion states. NaN where the pipe is not known."""
    failures: dict[int, str]
    """For each row that passes the check and would fail as it is mounted, why."""

    def warnings(self, row: int) -> list[str]:
        return [f"Would fail as mounted: {self.failures[row]}"] if row in self.failures else []


def _figure(figures: Figures, item: int, key: str) -> Any:
    return figures[key][item] if np.ndim(figures[key]) else figures[key]


def _failure(case: Case, rigid: Figures, mounted: Figures, item: int) -> str:
    lowered, usual = (show(f["out_fnc"][item], "frequency", case.system) for f in (mounted, rigid))
    opening = f"on its nozzle and pipe wall, the natural frequency is {lowered}, not {usual}."
    return " ".join([opening, *reasons.failures(partial(_figure, mounted, item), case.system)])


def check_mounted(cases: Sequence[Case], inputs: Mapping[str, Any]) -> Mounted:
    """`inputs` are the cases' fields as arrays, as `evaluate` takes them."""
    found = Mounted(np.full(len(cases), np.nan), {})
    known = [row for row, case in enumerate(cases) if case.mount and not case.errors]
    for start in range(0, len(known), _CHUNK):
        rows = known[start : start + _CHUNK]
        rigid = evaluate(take(inputs, rows))
        mounted = as_mounted(Mount(*np.array([cases[row].mount for row in rows]).T), rigid)
        found.frequencies[rows] = mounted["fnc"].min(axis=0)
        fails = (rigid["verdict"] == PASS) & (mounted["verdict"] == FAIL)
        for item in np.flatnonzero(fails).tolist():
            found.failures[rows[item]] = _failure(cases[rows[item]], rigid, mounted, item)
    return found
