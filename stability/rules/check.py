"""A requirement, and how the ship stands against it."""

from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float, float]
Status = Literal["pass", "fail", "not_applicable", "needs_data"]


@dataclass(frozen=True)
class Check:
    """One requirement. The margin is positive where it is met.

    `remedy` says what to change where it fails, or which key to add where it needs data. `at` is its place.
    """

    clause: str
    subject: str
    status: Status
    required: float | None
    actual: float | None
    margin: float | None
    detail: str = ""
    remedy: str = ""
    at: Point | None = None


def at_least(
    clause: str,
    subject: str,
    required: float,
    actual: float,
    detail: str = "",
    remedy: str = "",
    at: Point | None = None,
) -> Check:
    if actual >= required:
        return Check(clause, subject, "pass", required, actual, actual - required, detail, "", at)
    return Check(clause, subject, "fail", required, actual, actual - required, detail, remedy, at)


def at_most(
    clause: str,
    subject: str,
    required: float,
    actual: float,
    detail: str = "",
    remedy: str = "",
    at: Point | None = None,
) -> Check:
    if actual <= required:
        return Check(clause, subject, "pass", required, actual, required - actual, detail, "", at)
    return Check(clause, subject, "fail", required, actual, required - actual, detail, remedy, at)


def holds(
    clause: str, subject: str, is_met: bool, detail: str = "", remedy: str = "", at: Point | None = None
) -> Check:
    """A requirement that has no number."""
    return Check(
        clause, subject, "pass" if is_met else "fail", None, None, None, detail, "" if is_met else remedy, at
    )


def needs_data(clause: str, subject: str, key: str, detail: str = "", at: Point | None = None) -> Check:
    """`key` is what the ship file lacks."""
    return Check(
        clause, subject, "needs_data", None, None, None, detail or f"{key} is missing", f"Add {key}.", at
    )


def not_applicable(clause: str, subject: str, why: str) -> Check:
    return Check(clause, subject, "not_applicable", None, None, None, why)


def is_met(check: Check) -> bool:
    """A missing fact is never a pass."""
    return check.status in ("pass", "not_applicable")
