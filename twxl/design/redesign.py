"""Alternatives to a failing well: sizes to order that pass every case, the best first."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain

import numpy as np

from ..case import Case
from ..checks.arrays import Array
from ..standard.resonance import BAND_LOW
from . import advice, fittings, piping
from .candidates import SHANK_SIZES, Shank, Wells, count, each_with, join, table, take
from .designs import WELL_SIZES, Design, Limits, Proposals, Remedy
from .search import Search
from .site import Site
from .stock import SAME

MOST = 5

_CONSIDERED = 12
_A_CHANGE, _A_WELD, _PER_ERROR, _PER_DEPTH = 0.15, 0.3, 5.0, 3.0


def _shanks(site: Site, own: Shank) -> list[Shank]:
    """The well's own first. A step keeps its tip, or gives way to a straight or tapered shank."""
    roots, tips = site.diameters(own["root_dia"]), site.diameters(own["tip_dia"])
    stepped = [{"root_dia": root} for root in roots[1:]] if own["step_length"] else []
    shanks = [own, *(new for s in stepped + site.tapers(roots, tips) if (new := own | s) != own)]
    thick = site.thick_tip(own["bore"], own["tip_thickness"])
    thicker = [
        shank | {"tip_thickness": thick} for shank in shanks if thick != own["tip_thickness"]
    ]
    return shanks + thicker


def _varied(ranked: Array, demerits: Array, kinds: Array, most: int) -> list[int]:
    """The best of each kind of change, then the next best, in their ranked order.

    A well is needless if a better one is as deep and as sound, with only part of its changes.
    """
    useful: list[int] = []
    while len(ranked) and len(useful) < (_CONSIDERED if most > 1 else most):
        useful.append(ranked[0])
        ranked = ranked[(demerits[ranked] < demerits[ranked[0]] - SAME).any(axis=1)]
    kind = kinds[useful].tolist()
    by_variety = sorted(range(len(useful)), key=lambda n: kind[n] in kind[:n])
    return [useful[n] for n in sorted(by_variety[:most])]


class _Redesign:
    def __init__(self, site: Site) -> None:
        self.site, self.search = site, Search(site, only_held=True)
        self.own = {name: site.values.get(name, 0.0) for name in SHANK_SIZES}

    def _screened(self, saved: Sequence[float]) -> Wells:
        site = self.site
        if listed := site.limits.standard_wells:
            wells = table(self.own | {"step_length": 0.0} | well for well in listed)
        else:
            wells = self.search.cut(table(_shanks(site, self.own)), site.lengths(saved))
        return self.search.screen(wells, saved)

    def sound_design(self) -> Design | None:
        saved = self.site.standoffs[0] or self.site.standoffs[1]
        found = self.search.on(self._screened(saved), saved)
        found = self._deepest(take(found, self._sound(found) & self._reaches(found)))
        best = self.shortlist(self.search.with_errors(found), 1)
        return advice.design_of(self.site, best, 0) if count(best) else None

    def found(self) -> Wells:
        """The costlier changes are tried where the cheaper leave something to be desired."""
        site = self.site
        own, others = site.standoffs
        wells, first = self._screened(own + others), own or others
        machined = each_with(wells, "machined", [1.0] if site.may_be_machined else [])
        same = reduce(np.logical_and, (site.own(machined, name) for name in SHANK_SIZES))
        found = self.search.on(join([wells, take(machined, same)]), first)
        if count(machined) and not self._sound(found).any():
            found = join([found, self.search.on(take(machined, ~same), first)])
        # The piping is worth changing only for more depth than a change to the well can keep.
        depth = site.immersions(found)[self._sound(found)].max(initial=0.0)
        if own and others and depth < site.immersion - SAME:
            found = join([found, self.search.on(wells, others, deeper_than=depth)])
            if count(machined) and not found["held"].any():
                found = join([found, self.search.on(machined, others)])
        if (found["held"] & self._reaches(found)).any():
            found = take(found, found["held"])
        elif self.search.only_held and site.knows_its_mount:  # the others are wanted after all
            self.search = Search(site, self.search.bench)
            return self.found()
        return self.search.with_errors(self._deepest(found))

    def _deepest(self, wells: Wells) -> Wells:
        """Less each well that keeps less depth than another with the same changes and flaws."""
        saved = np.searchsorted(sorted(chain(*self.site.standoffs)), wells["saved"])
        kinds = self.search.bench.positions(wells) * (saved.max(initial=0) + 1) + saved
        kinds = 256 * kinds + np.packbits(self.flaws(wells), axis=0)[0]
        depth, deepest = self._depth(wells), np.zeros(kinds.max(initial=0) + 1)
        np.maximum.at(deepest, kinds, depth)
        return take(wells, depth > deepest[kinds] - SAME)

    def _depth(self, wells: Wells) -> Array:
        """The immersion, as far as the well has it now."""
        return np.minimum(self.site.immersions(wells), self.site.immersion)

    @staticmethod
    def _sound(wells: Wells) -> Array:
        return wells["ample"] & wells["held"]

    def _keeps_depth(self, wells: Wells) -> Array:
        return self.site.immersions(wells) >= self.site.immersion - SAME

    def _reaches(self, wells: Wells) -> Array:
        """Which would be deep enough behind a usual nozzle, where the well's own is not given."""
        site, values = self.site, self.site.values
        needed = 0.0
        if "shielded_length" not in values:
            usual = fittings.usual_standoff(values) + values.get("pipe_wall", 0.0)
            needed = usual + site.least_immersion
        return wells["length"] >= min(needed, values["length"]) - SAME

    def moves(self, wells: Wells) -> Array:
        """A row for each kind of change but the length: the share by which it moves."""
        values = self.site.values
        sizes = [
            (wells[n] - values.get(n, 0.0)) / max(values.get(n, 0.0), SAME) for n in SHANK_SIZES
        ]
        saved = wells["saved"] / max(values.get("standoff", 0.0), SAME)
        moves = np.clip([*sizes, saved, wells["machined"] * (_A_WELD - _A_CHANGE)], -1, 1)
        return moves * (np.abs(moves) > SAME)

    def flaws(self, wells: Wells) -> Array:
        """A row for each, the gravest first."""
        site, values = self.site, self.site.values
        loses = ~self._keeps_depth(wells)
        unplaced = loses & ("shielded_length" not in values)
        unknown_thread = values["mounting"] == "threaded" and not site.room.known
        grows = wells["root_dia"] > values["root_dia"] + SAME
        return np.array(
            [
                ~self._reaches(wells),
                ~wells["held"],
                unplaced,
                ~wells["ample"],
                wells["ratio"] >= BAND_LOW,
                site.is_tight(wells) | (grows & unknown_thread),
                loses,
            ]
        )

    def cost(self, wells: Wells, moves: Array) -> Array:
        """How much a well changes, and how much worse it measures."""
        site = self.site
        immersions = site.immersions(wells)
        resized = ~site.own(wells, "length") & (wells["saved"] == 0)
        cost = (_A_CHANGE * (moves != 0) + np.abs(moves)).sum(axis=0) + _A_CHANGE * resized
        cost += np.abs(site.immersion - immersions) / site.values["length"]
        if site.bore:
            wanted = min(site.immersion, site.bore / 3)
            cost += _PER_DEPTH * np.maximum(1 - immersions / wanted, 0.0)
        return cost + _PER_ERROR * wells["error"]

    def shortlist(self, wells: Wells, most: int) -> Wells:
        """Changes to the well, and then to the nozzle, for which one place is kept."""
        if not count(wells):
            return wells
        moves, flaws, depth = self.moves(wells), self.flaws(wells), self._depth(wells)
        ranked = np.lexsort((self.cost(wells, moves).round(9), *flaws[::-1]))
        demerits = np.vstack([np.maximum(moves, 0), np.maximum(-moves, 0), flaws, -depth])
        demerits, kinds = demerits[np.ptp(demerits, axis=1) > 0].T.copy(), (moves != 0).T
        moved = wells["saved"][ranked] != 0
        kept = bool(moved.any()) and most > 1
        best = _varied(ranked[~moved], demerits, kinds, most - kept)
        return take(wells, best + _varied(ranked[moved], demerits, kinds, most - len(best)))

    def _remedies(self, wall_yields: bool = False) -> list[Remedy]:
        return piping.least_changes(self.site, lambda at: _Redesign(at).sound_design(), wall_yields)

    def obstacle(self) -> Proposals:
        bounds, binds = advice.bounds(self.site, standoffs=True), advice.what_binds(self.search)
        changes = self._remedies()
        said = f"No redesign passes with {bounds}. {binds} {advice.piping_remedy(changes)}"
        return Proposals([], said.strip(), changes)

    def with_remedies(self, best: Design, *others: Design) -> Proposals:
        """For designs that would all fail as mounted: the first says what would do instead."""
        changes = self._remedies(wall_yields=True)
        said = advice.piping_remedy(changes, "for a sound well")
        best = replace(best, cautions=f"{best.cautions} {said}".strip())
        return Proposals([best, *others], remedies=changes)


def redesign(cases: Sequence[Case], limits: Limits) -> Proposals:
    """Up to five designs that pass every case of a failing tag. Changes to the well come first."""
    if any(case.values.get(n) != cases[0].values.get(n) for case in cases for n in WELL_SIZES):
        return Proposals(obstacle="No redesign: this tag's cases are not all of one well.")
    run = _Redesign(site := Site(cases, limits))
    best = run.shortlist(found := run.found(), MOST)
    designs = [advice.design_of(site, best, n) for n in range(count(best))]
    if not designs:
        return run.obstacle()
    return Proposals(designs) if found["held"].any() else run.with_remedies(*designs)
