"""Why a stage has the s that it has, in words [C 2.3.2.3]."""

import math
from collections.abc import Iterator, Sequence

from stability.analyses.assessment.worst import Stage
from stability.flooding.types import Residual
from stability.message import Message, joined
from stability.rule_sets.cargo_index import SurvivalFactor
from stability.rules.solas import survival as rule

FATES = {fate: Message(f"s.{fate}") for fate in ("sinks", "upends", "capsizes")}
_SURVIVES = Message("s.survives")
_ENDINGS = {"open": Message("s.upside_down"), "trim": Message("s.trims_under")}
_VANISHES = Message("s.vanishes")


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


def range_ending(residual: Residual) -> Message:
    if residual.ending == "opening":
        return Message("s.goes_under", text=residual.ending_opening)
    return _ENDINGS.get(residual.ending, _VANISHES)


def _short(key: str, value: float, limit: float, decimals: int, ended: Residual | None) -> Message:
    """A value that falls short is never rounded up to its limit. With `ended`, it says what ends the curve."""
    shown = min(value, limit - 10**-decimals)
    if ended is None:
        return Message(key, n=shown, n2=limit)
    return Message(f"{key}_as", n=shown, n2=limit, text=range_ending(ended), n3=abs(ended.heel) + ended.range)


def _shortfalls(stage: Stage) -> Iterator[Message]:
    residual = stage.residual
    full_gz, full_range = full_marks(stage)
    free_heel = limits_of(stage).free_heel
    if abs(residual.heel) > free_heel and stage.state.is_final:
        yield Message("s.steep", n=abs(residual.heel), n2=free_heel)
    if residual.gz_max < full_gz:
        is_cut_short = residual.range >= full_range and residual.ending == "opening"
        yield _short("s.gz", residual.gz_max, full_gz, 4, residual if is_cut_short else None)
    if residual.range < full_range:
        yield _short("s.range", residual.range, full_range, 2, residual)


def what_limits(stage: Stage) -> Message:
    """In words, without the stage's name."""
    residual = stage.residual
    if residual.fate != "floats":
        return FATES[residual.fate]
    if pitch_of(residual) > rule.FATAL_PITCH:
        return Message("s.pitched", n=pitch_of(residual), n2=rule.FATAL_PITCH)
    if rule.is_too_steep(residual.heel, stage.state.is_final, limits_of(stage)):
        return Message("s.too_steep", n=abs(residual.heel), n2=limits_of(stage).fatal_heel)
    if residual.clearance < 0:
        return Message("s.immersed", text=residual.lowest, n=-residual.clearance)
    return stage.state.lost_control or joined("; ", *_shortfalls(stage)) or _SURVIVES


def reason_for(stage: Stage) -> Message:
    if stage.state.name and stage.actual < 1:
        return joined(": ", stage.state.name, what_limits(stage))
    return what_limits(stage)


def working(stage: Stage) -> str:
    """The stage's formula with its numbers in place."""
    residual = stage.residual
    full_gz, full_range = full_marks(stage)
    if stage.actual == 0:
        return f"{formula_of(stage)} = 0"
    factor = f"{rule.heel_factor(residual.heel, limits_of(stage)):.4f} * " if stage.state.is_final else ""
    reserve = f"{min(residual.gz_max, full_gz):.4f}/{full_gz:g} * {min(residual.range, full_range):.2f}/{full_range:g}"
    return f"{formula_of(stage)} = {factor}({reserve})^(1/4) = {stage.actual:.4f}"
