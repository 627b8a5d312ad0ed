"""What a program calls in place of some NumPy functions. Each gives the smallest shape it can."""

from typing import Any

import numpy as np

FEW = 2000
"""Wells, below which the number of calls matters more than the work in each."""
_RARE = 0.03  # a branch that is taken this seldom is well predicted


def _alike(condition: Any, first: Any, second: Any) -> bool:
    return bool(
        first.dtype == second.dtype and {first.shape, second.shape} <= {(), condition.shape}
    )


def select(condition: Any, if_true: Any, if_false: Any) -> Any:
    """`np.where`. A long column of unrelated wells is chosen by masking bits, since a branch that
    cannot be predicted costs twice as much."""
    if not condition.ndim:
        return if_true if condition else if_false
    chosen = np.count_nonzero(condition)
    if chosen in (0, condition.size):
        return if_true if chosen else if_false
    if condition.ndim > 1 or condition.size < FEW or not _alike(condition, if_true, if_false):
        return np.where(condition, if_true, if_false)
    if min(chosen, condition.size - chosen) < _RARE * condition.size:
        if 2 * chosen > condition.size:
            condition, if_true, if_false = ~condition, if_false, if_true
        found = np.full(condition.shape, if_false)
        np.copyto(found, if_true, where=condition)
        return found
    bits = f"i{if_true.itemsize}"
    difference = if_true.view(bits) ^ if_false.view(bits)
    if not difference.ndim:
        masked = condition.astype(bits)
        masked *= difference
    else:
        masked = difference
        masked &= np.negative(condition.view(np.int8))
    masked ^= if_false.view(bits)
    return masked.view(if_true.dtype)


def both(first: Any, second: Any) -> Any:
    """`np.logical_and`, which is ten times as slow with one scalar as with two arrays."""
    if first.ndim and second.ndim:
        return np.logical_and(first, second)
    scalar, other = (second, first) if first.ndim else (first, second)
    return other if scalar else scalar


def either(first: Any, second: Any) -> Any:
    if first.ndim and second.ndim:
        return np.logical_or(first, second)
    scalar, other = (second, first) if first.ndim else (first, second)
    return scalar if scalar else other


def spread(values: Any, positions: Any) -> Any:
    """Those at these positions on the last axis, unless one stands for all."""
    if values.ndim and values.shape[-1] > 1:
        return values.take(positions, -1, mode="clip")
    return values
