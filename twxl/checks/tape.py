"""A record of the NumPy calls that some equations ask for.

The equations are run once on symbols, as they are for a datasheet. What is needless is left out: a
term that was worked out before, and a branch that a constant rules out. Words become integers.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial, reduce
from typing import Any

import numpy as np

from ..standard import ops
from ..standard.ops import Symbol, Value
from .kernels import both, either, select, spread

POSITIONS = "positions"

Function = Callable[..., Any]
_NEUTRAL: dict[Function, float] = {np.add: 0, np.subtract: 0, np.multiply: 1, np.divide: 1}
_COMMUTING = (np.add, np.multiply)


def _operator(function: Function, reflected: bool = False) -> Callable[["Term", Value], Value]:
    def method(self: "Term", other: Value) -> Value:
        left, right = (other, self) if reflected and function not in _COMMUTING else (self, other)
        if not isinstance(right, Term) and right == _NEUTRAL.get(function):
            return left
        if function is np.divide and not isinstance(left, Term) and left == 0:
            return 0.0  # `/` is not written where the divisor may be zero: see `ops.divide`
        return self.tape.call(function, left, right)

    return method


class Term(Symbol):
    """An input, or one call on earlier terms and constants."""

    __array_ufunc__ = None  # so that a NumPy constant leaves an operator to the term

    def __init__(self, tape: "Tape", function: Function | None, arguments: tuple[Any, ...]):
        self.tape, self.function, self.arguments = tape, function, arguments
        self.late: bool = (
            any(map(_is_late, arguments)) if function else arguments[0] in tape.late_inputs
        )
        """Whether it rests on a late input."""

    def __bool__(self) -> bool:
        raise TypeError("an equation cannot branch on a value: use `where`")

    __add__, __radd__ = _operator(np.add), _operator(np.add, True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, True)
    __lt__, __le__ = _operator(np.less), _operator(np.less_equal)
    __gt__, __ge__ = _operator(np.greater), _operator(np.greater_equal)

    def __pow__(self, exponent: float) -> Value:
        if exponent == 2:
            return self.tape.call(np.square, self)
        if exponent in (3, 4):  # a tenth of the time of a power
            return self**2 * self if exponent == 3 else (self**2) ** 2
        return self.tape.call(np.power, self, exponent)

    def __neg__(self) -> Value:
        return self.tape.call(np.negative, self)

    def __abs__(self) -> Value:
        return self.tape.call(np.abs, self)

    def apply(self, operation: str, *arguments: Value) -> Value:
        return _OPERATIONS[operation](self.tape, *arguments)


def _is_late(value: Value) -> bool:
    return isinstance(value, Term) and value.late


class Tape:
    """The terms so far, in order. No call is recorded twice.

    Late inputs change from run to run, while the early ones stay as they are. `POSITIONS` is late:
    it says which early item goes with each late one, on the last axis.
    """

    def __init__(self, words: Iterable[str] = (), late_inputs: Iterable[str] = ()) -> None:
        self.terms: dict[Any, Term] = {}
        self.words, self.late_inputs = list(words), {POSITIONS, *late_inputs}

    def input(self, name: str) -> Term:
        return self.terms.setdefault(name, Term(self, None, (name,)))

    def code(self, value: Value) -> Value:
        """The number that stands for a word. Anything else stands for itself."""
        if not isinstance(value, str):
            return value
        if value not in self.words:
            self.words.append(value)
        return np.int8(self.words.index(value))

    def spread(self, value: Value) -> Value:
        """An early term as the late ones have it. It is made where it is first needed."""
        is_early = isinstance(value, Term) and not value.late
        return self.call(spread, value, self.input(POSITIONS)) if is_early else value

    def call(self, function: Function, *arguments: Value) -> Term:
        arguments = tuple(map(self.code, arguments))
        if function is not spread and any(map(_is_late, arguments)):
            arguments = tuple(map(self.spread, arguments))
        key = function, arguments, tuple(map(type, arguments))  # True is not 1.0
        return self.terms.setdefault(key, Term(self, function, arguments))


def _where(tape: Tape, condition: Value, if_true: Value, if_false: Value) -> Value:
    if not isinstance(condition, Term):
        return if_true if condition else if_false
    if if_true is if_false or (type(if_true) is type(if_false) and if_true == if_false):
        return if_true
    return tape.call(select, condition, if_true, if_false)


def _power(tape: Tape, base: Value, exponent: Value) -> Value:
    """A varying exponent always has a positive base, so the quicker logarithm will serve."""
    if not isinstance(exponent, Term):
        return tape.call(np.power, base, exponent)
    return tape.call(np.exp, exponent * tape.call(np.log, base))


def _logic(function: Function, decisive: bool, tape: Tape, *flags: Value) -> Value:
    if any(bool(flag) is decisive for flag in flags if not isinstance(flag, Term)):
        return decisive
    return _fold(function, tape, *(flag for flag in flags if isinstance(flag, Term)))


def _fold(function: Function, tape: Tape, *values: Value) -> Value:
    return reduce(partial(tape.call, function), sorted(dict.fromkeys(values), key=_is_late))


def _plainly(function: Function) -> Function:
    return lambda tape, *arguments: tape.call(function, *arguments)


def _as_written(operation: Any) -> Function:
    return lambda _, *arguments: operation.__wrapped__(*arguments)


_OPERATIONS: dict[str, Function] = {
    "where": _where,
    "all_of": partial(_logic, both, False),
    "any_of": partial(_logic, either, True),
    "minimum": partial(_fold, np.minimum),
    "maximum": partial(_fold, np.maximum),
    "negate": _plainly(np.logical_not),
    "equal": _plainly(np.equal),
    "finite": _plainly(np.isfinite),
    "at_least": _as_written(ops.at_least),
    "at_most": _as_written(ops.at_most),
    "divide": _plainly(np.divide),
    "sqrt": _plainly(np.sqrt),
    "power": _power,
    "whole": Tape.call,
    "log10": lambda tape, value: tape.call(np.log, value) * math.log10(math.e),  # twice as quick
}
