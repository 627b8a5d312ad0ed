"""The pipe wall as a spring under a nozzle that tilts: a fit to the solid model. Para. 6-6.

`python -m tools.solid.wall` makes the samples, and the coefficients in wall.csv.
"""

from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from ..mount import Mount
from ..standard.frequency import second_moment
from ..standard.ops import whole
from .section import POISSON

DIRECTIONS = "along", "across"
"""Of the nozzle's tilt, relative to the pipe. Lift acts across it, where the wall is softer."""
SPAN = 2.0
"""From the nozzle to each fixed end of the pipe, in pipe diameters."""
COEFFICIENTS = Path(__file__).with_name("wall.csv")
RANGES = {
    "pipe diameter / wall": (4.5, 260.0),
    "nozzle diameter / pipe diameter": (0.018, 0.96),
    "nozzle diameter / pipe wall": (0.25, 50.0),
    "nozzle bore / nozzle diameter": (0.15, 0.95),
    "nozzle bore / pipe bore": (0.0, 0.98),
    "weld leg / nozzle diameter": (0.0, 0.35),
    "weld leg / pipe wall": (0.0, 5.0),
    "weld leg / nozzle wall": (0.0, 3.0),
}
"""Of the samples. Diameters are outside ones."""
_SLENDER, _BRANCH, _SPAN, _HOLLOW, _HOLE, _WELD, _ON_WALL, _ON_TUBE = RANGES.values()


def ratios(mount: Mount) -> dict[str, Any]:
    """The joint's value of each of `RANGES`."""
    pipe, wall, nozzle, bore, _, leg = mount[:6]
    values = pipe / wall, nozzle / pipe, nozzle / wall, bore / nozzle, bore / (pipe - 2 * wall)
    welds = leg / nozzle, leg / wall, 2 * leg / (nozzle - bore)
    return dict(zip(RANGES, (*values, *welds), strict=True))


def outside_range(mount: Mount) -> str:
    """For one joint, a sentence if the fit does not cover it."""
    beyond = [
        f"{name} is {value:.3g}, and the fit covers {low:g} to {high:g}"
        for name, value in ratios(mount).items()
        for low, high in [RANGES[name]]
        if not 0.999 * low <= value <= 1.001 * high
    ]
    return f"The pipe wall's spring is outside its range: {'; '.join(beyond)}." if beyond else ""


def _nearest(mount: Mount) -> tuple[Any, ...]:
    """The joint, brought within the ranges by taking metal away wherever that can be done."""
    pipe, wall, nozzle, bore, _, leg = mount[:6]
    hollow = np.clip(bore / nozzle, *_HOLLOW)
    nozzle = np.minimum(nozzle, np.minimum(_BRANCH[1] * pipe, _SPAN[1] * wall))
    wall = np.minimum(wall, np.minimum(pipe / _SLENDER[0], nozzle / _SPAN[0]))
    pipe = np.minimum(pipe, np.minimum(_SLENDER[1] * wall, nozzle / _BRANCH[0]))
    wall = np.minimum(wall, (pipe - hollow * nozzle / _HOLE[1]) / 2)
    leg = np.minimum(leg, np.minimum(_WELD[1] * nozzle, _ON_WALL[1] * wall))
    leg = np.minimum(leg, _ON_TUBE[1] * (1 - hollow) * nozzle / 2)
    return pipe, wall, nozzle, hollow * nozzle, leg


def variables(mount: Mount) -> tuple[Any, Any, Any]:
    """The volume, the five groups and the credit in E / K = exp(polynomial) / volume − credit.

    The credit stands for what the weld adds to the nozzle's own foot. Without it, a thick wall
    under a large weld would have a stiffness that no polynomial could follow.
    """
    pipe, wall, nozzle, bore, leg = _nearest(mount)
    foot, tube = nozzle + leg, (nozzle - bore + leg) / 2
    groups = np.broadcast_arrays(
        np.log(foot / wall) / 2.5 - 0.5,
        np.log1p(foot**2 / (pipe * wall)) / 2 - 0.7,
        2 * foot / pipe - 0.7,
        np.log(tube / foot) + 1.8,
        5 * leg / nozzle - 0.5,
    )
    credit = (
        leg / 2 * (1 / second_moment(nozzle, bore) - 1 / second_moment(nozzle + 0.6 * leg, bore))
    )
    return 1 / (wall**-3 + foot**-3), np.array(groups), credit


def terms(groups: Any, powers: Any) -> Any:
    """The polynomial's terms, on the last axis. `powers` has a row for each."""
    raised = np.ones((powers.max() + 1, *groups.shape))
    for power in range(1, len(raised)):
        raised[power] = raised[power - 1] * groups
    found = raised[powers[:, 0], 0]
    for group in range(1, len(groups)):
        found *= raised[powers[:, group], group]
    return np.moveaxis(found, 0, -1)


@cache
def _fit() -> tuple[Any, dict[str, Any]]:
    table = np.loadtxt(COEFFICIENTS, delimiter=",", skiprows=1, encoding="utf-8")
    return table[:, :-2].astype(int), dict(zip(DIRECTIONS, table[:, -2:].T, strict=True))


def least_compliance(mount: Mount) -> Any:
    """E / K of a wall that is as good as rigid: that of a twentieth of a diameter of the nozzle.

    A large weld can stiffen the nozzle by more than a heavy wall yields, and K is then unbounded.
    """
    return mount.nozzle_od / 20 / second_moment(mount.nozzle_od, mount.nozzle_id)


def _compliance(mount: Mount, direction: str) -> Any:
    (powers, coefficients), (volume, groups, credit) = _fit(), variables(mount)
    fitted = np.exp(terms(groups, powers) @ coefficients[direction]) / volume - credit
    return np.maximum(fitted, least_compliance(mount))


_one_compliance = lru_cache(maxsize=1024)(_compliance)


def _of_any_joint(direction: str, *sizes: Any) -> Any:
    if any(map(np.ndim, sizes)):
        return _compliance(Mount(*sizes), direction)
    return _one_compliance(Mount(*map(float, sizes)), direction)


_OF_A_JOINT = {direction: partial(_of_any_joint, direction) for direction in DIRECTIONS}
"""Made once: a tape knows a repeated call by its function."""


def wall_stiffness(modulus: Any, mount: Mount, direction: str) -> Any:
    """In N·m/rad, for floats or arrays. The nozzle's and the pipe's own bending are not in it.

    >>> joint = Mount(0.2191, 0.00953, 0.0483, 0.0381, 0.0)
    >>> [round(wall_stiffness(200e9, joint, direction) / 1e5) for direction in DIRECTIONS]
    [3, 2]
    """
    return modulus / whole(_OF_A_JOINT[direction], *mount[:4], 0.0, mount.weld_leg)


def pipe_compliance(pipe_od: Any, pipe_wall: Any, direction: str) -> Any:
    """E / K of the pipe as a plain beam with fixed ends, which bends along and twists across."""
    share = 1 / 8 if direction == "along" else (1 + POISSON) / 2
    return share * SPAN * pipe_od / second_moment(pipe_od, pipe_od - 2 * pipe_wall)
