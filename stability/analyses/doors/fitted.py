"""A door as it is fitted in its ship, and the form of a rule on it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from hullgeom.solid import Point, X, Z
from stability.analyses.doors.heads import Heads, heads_at
from stability.analyses.index.damage_waterplanes import Contributing
from stability.message import NOTHING, Message, joined, listed
from stability.model.geometry.deck_line import stated_deck
from stability.model.outfit.door_places import REACH, Place, lower_edge
from stability.model.outfit.doors import Door, DoorSpec
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement
from stability.rules.classnk import doors as rule
from stability.rules.solas.permeability import CARGO_USES


class MissingError(Exception):
    """A requirement cannot be judged without these keys."""

    def __init__(self, *keys: str, why: Message = NOTHING) -> None:
        super().__init__(why)
        self.keys = keys
        self.why = why

    def check(self, asked: Requirement) -> Check:
        return asked.needs_data(*self.keys, detail=self.why)


def judged(judge: Callable[..., Check | None], asked: Requirement, *given: Any) -> list[Check]:
    """`judge(asked, *given)`, or the check that asks for what it lacks. Empty where it asks nothing."""
    try:
        check = judge(asked, *given)
    except MissingError as missing:
        check = missing.check(asked)
    return [check] if check else []


def has_schedule(ship: Ship) -> bool:
    """Whether the file says what doors there are, even if that is none."""
    return "doors" in ship.spec.model_fields_set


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


def of_door(door: Door, topic: str, clause: str, words: Message = NOTHING) -> Requirement:
    """A topic, such as "test_head", gives both the check's key and, unless they are given, the words for it."""
    subject = joined(": ", Message("doors.door", name=door.name), words or Message(f"doors.{topic}"))
    return Requirement(f"door_{topic}", clause, subject, door.at, door.name)


def _as_toml(key: str, value: Any) -> str:
    return f'{key} = "{value}"' if isinstance(value, str) else f"{key} = {str(value).lower()}"


@dataclass(frozen=True, eq=False)
class FittedDoor:
    """What the file states of a door, and what is measured. Asking for what it leaves out raises MissingError."""

    ship: Ship
    door: Door
    place: Place
    contributing: Contributing | MissingError

    def __getitem__(self, key: str) -> Any:
        return self.stated(key)[0]

    def stated(self, *keys: str) -> list[Any]:
        if missing := [key for key in keys if getattr(self.spec, key) is None]:
            raise MissingError(*(f"doors.{self.spec.name}.{key}" for key in missing))
        return [getattr(self.spec, key) for key in keys]

    def expect(self, asked: Requirement, why: Message, **wanted: Any) -> Check:
        """Each key has the value wanted, or one of a tuple of them. One that is wrong outranks one left out."""
        choices = {key: each if isinstance(each, tuple) else (each,) for key, each in wanted.items()}
        if not (wrong := [key for key in wanted if getattr(self.spec, key) not in (None, *choices[key])]):
            self.stated(*wanted)
            return asked.holds(True, why)
        has = listed(_as_toml(key, getattr(self.spec, key)) for key in wrong)
        needs = listed(listed((_as_toml(key, each) for each in choices[key]), "data.or") for key in wrong)
        detail = joined(", ", why, Message("door_rules.but", settings=has))
        return asked.holds(False, detail, Message("door_rules.change", settings=needs))

    def at_least(self, asked: Requirement, key: str, least: float, why: Message, remedy: Message) -> Check:
        return asked.by_margin(least, self[key], round(self[key] - least, 9), why, remedy)

    @property
    def spec(self) -> DoorSpec:
        return self.door.spec

    @property
    def kind(self) -> str:
        return self.spec.kind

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
    def heads(self) -> Heads:
        return heads_at(solved(self.contributing), self.place, lower_edge(self.door, self.place))

    @property
    def design_head(self) -> float:
        return rule.design_head(self.sill, self.deck, self.heads.metres)

    @property
    def test_head(self) -> float:
        return rule.head_for_test(self.sill, self.deck, self.heads.metres, self.heads.is_relied_on)

    @property
    def is_guillotine(self) -> bool:
        return self.kind == "conveyor_door" and self["type"] == "vertical_sliding"

    @property
    def is_large(self) -> bool:
        """Whether its leakage goes by the formula for large doors [C 2.2.2.3-2(3)]."""
        if self.is_guillotine and self.spec.conveyor_tunnel:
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


class DoorRule(NamedTuple):
    """`judge` gives None where it asks nothing of a door. Its check may cite another clause than the usual one."""

    topic: str
    clause: str
    judge: Callable[[Requirement, FittedDoor], Check | None]

    def checks(self, door: FittedDoor) -> list[Check]:
        return judged(self.judge, of_door(door.door, self.topic, self.clause), door)


def fitting(topic: str, clause: str, why: str, where: Callable[[FittedDoor], Any], **wanted: Any) -> DoorRule:
    """The rule that a door has these values `where` it applies. `why` names a message of door_rules."""

    def judge(asked: Requirement, door: FittedDoor) -> Check | None:
        return door.expect(asked, Message(f"door_rules.{why}"), **wanted) if where(door) else None

    return DoorRule(topic, clause, judge)
