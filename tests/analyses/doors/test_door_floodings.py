"""Where doors stand, what the floodings mean for them, and schedules."""

import csv
import json

import numpy as np
import pytest
from openpyxl import Workbook

import stability
from hullgeom.boundaries import crossings, faces_facing
from stability.analyses.doors.checks import door_checks
from stability.analyses.doors.results import door_results
from stability.analyses.index.damage_waterplanes import contributing_stages
from stability.errors import InputError
from stability.model.outfit.door_places import Unplaced, place_of_door
from stability.reports.json import json_document
from stability.reports.results.doors import door_blocks
from stability.reports.writers.terminal import terminal
from tests.support.doors import AT_SEA, SHUT, door_ship, floodings, stage
from tests.support.ships import CASES, INF, box_corners, example, space

PLACES = [
    ("door", [30.2, 0, 0], "bulkhead", ("Engine", "Store")),
    ("door", [45, 3, 2], "bulkhead", ("Hold 2", "Store")),  # its sill is on the tank top
    ("door", [50, 0, 0.5], "bulkhead", ("Tank P", "Tank S")),
    ("door", [50, -10.1, 5], "shell", ("Hold 2",)),
    ("ramp", [0, 0, 6], "shell", ("Steering",)),
    ("door", [30, 0, 10], "above_hull", ()),  # in a deckhouse, over a bulkhead
    ("hatch", [50, 3, 2.6], "deck", ("Hold 2", "Tank P")),
    ("hatch_cover", [80, 0, 12], "weather_deck", ("Hold 1",)),
    ("manhole", [50, -3, 2], "deck", ("Hold 2", "Tank S")),
    ("manhole", [45, -3, 0.5], "bulkhead", ("Store", "Tank S")),
    ("door", [30.4, 0, 4], None, "no bulkhead"),
    ("door", [50, 11, 4], None, "no bulkhead"),
    ("door", [45, 0, 0.5], None, "Store, Tank P, Tank S meet"),
    ("hatch", [50, 3, 6], None, "no deck"),
]


def test_the_boundary_is_measured(build):
    ship = build(door_ship([{"name": str(n), "kind": p[0], "at": p[1]} for n, p in enumerate(PLACES)]))
    for door, (_, _, boundary, expected) in zip(ship.outfit.doors, PLACES, strict=True):
        place = place_of_door(ship, door)
        if boundary:
            assert (place.boundary, ship.names_of(place.spaces)) == (boundary, expected), door.at
        else:
            assert isinstance(place, Unplaced), door.at
            assert expected in place.why


def test_a_door_in_no_boundary_is_never_a_pass(build):
    checks = door_checks(build(door_ship([SHUT | {"at": [35, 0, 4]}])))
    assert {check.status for check in checks} == {"needs_data"}
    assert "doors.D.at" in checks[-1].remedy


def test_probes_agree_with_a_box():
    corners, random = box_corners((0, 4), (0, 4), (0, 4)), np.random.default_rng(5)
    for x, y, z in random.uniform((-0.3, 1, 1), (0.3, 3, 3), (30, 3)).tolist():
        distances, normals = faces_facing(corners, (x, y, z), 0.3)
        assert distances.min() == pytest.approx(abs(x))
        assert normals[0] == pytest.approx((-1, 0, 0))
        points, _ = crossings(corners, (-1, y, z), (3, z, y))
        assert points[0] == pytest.approx((0, 0.75 * y + 0.25 * z, 0.75 * z + 0.25 * y))


def test_the_worst_head_is_that_of_a_hand_calculation(build):
    """Flooding an end sinks the ship, so only the middle counts, and it settles level."""
    spaces = [space("Aft", x=[-INF, 40]), space("Middle", x=[40, 60]), space("Fore", x=[60, INF])]
    ship = build(door_ship([SHUT | {"at": [40, 0, 1]}], spaces=spaces, draught=7.0))
    data = json.loads(json_document(ship.name, result := door_results(ship, threads=1), (), {}))
    contributing = contributing_stages(ship, threads=1)
    middle = floodings(*(each for each in contributing.stages if each.breached == ("Middle",)))
    head = 7 * 100 / (100 - 0.95 * 20) - 1
    assert middle.worst_heads([(40, 0, 1)]).heads[0] == pytest.approx(head)
    (door,) = result.doors
    assert door.head == pytest.approx(head)
    assert (door.cause.condition, door.cause.flooded) == ("deepest", ("Middle",))
    assert contributing.index.cases[door.cause.case - 1].flooded == ("Middle",)
    assert (door.design_head, door.test_head, door.allowed_leakage) == (9, 9, 0)
    assert data["doors"][0]["spaces"] == ["Aft", "Middle"]
    assert f"D     Aft / Middle   {head:.2f}" in terminal(door_blocks(result))


DUCT = {"name": "Duct", "kind": "duct", "spaces": ["Store", "Tank P"]}


@pytest.mark.parametrize("connections", [[], [DUCT]])
def test_the_loss_is_that_of_a_whole_index_with_the_door_open(build, connections):
    def attained(**keys):
        return stability.attained_index(
            build(door_ship(**{"connections": connections} | keys)), threads=1
        ).attained

    inner, outer = [30, 4, 6], [80, 10, 8]
    doors = [
        {"name": name, "at": at, "tightness": "watertight"} for name, at in (("In", inner), ("Out", outer))
    ]
    result = door_results(build(door_ship(doors, connections=connections)), threads=1)
    way = {"name": "In", "kind": "opening", "spaces": ["Engine", "Store"], "at": inner}
    hole = {"name": "Out", "kind": "unprotected", "into": "Hold 1", "follow": True, "at": outer}
    expected = [
        result.attained - attained(connections=[*connections, way]),
        result.attained - attained(openings=[hole]),
    ]
    assert min(expected) > 0.001
    assert [door.index_loss for door in result.doors] == pytest.approx(expected, abs=1e-8)


def test_openings_that_go_under(build):
    def statuses(level, doors=(), **keys):
        opening = {"name": "Port", "at": [35, 10, 9], "into": "Store"} | keys
        ship = build(door_ship(doors, openings=[opening]))
        checks = door_checks(ship, floodings(stage(ship, ["Engine"], level)))
        return [check.status for check in checks if check.subject.startswith("Openings under water")]

    assert statuses(9, kind="weathertight") == ["pass"]
    assert statuses(9.01, kind="weathertight") == ["fail"]
    assert statuses(9.01, kind="unprotected", follow=True) == ["not_applicable"]
    assert statuses(9.01, kind="watertight") == ["needs_data"]
    assert statuses(9.01, [SHUT | {"name": "Port", "at": [35, 10, 9]}], kind="watertight") == ["pass"]
    assert statuses(9.01, [SHUT | {"name": "Port", "at": [80, -10, 9]}], kind="watertight") == ["needs_data"]


def test_the_openings_that_must_be_watertight_are_listed(build):
    openings = [{"name": n, "kind": "watertight", "at": [35, 10, z]} for n, z in (("Low", 6), ("High", 30))]
    way = {"name": "Way", "kind": "opening", "spaces": ["Hold 2", "Tank P"], "at": [50, 3, 2]}
    result = door_results(build(door_ship([], openings=openings, connections=[way])), threads=1)
    assert [(each.name, each.must_be_watertight) for each in result.openings] == [
        ("Low", True),
        ("Way", False),
    ]
    assert "must be watertight" in terminal(door_blocks(result))


def schedule(*doors):
    flat = [{"name": d["name"], **dict(zip("xyz", d["at"], strict=True))} | d for d in doors]
    keys = [key for key in dict.fromkeys(key for door in flat for key in door) if key != "at"]
    return [keys, *([door.get(key, "") for key in keys] for door in flat)]


def test_a_schedule_is_the_same_as_entries(build, tmp_path):
    doors = [AT_SEA, SHUT | {"name": "E", "at": [10, 2, 3], "mirror": True}]
    with (tmp_path / "doors.csv").open("w", newline="") as file:
        csv.writer(file, delimiter=";").writerows(schedule(*doors))
    book = Workbook()
    sheets = {
        "Openings": [["name", *"xyz", "kind"], ["Vent", 5, 0, 12, "unprotected"]],
        "Doors": schedule(*doors),
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "all.xlsx")
    expected = build(door_ship(doors))
    for tables in ({"doors": "doors.csv"}, {"doors": "all.xlsx", "openings": "all.xlsx"}):
        ship = build(door_ship() | tables)
        assert (ship.outfit.doors, ship.warnings) == (expected.outfit.doors, expected.warnings)


def test_a_schedule_in_a_designers_words(build, tmp_path):
    head = "Name,X,Y,Z,Use,Width (m),Hand heel (deg),Leakage (l/min),Lock,Remarks\n"
    (tmp_path / "doors.csv").write_text(head + "D,30,0,4,Used at sea,0.8 m,30°,0.5,,new", encoding="utf-8")
    spec = build(door_ship() | {"doors": "doors.csv"}).outfit.doors[0].spec
    assert (spec.use, spec.width, spec.hand_heel, spec.leakage, spec.lock) == (
        "used_at_sea",
        0.8,
        30,
        0.5,
        None,
    )
    (tmp_path / "doors.csv").write_text(head + "D,30,0,4,Used at see,0.8,30,0.5,maybe,")
    with pytest.raises(InputError, match=r'(?s)row 2, column E \(use\).*"used_at_sea".*column I \(lock\)'):
        build(door_ship() | {"doors": "doors.csv"})


def test_the_cargo_ships_schedule_passes(build):
    ship = build(example("cargo") | {"doors": str(CASES / "cargo-doors.csv")})
    checks = door_checks(ship, contributing_stages(ship, threads=1))
    assert [check for check in checks if check.status in ("fail", "needs_data")] == []
    assert all(any(f'"{door.name}"' in check.subject for check in checks) for door in ship.outfit.doors)
