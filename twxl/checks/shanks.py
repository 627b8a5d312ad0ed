"""The check of many wells that are cut from a few shanks, as the wells of a search are.

Most of the calculation does not depend on the length. That part is run once, for the shanks. Each
question about some wells then runs only the rest, so the figures are those of the whole check.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .arrays import Array, Figures, by_key, record
from .given import WORDS, Form, form_of, given_inputs
from .kernels import spread
from .program import Program
from .step import Step
from .tape import POSITIONS, Tape, Term

OF_A_WELL = ("length", "shielded_length")
"""The fields that a shank leaves open."""


@dataclass(frozen=True, eq=False)
class Question:
    wanted: tuple[str, ...]
    """The keys of numbers and flags."""
    revision: Step | None = None
    """Gives a step of the check another value."""
    by_well: tuple[str, ...] = ()
    """What the revision takes of each well, beyond the fields."""
    when_new: bool = False
    """The corroded states are not wanted."""


@lru_cache(maxsize=256)
def _programs(form: Form, questions: tuple[Question, ...]) -> tuple[Program, list[Program]]:
    """One for the shanks, and one for each question."""
    by_well = [name for question in questions for name in question.by_well]
    form = form._replace(varying=(*form.varying, *by_well))
    tape, programs = Tape(WORDS, {*OF_A_WELL, "inputs_ok", *by_well}), []
    for question in questions:
        terms = record(tape, form, question.wanted, question.revision)
        states = 1 if question.when_new else form.states
        wanted = {key: tape.spread(term) for key, term in terms.items() if key[1] < states}
        programs.append(Program(tape, wanted, only_late=True))
    settled = {term: term for each in programs for term in each.inputs if isinstance(term, Term)}
    return Program(tape, settled), programs


def _least(value: Any) -> Any:
    """A flag that is the same throughout as a scalar, which spares a choice for each well."""
    if value.ndim and value.dtype == bool and np.count_nonzero(value) in (0, value.size):
        return value.flat[0]
    return value


class Shanks:
    def __init__(
        self, fields: Mapping[str, Any], questions: tuple[Question, ...], more: Mapping[str, Any]
    ) -> None:
        """`fields` lack `OF_A_WELL`, and `more` are what else a revision takes. They broadcast
        together, with the shanks on the last axis."""
        form, arrays = form_of(fields, (*OF_A_WELL, *more))
        first, programs = _programs(form, questions)
        self._programs = dict(zip(questions, programs, strict=True))
        found = first(arrays | {name: np.asarray(value) for name, value in more.items()})
        self._settled = {term: _least(value) for term, value in found.items()}
        self._usable = arrays["inputs_ok"]

    def answer(
        self,
        question: Question,
        shanks: Array,
        placed: Mapping[str, Any],
        part: Callable[[Array], Array] | None = None,
    ) -> Figures:
        """As `outcomes` does, for wells of these `shanks`, by position.

        `placed` holds `OF_A_WELL` and the question's `by_well`. `part` takes what is wanted of each
        figure, before it is given to the wells.
        """
        program = self._programs[question]
        given, usable = given_inputs(placed)
        inputs: dict[Any, Any] = given | {POSITIONS: shanks}
        inputs |= {name: placed[name] for name in question.by_well if name in program.inputs}
        inputs["inputs_ok"] = usable & spread(self._usable, shanks)
        inputs = self._settled | inputs
        if part:
            inputs = {key: part(inputs[key]) for key in program.inputs}
        return by_key(program(inputs))
