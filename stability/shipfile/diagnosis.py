"""All that can soundly be said about a ship file that has errors.

What the schema refuses is set aside and the rest is built, so that one error hides no other. What goes wrong
only because something was set aside is not reported.
"""

import copy
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from hullgeom.solid import Solid
from stability.errors import InputError
from stability.model.build import build_ship
from stability.model.draughts import build_conditions
from stability.model.fields import clean_name
from stability.model.geometry.compartments import check_unique
from stability.model.problems import MOST_SHOWN, Problems
from stability.model.schema import ShipSpec
from stability.shipfile.explanations import explanations
from stability.shipfile.locations import Location, cell_of, has, place, value_at
from stability.shipfile.references import unresolved
from stability.shipfile.validation import Fault, validate

# These keys say nothing of shape or position, so an entry can be checked with any value in their place.
_STAND_INS = {
    ("compartments", "use"): "void",
    ("compartments", "permeability"): 1.0,
    ("openings", "kind"): "unprotected",
}
# In these sections, each key can be checked without the others.
_KEY_BY_KEY = ("draughts", "particulars", "planes")
# True only of the whole set of compartments.
_ABOUT_THE_WHOLE = re.compile(r"is in no compartment|volumes differ from the hull's")
_ANY_NAME = ""  # of a compartment that was lost with its name
_ANY_HULL = {"box": [1, 1, 1]}
_EVERYWHERE = (-1e5, 1e5)


class Salvage:
    """A ship file's data, less what is wrong with it."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = copy.deepcopy(data)
        self.lost: set[Location] = set()  # list positions are those at the time of loss
        self.lost_names: set[str] = set()

    def has_lost(self, key: str) -> bool:
        return any(location[0] == key for location in self.lost)

    def _part(self, location: Location) -> Location:
        """The least that must go with a bad value."""
        if location[0] not in _KEY_BY_KEY:
            return location[: 2 if isinstance(self.data.get(str(location[0])), list) else 1]
        return location[: 3 if location[0] == "draughts" else 2]

    def set_aside(self, faults: Iterable[tuple[Location, Location]]) -> None:
        """Each fault is where a value is, and where it was meant to be."""
        doomed = set()
        for written, meant in faults:
            if len(meant) == 3 and (stand_in := _STAND_INS.get((str(meant[0]), str(meant[2])))):
                entry = value_at(self.data, meant[:2])
                entry.pop(written[2], None)
                entry[meant[2]] = stand_in
            else:
                doomed.add(self._part(written))
                self.lost |= {self._part(written), self._part(meant)}
        # From the end of each list, so that the positions still to come stay true.
        for location in sorted(doomed, key=lambda each: -each[-1] if isinstance(each[-1], int) else 0):
            if has(parent := value_at(self.data, location[:-1]), location[-1]):
                self._remember(location, parent.pop(location[-1]))

    def _remember(self, location: Location, value: Any) -> None:
        if location[0] == "compartments":
            name = value_at(value, ("name",))
            try:
                self.lost_names.add(clean_name(name if isinstance(name, str) else ""))
            except ValueError:
                self.lost_names.add(_ANY_NAME)

    def spec(self) -> ShipSpec | None:
        if self.has_lost("hull"):
            self.data["hull"] = _ANY_HULL
        for _ in range(3):  # Losing one key may leave its section incomplete.
            if isinstance(found := validate(self.data), ShipSpec):
                return found
            self.set_aside((fault.location, fault.location) for fault in found if fault.location)
        return None

    def follows_from_loss(self, message: str) -> bool:
        if any(f"{'.'.join(map(str, location))}: this key is missing" in message for location in self.lost):
            return True
        if not self.has_lost("compartments"):
            return False
        if wanted := re.search(r'there is no compartment "(.*?)(?: [PS])?"\.', message):
            names = {re.sub(" [PS]$", "", name) for name in self.lost_names}
            return _ANY_NAME in names or not names or wanted[1] in names
        # One that takes what the others leave would spread into the place of a lost one.
        entries = self.data.get("compartments", ())
        spreading = [clean_name(entry["name"]) for entry in entries if entry.get("rest")]
        if " overlaps " in message and any(f'"{name}' in message for name in spreading):
            return True
        return bool(_ABOUT_THE_WHOLE.search(message))


def _check_without_hull(spec: ShipSpec, problems: Problems) -> None:
    build_conditions(spec.draughts, Solid.from_box((_EVERYWHERE,) * 3), problems)
    check_unique("compartment", (each.name for each in spec.compartments if not each.mirror), problems)
    check_unique("opening", (each.name for each in spec.openings if not each.mirror), problems)


def _built_errors(salvage: Salvage, path: Path, problems: Problems) -> Iterator[str]:
    if (spec := salvage.spec()) is None:
        return
    trial = Problems(problems.source, problems.origins)
    if not salvage.has_lost("hull"):
        with suppress(InputError):
            build_ship(spec, path, trial)
    if salvage.has_lost("hull") or trial.has_error_at("hull"):
        _check_without_hull(spec, trial)
    yield from (error for error in trial.errors if not salvage.follows_from_loss(error))


def _report_references(data: dict[str, Any], lost: set[Location], problems: Problems) -> list[Location]:
    """Report each unknown plane and frame, and return where every coordinate without a value is."""
    found, earlier = list(unresolved(data, lost)), list(problems.errors)
    for location, explain in [(at, explain) for at, explain in found if explain][: MOST_SHOWN + 1]:
        is_entry = location[0] == "planes" or isinstance(data[str(location[0])], list)
        cell, owner, cause = cell_of(data, location), place(data, location[: 1 + is_entry]), f": {explain()}"
        subject = '"'.join(cause.split('"')[:2]) + '"'  # up to the end of the quoted name
        said = [error for error in earlier if subject in error and f": {owner}" in error]
        if cell or not any(error.endswith(cause) for error in said):
            problems.errors[:] = [error for error in problems.errors if error not in said]
            problems.error(f"{cell}{owner}{cause}")
    return [location for location, _ in found]


def report_refused(data: dict[str, Any], faults: list[Fault], path: Path, problems: Problems) -> None:
    """Report what the schema refused, and whatever is wrong with the rest."""
    mistaken = [(fault.location, fault.meant) for fault in faults[: MOST_SHOWN + 1]]
    misspelt = {meant for written, meant in mistaken if written != meant}
    for fault in faults[: 2 * MOST_SHOWN + 1]:
        if not (fault.error["type"] == "missing" and fault.location in misspelt):
            for message in explanations(data, fault):
                problems.error(message)
    if len(faults) > MOST_SHOWN or not all(fault.location for fault in faults):
        return
    references = _report_references(data, {each for pair in mistaken for each in pair}, problems)
    salvage = Salvage(data)
    salvage.set_aside([*mistaken, *((each, each) for each in references)])
    problems.errors += _built_errors(salvage, path, problems)


def report_unbuilt(data: dict[str, Any], spec: ShipSpec, path: Path, problems: Problems) -> None:
    """Add what building stopped short of, and the column of a table's unknown plane."""
    if any(problems.has_error_at(f"planes.{name}") for name in spec.planes):
        problems.errors.clear()
        report_refused(data, [], path, problems)
        return
    if problems.has_error_at("hull"):
        _check_without_hull(spec, problems)
    _report_references(data, set(), problems)
