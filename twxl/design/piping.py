"""The least larger connection, heavier wall and larger line that would take a sound well."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..errors import InputError
from ..library.connections import connection_of
from ..library.pipes import find_pipe
from ..standard.mounting import has_flange
from ..units import show
from . import fittings
from .designs import Design, Remedy, in_words, roughly
from .site import FAR_WALL, Site
from .stock import SHAPE

Attempt = Callable[[Site], Design | None]
"""The best sound well for a site, on its own stand-off."""
_Change = tuple[Remedy, Site]

_FLANGES = {1.0: "1", 1.5: "1-1/2", 2.0: "2", 3.0: "3", 4.0: "4"}
_BOSSES = {0.75: "3/4", 1.0: "1", 1.25: "1-1/4", 1.5: "1-1/2"}
_LINES = (2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36, 42, 48)
_WIDER = (1.1, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0)
_THICKER = (1.5, 2.0, 3.0)
_SLOWER = (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05)
_MOST_LINES = 7


def _changed(site: Site, fields: dict[str, Any], slowed: float = 1.0) -> Site:
    """With these fields in every row, and that share of its velocity. None takes a field away."""
    rows = [row.copy() for row in site.rows]
    for row in rows:
        was = row.values
        row.values = {name: value for name, value in (was | fields).items() if value is not None}
        for name in was.keys() & {"velocity", "peak_velocity"}:
            row.values[name] *= slowed
        if "pipe_wall" in fields and "shielded_length" in was:
            row.values["shielded_length"] += fields["pipe_wall"] - was.get("pipe_wall", 0.0)
    return Site(rows, site.limits)


def _connections(site: Site) -> Iterator[_Change]:
    own, flanged = connection_of(site.rows[0].values), has_flange(site.values["mounting"])
    if site.room.most == math.inf:
        return
    if flanged and (bore := fittings.bore_of(own.size, "80")):
        wider = _changed(site, {"nozzle_id": bore})
        if wider.room.easy > site.room.easy and site.room.easy < max(site.stock.diameters):
            yield _resized(site, "Nozzle bore", site.values.get("nozzle_id"), bore), wider
    before = site.rows[0].values.get("connection", "not given")
    for size, name in (_FLANGES if flanged else _BOSSES).items():
        if size > (own.size or 0.0):
            text = f"{name} in {own.flange_class}{'#' * own.flange_class.isdigit()}"
            new = {"connection": text, "flange_class": own.flange_class or None}
            larger = _changed(site, new | {"nozzle_id": None, "nozzle_od": None})
            room = site.values.get("standoff", math.inf) >= fittings.least_standoff(larger.values)
            if larger.room.most > site.room.most and (room or not flanged):
                yield Remedy("Connection size", before, f"{name} in"), larger


def _of_the_schedule(values: Mapping[str, Any]) -> Iterator[tuple[str, float, float | None]]:
    """The usual pipes of the line's own schedule, if it names one: name, bore and wall."""
    for size in _LINES:
        try:
            own = find_pipe(values.get("pipe_size", ""), values.get("pipe_schedule", ""))
            pipe = find_pipe(f"NPS {size}", own.name.partition(" Sch ")[2])
        except InputError:
            continue
        if pipe.bore and pipe.outside > own.outside:
            yield pipe.name, pipe.bore, pipe.wall


def _lines(site: Site) -> Iterator[_Change]:
    """Larger lines; and beyond them, or with no pipe, lower velocities."""
    values = site.values
    if own := values.get("pipe_id"):
        step = site.stock.round_length
        wider = (max(own * factor, site.least_immersion + FAR_WALL) for factor in _WIDER)
        bores = dict.fromkeys(step * math.ceil(bore / step - 1e-6) for bore in wider)
        lines = [
            (Remedy("Line size", values["pipe_size"], name), bore, wall)
            for name, bore, wall in _of_the_schedule(values)
            if bore > own
        ] or [(_resized(site, "Line bore", own, bore), bore, None) for bore in bores]
        for remedy, bore, wall in lines[:_MOST_LINES]:
            new = {"pipe_id": bore} | ({"pipe_wall": wall} if wall else {})
            yield remedy, _changed(site, new, (own / bore) ** 2)
    fastest = max(row.values["velocity"] for row in site.rows)
    for share in _SLOWER:
        before, after = (show(v, "velocity", site.system) for v in (fastest, share * fastest))
        yield Remedy("Highest velocity", before, after), _changed(site, {}, share)


def _resized(site: Site, what: str, before: float | None, after: float) -> Remedy:
    return Remedy(
        what, roughly(before, site.system) if before else "not given", roughly(after, site.system)
    )


def _walls(site: Site) -> Iterator[_Change]:
    """A heavier length of pipe, of the same bore, under the nozzle."""
    own, step = site.values["pipe_wall"], site.stock.thickness_step
    for wall in (step * math.ceil(own * factor / step) for factor in _THICKER):
        yield _resized(site, "Pipe wall", own, wall), _changed(site, {"pipe_wall": wall})


def least_changes(site: Site, attempt: Attempt, wall_yields: bool = False) -> list[Remedy]:
    """The least of each kind that would do by itself.

    `wall_yields` says that some wells pass, but not as they are mounted.
    """
    found = []
    for changes in (_connections(site), _walls(site) if wall_yields else (), _lines(site)):
        for remedy, changed in changes:
            if design := attempt(changed):
                well = {size: (site.values | design.changes)[size] for size in SHAPE}
                assumed = f", assuming {design.assumes}" * bool(design.assumes)
                found.append(remedy._replace(well=in_words(well, site.system) + assumed))
                break
    return found
