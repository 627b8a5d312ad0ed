"""The figures of the check for the wells that are tried at one site."""

import numpy as np

from ..checks.arrays import Array, Figures
from ..checks.shanks import Question, Shanks
from ..checks.verdict import CRITERIA
from .candidates import SHANK_SIZES, Wells, count
from .mounted import MOUNT, WHERE_MOUNTED
from .site import Site

PASSES = ("calculable", "in_scope", "criteria_met")

_WANTED = (*PASSES, *(c.met for c in CRITERIA), "utilisation", "ratio", "suppressed", "exempt")
_NEW = Question(("ratio", "banded", "exempt"), when_new=True)
_RIGID, _ALSO_MOUNTED = Question(_WANTED), Question(_WANTED, WHERE_MOUNTED)


def _first(figure: Array) -> Array:
    return figure[0] if figure.ndim == 3 else figure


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
        self._whole = _ALSO_MOUNTED if self.mounted else _RIGID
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
        more = {}
        if self.mounted:
            mount = self.site.mount(shanks).around(fields["root_dia"])
            is_mounted = np.arange(len(factors)).reshape(factors.shape) >= len(self.multiples)
            more = dict(zip(MOUNT, mount, strict=True)) | {"is_mounted": is_mounted}
        return Shanks(fields, (_NEW, self._whole), more)

    def positions(self, wells: Wells) -> Array:
        """A number for each shank and weld."""
        return 2 * wells["shank"] + wells["machined"].astype(int)

    def when_new(self, wells: Wells) -> Figures:
        """`ratio`, `banded` and `exempt`, in the first trial."""
        return self._shanks.answer(_NEW, self.positions(wells), self.site.placed(wells), _first)

    def check(self, wells: Wells) -> Figures:
        return self._shanks.answer(self._whole, self.positions(wells), self.site.placed(wells))
