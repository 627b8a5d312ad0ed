"""The measuring error by conduction: a well is a fin, and its tip reads towards its support.

The fin is the immersed length, with an insulated tip. Its base is taken at the temperature of the
support, which is cautious where a nozzle shields part of the well. Radiation is left out.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..case import Case
from ..checks.arrays import Array
from ..library.process import DENSEST_GAS
from ..library.thermal import thermal_properties


class _Fluid(NamedTuple):
    conductivity: float
    heat_capacity: float
    viscosity: float


GAS = _Fluid(0.014, 500.0, 2e-5)
LIQUID = _Fluid(0.07, 1500.0, 1e-2)
"""For what is not known of a fluid, in SI: at the poor end of the common process fluids."""
METAL = 50.0
"""For a metal that is not in the library, in W/(m·K): that of carbon steel, its highest."""

_CUTS = (1 - np.cos(np.linspace(0, np.pi, 11))) / 2
"""Of a taper into uniform pieces, which are short at the two ends, where it matters."""
_ENDLESS = 50.0  # mL of a piece: any more would only overflow


def film_coefficient(
    diameter: Any, velocity: Any, density: Any, viscosity: Any, conductivity: Any, capacity: Any
) -> Any:
    """Of a cylinder in cross flow, in W/(m²·K), by Churchill and Bernstein."""
    from ht.conv_external import Nu_cylinder_Churchill_Bernstein

    reynolds = velocity * diameter * density / viscosity
    prandtl = capacity * viscosity / conductivity
    return Nu_cylinder_Churchill_Bernstein(reynolds, prandtl) * conductivity / diameter


def fin_error(diameters: Any, lengths: Any, bore: Any, film: Any, conductivity: Any) -> Any:
    """(T_fluid − T_tip) / (T_fluid − T_base), for uniform pieces on the first axis, tip first.

    One piece gives 1 / cosh(mL).

    >>> round(float(fin_error([0.02], [0.05], 0.0, 100.0, 50.0)), 4)  # m = 20 a metre
    0.6481
    """
    section = np.square(diameters) - bore * bore  # but for a factor that cancels
    m = np.sqrt(4 * film / conductivity * (diameters / section))
    endless = m * section  # the admittance of an endless fin
    growth = np.exp(np.minimum(m * lengths, _ENDLESS)) / 2
    cosh = growth + 0.25 / growth
    sinh = 2 * growth - cosh
    excess, heat = 1.0, 0.0  # from the tip, where none flows, to the base
    for along, by_heat, by_excess in zip(cosh, sinh / endless, sinh * endless, strict=True):
        excess, heat = excess * along + heat * by_heat, heat * along + excess * by_excess
    return 1 / excess


def _wetted(well: Mapping[str, Any], axes: int) -> tuple[Array, Array, Any]:
    """The immersed length as uniform pieces, tip first: their diameters and lengths, on an axis
    before so many `axes`. Then its mean diameter."""
    root, tip, length = well["root_dia"], well["tip_dia"], well["length"]
    immersion, step = length - well.get("shielded_length", 0.0), well.get("step_length", 0.0)
    slender = np.where(step > 0, np.minimum(step, immersion), immersion)
    growth = np.where(step > 0, 0.0, (root - tip) * immersion / length)
    cuts = _CUTS.reshape(-1, *[1] * axes)
    diameters, lengths = (
        tip + growth * ((cuts[1:] + cuts[:-1]) / 2),
        slender * np.diff(cuts, axis=0),
    )
    if np.any(step > 0):
        diameters, lengths = _and_one(diameters, root), _and_one(lengths, immersion - slender)
    return diameters, lengths, root + (tip + growth / 2 - root) * slender / immersion


def _and_one(pieces: Array, last: Any) -> Array:
    return np.array(np.broadcast_arrays(*pieces, last))


def conduction_error(well: Mapping[str, Any], thermal: Sequence[Any]) -> Any:
    """For fields as arrays, and the three figures of `library.thermal.Thermal`."""
    metal, *fluid = thermal
    liquid = well["density"] > DENSEST_GAS
    conductivity, capacity, viscosity = (
        np.where(known > 0, known, np.where(liquid, of_liquid, of_gas))
        for known, of_liquid, of_gas in zip(
            (*fluid, well.get("viscosity", 0.0)), LIQUID, GAS, strict=True
        )
    )
    axes = max(getattr(value, "ndim", 0) for value in (*well.values(), *thermal))
    with np.errstate(all="ignore"):
        diameters, lengths, mean = _wetted(well, axes)
        flow = well["velocity"], well["density"], viscosity
        film = film_coefficient(mean, *flow, conductivity, capacity)
        return fin_error(diameters, lengths, well["bore"], film, np.where(metal > 0, metal, METAL))


def conduction_errors(cases: Sequence[Case], inputs: Mapping[str, Any]) -> Array:
    """For resolved cases and their `arrays.columns`. It means nothing for a case in error."""
    thermal = np.reshape([thermal_properties(case) for case in cases], (-1, 3))
    return conduction_error(inputs, list(thermal.T))
