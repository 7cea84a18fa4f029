"""Words that a unit's results share with the reports."""

from stability.message import Message

KINDS = {kind: Message(f"unit.{kind or 'intact'}") for kind in (None, "collision", "compartment")}
FOR_INFORMATION = Message("unit.not_asked")
DRY = "above water"  # what is asked of a point that has no tightness, such as a control
