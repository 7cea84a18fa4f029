"""A small ship to sweep, and its tables read back."""

import csv

from tests.support.ships import box_ship, space, write_ship


def three_holds(**keys):
    holds = [space("Aft", x=[0, "aft"]), space("Middle", x=["aft", "fore"]), space("Fore", x=["fore", 94])]
    holds.append(space("Peak", x=[94, 100]))
    openings = [{"name": "Vent", "at": [50, 5, 11], "kind": "unprotected"}]
    return box_ship(holds, planes={"aft": 30, "fore": 70}, openings=openings) | keys


def ship_file(folder, **keys):
    return write_ship(folder / "ship.toml", three_holds(**keys))


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
