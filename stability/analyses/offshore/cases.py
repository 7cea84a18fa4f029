"""A damage that an offshore unit must survive."""

from typing import Literal, NamedTuple

# What sets the criteria: a breach of the side, the bottom or a mat is "collision", and is met with wind.
Kind = Literal["collision", "compartment"]
KINDS = {None: "intact", "collision": "collision damage", "compartment": "one compartment flooded"}
FOR_INFORMATION = "not asked in a severe storm"
DRY = "above water"  # what is asked of a point that has no tightness, such as a control


class UnitDamage(NamedTuple):
    """No two of one condition have the same kind and spaces."""

    kind: Kind
    spaces: tuple[int, ...]  # every compartment that floods, by number and in order
    cause: str  # in a few words, such as "side damage" or "bottom compartment"
    clause: str
