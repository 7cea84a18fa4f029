"""A door in its ship: what the file states, what is measured, and the verdicts that follow from them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hullgeom.solid import Point, X, Z
from stability.analyses.doors.water import Water, water_at
from stability.analyses.index.damage_waterplanes import Contributing
from stability.model.geometry.deck_line import stated_deck
from stability.model.outfit.door_places import REACH, Place, lower_edge
from stability.model.outfit.doors import Door
from stability.model.ship import Ship
from stability.rules.check import Check, Status
from stability.rules.classnk import doors as rule
from stability.rules.solas.permeability import CARGO_USES


class MissingError(Exception):
    """A requirement cannot be judged without these keys."""

    def __init__(self, *keys: str, why: str = "") -> None:
        super().__init__(why)
        self.keys, self.why = keys, why


def deck_height(ship: Ship, x: float) -> float:
    """Of the bulkhead deck. A bulkhead at the break of a raised deck reaches the raised one."""
    if (line := stated_deck(ship)) is None:
        raise MissingError("particulars.freeboard_deck")
    return float(line.at(x, REACH))


def is_below_deck(ship: Ship, at: Point) -> bool:
    return at[Z] < deck_height(ship, at[X]) - 1e-6


def solved(contributing: Contributing | MissingError) -> Contributing:
    if isinstance(contributing, MissingError):
        raise MissingError(*contributing.keys, why=contributing.why)
    return contributing


def _setting(key: str, value: Any) -> str:
    return f'{key} = "{value}"' if isinstance(value, str) else f"{key} = {str(value).lower()}"


@dataclass(frozen=True)
class Verdict:
    """A check, as yet without its subject."""

    status: Status
    detail: str
    remedy: str = ""
    required: float | None = None
    actual: float | None = None
    margin: float | None = None
    clause: str = ""  # where it is not the requirement's usual one

    def check(self, clause: str, subject: str, at: Point | None) -> Check:
        numbers = self.required, self.actual, self.margin
        return Check(self.clause or clause, subject, self.status, *numbers, self.detail, self.remedy, at)


def met(is_met: bool, detail: str, remedy: str) -> Verdict:
    return Verdict("pass", detail) if is_met else Verdict("fail", detail, remedy)


def listed(words: Iterable[str], joint: str = "and") -> str:
    *others, last = words
    return f"{', '.join(others)} {joint} {last}" if others else last


@dataclass(frozen=True, eq=False)
class Setting:
    """Asking for what the file leaves out raises MissingError."""

    ship: Ship
    door: Door
    place: Place
    contributing: Contributing | MissingError

    def __getitem__(self, key: str) -> Any:
        return self.stated(key)[0]

    def stated(self, *keys: str) -> list[Any]:
        if missing := [key for key in keys if getattr(self.door.spec, key) is None]:
            raise MissingError(*(f"doors.{self.door.spec.name}.{key}" for key in missing))
        return [getattr(self.door.spec, key) for key in keys]

    def expect(self, why: str, **wanted: Any) -> Verdict:
        """Each key has the value wanted, or one of a tuple of them. One that is wrong outranks one left out."""
        choices = {key: each if isinstance(each, tuple) else (each,) for key, each in wanted.items()}
        given = {key: getattr(self.door.spec, key) for key in wanted}
        if wrong := [key for key in wanted if given[key] not in (None, *choices[key])]:
            has = listed(_setting(key, given[key]) for key in wrong)
            needs = listed(listed((_setting(key, each) for each in choices[key]), "or") for key in wrong)
            return Verdict("fail", f"{why}, but it has {has}", f"Change it so that {needs}.")
        self.stated(*wanted)
        return Verdict("pass", why)

    def at_least(self, key: str, least: float, why: str, remedy: str) -> Verdict:
        margin = round(self[key] - least, 9)
        return Verdict(
            "pass" if margin >= 0 else "fail", why, remedy * (margin < 0), least, self[key], margin
        )

    @property
    def kind(self) -> str:
        return self.door.spec.kind

    @property
    def sill(self) -> float:
        return self.door.at[Z]

    @property
    def deck(self) -> float:
        return deck_height(self.ship, self.door.at[X])

    @property
    def is_below_deck(self) -> bool:
        return is_below_deck(self.ship, self.door.at)

    @property
    def cargo_spaces(self) -> int:
        return sum(self.ship.compartments[space].use in CARGO_USES for space in self.place.spaces)

    @cached_property
    def water(self) -> Water:
        return water_at(solved(self.contributing), self.place, lower_edge(self.door, self.place))

    @property
    def design_head(self) -> float:
        return rule.design_head(self.sill, self.deck, self.water.metres)

    @property
    def test_head(self) -> float:
        return rule.head_for_test(self.sill, self.deck, self.water.metres, self.water.is_relied_on)

    @property
    def is_guillotine(self) -> bool:
        return self.kind == "conveyor_door" and self["type"] == "vertical_sliding"

    @property
    def is_large(self) -> bool:
        """Whether its leakage goes by the formula for large doors [C 2.2.2.3-2(3)]."""
        if self.is_guillotine and self.door.spec.conveyor_tunnel:
            return True
        if self.kind not in ("cargo_door", "ramp") or not self.cargo_spaces or self["seal"] != "gasket":
            return False
        return not rule.is_crew_sized(*self.stated("width", "height"))

    @property
    def allowed_leakage(self) -> float:
        usual = rule.allowed_leakage(self["seal"])
        if not self.is_large:
            return usual
        width, height = self.stated("width", "height")
        return max(usual, rule.large_door_leakage(2 * (width + height), self.test_head, self.design_head))
