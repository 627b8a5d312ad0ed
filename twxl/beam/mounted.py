"""The lowest mode of a well on its nozzle, for whole arrays of wells at once.

It is the beam of `model`, cut down to three unknowns: the shank's own first mode, and the sway and
the tilt of the support plane. The lowest root of that cubic has a closed form. It can be
run on the symbols of a `checks.tape` too.
"""

from math import pi
from operator import itemgetter
from typing import Any

import numpy as np

from ..mount import Mount
from ..standard.frequency import second_moment
from ..standard.mounting import solid_base_stiffness
from ..standard.ops import maximum, minimum, sqrt, where, whole
from .model import Nozzle, Well
from .section import area, shear_area
from .wall import pipe_compliance, wall_stiffness

_SLICES = 5  # on each side of the step, or of the middle
_SO_FAR = np.tri(2 * _SLICES) - np.eye(2 * _SLICES) / 2
"""Sums from the first slice to the middle of each. Transposed, it sums from the last."""


def nozzle_of(mount: Mount, well: Well, direction: str = "across") -> Nozzle:
    """The beam's nozzle, of the well's metal. Its items are arrays where those of these two are.

    The beam's root stands on a solid base, which yields as a thick wall does. So where there is
    little or no nozzle between the two, the wall counts only for what it adds to that. The
    pipe's own flexibility is in the spring too, over the short span of the solid model.
    """
    wall = 1 / wall_stiffness(well.modulus, mount, direction)
    base = minimum(1 / solid_base_stiffness(well.modulus, mount.nozzle_od), 0.99 * wall)
    wall = wall - base * whole(np.exp, -3 / mount.nozzle_od * mount.standoff)
    pipe = pipe_compliance(mount.pipe_od, mount.pipe_wall, direction) / well.modulus
    tube = area(mount.nozzle_od, 0.0)
    flanges = maximum(2 * area(mount.flange_dia, 0.0) - tube, 0.0) * mount.flange_thickness
    body = where(mount.flange_dia > 0, 0.0, well.root_dia)  # its height, as in the solid model
    return Nozzle(
        mount.nozzle_od, mount.nozzle_id, mount.standoff, 1 / (wall + pipe),
        flange_mass=well.metal_density * (flanges + tube * body),
        flange_dia=maximum(mount.flange_dia, mount.nozzle_od),
        flange_offset=body / 2,
    )  # fmt: skip


def _summed(weights: Any, values: Any) -> Any:
    return (weights @ values.reshape(len(values), -1)).reshape(values.shape)


def _unit_sums(root: Any, tip: Any, bore: Any, step: Any, metal: Any, fluid: Any) -> Any:
    """For a shank of unit length that bends as b on a rigid base: ∫ m b², ∫ m b, ∫ m b x, ∫ m,
    ∫ m x and ∫ m x²; then the moment at its root, in the scale of b."""
    axes = np.broadcast(root, tip, bore, step, metal, fluid).ndim
    place = np.arange(2 * _SLICES).reshape(-1, *[1] * axes)
    width: Any = 1 / (2 * _SLICES)
    x = (place + 0.5) * width
    diameter = root + (tip - root) * x
    if np.any(step):
        far, outer = place >= _SLICES, np.where(step > 0, step, 0.5)
        width = np.where(far, outer, 1 - outer) / _SLICES
        x = width.cumsum(axis=0) - width / 2
        diameter = np.where(step > 0, np.where(far, tip, root), diameter)
    square, hole = diameter * diameter, bore * bore
    mass = ((metal + fluid) * square - metal * hole) * (pi / 4 * width)
    moment = _summed(_SO_FAR.T, _summed(_SO_FAR.T, first := mass * x) * width)
    slope = _summed(_SO_FAR, moment / (square * square - hole * hole) * (64 / pi * width))
    moved = mass * (bent := _summed(_SO_FAR, slope * width))
    return *map(np.add.reduce, (moved * bent, moved, moved * x, mass, first, first * x)), moment[0]


_ITEMS = [itemgetter(n) for n in range(7)]
"""Made once: a tape knows a repeated call by its function."""


def _shank_inertia(well: Well) -> tuple[Any, ...]:
    """∫ m ψ² and the rest of `_unit_sums`, for a trial shape ψ: b, and the tilt of a solid base."""
    length, root, step = well.length, well.root_dia, well.step_length
    shank = root, well.tip_dia, well.bore, where(step > 0, step / length, 0.0)
    sums = whole(_unit_sums, *shank, well.metal_density, well.density)
    modal, pull, turn, mass, first, second, moment = (whole(item, sums) for item in _ITEMS)
    tilt = moment / solid_base_stiffness(1.0, root) / length
    turned, square = turn + tilt * second, length**2
    return (
        (modal + tilt * (turn + turned)) * length, (pull + tilt * first) * length, turned * square,
        mass * length, first * square, second * (square * length),
    )  # fmt: skip


def _largest_root(first: Any, second: Any, third: Any) -> Any:
    """Of λ³ − first λ² + second λ − third, whose roots are real."""
    spread = np.sqrt(square := first**2 - 3 * second)
    skew = (first * (square - 1.5 * second) + 13.5 * third) / (square * spread)
    angle = np.arccos(np.minimum(np.maximum(skew, -1.0), 1.0))
    return (first + 2 * spread * np.cos(angle / 3)) / 3


def lowest_frequency(well: Well, nozzle: Nozzle, fixed: Any) -> Any:
    """In Hz, given the shank's frequency on a solid base, `fixed`. It is never above that."""
    modal, pull, turn, m_uu, m_ut, m_tt = _shank_inertia(well)
    section, height = (nozzle.outside_dia, nozzle.bore), nozzle.standoff
    # The shank points into the nozzle, so a tilt that swings its tip one way sways the plane back.
    bending, wall = height / (well.modulus * second_moment(*section)), 1 / nozzle.wall_stiffness
    f_uu = height**2 * (bending / 3 + wall) + height / (well.modulus * shear_area(*section))
    f_ut, f_tt = -height * (bending / 2 + wall), bending + wall
    m_uu = m_uu + nozzle.flange_mass + well.metal_density * area(*section) * height / 3
    m_ut = m_ut - nozzle.flange_mass * nozzle.flange_offset
    m_tt = m_tt + nozzle.flange_mass * (nozzle.flange_dia**2 / 16 + nozzle.flange_offset**2)

    def invariants(uu: Any, ut: Any, tt: Any) -> tuple[Any, Any]:
        """The trace and the determinant of the nozzle's flexibility times this mass."""
        return f_uu * uu + 2 * f_ut * ut + f_tt * tt, (f_uu * f_tt - f_ut**2) * (uu * tt - ut**2)

    own = 1 / (2 * pi) ** 2 / fixed**2
    trace, determinant = invariants(m_uu, m_ut, m_tt)
    rest = invariants(m_uu - pull**2 / modal, m_ut - pull * turn / modal, m_tt - turn**2 / modal)
    period = whole(_largest_root, own + trace, own * rest[0] + determinant, own * rest[1])
    return minimum(1 / (2 * pi) / sqrt(period), fixed)
