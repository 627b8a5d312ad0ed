"""The whole check on NumPy arrays: any number of wells in one pass.

`evaluate` runs the steps one by one and keeps them all. `outcomes` and `check_arrays` run the same
steps as a `Program`, which is several times as quick and keeps only what is wanted.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..beam import step_frequency_factor
from ..fields import BEAM_FIELDS, FIELDS
from ..standard.dimensions import STATES
from .given import INPUTS, WORDS, Form, form_of, given_inputs, require
from .program import Program
from .step import Step, needed_for
from .tape import Tape, Term
from .verdict import PER_STATE, STEPS

Array = NDArray[Any]
Figures = dict[str, Any]
"""By key. The last axis runs over the wells; a per-state figure has the states on a first axis.

A figure that is the same for every well may be a scalar. When no well has an allowance there is
one state, not three.
"""

_CHUNK = 65_536  # wells per pass: small enough for the working arrays to stay in the cache


@cache
def _plan(wanted: tuple[str, ...], known: tuple[str, ...] = ()) -> list[Step]:
    return needed_for((step for step in STEPS.values() if step.key not in known), wanted)


def run(steps: Iterable[Step], figures: Figures) -> Figures:
    """Add the value of each step to `figures`."""

    def by_state(key: str) -> list[Any]:
        value, states = figures[key], len(figures["state"])
        return list(value) if key in PER_STATE and np.ndim(value) == 2 else [value] * states

    with np.errstate(all="ignore"):
        for step in steps:
            if step.only and not np.any(figures[step.only]):
                figures[step.key] = np.float64(0.0)
            else:
                figures[step.key] = step.run(by_state if step.over_states else figures.__getitem__)
    return figures


def _inputs(wells: Mapping[str, Any]) -> Figures:
    """The inputs as NumPy values, with blanks filled in, and whether each well's can be used."""
    require(wells)
    usable = given_inputs(wells)[1]
    figures: Figures = {
        name: np.asarray(wells.get(name, field.blank), float if field.numeric else str)[()]
        for name, field in INPUTS.items()
    }
    count = np.broadcast_shapes((1,), *(np.shape(value) for value in figures.values()))
    for name in ("length", "root_dia", "tip_dia", "tip_thickness"):
        figures[name] = np.broadcast_to(figures[name], count)
    figures["inputs_ok"] = np.broadcast_to(usable, count)
    return figures


_BEAM = "other_tip", "inputs_ok", "root", "tip", "bore", "span", "step_span", "thickness"


def _beam_factors(other_tip: Any, inputs_ok: Any, *dimensions: Any) -> Any:
    """H_f of the step shanks that table 6-5.3-1 does not cover, and zero for the others."""
    if not np.any(other_tip):
        return np.float64(0.0)
    wanted, *arrays = np.broadcast_arrays(other_tip & inputs_ok, *dimensions)
    root, tip, bore, span, step, thickness = shape = np.array(arrays)
    sound = (np.minimum(root, tip) > bore) & (np.maximum(step, thickness) < span)
    wanted = wanted & sound & (thickness > 0)
    factors = np.zeros(wanted.shape)
    distinct, position = np.unique(shape[:, wanted], axis=1, return_inverse=True)
    if distinct.size:
        factors[wanted] = step_frequency_factor(*distinct)[position.ravel()]
    return factors


def evaluate(wells: Mapping[str, Any], wanted: Sequence[str] = tuple(STEPS)) -> Figures:
    """Run the steps that the `wanted` keys need, on fields given as SI arrays or scalars."""
    figures = run(_plan(("allowance",)), _inputs(wells) | {"state": STATES[:1]})
    states = STATES if np.any(figures["allowance"] > 0) else STATES[:1]
    figures["state"] = np.array(states)[:, np.newaxis]
    run(_plan(_BEAM), figures)
    factors = np.zeros((len(STATES), len(figures["length"])))
    factors[: len(states)] = _beam_factors(*(figures[key] for key in _BEAM))
    figures.update(zip(BEAM_FIELDS, factors, strict=True))
    return run(_plan(tuple(wanted), _BEAM), figures)


def record(
    tape: Tape, form: Form, wanted: tuple[str, ...], revision: Step | None = None
) -> dict[tuple[str, int], Any]:
    """The `wanted` terms, by key and state. A `revision` is run after the step of its own key."""
    inputs = dict(form.fixed) | {name: tape.input(name) for name in form.varying}
    by_state: list[Figures] = [inputs | {"state": state} for state in STATES[: form.states]]
    for step in _plan(wanted + _BEAM):
        for figures in by_state if step.key in PER_STATE else by_state[:1]:
            value: Any
            if step.only and not isinstance(figures[step.only], Term) and not figures[step.only]:
                value = 0.0
            elif step.key == "hf_beam":
                value = tape.call(_beam_factors, *(figures[key] for key in _BEAM))
            elif step.over_states:
                value = step.run(lambda key: [state[key] for state in by_state])
            else:
                value = step.run(figures.__getitem__)
            if revision and revision.key == step.key:
                value = revision.run((figures | {step.key: value}).__getitem__)
            for state in [figures] if step.key in PER_STATE else by_state:
                state[step.key] = value
    return {
        (key, state): tape.code(by_state[state][key])
        for key in wanted
        for state in range(form.states if key in PER_STATE else 1)
    }


def by_key(found: Mapping[tuple[str, int], Any]) -> Figures:
    """What a program found, with a list for each figure that differs by state."""
    figures: Figures = {}
    for (key, _), value in found.items():
        figures[key] = [*figures.get(key, ()), value] if key in PER_STATE else value
    return figures


@lru_cache(maxsize=256)
def _program(form: Form, wanted: tuple[str, ...]) -> Program:
    tape = Tape(WORDS)
    return Program(tape, record(tape, form, wanted))


def _run_program(wells: Mapping[str, Any], wanted: Sequence[str]) -> tuple[Figures, Array]:
    """A figure that is a word comes as its position among the words that are returned too."""
    form, arrays = form_of(wells)
    program = _program(form, tuple(wanted))
    return by_key(program(arrays)), program.words


def _is_worded(key: str) -> bool:
    return (STEPS.get(key) or INPUTS[key]).kind in ("text", "choice")


def outcomes(wells: Mapping[str, Any], wanted: Sequence[str]) -> Figures:
    """The `wanted` numbers and flags, for fields of any shapes that broadcast together.

    Each comes in the smallest shape that holds it; one that differs by state, as a list of those.
    """
    return _run_program(wells, wanted)[0]


def take(figures: Mapping[str, Any], wells: Any) -> Figures:
    """The figures of some of the wells, chosen by a slice, a mask or positions."""
    return {
        key: value if key == "state" or not np.ndim(value) else np.asarray(value)[..., wells]
        for key, value in figures.items()
    }


def _count(wells: Mapping[str, Any]) -> int:
    return max((len(value) for value in wells.values() if np.ndim(value)), default=1)


def chunks(wells: Mapping[str, Any], size: int) -> Iterator[Figures]:
    """The wells, `size` at a time. There is always one chunk, even of no wells."""
    starts = range(0, max(_count(wells), 1), size)
    return (take(wells, slice(start, start + size)) for start in starts)


def check_arrays(wells: Mapping[str, Any], wanted: Sequence[str]) -> dict[str, Array]:
    """One array for each wanted key (see `verdict.STEPS`), with a value for each well.

    Fields are SI arrays or scalars; an absent optional number is zero. A NaN, an implausible
    number or an unknown word gives the verdict ERROR. Nothing is looked up.
    """
    for name in wells.keys() - FIELDS.keys():
        raise KeyError(f"{name} is not a field")
    count = _count(wells)
    found: dict[str, Array] = {}
    for number, some in enumerate(chunks(wells, _CHUNK)):
        figures, words = _run_program(some, wanted)
        for key, values in figures.items():
            if key not in found:
                found[key] = np.empty(count, np.asarray(words if _is_worded(key) else values).dtype)
            part = found[key][number * _CHUNK : (number + 1) * _CHUNK]
            if _is_worded(key):  # text is bulky, so it is written once
                words.take(np.broadcast_to(values, part.shape), out=part, mode="clip")
            else:
                part[:] = values
    return found


def columns(rows: Sequence[Mapping[str, Any]]) -> dict[str, Array]:
    """Rows of SI fields as the arrays that `evaluate` takes."""
    given = set().union(*rows)
    return {
        name: np.array([row.get(name, blank) for row in rows], float if field.numeric else str)
        for name, field in INPUTS.items()
        if field.required or name in given
        for blank in [np.nan if field.required and field.numeric else field.blank]
    }
