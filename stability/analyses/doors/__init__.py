"""Doors and hatches against the rules, and against the flooding results [C 2.2.2, C 2.2.3]."""

from stability.analyses.doors.checks import door_checks
from stability.analyses.doors.results import DoorResult, DoorResults, OpeningResult, door_results

__all__ = ["DoorResult", "DoorResults", "OpeningResult", "door_checks", "door_results"]
