"""What the schedule of a damage control plan says of each item."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hullgeom.solid import Point, Y, Z
from stability.model.frames import Frames
from stability.model.outfit.connections import Connection
from stability.model.outfit.doors import Door
from stability.model.outfit.equipment import Equipment
from stability.model.outfit.openings import Opening
from stability.model.ship import Ship
from stability.reports.document import Gap
from stability.reports.plans.control_plan.items import GROUPS, Item, Links
from stability.reports.translate import Words

# The rule asks for these, so an empty one is said to be empty.
_REQUIRED = (
    "watertight_closures",
    "weathertight_closures",
    "shell_doors",
    "cross_flooding",
    "pumps",
    "valves",
    "controls",
)


class Entry(NamedTuple):
    item: Item
    position: str | Gap
    particulars: str


class Heading(NamedTuple):
    """`instead` stands for the entries where there are none."""

    group: str
    title: str
    entries: list[Entry]
    instead: str | Gap


def station(frames: Frames | None, x: float) -> str:
    """As a frame and the metres forward of it, or as x where there is no frame table."""
    if not frames or not frames.x:
        return f"x = {x:z.1f}"
    place = max(0, bisect_right(frames.x, x + 0.05) - 1)
    beyond = x - frames.x[place]
    return f"#{frames.numbers[place]}" + (f"{beyond:+.1f}" if abs(beyond) > 0.05 else "")


def _position(ship: Ship, at: Point, words: Words) -> str:
    side = "centre" if abs(at[Y]) < 0.05 else "port" if at[Y] > 0 else "starboard"
    across = words(f"plan.across.{side}", y=abs(at[Y]))
    return words.join([station(ship.frames, at[0]), across, f"z = {at[Z]:z.1f}"])


def _tags(items: Sequence[Item]) -> str:
    return " ".join(item.tag for item in items)


def _signals(item: Item, door: Door, fitted: Sequence[Item], words: Words) -> Iterator[str]:
    """What the rule asks of this kind of door is stated even when it is not known."""
    spec = door.spec
    indicators = (spec.indicator, spec.bridge_indicator, spec.local_indicator)
    stated = {"indicator": any(indicators) or spec.indicator, "alarm": spec.local_alarm}
    asked = ("indicator", "leak_detector", "camera") if item.is_shell_door else ("indicator",)
    for kind in dict.fromkeys((*asked, "alarm")):
        has = stated.get(kind)
        if all(each.kind != kind for each in fitted) and (has or kind in asked):
            answer = words("common.not_given" if has is None else "plan.fitted" if has else "common.none")
            yield words("plan.has", what=words(f"plan.kind.{kind}"), which=answer)


def _of_door(item: Item, door: Door, fitted: Sequence[Item], words: Words) -> Iterator[str]:
    spec = door.spec
    yield words.term("plan.door", spec.kind)
    yield from (words.term("plan.door", each) for each in (spec.type, spec.use) if each)
    if spec.remote_closing:
        yield words("plan.from_bridge")
    if spec.both_sides:
        yield words("plan.both_sides")
    if spec.bridge_indicator:
        yield words("plan.shown_on_bridge")
    if item.kind.endswith(("door", "hatch", "closure")) and spec.kind != "manhole":
        yield from _signals(item, door, fitted, words)


def _of_equipment(own: Equipment, words: Words) -> Iterator[str]:
    if own.spec.system:
        yield words.term("plan.system", own.spec.system)
    if own.spec.capacity:
        yield f"{own.spec.capacity:g} m³/h"
    if own.serves:
        yield words("plan.serves", names=", ".join(own.serves))


def _particulars(item: Item, links: Links, words: Words) -> Iterator[str]:
    own = item.source
    fitted = links.fittings[item]
    if isinstance(own, Door):
        yield from _of_door(item, own, fitted, words)
    elif isinstance(own, Equipment):
        yield from _of_equipment(own, words)
    elif isinstance(own, Opening) and own.into:
        yield words("plan.into", name=own.into)
    elif isinstance(own, Connection) and item.kind != "control_position":
        joined = (" → " if own.is_one_way else " – ").join(own.spaces)
        yield words("plan.open_to", names=", ".join(own.spaces)) if own.kind == "pipe" and joined else joined
        if (
            item.kind == "cross_flooding"
            and not links.controls[item]
            and all(each.kind != "valve" for each in fitted)
        ):
            yield words("plan.always_open")
    if links.fitted_to[item]:
        yield words("plan.fitted_to", tags=_tags(links.fitted_to[item]))
    for kind in dict.fromkeys(each.kind for each in fitted):
        which = _tags([each for each in fitted if each.kind == kind])
        yield words("plan.has", what=words(f"plan.kind.{kind}"), which=which)
    if controls := links.controls[item]:
        yield words("plan.read_at" if item.group == "monitors" else "plan.worked_from", tags=_tags(controls))
    elif item.kind in ("pump", "valve"):
        yield words("plan.no_control")


def schedule(ship: Ship, items: Sequence[Item], words: Words) -> list[Heading]:
    links = Links(items)
    headings = []
    for group in GROUPS:
        entries = [
            Entry(
                item,
                _position(ship, item.at, words) if item.at else Gap(words("plan.not_drawn")),
                words.join(filter(None, _particulars(item, links, words)), "; "),
            )
            for item in items
            if item.group == group
        ]
        instead = words("common.none") if group in ship.spec.booklet.none else Gap(words("plan.none_given"))
        if entries or group in _REQUIRED:
            headings.append(Heading(group, words(f"plan.group.{group}"), entries, instead))
    return headings
