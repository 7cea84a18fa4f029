"""A requirement, and how the ship stands against it."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["pass", "fail", "not_applicable", "needs_data"]


@dataclass(frozen=True)
class Check:
    """One requirement. The margin is positive where it is met."""

    clause: str
    subject: str
    status: Status
    required: float | None
    actual: float | None
    margin: float | None
    detail: str = ""


def at_least(clause: str, subject: str, required: float, actual: float, detail: str = "") -> Check:
    status: Status = "pass" if actual >= required else "fail"
    return Check(clause, subject, status, required, actual, actual - required, detail)


def at_most(clause: str, subject: str, required: float, actual: float) -> Check:
    return Check(
        clause, subject, "pass" if actual <= required else "fail", required, actual, required - actual
    )
