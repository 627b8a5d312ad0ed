"""The figures of the check for the wells that are tried at one site."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..checks.arrays import Array, Figures
from ..checks.kernels import spread
from ..checks.shanks import Question, Shanks
from ..checks.verdict import CRITERIA, STEPS
from ..standard.dimensions import STATES
from ..standard.resonance import UPPER_LIMIT
from .candidates import SHANK_SIZES, Wells, by_well, count, take
from .mounted import MOUNT, WHERE_MOUNTED
from .site import Site

PASSES = ("calculable", "in_scope", "criteria_met")

_WANTED = (*PASSES, *(c.met for c in CRITERIA), "utilisation", "ratio", "suppressed", "exempt")
_RATIO = ("ratio", "banded", "exempt")
_FNC = tuple(f"fnc_{number}" for number in range(len(STATES)))
_KNOWN_FNC = replace(
    STEPS["fnc"],
    equation=lambda state, *fnc: fnc[STATES.index(state)],
    takes=" ".join(["state", *_FNC]),
)

_NEW = Question(_RATIO, when_new=True)
_RIGID = Question(_WANTED)
_FREQUENCIES = Question((*_RATIO, "fnc"), WHERE_MOUNTED, ("saved",))
_THE_REST = Question(_WANTED, _KNOWN_FNC, _FNC)
"""Where the mount is known the check is run in two halves, so that wells may be dropped between."""


def _first(figure: Array) -> Array:
    return figure[0] if figure.ndim == 3 else figure


def _forbidden(figures: Figures, below: float) -> Any:
    return ((figures["ratio"][0] >= below) | figures["banded"][0]) & ~figures["exempt"]


class Bench:
    """It knows each shank by a number, and works out once what does not depend on the length.

    A figure has the trials, the rows and the wells as its axes, or the last of those that it needs.
    The trials are the `multiples` of the velocity, and then those that are `mounted`.
    """

    def __init__(self, site: Site) -> None:
        self.site, rules = site, site.rules
        factor = rules.velocity_factor or 1.0
        multiples = 1.0, factor, 1 + site.margin, 1 + (rules.margin or 0.0)
        self.multiples = list(dict.fromkeys(multiples))
        mounted = 1.0, factor if rules.mounting_counts else 1.0
        self.mounted = list(dict.fromkeys(mounted)) if site.knows_its_mount else []
        self._numbers: dict[tuple[float, ...], int] = {}
        self._shanks: Shanks

    def numbered(self, wells: Wells) -> Wells:
        """With the column `shank`, which every other method needs."""
        if "shank" in wells or not count(wells):
            return {"shank": np.zeros(0, int)} | wells
        sizes = np.array([wells[name] for name in SHANK_SIZES])
        differs = np.ones(count(wells), bool)  # from the well before
        (sizes[:, 1:] != sizes[:, :-1]).any(axis=0, out=differs[1:])
        numbers, before = self._numbers, len(self._numbers)
        shanks = zip(*sizes[:, differs].tolist(), strict=True)
        found = np.array([numbers.setdefault(shank, len(numbers)) for shank in shanks])
        if len(numbers) > before:
            self._shanks = self._settle()
        return wells | {"shank": found[differs.cumsum() - 1]}

    def _settle(self) -> Shanks:
        """Each shank with its own weld, and then machined."""
        sizes = np.array(list(self._numbers)).T.repeat(2, axis=1)
        shanks = dict(zip(SHANK_SIZES, sizes, strict=True))
        fields = self.site.of_the_shank(shanks | {"machined": np.arange(len(sizes.T)) % 2})
        factors = np.array(self.multiples + self.mounted).reshape(-1, 1, 1)
        fields |= {n: fields[n] * factors for n in ("velocity", "peak_velocity") if n in fields}
        if not self.mounted:
            return Shanks(fields, (_NEW, _RIGID), {})
        mount = self.site.mount(shanks).around(fields["root_dia"])
        is_mounted = np.arange(len(factors)).reshape(factors.shape) >= len(self.multiples)
        more = dict(zip(MOUNT, mount, strict=True)) | {"is_mounted": is_mounted}
        return Shanks(fields, (_NEW, _FREQUENCIES, _THE_REST), more)

    def positions(self, wells: Wells) -> Array:
        """A number for each shank and weld."""
        return 2 * wells["shank"] + wells["machined"].astype(int)

    def as_mounted(self, figure: Any) -> Any:
        """In the trials that are mounted."""
        return figure[len(self.multiples) :] if figure.ndim == 3 else figure

    def hopeless(self, wells: Wells, below: float) -> Array:
        """Which have a ratio, when new, that is in the band or not `below` a limit."""
        new = self._shanks.answer(_NEW, self.positions(wells), self.site.placed(wells), _first)
        return by_well(_forbidden(new, below), wells, np.logical_or)

    def check(self, wells: Wells, only_held: bool = False) -> tuple[Wells, Figures]:
        """With `only_held`, those whose ratio is hopeless as mounted are left out."""
        shanks, placed = self.positions(wells), self.site.placed(wells)
        if not self.mounted:
            return wells, self._shanks.answer(_RIGID, shanks, placed)
        found = self._shanks.answer(_FREQUENCIES, shanks, placed)
        fnc = found["fnc"]
        if only_held:
            hopeless = self.as_mounted(_forbidden(found, UPPER_LIMIT))
            kept = np.flatnonzero(~by_well(hopeless, wells, np.logical_or))
            wells, fnc = take(wells, kept), [spread(state, kept) for state in fnc]
            if not count(wells):
                return wells, {}
            shanks, placed = shanks[kept], self.site.placed(wells)
        placed |= zip(_FNC, fnc, strict=False)
        return wells, self._shanks.answer(_THE_REST, shanks, placed)
