"""The operations that let one equation serve floats, NumPy arrays and symbolic cells.

Both branches of a `where` are evaluated, so the operations that can be undefined in the branch
not taken (`divide`, `power`, `log10`) give an infinity or NaN and never raise.
"""

import math
from collections.abc import Callable
from functools import reduce, wraps
from typing import Any, TypeAlias

import numpy as np

Value: TypeAlias = Any
"""A float, a flag or a word; a NumPy array of those; or a `Symbol`."""

ROUNDING = 1e-9
"""A dimension typed exactly at a limit must meet it, whatever unit it was converted from."""


class Symbol:
    """A value that records the operations done on it in place of doing them."""

    def apply(self, operation: str, *arguments: Value) -> Value:
        raise NotImplementedError


def _operation(numeric: Callable[..., Value]) -> Callable[..., Value]:
    @wraps(numeric)
    def dispatch(*arguments: Value) -> Value:
        for argument in arguments:
            if isinstance(argument, Symbol):
                return argument.apply(numeric.__name__, *arguments)
        return numeric(*arguments)

    return dispatch


def _quietly(function: Callable[..., Value], *arguments: Value) -> Value:
    with np.errstate(all="ignore"):
        result = function(*arguments)
    return result if isinstance(result, np.ndarray) else result.item()


@_operation
def where(condition: Value, if_true: Value, if_false: Value) -> Value:
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_true, if_false)
    return if_true if condition else if_false


@_operation
def all_of(*conditions: Value) -> Value:
    return reduce(lambda a, b: a & b, conditions)


@_operation
def any_of(*conditions: Value) -> Value:
    return reduce(lambda a, b: a | b, conditions)


@_operation
def negate(condition: Value) -> Value:
    return condition ^ True


@_operation
def equal(word: Value, other: str) -> Value:
    return word == other


@_operation
def at_least(value: Value, limit: Value) -> Value:
    return value >= limit - ROUNDING * abs(limit)


@_operation
def at_most(value: Value, limit: Value) -> Value:
    return value <= limit + ROUNDING * abs(limit)


@_operation
def finite(value: Value) -> Value:
    return abs(value) < math.inf


@_operation
def minimum(*values: Value) -> Value:
    return reduce(lambda a, b: _quietly(np.minimum, a, b), values)


@_operation
def maximum(*values: Value) -> Value:
    return reduce(lambda a, b: _quietly(np.maximum, a, b), values)


@_operation
def divide(numerator: Value, denominator: Value) -> Value:
    return _quietly(np.divide, numerator, denominator)


@_operation
def power(base: Value, exponent: Value) -> Value:
    return _quietly(np.power, base, exponent)


@_operation
def sqrt(value: Value) -> Value:
    return _quietly(np.sqrt, value)


@_operation
def log10(value: Value) -> Value:
    return _quietly(np.log10, value)


@_operation
def whole(function: Callable[..., Value], *arguments: Value) -> Value:
    """Any function of arrays, as one operation. No cell can hold it: it is for the beam model."""
    return function(*arguments)
