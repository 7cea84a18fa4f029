"""What the flooded loads need to know, beyond the index."""

from typing import Self

from pydantic import Field, model_validator

from stability.model.fields import Coordinate, Number, Section


class MomentsSpec(Section):
    """Vertical bending moments at one section, in kN·m. Hogging is positive."""

    x: Coordinate
    max: Number = Field(description="The greatest: hogging")
    min: Number = Field(description="The least: sagging, so usually negative")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min > self.max:
            raise ValueError("has min above max. Give hogging as positive, and sagging as negative")
        return self


class WaveMomentsSpec(MomentsSpec):
    """Wave bending moments at one section, in kN·m. Hogging is positive."""

    @model_validator(mode="after")
    def _both_ways(self) -> Self:
        if self.min > 0 or self.max < 0:
            raise ValueError("should have a positive max (hogging) and a negative min (sagging)")
        return self


class DeckAtSideSpec(Section):
    """A point on the freeboard deck's line at side."""

    x: Coordinate
    z: Coordinate


class LoadsSpec(Section):
    """Facts for the flooded loads. Each list runs from aft, and is straight between its entries."""

    still_water: list[MomentsSpec] = Field(default_factory=list, description="The permissible moments")
    flooded_still_water: list[MomentsSpec] = Field(
        default_factory=list, description="Those that the loading manual states for a flooded ship"
    )
    wave: list[WaveMomentsSpec] = Field(default_factory=list, description="In place of the rule's moments")
    deck_at_side: list[DeckAtSideSpec] = Field(
        default_factory=list, description="The freeboard deck, where it has sheer or steps"
    )
