"""One stage of a flooding: its s, and the reason for it [2.3.2.3]."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from stability.flooding.types import Flooding, Residual
from stability.rules.solas import survival as rule

Formula = Literal["s_final", "s_intermediate"]

# Values of s this close are a tie, so that rounding never chooses between them.
TIE = 1e-9
FULL_MARKS = {"s_final": (rule.FULL_GZ, rule.FULL_RANGE), "s_intermediate": (rule.STAGE_GZ, rule.STAGE_RANGE)}

_FATES = {
    "sinks": "sinks: too little buoyancy is left",
    "upends": "sinks by the head or stern: no trim balances it",
    "capsizes": "capsizes: no stable heel under 90°",
}


class State(NamedTuple):
    """A moment in a flooding, not yet solved."""

    flooding: Flooding
    name: str = ""  # empty for the end of a flooding that has no other stage
    formula: Formula = "s_final"
    is_last: bool = True  # nothing more is counted as crossing
    time: float | None = None  # in seconds, where water crosses
    barred: str = ""  # words for what makes s = 0 however the ship floats


class Stage(NamedTuple):
    """A state, with the ship at rest on the side that counts."""

    state: State
    residual: Residual
    s: float


def _is_too_steep(state: State, heel: float) -> bool:
    return abs(heel) >= rule.FATAL_HEEL if state.formula == "s_final" else abs(heel) > rule.FATAL_HEEL


def pitch_of(residual: Residual) -> float:
    """In degrees, whichever end is down."""
    return abs(math.degrees(residual.pitch))


def notable_pitch(stages: Sequence[Stage]) -> float | None:
    """The greatest pitch of a flooding that is survived, where it is enough to be named."""
    pitch = max([pitch_of(stage.residual) for stage in stages])
    return pitch if pitch > rule.NOTABLE_PITCH else None


def _s(state: State, residual: Residual) -> float:
    if (
        residual.fate != "floats"
        or state.barred
        or residual.clearance < 0
        or _is_too_steep(state, residual.heel)
    ):
        return 0.0
    if pitch_of(residual) > rule.FATAL_PITCH:
        return 0.0
    formula = rule.s_final if state.formula == "s_final" else rule.s_intermediate
    return formula(residual.heel, residual.gz_max, residual.range)


def judge(state: State, residuals: Sequence[Residual]) -> Stage:
    """The worse side. On a tie, the one that the ship really leans to; starboard if it leans to neither."""
    s, residual = _s(state, residuals[0]), residuals[0]
    for other in residuals[1:]:
        other_s = _s(state, other)
        if other_s < s - TIE or (other_s <= s + TIE and abs(other.heel) > abs(residual.heel) + 1e-4):
            s, residual = other_s, other
    return Stage(state, residual, s)


def range_ending(residual: Residual) -> str:
    if residual.ending == "opening":
        return f"{residual.ending_opening} goes under"
    if residual.ending == "open":
        return "the ship is upside down"
    return "the ship trims under" if residual.ending == "trim" else "GZ vanishes"


def _under(value: float, limit: float, decimals: int) -> str:
    """A value that falls short is never rounded up to its limit."""
    return f"{min(value, limit - 10**-decimals):.{decimals}f}"


def _shortfalls(state: State, residual: Residual) -> list[str]:
    (full_gz, full_range), heel, limits = FULL_MARKS[state.formula], abs(residual.heel), []
    if heel > rule.FREE_HEEL and state.formula == "s_final":
        limits.append(f"heel {heel:.1f}° is over {rule.FREE_HEEL:g}°")
    if residual.gz_max < full_gz:
        limits.append(f"GZmax {_under(residual.gz_max, full_gz, 4)} m is under {full_gz:g} m")
    if residual.range < full_range:
        limits.append(f"range {_under(residual.range, full_range, 2)}° is under {full_range:g}°")
    if residual.range < full_range or (residual.gz_max < full_gz and residual.ending == "opening"):
        limits[-1] += f", as {range_ending(residual)} at {heel + residual.range:.1f}°"
    return limits


def what_limits(stage: Stage) -> str:
    """In words, without the stage's name."""
    state, residual, _ = stage
    if residual.fate != "floats":
        return _FATES[residual.fate]
    if pitch_of(residual) > rule.FATAL_PITCH:
        return (
            f"pitch {pitch_of(residual):.1f}° is over {rule.FATAL_PITCH:g}°, which Floodline counts as a loss"
        )
    if _is_too_steep(state, residual.heel):
        return f"heel {abs(residual.heel):.1f}° is {rule.FATAL_HEEL:g}° or more"
    if residual.clearance < 0:
        return f"{residual.lowest} is {-residual.clearance:.3f} m under water at rest"
    return (
        state.barred
        or "; ".join(_shortfalls(state, residual))
        or "survives: heel, GZmax and range are all sufficient"
    )


def reason_for(stage: Stage) -> str:
    return (
        f"{stage.state.name}: {what_limits(stage)}"
        if stage.state.name and stage.s < 1
        else what_limits(stage)
    )


def working(stage: Stage) -> str:
    """The stage's formula with its numbers in place."""
    (state, residual, s), (full_gz, full_range) = stage, FULL_MARKS[stage.state.formula]
    if s == 0:
        return f"{state.formula} = 0"
    factor = f"{rule.heel_factor(residual.heel):.4f} * " if state.formula == "s_final" else ""
    reserve = f"{min(residual.gz_max, full_gz):.4f}/{full_gz:g} * {min(residual.range, full_range):.2f}/{full_range:g}"
    return f"{state.formula} = {factor}({reserve})^(1/4) = {s:.4f}"
