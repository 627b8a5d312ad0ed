"""A candidate as a design to offer, and the obstacle in words when there is none."""

import math
from collections.abc import Sequence
from typing import Any

from ..checks.rules import shank_of
from ..standard.resonance import BAND_LOW
from ..standard.stress import fatigue_limit
from . import fittings
from .candidates import Wells
from .designs import WELL_SIZES, Design, roughly
from .search import Search
from .site import FAR_WALL, Site
from .stock import SAME

NOTABLE_ERROR = 0.01
"""A conduction error that is worth a remark."""


def changes_of(site: Site, well: dict[str, Any]) -> dict[str, Any]:
    """With what follows from each, since an index may hold the old value."""
    own = {"step_length": 0.0} | site.values
    changes: dict[str, Any] = {
        name: round(well[name], 9)
        for name in WELL_SIZES
        if abs(well[name] - own.get(name, math.inf)) > SAME
    }
    drawn = "root_dia" in own and "tip_dia" in own
    if drawn and (shank := shank_of(own | changes)) != shank_of(own):
        changes["shank"] = shank
    if well["machined"]:
        changes["weld"] = "machined"
        group = own.get("mating_class") if own.get("mating_class") == "A" else None
        changes["fatigue_limit"] = fatigue_limit(group or own["material_class"], "machined")
    if well["saved"]:
        for name in ("standoff", "shielded_length"):
            changes[name] = round(own[name] - well["saved"], 9)
    return changes | site.flange


def _assumptions(site: Site, well: dict[str, Any], immersion: float) -> list[str]:
    def shown(length: float) -> str:
        return roughly(length, site.system)

    values, assumed = site.values, []
    if "shielded_length" not in values and immersion < site.immersion - SAME:
        most = shown(well["length"] - site.least_immersion)
        assumed.append(f"that the stand-off, which is not given, and the wall are under {most}")
    if not site.bore and immersion > site.immersion + SAME:
        assumed.append(f"that the pipe has room for {shown(immersion)} of immersion")
    if not site.room.known and well["root_dia"] > values.get("root_dia", 0.0) + SAME:
        if values["mounting"] == "threaded":
            assumed.append(f"a thread that passes a root of {shown(well['root_dia'])}")
        else:
            clearance = site.rules.nozzle_clearance
            if clearance is None:
                clearance = fittings.TIGHT if well["tight"] else fittings.CLEARANCE
            assumed.append(f"a nozzle bore of at least {shown(well['root_dia'] + clearance)}")
    if "standoff" not in values and "shielded_length" not in values and site.flange:
        assumed.append("that the new flange leaves the stand-off as it is")
    if site.rests_on_a_question:
        assumed.append("that the open question has no bearing on the check")
    return assumed


def across(share: float) -> str:
    """Rounded away from the middle third where it lies just outside.

    >>> across(0.329)
    '32 % of the way across the bore'
    """
    percent = min(round(100 * share), 32) if share < 1 / 3 - SAME else round(100 * share)
    return f"{percent} % of the way across the bore"


def _cautions(site: Site, well: dict[str, Any], immersion: float) -> list[str]:
    room = well["length"] - site.least_immersion
    unplaced = "shielded_length" not in site.values and immersion < site.immersion - SAME
    cautions = {
        "Too short to reach the flow past a weld-neck flange.": unplaced
        and room < fittings.flange_length(site.values) + site.values.get("pipe_wall", 0.0),
        "Would fail as mounted.": not well["held"],
        "Thin margin.": not well["ample"],
        "Near or over the band.": well["ratio"] * (1 + site.margin) > BAND_LOW + 1e-3,
        "A tight fit in the nozzle.": well["tight"],
    }
    said = [text for text, applies in cautions.items() if applies]
    share = immersion / site.bore if site.bore and "shielded_length" in site.values else 1.0
    if share < 1 / 3 - SAME:
        said.append(f"May measure poorly: the tip is {across(share)}, short of its middle third.")
    if well["error"] > NOTABLE_ERROR:
        said.append(f"Conduction error up to {100 * well['error']:.2g} %.")
    return said


def design_of(site: Site, wells: Wells, position: int) -> Design:
    """`wells` have been graded, and have the columns `held` and `error`."""
    well = {name: column.item(position) for name, column in wells.items()}
    well["tight"] = site.is_tight(well)
    immersion = float(site.immersions(well))
    lost = site.immersion - immersion if site.immersion < math.inf else 0.0
    return Design(
        changes_of(site, well),
        well["use"],
        round(immersion, 9),
        round(lost, 9) + 0.0,
        well["error"],
        ", and ".join(_assumptions(site, well, immersion)),
        " ".join(_cautions(site, well, immersion)),
        well["ample"],
        well["held"],
    )


def bounds(site: Site, standoffs: bool = False) -> str:
    """What a search was held to, for a sentence that says that it found nothing."""
    listed = bool(site.limits.standard_wells)
    least = f"at least {roughly(site.least_immersion, site.system)} of immersion"
    own, saved = site.standoffs
    shortest = saved and roughly(site.values["standoff"] - max(own + saved), site.system)
    standoff = f"a stand-off of at least {shortest}" if standoffs and saved else ""
    first, *others = filter(None, ["the standard wells" * listed, least, standoff, site.room.basis])
    return ", ".join([first, *others[:-1]]) + "".join(f" and {last}" for last in others[-1:])


def what_binds(search: Search) -> str:
    site = search.site
    if search.tried:
        return f"What binds: {' and '.join(search.binding())}."
    if site.deepest < site.least_immersion:
        gap = roughly(FAR_WALL, site.system)
        return f"What binds: the pipe, in which the tip would not clear the far wall by {gap}."
    return "What binds: no allowed size fits the connection and the pipe."


def piping_remedy(changes: Sequence[object], purpose: str = "") -> str:
    opening = f"The least change to the piping {purpose}".strip()
    return f"{opening}: {'; or '.join(map(str, changes))}." if changes else ""
