"""Which stage of a damage its figures, curve and picture belong to."""

from operator import attrgetter
from typing import TYPE_CHECKING

from stability.reports.writers.terminal import heel_words

if TYPE_CHECKING:
    from stability.analyses.damage.damage import DamageResult

_FIGURES = attrgetter("heel", "draught", "trim", "gz_max", "range")


def shown_stage(result: "DamageResult") -> int:
    """Its place in `stages`: the end of the flooding, or the first stage at which the ship is lost."""
    alike = [place for place, stage in enumerate(result.stages) if _FIGURES(stage) == _FIGURES(result)]
    return alike[0] if result.heel is None else alike[-1]


def _named(result: "DamageResult", place: int) -> str:
    return f"stage {place + 1} of {len(result.stages)}, {result.stages[place].name}"


def shown_stage_words(result: "DamageResult") -> str:
    if len(result.stages) == 1 and result.stages[0].name == "final":
        return "the final stage"
    return _named(result, shown_stage(result))


def other_stage_words(result: "DamageResult") -> str:
    """Empty where the stage that is shown gives s."""
    giving = [
        place
        for place, stage in enumerate(result.stages)
        if stage.s == result.s and result.reason.endswith(stage.reason)
    ]
    if shown_stage(result) in giving:
        return ""
    heel = result.stages[giving[0]].heel
    lying = "" if heel is None else f" ({heel_words(heel)})"
    return f"s comes from {_named(result, giving[0])}{lying}, which is not the one shown."
