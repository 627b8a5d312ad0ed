"""The fields of some wells as a program takes them: arrays, with words as codes, and plausible."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..fields import FIELDS, plausible
from ..standard.dimensions import STATES
from .verdict import STEPS

_TAKEN = {key for step in STEPS.values() for key in step.needs}
INPUTS = {name: field for name, field in FIELDS.items() if name in _TAKEN}
"""The fields that the equations take."""

WORDS = list(dict.fromkeys(["?", "", *(word for f in INPUTS.values() for word in f.choices)]))
_CODES = {
    name: {
        word: np.int8(WORDS.index(word))
        for word in (field.choices if field.required else (*field.choices, field.blank))
    }
    for name, field in INPUTS.items()
    if not field.numeric
}
_BLANKS = {name: field.blank for name, field in INPUTS.items()}
_REQUIRED = {name for name, field in INPUTS.items() if field.required}
_MANY = 1000


def _guessed(words: NDArray[Any], choices: Mapping[str, Any]) -> NDArray[Any] | None:
    """The codes by each word's first letter, if they prove right: comparing text is slow."""
    by_letter = np.zeros(128, np.int8)
    for word, code in reversed(list(choices.items())):
        by_letter[ord(word[:1] or "\0")] = code
    letters = np.ascontiguousarray(words).view(np.uint32).reshape(words.size, -1)
    codes = by_letter.take(letters[:, 0], mode="clip")
    fitting = [word if len(word) <= letters.shape[1] else "" for word in WORDS]
    spelt = np.array(fitting, words.dtype).view(np.uint32).reshape(len(WORDS), -1)
    return codes.reshape(words.shape) if (spelt.take(codes, axis=0) == letters).all() else None


def _coded(given: Any, choices: Mapping[str, Any]) -> Any:
    """The position of each word in `WORDS`: zero for one that is not among the choices."""
    if isinstance(given, str):
        return choices.get(given, np.int8(0))
    words = np.asarray(given, str)
    if words.size > _MANY and (codes := _guessed(words, choices)) is not None:
        return codes
    codes = np.zeros(words.shape, np.int8)
    for word, code in choices.items():
        codes += (words == word) * code
    return codes


def given_inputs(wells: Mapping[str, Any]) -> tuple[dict[str, Any], Any]:
    """The given inputs as arrays, with words as codes, and whether each well's can be used."""
    given: dict[str, Any] = {}
    usable: Any = np.True_
    for name in filter(wells.__contains__, INPUTS):
        if (field := INPUTS[name]).numeric:
            value = given[name] = np.asarray(wells[name], float)
            # If the least and the greatest are in the range, so is every other. NaN is in none.
            if not value.ndim:
                low = high = float(value)
            else:
                low = np.minimum.reduce(value, None, initial=np.inf)
                high = np.maximum.reduce(value, None, initial=-np.inf)
            if not (field.low <= low and high <= field.high):
                valid = plausible(field, value)
                usable = usable & (valid if field.required else valid | (value == field.blank))
        else:
            codes = given[name] = _coded(wells[name], _CODES[name])
            if not (codes.all() if codes.ndim else codes):
                usable = usable & (codes > 0)
    return given, usable


def require(names: Iterable[str]) -> None:
    for name in _REQUIRED.difference(names):
        raise KeyError(f"{name} is required")


class Form(NamedTuple):
    """All that a program for some wells depends on."""

    varying: tuple[str, ...]
    fixed: tuple[tuple[str, Any], ...]
    """The other inputs, with their values."""
    states: int


def form_of(wells: Mapping[str, Any], late: Sequence[str] = ()) -> tuple[Form, dict[str, Any]]:
    """With the values of the varying inputs, but for those that will come `late`."""
    require([*wells, *late])
    given, usable = given_inputs(wells)
    fixed = {name: blank for name, blank in _BLANKS.items() if name not in late}
    arrays = {"inputs_ok": usable}
    for name, value in given.items():
        if value.ndim or (INPUTS[name].numeric and value.item() != fixed[name]):
            arrays[name] = value
            del fixed[name]
        elif not INPUTS[name].numeric:
            fixed[name] = WORDS[value]
    corrodes = any((given[n] > 0).any() for n in ("corrosion", "dia_tolerance") if n in given)
    return Form((*arrays, *late), tuple(fixed.items()), len(STATES) if corrodes else 1), arrays
