"""One tag as a search sees it: its cases, what it has already, and the wells that it allows."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..case import Case
from ..checks.arrays import Array, outcomes
from ..checks.given import INPUTS
from ..checks.shanks import OF_A_WELL
from ..errors import InputError
from ..fields import FIELDS
from ..library.connections import with_class
from ..library.flanges import higher_flanges
from ..library.nozzles import find_mount
from ..library.thermal import thermal_properties
from ..mount import Mount
from ..standard.dimensions import MIN_WALL, TAPER_RATIO
from . import fittings
from .candidates import SHANK_SIZES, Shank, Wells
from .designs import WELL_SIZES, Limits
from .stock import SAME, STOCK

FAR_WALL = 0.010
"""What the tip leaves between itself and the far wall, in m."""

_TIP_OVER_BORE = 0.3  # a tip this thick is rated above any shank (6-13)
_FOR_RULES = 0.15  # by which a well in an unknown pipe may grow, to meet a rule on its depth


def by_row(values: Sequence[Any]) -> Any:
    """One value if every row has it, or else a column of them."""
    return values[0] if values.count(values[0]) == len(values) else np.array(values)[:, np.newaxis]


def _one_or_all(values: Array) -> Any:
    alike = len(values) and values[0] == values[-1] and (values == values[0]).all()
    return values[0] if alike else values


class Site:
    """`cases` are resolved, but may lack dimensions. Every other reading of them counts too."""

    def __init__(self, cases: Sequence[Case], limits: Limits) -> None:
        self.rows = [*cases, *(o for case in cases for o in case.others if not o.errors)]
        self.limits, self.rules, self.system = limits, limits.rules, cases[0].system
        self.stock = STOCK["US" if self.system == "US" else "METRIC"]
        self.values = values = dict(cases[0].values)
        self.margin = max(limits.margin, self.rules.margin or 0.0)
        given = INPUTS.keys() & set().union(*(row.values for row in self.rows))
        self.inputs = {
            name: by_row([row.values.get(name, INPUTS[name].blank) for row in self.rows])
            for name in INPUTS
            if name in given
        }
        across = values.get("orientation", "cross-flow") == "cross-flow"
        self.bore: float | None = values.get("pipe_id") if across else None
        """Of the pipe that the well crosses. In an elbow it says nothing of the room there is."""
        self.shielded = values.get("shielded_length", 0.0)
        self.immersion = values.get("length", math.inf) - self.shielded
        """Infinite while the length is still to be chosen."""
        self.least_immersion = max(
            min(limits.min_immersion, self.immersion), self.rules.min_immersion or 0.0
        )
        self.room = fittings.room_for_shank(values, self.rules.nozzle_clearance, self.system)
        self.flange: dict[str, Any] = {}
        """The fields that change with a higher class."""
        self._raise_flange()

    def _raise_flange(self) -> None:
        """Take the lowest higher class that holds the pressure, if the flange is what fails."""

        def holds(ratings: dict[str, Any]) -> bool:
            well = dict.fromkeys(WELL_SIZES, 0.0) | self.inputs | ratings
            return bool(np.all(outcomes(well, ["flange_met"])["flange_met"]))

        def of_any_row(*names: str) -> list[float]:
            return [row.values[name] for row in self.rows for name in names if name in row.values]

        lowest = min(of_any_row("flange_rating", "design_flange_rating"), default=math.inf)
        if lowest > max(of_any_row("pressure", "design_pressure")):
            return
        if not self.limits.library or "flange_class" not in self.values or holds({}):
            return
        for name, figures in higher_flanges(self.rows, self.limits.library):
            ratings = {key: by_row(values) for key, values in figures.items()}
            if holds(ratings):
                self.inputs |= ratings
                self.flange = {"flange_class": name} | {
                    key: None if np.ndim(rating) or not rating else rating
                    for key, rating in ratings.items()
                    if np.any(rating) or key in self.values
                }
                if "connection" in self.values:
                    self.flange["connection"] = with_class(self.values["connection"], name)
                self.values |= self.flange
                return

    @property
    def knows_its_mount(self) -> bool:
        return all(row.mount for row in self.rows)

    def mount(self, wells: Wells) -> Mount:
        """For each row and well, on the tag's own stand-off.

        What is assumed of a nozzle follows the root, as it will when the well is checked.
        """

        def of(row: Case, root: float) -> Mount | None:
            try:
                return find_mount(row.values | self.flange | {"root_dia": root}, self.system)[0]
            except InputError:  # the root is wider than the nozzle
                return row.mount

        rows = self.rows[:1] if len({row.mount for row in self.rows}) == 1 else self.rows
        roots = sorted(set(wells["root_dia"].tolist()))
        mounts = [[of(row, root) for root in roots] for row in rows]
        if len(distinct := set().union(*mounts)) == 1:
            return Mount(*distinct.pop() or ())
        positions = np.searchsorted(roots, wells["root_dia"])
        return Mount(*np.array(mounts)[:, positions].transpose(2, 0, 1))

    @cached_property
    def thermal(self) -> list[Any]:
        return list(map(by_row, zip(*map(thermal_properties, self.rows), strict=True)))

    @property
    def rests_on_a_question(self) -> bool:
        return any(not doubt.can_pass for row in self.rows for doubt in row.doubts)

    @cached_property
    def deepest(self) -> float:
        """The greatest immersion that is known to have room."""
        bores = [row.values["pipe_id"] for row in self.rows if "pipe_id" in row.values]
        own = self.immersion if self.immersion < math.inf else 0.0
        if self.bore:
            return max(min(bores) - FAR_WALL, own)
        for_rules = self.rules.min_immersion or self.rules.max_conduction_error
        return max(own, self.least_immersion) + (_FOR_RULES if for_rules else 0.0)

    def immersions(self, wells: Wells) -> Array:
        return wells["length"] - (self.shielded - wells["saved"])

    def own(self, wells: Wells, name: str) -> Array:
        """Which of the wells have the tag's own value of a dimension."""
        return np.abs(wells[name] - self.values.get(name, 0.0)) < SAME

    def fits(self, wells: Wells) -> Array:
        widest = np.maximum(wells["root_dia"], wells["tip_dia"])
        kept = min(self.values.get("root_dia", 0.0), self.room.kept)
        return widest <= max(self.room.most, kept) + SAME

    def is_tight(self, wells: Wells) -> Array:
        return wells["root_dia"] > max(self.room.easy, self.values.get("root_dia", 0.0)) + SAME

    def thick_tip(self, bore: float, thickness: float) -> float:
        """That thickness, or a round one that is enough where it might not be."""
        loss = self.values.get("corrosion", 0.0) + self.values.get("dia_tolerance", 0.0)
        if thickness >= max(_TIP_OVER_BORE * bore + loss, MIN_WALL) - SAME:
            return thickness
        step = self.stock.thickness_step
        return math.ceil((max(bore, MIN_WALL) + loss) / step - 1e-6) * step

    def diameters(self, *own: float) -> list[float]:
        """The well's own, and those of the stock that are not as good as one of them."""
        stock = self.stock.diameters
        return [*dict.fromkeys(own), *(d for d in stock if all(abs(d - o) > 3e-4 for o in own))]

    @staticmethod
    def tapers(roots: Iterable[float], tips: Sequence[float]) -> list[Shank]:
        """The straight and tapered shanks that the standard covers."""
        low, high = TAPER_RATIO
        return [
            {"root_dia": root, "tip_dia": tip, "step_length": 0.0}
            for root in roots
            for tip in tips
            if low - SAME <= tip / root <= high + SAME
        ]

    @cached_property
    def standoffs(self) -> tuple[list[float], list[float]]:
        """As `saved`: the well's own, if it will do; and the others that may be offered."""
        if "standoff" not in self.values:
            return [0.0], []
        own, step = self.values["standoff"], self.stock.round_length
        rule, flange = self.rules.min_standoff or 0.0, fittings.least_standoff(self.values)
        shortest = math.ceil(max(rule, flange) / step - 1e-6)
        if own < max(rule, flange if self.flange else 0.0) - SAME:
            return [], [own - shortest * step]
        saved = (own - count * step for count in range(shortest, math.ceil(own / step)))
        return [0.0], sorted(length for length in saved if 0.004 < length < self.shielded)

    @property
    def may_be_machined(self) -> bool:
        values = self.values
        as_welded = (
            values["mounting"] == "flanged" and values.get("weld", "as-welded") == "as-welded"
        )
        return as_welded and "fatigue_limit" not in values

    def lengths(self, saved: Sequence[float]) -> Array:
        """The well's own, and every round one that could be in the flow and clear the far wall."""
        step, shortest = self.stock.length_step, self.shielded + self.least_immersion
        longest = min(self.shielded + self.deepest - min(saved), FIELDS["length"].high)
        counts = math.ceil((shortest - max(saved)) / step - 1e-6), math.floor(longest / step + 1e-6)
        lengths = np.arange(counts[0], counts[1] + 1) * step
        own = self.values.get("length")
        return lengths if own is None else np.append(lengths[np.abs(lengths - own) > SAME], own)

    def in_the_flow(self, wells: Wells) -> Array:
        immersions = self.immersions(wells)
        # A standard well may be longer than an unknown pipe is known to take, and says so.
        open_ended = self.limits.standard_wells and not self.bore
        deepest = math.inf if open_ended else self.deepest
        return (immersions >= self.least_immersion - SAME) & (immersions <= deepest + SAME)

    def _sizes(self, wells: Wells, names: Iterable[str]) -> dict[str, Any]:
        """A dimension that a well keeps has all its readings. A new one has no other."""
        return {
            name: np.where(self.own(wells, name), read, wells[name])
            if isinstance(read := self.inputs.get(name), np.ndarray)
            else _one_or_all(wells[name])
            for name in names
        }

    def of_the_shank(self, wells: Wells) -> dict[str, Any]:
        """The inputs of the check, but for those that `placed` gives.

        The rows are on one axis, and the wells on the last.
        """
        fields = {name: value for name, value in self.inputs.items() if name not in OF_A_WELL}
        weld = np.where(wells["machined"], "machined", fields.get("weld", ""))
        return fields | self._sizes(wells, SHANK_SIZES) | {"shank": "", "weld": weld}

    def placed(self, wells: Wells) -> dict[str, Any]:
        saved = _one_or_all(wells["saved"])
        shielded = self.inputs.get("shielded_length", 0.0) - saved
        return self._sizes(wells, ["length"]) | {
            "shielded_length": shielded,
            "saved": np.asarray(saved),
        }

    def as_drawn(self, wells: Wells) -> dict[str, Any]:
        """The rows' fields, with the dimensions of the wells."""
        return self.inputs | self._sizes(wells, SHANK_SIZES) | self.placed(wells)
