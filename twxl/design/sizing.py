"""The dimensions that a tag lacks: a sound well that measures well, in the most ordinary size."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..checks.arrays import Array
from ..checks.rules import shank_of
from ..standard.resonance import BAND_LOW
from . import advice, piping
from .candidates import Shank, Wells, count, each_with, join, table, take
from .designs import WELL_SIZES, Design, Proposals, in_words
from .search import Search
from .site import Site
from .stock import SAME, SHAPE, STEP_LENGTH, STEP_TIPS

_AS_LISTED = 1e-4  # a standard well this near to a kept dimension has it
_NEGLIGIBLE_ERROR = 1e-3


def usual_sizes(site: Site, kept: Mapping[str, float]) -> Shank:
    """The bore, the tip thickness and the step: as kept, or else the usual ones."""
    bore = kept.get("bore", site.stock.bore)
    usual = {
        "bore": bore,
        "tip_thickness": site.thick_tip(bore, site.stock.tip_thickness),
        "step_length": STEP_LENGTH if site.values.get("shank") == "step" else 0.0,
    }
    return {name: kept.get(name, value) for name, value in usual.items()}


def _of_the_kind(site: Site, wells: Iterable[Shank]) -> Wells:
    kind = site.values.get("shank")
    return table(well for well in wells if not kind or kind == shank_of(well))


def _shanks(site: Site, kept: Mapping[str, float]) -> Wells:
    usual = usual_sizes(site, kept)
    given = [kept[name] for name in ("root_dia", "tip_dia") if name in kept]
    roots = [kept["root_dia"]] if "root_dia" in kept else site.diameters(*given)
    tips = [kept["tip_dia"]] if "tip_dia" in kept else site.diameters(*given)
    if len(given) == 2:  # if they are not of the named shank, the check will say so
        return table([usual | {"root_dia": roots[0], "tip_dia": tips[0]}])
    if usual["step_length"]:
        tips = tips if "tip_dia" in kept else list(STEP_TIPS)
        pairs = [{"root_dia": root, "tip_dia": tip} for root in roots for tip in tips]
    else:
        pairs = site.tapers(roots, tips)
    return _of_the_kind(site, (usual | pair for pair in pairs))


def _allowed(
    site: Site, kept: Mapping[str, float], saved: Sequence[float], also: Sequence[Shank] = ()
) -> Wells:
    """Every well of the stock or of the company's list that has the kept dimensions."""

    def matching(wells: Sequence[Shank]) -> Wells:
        return _of_the_kind(
            site,
            (
                usual_sizes(site, {"step_length": 0.0, **well, **kept}) | well | dict(kept)
                for well in wells
                if all(abs(well.get(n, v) - v) < _AS_LISTED for n, v in kept.items())
            ),
        )

    if site.limits.standard_wells:
        return matching(site.limits.standard_wells)
    lengths = [kept["length"]] if "length" in kept else site.lengths(saved)
    stock = each_with(_shanks(site, kept), "length", lengths)
    return join([stock, matching(also)]) if also else stock


def _off_centre(site: Site, wells: Wells) -> Array:
    """How far the tip is from the pipe's axis, in m. Zero where that is not known."""
    if not site.bore or "shielded_length" not in site.values:
        return np.zeros(count(wells))
    return np.abs(site.immersions(wells) - site.bore / 2)


def _outside(site: Site, wells: Wells) -> Array:
    """How far the tip is from the middle third."""
    return np.maximum(_off_centre(site, wells) - (site.bore or 0.0) / 6 - SAME, 0)


def _best(search: Search, wells: Wells) -> Wells:
    """Those below the band, if any, and nearest the middle third. The most ordinary first."""
    site, below = search.site, wells["ratio"] < BAND_LOW
    wells = take(wells, below) if below.any() else wells
    outside = _outside(site, wells)
    wells = search.with_errors(take(wells, outside < outside.min(initial=np.inf) + SAME))
    oddness = site.stock.oddness(*(wells[name] for name in SHAPE)).round(9)
    errors = np.maximum(wells["error"], _NEGLIGIBLE_ERROR)
    return take(wells, np.lexsort((_off_centre(site, wells), errors, oddness)))


def _sound(search: Search, passing: Wells) -> Wells:
    """Those that have the margin and the clearance, and pass as they are mounted."""
    return take(passing, passing["ample"] & passing["held"] & ~search.site.is_tight(passing))


def _held_if_machined(search: Search, passing: Wells) -> Wells:
    """They meet the standard with either weld, so no PASS rests on the better one."""
    wells = passing | {"machined": np.ones(count(passing))}
    return _sound(search, wells | {"held": search.held(wells)})


def _ideal(search: Search, wells: Wells) -> Wells:
    """The sound wells below the band and in the middle third.

    Most lines have some, and then no other well could be chosen, so none need be tried.
    """
    site, own = search.site, search.site.standoffs[0]
    wells = take(wells, _outside(site, wells) == 0)
    wells = search.screen(wells, own, below=BAND_LOW)
    passing = search.on(wells, own)
    return _sound(search, take(passing, passing["ratio"] < BAND_LOW))


@dataclass
class Sizing:
    site: Site
    options: Wells
    """The wells that suit equally, the most ordinary first. With none, see `proposals`."""
    proposals: Proposals = field(default_factory=Proposals)

    def __len__(self) -> int:
        return count(self.options)

    def design(self, option: int = 0) -> Design:
        return advice.design_of(self.site, self.options, option)


def _second_best(search: Search, passing: Wells) -> tuple[list[Design], str]:
    """Of wells that pass but are not sound enough to be chosen: the best, and what they lack."""
    held, lack = passing["held"].any(), "the natural frequency on the nozzle and the pipe wall"
    wells = take(passing, passing["held"] == held)
    ample = wells["ample"].any()
    if held:
        lack = "the clearance in the nozzle" if ample else "the margin"
    wells = take(wells, wells["ample"] == ample)
    best = _best(search, take(wells, wells["machined"] == wells["machined"].min()))
    return [advice.design_of(search.site, best, 0)], lack


def _kept(site: Site) -> dict[str, float]:
    return {name: site.values[name] for name in WELL_SIZES if name in site.values}


def _first(search: Search, sound: Wells) -> Design | None:
    return advice.design_of(search.site, _best(search, sound), 0) if count(sound) else None


def _as_it_stands(site: Site, kept: Mapping[str, float], machined: bool = False) -> Design | None:
    """On the tag's own stand-off, if that will do."""
    search, own = Search(site, only_held=True), site.standoffs[0]
    wells = each_with(_allowed(site, kept, [0.0]), "machined", [machined])
    return _first(search, _sound(search, search.among(wells, own)))


def _on_other_standoffs(search: Search, kept: Mapping[str, float]) -> Wells:
    """Those that pass. The better weld is tried only if no other well is sound."""
    site, others = search.site, search.site.standoffs[1]
    wells = search.screen(_allowed(site, kept, others), others)
    found = search.on(wells, others)
    if site.may_be_machined and not count(_sound(search, found)):
        machined = search.on(each_with(wells, "machined", [1.0]), others)
        found = join([found, machined])
    return found


def _least_moved(search: Search, sound: Wells) -> Design | None:
    """On the stand-off that is nearest to the tag's own."""
    alike = (take(sound, sound["saved"] == saved) for saved in search.site.standoffs[1])
    return next(filter(None, (_first(search, wells) for wells in alike)), None)


def _other_wells(site: Site, kept: Mapping[str, float]) -> list[Design]:
    """Sound wells that give up a kept dimension, or have the better weld."""
    freed = {name: value for name, value in kept.items() if name not in SHAPE}
    designs = [
        _as_it_stands(site, freed) if freed != kept else None,
        _as_it_stands(site, kept, machined=True) if site.may_be_machined else None,
    ]
    return list(filter(None, designs))


def _ways_out(search: Search, passing: Wells, sound: Wells) -> Proposals:
    """What stands in the way, and the designs that a change or a concession would allow."""
    site, kept = search.site, _kept(search.site)
    binds = advice.what_binds(search)
    of_the_well: list[Design] = []
    conceded: list[Design] = []
    piped = _first(search, sound)  # with the higher flange
    if not piped:
        of_the_well = _other_wells(site, kept)
        moved = _on_other_standoffs(search, kept) if site.standoffs[1] else take(passing, slice(0))
        piped = _least_moved(search, _sound(search, moved))
        if count(passing):
            conceded, lack = _second_best(search, passing)
            binds = f"What binds: {lack}."
        elif count(moved) and not piped:
            conceded, lack = _second_best(search, moved)
            change = in_words(conceded[0].piping, site.system)
            binds += f" With {change} a well meets the standard, and what binds is {lack}."
            conceded = [design for design in conceded if design.held]
    if site.flange:
        binds = "What binds: the flange's rating (6-13)."
    elif not site.standoffs[0]:
        binds = "What binds: the stand-off, which is too short."
    if piped or of_the_well:
        conceded = [design for design in conceded if design.held]
    remedies, yields = [], not passing["held"].all()
    if not piped:
        remedies = piping.least_changes(site, lambda other: _as_it_stands(other, kept), yields)
    changes = [in_words(piped.piping, site.system)] if piped else remedies
    given = in_words({name: kept[name] for name in SHAPE if name in kept}, site.system)
    welded = "as-welded " * any("weld" in design.changes for design in of_the_well)
    subject = f"No {welded}well" + f" with the given {given}" * bool(given)
    passes = "passes as it is mounted," if yields else "passes"
    opening = f"{subject} {passes} with a margin of {100 * site.margin:g} %, {advice.bounds(site)}."
    obstacle = f"{opening} {binds} {advice.piping_remedy(changes)}".strip()
    return Proposals([*of_the_well, *conceded, *filter(None, [piped])], obstacle, remedies)


def size(site: Site, also: Sequence[Shank] = (), every: bool = False) -> Sizing:
    """The best option, or `every` one that suits equally.

    `also` are wells that the plant has already, which may be chosen beside those of the stock.
    """
    search, wells = Search(site), _allowed(site, _kept(site), [0.0], also)
    passing = sound = _ideal(Search(site, search.bench, only_held=True), wells)
    if not count(sound):
        passing = search.among(wells, site.standoffs[0])
        sound = _sound(search, passing)
    if not count(sound) and site.may_be_machined and "weld" not in site.values:
        sound = _held_if_machined(search, passing)
    if count(sound) and not site.flange:
        return Sizing(site, take(_best(search, sound), slice(None if every else 1)))
    return Sizing(site, take(sound, slice(0)), _ways_out(search, passing, sound))
