"""The quick array check against the steps run one by one, and against a plain loop."""

import itertools

import numpy as np
import pytest

from benchmarks import engine, plain_loop
from tests.support import random_wells
from twxl.checks.arrays import check_arrays, columns, evaluate
from twxl.checks.kernels import select
from twxl.checks.verdict import PER_STATE, STEPS

WHOLE = [key for key in STEPS if key not in PER_STATE]


@pytest.mark.parametrize("copies", [1, 20], ids=["few", "enough to work in place"])
def test_every_figure_is_that_of_the_steps(copies):
    wells = {n: np.tile(v, copies) for n, v in columns(random_wells(150, seed=1)).items()}
    quick, steps = check_arrays(wells, WHOLE), evaluate(wells)
    sound = steps["verdict"] != "ERROR"
    for key in WHOLE:
        expected = np.broadcast_to(steps[key], len(sound))[sound]
        if expected.dtype.kind == "f":
            np.testing.assert_allclose(quick[key][sound], expected, rtol=1e-9, err_msg=key)
        else:
            assert (quick[key][sound] == expected).all(), key
    assert (quick["verdict"] == steps["verdict"]).all()


@pytest.mark.parametrize("corrosion", [0.0, 0.001])
def test_the_verdicts_are_those_of_a_plain_loop(corrosion):
    wells = engine.wells(3000) | ({"corrosion": np.full(3000, corrosion)} if corrosion else {})
    verdicts, uses = zip(*map(plain_loop.check, engine.rows(wells, 3000)), strict=True)
    found = check_arrays(wells, ["verdict", "utilisation"])
    assert found["verdict"].tolist() == list(verdicts) and {"PASS", "FAIL"} <= set(verdicts)
    np.testing.assert_allclose(found["utilisation"], uses, rtol=1e-9)


@pytest.mark.parametrize(
    ("name", "bad"),
    [("mounting", "flange"), ("mounting", "fused"), ("mounting", ""), ("material_class", "é"),
     ("velocity", np.nan), ("velocity", -1.0), ("length", 50.0)],
)  # fmt: skip
def test_one_bad_value_among_many_is_an_error_of_that_well_alone(name, bad):
    wells = engine.wells(3000)
    wells[name][1234] = bad
    verdicts = check_arrays(wells, ["verdict"])["verdict"]
    assert np.flatnonzero(verdicts == "ERROR").tolist() == [1234]


@pytest.mark.parametrize("share", [0.0, 0.01, 0.5, 0.99, 1.0])
@pytest.mark.parametrize(
    "shapes", list(itertools.product([(), (3000,), (2, 3000)], repeat=2)), ids=str
)
def test_a_choice_is_that_of_numpy_however_lopsided(share, shapes):
    rng = np.random.default_rng(0)
    given = rng.random(3000) < share, *(np.array(rng.random(shape)) for shape in shapes)
    expected = np.where(*given)
    assert (select(*given) == expected).all() and (np.where(*given) == expected).all()
