"""Many wells at once, as a table of columns."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..checks.arrays import Array
from .designs import WELL_SIZES

Wells = dict[str, Array]
"""By column: `WELL_SIZES`; `saved`, by which the stand-off is shorter; and `machined`, for the
better weld. A search adds its findings as further columns."""
SHANK_SIZES = tuple(name for name in WELL_SIZES if name != "length")
Shank = dict[str, float]
"""By `SHANK_SIZES`."""

_COLUMNS = (*WELL_SIZES, "saved", "machined")


def table(wells: Iterable[Mapping[str, float]]) -> Wells:
    """What a well does not give is zero."""
    rows = [[well.get(name, 0.0) for name in _COLUMNS] for well in wells]
    return dict(zip(_COLUMNS, np.reshape(rows, (-1, len(_COLUMNS))).T, strict=True))


def count(wells: Wells) -> int:
    return len(wells["length"])


def take(wells: Wells, chosen: Any) -> Wells:
    """By a mask, a slice or positions."""
    if isinstance(chosen, np.ndarray) and chosen.dtype == bool:
        chosen = chosen.nonzero()[0]
        if len(chosen) == count(wells):
            return dict(wells)
    return {name: column[chosen] for name, column in wells.items()}


def join(parts: Sequence[Wells]) -> Wells:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def each_with(wells: Wells, name: str, values: Sequence[float] | Array) -> Wells:
    """Every well with every one of the values."""
    column = np.empty((count(wells), len(values)))
    column[:] = values
    if len(values) != 1:
        wells = {key: others.repeat(len(values)) for key, others in wells.items() if key != name}
    return wells | {name: column.ravel()}


def by_well(figure: Any, wells: Wells, over_rows: np.ufunc) -> Array:
    """One value for each well, of a figure in the smallest shape that holds it."""
    while figure.ndim > 1:
        figure = over_rows.reduce(figure) if len(figure) > 1 else figure[0]
    return figure if figure.shape == wells["length"].shape else np.full(count(wells), figure)
