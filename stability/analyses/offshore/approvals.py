"""What Part P leaves to the Society, and so needs a recorded approval."""

from collections.abc import Iterator

from stability.message import Message, joined
from stability.model.sections.unit import UnitSpec
from stability.rules.check import Check, Requirement
from stability.rules.modu import damage_extent as rule
from stability.rules.modu.stability import SEMI_SUBMERSIBLE


def approved(unit: UnitSpec, asked: Requirement, why: Message) -> Check:
    """The requirement's key is also that of its approval, under [unit.approvals]."""
    if reference := getattr(unit.approvals, asked.key):
        return asked.holds(True, joined("; ", why, Message("data.approved", name=reference)))
    return asked.needs_data(
        f"unit.approvals.{asked.key}", detail=joined("; ", why, Message("unit.needs_approval"))
    )


def departure_checks(unit: UnitSpec) -> Iterator[Check]:
    """Of less damage than the rule's. The cases are made as the file asks, approved or not."""
    if unit.type != SEMI_SUBMERSIBLE:
        return
    above = unit.damage.band_above
    below = unit.damage.band_below
    if above < rule.BAND_ABOVE or below < rule.BAND_BELOW:
        why = Message("unit.band_reach", above=above, below=below)
        yield approved(unit, Requirement("damage_band", rule.BAND_CLAUSE, Message("unit.band")), why)
    if unit.damage.long_pontoons:
        asked = Requirement("long_pontoons", rule.EXTENT_CLAUSE, Message("unit.long_pontoons"))
        yield approved(unit, asked, Message("unit.pontoon_spacing", spacing=3))
