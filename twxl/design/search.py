"""The one search under sizing and redesign: the whole check of every allowed well, in every case.

Nothing is sampled and nothing is taken to be monotonic. A well is set aside early only if its
frequency ratio, when new, is one that no rule of the standard allows: on the standard's support
or, where only wells that pass as mounted are wanted, on its real one.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from ..checks.arrays import Array, Figures
from ..checks.verdict import CRITERIA
from ..standard.resonance import BAND_HIGH, BAND_LOW, UPPER_LIMIT
from .bench import PASSES, Bench
from .candidates import Wells, by_well, count, each_with, take
from .conduction import conduction_error
from .site import Site
from .stock import SAME

_CRITERIA = {f"{c.label.lower()} ({c.ref.split(', ')[1]})": c.met for c in CRITERIA}
_SCOPE = "the standard's scope"


class _Trials:
    """The check of some wells at several multiples of the velocity, and as they are mounted."""

    def __init__(self, bench: Bench, wells: Wells, figures: Figures) -> None:
        self.wells, self.bench = wells, bench
        self._figures = figures
        figures["passes"] = reduce(np.logical_and, (figures[key] for key in PASSES))
        figures["live"] = np.logical_not(figures["exempt"])

    def _at(self, figure: Any, multiple: float) -> Any:
        return figure[self.bench.multiples.index(multiple)] if figure.ndim == 3 else figure

    def always(self, key: str, multiple: float = 1.0) -> Array:
        return by_well(self._at(self._figures[key], multiple), self.wells, np.logical_and)

    def held(self) -> Array:
        """Whether a well that passes still does at `fnc_mounted`."""
        if not self.bench.mounted:
            return np.ones(count(self.wells), bool)
        met = reduce(np.logical_and, (self._figures[c.met] for c in CRITERIA if c.waivable))
        return by_well(self.bench.as_mounted(met), self.wells, np.logical_and)

    def utilisation(self) -> Array:
        return by_well(self._at(self._figures["utilisation"], 1.0), self.wells, np.maximum)

    def ratio(self, multiple: float = 1.0, waived: bool = False) -> Array:
        """The highest of any state and case; `waived` leaves out the cases that are exempt."""
        ratio = reduce(np.maximum, self._figures["ratio"])
        ratio = ratio * self._figures["live"] if waived else ratio
        return by_well(self._at(ratio, multiple), self.wells, np.maximum)

    def has_margin(self, margin: float) -> Array:
        """As the result `margin` has it: in utilisation, and in velocity before the band."""
        figures = self._figures
        spare = self.always("passes", 1 + margin) & (self.utilisation() <= 1 - margin)
        for ratio, suppressed in zip(figures["ratio"], figures["suppressed"], strict=True):
            reached = (ratio >= BAND_LOW) & np.logical_not(suppressed) & figures["live"]
            was_clear = ~self._at(reached, 1.0) & (self._at(ratio, 1.0) <= BAND_HIGH)
            enters_band = self._at(reached, 1 + margin) & was_clear
            spare &= ~by_well(enters_band, self.wells, np.logical_or)
        return spare


class Search:
    """Tries wells at one site, and remembers what stood in the way of those that did not pass."""

    def __init__(self, site: Site, bench: Bench | None = None, only_held: bool = False) -> None:
        """Searches that pass wells between them must have one `bench`.

        With `only_held`, wells that would fail as mounted may be left out, which is quicker.
        """
        self.site, self.bench, self.only_held = site, bench or Bench(site), only_held
        self.tried = 0
        self._misses: list[tuple[Array, dict[str, Array]]] = []

    def cut(self, shanks: Wells, lengths: Array) -> Wells:
        """Each shank that fits, at each length."""
        fitting = self.bench.numbered(take(shanks, self.site.fits(shanks)))
        return each_with(fitting, "length", lengths)

    def screen(self, wells: Wells, saved: Sequence[float], below: float = UPPER_LIMIT) -> Wells:
        """Those that fit, on one of these stand-offs, and whose ratio may be `below` a limit.

        The frequency depends on neither the stand-off nor the weld, so those may vary afterwards.
        """
        site = self.site
        placed = site.in_the_flow(wells | {"saved": np.array(saved)[:, np.newaxis]})
        wells = self.bench.numbered(take(wells, site.fits(wells) & placed.any(axis=0)))
        self.tried += count(wells)
        return take(wells, ~self.bench.hopeless(wells, below)) if count(wells) else wells

    def on(self, screened: Wells, saved: Sequence[float], deeper_than: float = 0.0) -> Wells:
        """Those that pass on each of these stand-offs, with `grade`'s columns."""
        wells = each_with(screened, "saved", saved)
        deeper = self.site.immersions(wells) > deeper_than + SAME
        return self.grade(take(wells, deeper & self.site.in_the_flow(wells)))

    def among(self, wells: Wells, saved: Sequence[float] = (0.0,)) -> Wells:
        """Those that are allowed and pass."""
        return self.on(self.screen(wells, saved), saved)

    def grade(self, wells: Wells) -> Wells:
        """Those that pass the check and the project's rules, whether or not they fit.

        They gain the columns `use`, `ratio`, `ample` (with the margin) and `held` (as mounted).
        """
        site, rules, wells = self.site, self.site.rules, self.bench.numbered(wells)
        wells, figures = self.bench.check(wells, self.only_held) if count(wells) else (wells, {})
        if not count(wells):
            numbers, flags = np.zeros(0), np.zeros(0, bool)
            wells = wells | {"use": numbers, "ratio": numbers, "ample": flags, "held": flags}
            return self.with_errors(wells) if rules.max_conduction_error else wells
        factor, least = rules.velocity_factor or 1.0, rules.margin
        checked = _Trials(self.bench, wells, figures)
        met = {_SCOPE: checked.always("calculable") & checked.always("in_scope")}
        met |= {name: checked.always(key) for name, key in _CRITERIA.items()}
        if factor != 1:
            met["the project's factor on velocity"] = checked.always("passes", factor)
        if rules.ratio_limit:
            met["the project's ratio limit"] = checked.ratio(factor, True) < rules.ratio_limit
        if least:
            met["the project's margin"] = checked.has_margin(least)
        found = {"use": checked.utilisation(), "ratio": checked.ratio(), "held": checked.held()}
        wells = self._keep(wells | found | {"ample": checked.has_margin(site.margin)}, met)
        if rules.max_conduction_error:
            wells = self.with_errors(wells)
            low = wells["error"] <= rules.max_conduction_error
            wells = self._keep(wells, {"the project's limit on the measuring error": low})
        if rules.mounting_counts:
            wells = self._keep(wells, {"the frequency as mounted": wells["held"]})
        return wells

    def _keep(self, wells: Wells, met: dict[str, Any]) -> Wells:
        if count(wells):
            self._misses.append((wells["use"], met))
        return take(wells, reduce(np.logical_and, met.values()))

    def with_errors(self, wells: Wells) -> Wells:
        """With the column `error`: the measuring error of the worst case."""
        if "error" in wells or not count(wells):
            return {"error": np.zeros(0)} | wells
        errors = conduction_error(self.site.as_drawn(wells), self.site.thermal)
        return wells | {"error": by_well(errors, wells, np.maximum)}

    def held(self, wells: Wells) -> Array:
        """The column `held` afresh, for graded wells that have been changed."""
        return (
            _Trials(self.bench, *self.bench.check(wells)).held() if count(wells) else wells["held"]
        )

    def binding(self) -> list[str]:
        """What the nearest miss fails: the well that got furthest, at the least utilisation."""
        nearest: tuple[tuple[bool, bool, int, float], list[str]] | None = None
        for use, met in self._misses:
            failed = np.sum([~passes for passes in met.values()], axis=0)
            outside = ~met.get(_SCOPE, np.ones(len(use), bool))
            at = np.lexsort((use, failed, outside, failed == 0))[0]
            rank = _SCOPE in met, bool(outside[at]), int(failed[at]), float(use[at])
            if failed[at] and (nearest is None or rank < nearest[0]):
                nearest = rank, [name for name, passes in met.items() if not passes[at]]
        if nearest is None:
            return [next(iter(_CRITERIA))]
        return [_SCOPE] if _SCOPE in nearest[1] else nearest[1]
