"""Why a stage has the s that it has, in words [C 2.3.2.3]."""

import math
from collections.abc import Sequence

from stability.analyses.assessment.worst import Stage
from stability.flooding.types import Residual
from stability.rule_sets.cargo_index import SurvivalFactor
from stability.rules.solas import survival as rule

FATES = {
    "sinks": "sinks: too little buoyancy is left",
    "upends": "sinks by the head or stern: no trim balances it",
    "capsizes": "capsizes: no stable heel under 90°",
}


def formula_of(stage: Stage) -> str:
    return "s_final" if stage.state.is_final else "s_intermediate"


def limits_of(stage: Stage) -> rule.Limits:
    assert isinstance(stage.criterion.measure, SurvivalFactor)
    return stage.criterion.measure.limits


def full_marks(stage: Stage) -> tuple[float, float]:
    """The GZmax and the range that would give it s = 1."""
    limits = limits_of(stage)
    return (limits.gz, limits.range) if stage.state.is_final else (limits.stage_gz, limits.stage_range)


def pitch_of(residual: Residual) -> float:
    """In degrees, whichever end is down."""
    return abs(math.degrees(residual.pitch))


def notable_pitch(stages: Sequence[Stage]) -> float | None:
    """The greatest pitch of a flooding that is survived, where it is enough to be named."""
    pitch = max([pitch_of(stage.residual) for stage in stages])
    return pitch if pitch > rule.NOTABLE_PITCH else None


def range_ending(residual: Residual) -> str:
    if residual.ending == "opening":
        return f"{residual.ending_opening} goes under"
    if residual.ending == "open":
        return "the ship is upside down"
    return "the ship trims under" if residual.ending == "trim" else "GZ vanishes"


def _under(value: float, limit: float, decimals: int) -> str:
    """A value that falls short is never rounded up to its limit."""
    return f"{min(value, limit - 10**-decimals):.{decimals}f}"


def _shortfalls(stage: Stage) -> list[str]:
    residual = stage.residual
    full_gz, full_range = full_marks(stage)
    free_heel = limits_of(stage).free_heel
    heel = abs(residual.heel)
    limits = []
    if heel > free_heel and stage.state.is_final:
        limits.append(f"heel {heel:.1f}° is over {free_heel:g}°")
    if residual.gz_max < full_gz:
        limits.append(f"GZmax {_under(residual.gz_max, full_gz, 4)} m is under {full_gz:g} m")
    if residual.range < full_range:
        limits.append(f"range {_under(residual.range, full_range, 2)}° is under {full_range:g}°")
    if residual.range < full_range or (residual.gz_max < full_gz and residual.ending == "opening"):
        limits[-1] += f", as {range_ending(residual)} at {heel + residual.range:.1f}°"
    return limits


def what_limits(stage: Stage) -> str:
    """In words, without the stage's name."""
    residual = stage.residual
    if residual.fate != "floats":
        return FATES[residual.fate]
    if pitch_of(residual) > rule.FATAL_PITCH:
        return (
            f"pitch {pitch_of(residual):.1f}° is over {rule.FATAL_PITCH:g}°, which Floodline counts as a loss"
        )
    if rule.is_too_steep(residual.heel, stage.state.is_final, limits_of(stage)):
        return f"heel {abs(residual.heel):.1f}° is {limits_of(stage).fatal_heel:g}° or more"
    if residual.clearance < 0:
        return f"{residual.lowest} is {-residual.clearance:.3f} m under water at rest"
    return (
        stage.state.lost_control
        or "; ".join(_shortfalls(stage))
        or "survives: heel, GZmax and range are all sufficient"
    )


def reason_for(stage: Stage) -> str:
    return (
        f"{stage.state.name}: {what_limits(stage)}"
        if stage.state.name and stage.actual < 1
        else what_limits(stage)
    )


def working(stage: Stage) -> str:
    """The stage's formula with its numbers in place."""
    residual = stage.residual
    full_gz, full_range = full_marks(stage)
    if stage.actual == 0:
        return f"{formula_of(stage)} = 0"
    factor = f"{rule.heel_factor(residual.heel, limits_of(stage)):.4f} * " if stage.state.is_final else ""
    reserve = f"{min(residual.gz_max, full_gz):.4f}/{full_gz:g} * {min(residual.range, full_range):.2f}/{full_range:g}"
    return f"{formula_of(stage)} = {factor}({reserve})^(1/4) = {stage.actual:.4f}"
