"""How freely water passes through a cross-flooding device."""

import math
from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from stability.errors import InputError
from stability.model.fields import LARGEST, Positive, Section
from stability.rules.solas import cross_flooding as rule

Count = Annotated[int, Field(strict=True, ge=0, le=1000)]
Loss = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=LARGEST)]
# No passage in a ship is larger, so more than this was written in mm or mm².
Diameter = Annotated[Positive, Field(le=10)]
Area = Annotated[Positive, Field(le=100)]

FITTINGS = ("length", "bends", "non_return_valves")


class PassageSpec(Section):
    """A length of pipe or duct with one section."""

    area: Area | None = Field(None, description="Its section, in m²")
    diameter: Diameter | None = Field(None, description="In m, in place of area")
    length: Loss | None = Field(None, description="In m")
    bends: Count = 0
    non_return_valves: Count = 0
    k: Loss | None = Field(None, description="The sum of its losses, without the outlet's")


def section_of(spec: PassageSpec) -> float | None:
    """In m², where it is given."""
    if spec.area and spec.diameter:
        raise InputError("it has both area and diameter. Keep one of them.")
    return math.pi / 4 * spec.diameter**2 if spec.diameter else spec.area


def _part(spec: PassageSpec, is_first: bool) -> tuple[float, float]:
    if (section := section_of(spec)) is None:
        raise InputError("its section is missing. Add area in m², or diameter in m.")
    if spec.k is not None:
        if clash := [key for key in FITTINGS if key in spec.model_fields_set]:
            raise InputError(f"k stands for all its losses, so {clash[0]} would not count. Keep one of them.")
        return section, spec.k
    if spec.length is None:
        raise InputError("its losses are not known. Add length, with any bends and valves, or else k or f.")
    diameter = math.sqrt(4 * section / math.pi)
    return section, rule.loss(spec.length, diameter, spec.bends, spec.non_return_valves, has_inlet=is_first)


def effective_section(parts: Sequence[PassageSpec], factor: float | None) -> float:
    """S·F in m² of parts in series, or of the first with F given."""
    if factor is not None:
        if len(parts) > 1 or parts[0].model_fields_set & {*FITTINGS, "k"}:
            raise InputError("f stands for all its losses. Keep either f, or else k, length and the like.")
        return _part(parts[0].model_copy(update={"k": 0.0}), True)[0] * factor
    losses = [_part(part, number == 0) for number, part in enumerate(parts)]
    return losses[0][0] * rule.flow_factor(rule.loss_in_series(losses))
