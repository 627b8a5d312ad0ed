import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.integrate import solve_bvp

import twxl
from tests.design.plant import LINE, WELL
from tests.support import INCH, MM, WATER, check
from twxl.design.conduction import conduction_error, film_coefficient, fin_error
from twxl.library.thermal import thermal_properties

BTU_CONDUCTIVITY, BTU_FILM, FOOT = 1.730735, 5.678263, 0.3048


def test_the_textbook_thermometer():
    """Bird, Stewart and Lightfoot, example 10.7-1. Its wall is thin beside its diameter."""
    diameter = 1.0
    bore = diameter - 2 * 0.08 * INCH
    share = fin_error([diameter], [0.2 * FOOT], bore, 120 * BTU_FILM, 60 * BTU_CONDUCTIVITY)
    assert (500 - share * 350) / (1 - share) == approx(510.0, abs=0.05)


def solved(diameter_at, immersion, bore, film, conductivity):
    """(k A θ')' = h P θ, from θ = 1 at the base to an insulated tip."""

    def slopes(x, y):
        diameter = diameter_at(x)
        along = conductivity * np.pi / 4 * (diameter**2 - bore**2)
        return np.array([y[1] / along, film * np.pi * diameter * y[0]])

    mesh = np.linspace(0, immersion, 400)
    found = solve_bvp(slopes, lambda a, b: [a[0] - 1, b[1]], mesh, np.zeros((2, 400)), tol=1e-6)
    assert found.success
    return found.y[0, -1]


@pytest.mark.parametrize(("root", "tip"), [(25, 19), (27, 16), (38, 22), (22, 22)])
@pytest.mark.parametrize(("length", "shielded"), [(0.08, 0.0), (0.15, 0.0), (0.26, 0.16)])
def test_a_taper_agrees_with_a_numerical_solution(root, tip, length, shielded):
    well = WELL | {"root_dia": root * MM, "tip_dia": tip * MM, "length": length}
    well |= {"shielded_length": shielded, "velocity": 10.0, "density": 5.0, "viscosity": 1.8e-5}

    def diameter_at(x):
        return (root + (tip - root) * (x + shielded) / length) * MM

    immersion = length - shielded
    film = film_coefficient(diameter_at(immersion / 2), 10.0, 5.0, 1.8e-5, 0.03, 1000.0)
    expected = solved(diameter_at, immersion, well["bore"], film, 16.0)
    assert conduction_error(well, (16.0, 0.03, 1000.0)) == approx(expected, rel=0.01)


def test_a_step_agrees_with_the_closed_form_for_two_fins():
    well = WELL | {"tip_dia": 12.7 * MM, "length": 0.1, "step_length": 0.04}
    well |= {"velocity": 10.0, "density": 5.0, "viscosity": 1.8e-5}
    film = film_coefficient((0.6 * 25 + 0.4 * 12.7) * MM, 10.0, 5.0, 1.8e-5, 0.03, 1000.0)
    diameters = np.array([25, 12.7]) * MM
    area = np.pi / 4 * (diameters**2 - well["bore"] ** 2)
    m = np.sqrt(film * np.pi * diameters / (16.0 * area))
    ml, (thick, thin) = m * [0.06, 0.04], m * area
    expected = 1 / (np.cosh(ml).prod() + thin / thick * np.sinh(ml).prod())
    assert conduction_error(well, (16.0, 0.03, 1000.0)) == approx(expected)


@pytest.mark.parametrize(
    ("fluid", "bara", "celsius"),
    [
        *((gas, 2, t) for gas in ("Air", "Methane", "CO2", "Propane", "Argon") for t in (0, 200)),
        ("Hydrogen", 50, 40), ("Water", 10, 250), ("Water", 5, 20), ("n-Dodecane", 5, 40),
        ("Toluene", 10, 150), ("Propane", 20, 30), ("Methanol", 5, 20),
    ],
)  # fmt: skip
@pytest.mark.parametrize("with_viscosity", [True, False])
def test_an_unknown_fluid_never_measures_better_than_a_real_one(
    fluid, bara, celsius, with_viscosity
):
    density, viscosity, *thermal = (
        PropsSI(name, "P", bara * 1e5, "T", celsius + 273.15, fluid) for name in "DVLC"
    )
    well = WELL | {"length": 0.07, "velocity": 3.0, "density": density}
    real = conduction_error(well | {"viscosity": viscosity}, (16.0, *thermal))
    assert conduction_error(well | {"viscosity": viscosity * with_viscosity}, (16.0, 0, 0)) > real


@pytest.mark.parametrize(("fluid", "celsius"), [("Water", 60), ("Steam", 250), ("Nitrogen", 60)])
def test_a_named_fluid_has_its_own_properties(fluid, celsius):
    line = {name: LINE[name] for name in LINE.keys() - {"density", "viscosity"}}
    found = thermal_properties(check(line | WELL, fluid=fluid, temperature=celsius).source)
    state = "P", 1101325, "T", celsius + 273.15, fluid.replace("Steam", "Water")
    assert found[1:] == approx([PropsSI(name, *state) for name in "LC"], rel=0.02)


def test_metals_take_their_own_conductivity_or_a_cautious_one():
    def conductivity(material):
        return thermal_properties(check(material=material, temperature=200).source)[0]

    assert list(map(conductivity, ["316L", "304", "A105", "Monel 400"])) == [17.5, 17.5, 50, 0]
    gas = WATER | {"density": 5.0, "viscosity": 1.5e-5, "length": 0.1, "temperature": 200}
    stainless, steel, unknown = (
        check(gas, material=name).conduction_error for name in ("316", "A105", "Monel 400")
    )
    assert stainless < steel == unknown


def test_every_row_has_the_result_and_more_immersion_or_flow_lowers_it():
    gas = LINE | WELL | {"tag": None, "density": 5.0, "viscosity": 1.5e-5}
    changes = [{"velocity": 0}, {}, {"length": 0.33}, {"length": 0.33, "velocity": 6}, {"bore": 1}]
    *errors, of_bad_row = twxl.check_many([gas | c for c in changes]).column("conduction_error")
    assert 1 > errors[0] > errors[1] > errors[2] > errors[3] > 0
    assert of_bad_row is None
