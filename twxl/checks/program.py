"""The part of a tape that some figures rest on, as one flat list of NumPy calls, for speed.

>>> from ..standard.pressure import pressure_rating
>>> tape = Tape()
>>> rating = pressure_rating(tape.input("shank"), tape.input("tip"), flange=0.0)
>>> program = Program(tape, {"rating": rating})
>>> len(program.calls), program({"shank": np.array([3.0, 9.0]), "tip": np.array(5.0)})
(1, {'rating': array([3., 5.])})
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..standard.ops import Value
from .kernels import FEW, select
from .tape import Function, Tape, Term

_ARITHMETIC: frozenset[Function] = frozenset(
    {np.add, np.subtract, np.multiply, np.divide, np.minimum, np.maximum, np.power}
    | {np.square, np.sqrt, np.log, np.exp, np.negative, np.abs}
)
_LINE = 64  # of the processor's cache, in bytes


def _aligned(rows: int, length: int) -> Any:
    """Rows of floats that each start a line of the cache. NumPy's own arrays may not."""
    width = -(-8 * length // _LINE) * _LINE
    block = np.empty(rows * width + _LINE, np.uint8)
    start = -block.ctypes.data % _LINE
    return block[start : start + rows * width].view(float).reshape(rows, -1)[:, :length]


class Program:
    """The calls that some terms need. Each result is let go after its last use, so that the
    working arrays stay in the processor's cache.

    With `only_late`, a term that is not late is not worked out: it is an input, under itself.
    """

    def __init__(self, tape: Tape, wanted: Mapping[Any, Value], only_late: bool = False) -> None:
        self.words = np.array(tape.words)
        self.start: list[Any] = []
        """The slots before the first call: constants, and None where a term will go."""
        self.inputs: dict[str | Term, int] = {}
        self.calls: list[tuple[Function, list[int], int]] = []
        slots: dict[Term, int] = {}
        free: list[int] = []

        def slot(value: Value) -> int:
            if not isinstance(value, Term):
                self.start.append(np.asarray(value, float if type(value) is int else None))
                return len(self.start) - 1
            if value not in slots and not free:
                free.append(len(self.start))
                self.start.append(None)
            if value not in slots:
                slots[value] = free.pop()
            return slots[value]

        # Backwards, a term takes its slot at its last use, and gives it up where it is made.
        self.outputs = {key: slot(value) for key, value in wanted.items()}
        for term in reversed(tape.terms.values()):
            if term in slots and only_late and not term.late:
                self.inputs[term] = slots[term]
            elif term in slots and term.function:
                free.append(slots[term])
                self.calls.append((term.function, list(map(slot, term.arguments)), slots[term]))
            elif term in slots:
                self.inputs[term.arguments[0]] = slots[term]
        self.calls.reverse()

    def __call__(self, inputs: Mapping[Any, Any]) -> dict[Any, Any]:
        """`inputs` are NumPy values."""
        values = self.start.copy()
        for name, slot in self.inputs.items():
            values[slot] = inputs[name]
        shapes = {values[slot].shape for slot in self.inputs.values()} - {()}
        with np.errstate(all="ignore"):
            if len(shapes) == 1 and len(shape := shapes.pop()) == 1 and shape[0] >= FEW:
                self._run_in_place(values, shape[0])
            else:
                self._run(values)
        return {key: values[slot] for key, slot in self.outputs.items()}

    def _run(self, values: list[Any]) -> None:
        for function, arguments, slot in self.calls:
            if len(arguments) == 2:  # most are, and this spares a third of a short call's time
                first, second = arguments
                values[slot] = function(values[first], values[second])
            elif len(arguments) == 1:
                values[slot] = function(values[arguments[0]])
            else:
                values[slot] = function(*[values[n] for n in arguments])

    def _run_in_place(self, values: list[Any], length: int) -> None:
        """Each slot has one array, and most calls write over an argument that is done with."""
        slots = [slot for slot, constant in enumerate(self.start) if constant is None]
        arrays = dict(zip(slots, _aligned(len(slots), length), strict=True))
        for function, arguments, slot in self.calls:
            taken = [values[n] for n in arguments]
            if function not in _ARITHMETIC:
                found = values[slot] = function(*taken)
                if function is select and (found is taken[1] or found is taken[2]):
                    values[slot] = found.copy()  # or it would change with the slot that it is from
            elif taken[0].ndim or taken[-1].ndim:
                values[slot] = function(*taken, out=arrays[slot])
            else:
                values[slot] = function(*taken)
