"""A mirror image must read as a fresh solve would, in a ship that is symmetric and in one that nearly is."""

import copy
import dataclasses
import gc
import pickle
import weakref

import pytest

import stability
from fast import batch
from stability._deferred import length_of, notable_rows
from stability.analyses.assessment.survival import Assessor
from stability.analyses.doors.results import door_results
from stability.analyses.index.attained import solve_index
from stability.analyses.index.damage_waterplanes import stages_of
from stability.flooding import mirror
from stability.rule_sets.cargo_index import cargo_index
from tests.support.results import assert_same
from tests.support.ships import CASES, INF, box_ship, space


def opening(name, at, kind="weathertight", **keys):
    return {"name": name, "at": at, "kind": kind, **keys}


def device(name, spaces, at, **keys):
    sizes = {"area": 0.2, "f": 0.6, "air_pipe_area": 0.1}
    return {"name": name, "kind": "cross_flooding", "spaces": spaces, "at": at} | sizes | keys


def ship_data(port=None, starboard=None, openings=(), kg=6.8, **keys):
    """`port` and `starboard` change one pair of wings. No name says which space is whose twin."""
    wing = {"x": [14, 45], "z": [1.5, INF]}
    spaces = [
        space("Aft", "machinery", x=[-INF, 14]),
        space("Left", **wing | {"y": [6.5, INF]} | (port or {})),
        space("Wing", "liquid", x=[45, 84], y=[6, INF], z=[1.5, INF]) | {"mirror": True},
        space("Right", **wing | {"y": [-INF, -6.5]} | (starboard or {})),
        space("Hold 2", "dry_cargo", **wing, subtract=["Left", "Right"]),
        space("Hold 1", "dry_cargo", x=[45, 84], y=[-6, 6], z=[1.5, INF]),
        space("Bottom", "liquid", x=[14, 84], y=[0, INF], z=[-INF, 1.5]) | {"mirror": True},
        space("Fore", "stores", x=[84, INF]),
    ]
    points = [
        opening("Pipe", [47, 9, 7.4], into="Wing", mirror=True),
        opening("Hatch", [80, 6, 8.0], mirror=True),
        opening("Vent", [8, 7, 9.0], "unprotected", into="Aft", mirror=True),
        *openings,
    ]
    return box_ship(spaces, draught=4.0, kg=kg, openings=points, **keys)


CROSS = device("Cross", ["Left", "Right"], [30, 0, 1.6])
PIPE = {"name": "Main", "kind": "pipe", "spaces": ["Hold 1", "Fore"], "diameter": 0.3}
LOW = opening("Low", [30, 9, 6.5])
TWIN_PIPES = PIPE | {
    "spaces": ["Wing", "Aft"],
    "route": [[50, 8, 3], [30, 8, 5.5], [5, 8, 3]],
    "mirror": True,
}
PORT_PIPE = TWIN_PIPES | {"name": "Port", "spaces": ["Wing P", "Aft"], "mirror": False}
OTHER_PIPE = PORT_PIPE | {"name": "Other", "spaces": ["Wing S", "Aft"]}
OTHER_PIPE |= {"route": [[x, -y, z] for x, y, z in PORT_PIPE["route"]]}
HATCH = {"name": "Manhole", "kind": "opening", "spaces": ["Wing", "Hold 1"], "at": [60, 6, 5], "mirror": True}
# Each with the most curves that it may take, as a share of those without a mirror.
SHIPS = {
    "symmetric": (ship_data(), 0.7),
    "combinations": (ship_data(index={"tanks": "combinations"}), 0.7),
    "wider wing": (ship_data(port={"y": [6.499, INF]}), 0.99),
    "other permeability": (ship_data(port={"permeability": 0.9}), 0.9),
    "one a tank": (ship_data(starboard={"use": "liquid"}), 0.9),
    "lone air pipe": (ship_data(openings=[LOW]), 0.7),
    "lone ventilator": (ship_data(openings=[LOW | {"kind": "unprotected", "into": "Hold 2"}]), 1.1),
    "high lone ventilator": (ship_data(openings=[opening("High", [30, 4, 12], "unprotected")]), 0.55),
    "low lone ventilator": (ship_data(openings=[opening("Low", [60, -9, 7.5], "unprotected")]), 1.1),
    "timber": (ship_data(timber=[{"name": "Logs", "x": [20, 60], "top": 13}]), 0.7),
    "timber to port": (ship_data(timber=[{"name": "Logs", "x": [20, 60], "y": [-6, 10], "top": 13}]), 0.99),
    "cross-flooding": (ship_data(connections=[CROSS]), 0.75),
    "cross-flooding, lone air pipe": (ship_data(openings=[LOW], connections=[CROSS]), 0.99),
    "device off centre": (ship_data(connections=[CROSS | {"at": [30, 6, 4.5]}]), 0.99),
    "one way": (ship_data(connections=[CROSS | {"one_way": True}]), 0.99),
    "pipe": (ship_data(connections=[PIPE | {"route": [[50, 0, 3], [70, 0, 6], [95, 0, 3]]}]), 0.75),
    "pipe off centre": (
        ship_data(connections=[PIPE | {"route": [[50, 4, 3], [70, 4, 6], [95, 4, 3]]}]),
        0.99,
    ),
    "twin pipes": (ship_data(connections=[TWIN_PIPES]), 0.85),
    "twin pipes, not followed": (ship_data(connections=[TWIN_PIPES | {"follow": False}]), 0.85),
    "twin pipes by other names": (ship_data(connections=[PORT_PIPE, CROSS, OTHER_PIPE]), 0.99),
    "one pipe followed": (ship_data(connections=[PORT_PIPE, OTHER_PIPE | {"follow": False}]), 1.0),
    "one pipe higher": (
        ship_data(connections=[PORT_PIPE, OTHER_PIPE | {"route": [[50, -8, 3], [30, -8, 5.6], [5, -8, 3]]}]),
        1.0,
    ),
    "twin pipes that meet": (
        ship_data(connections=[TWIN_PIPES | {"route": [[50, 8, 3], [30, 0, 4.5], [5, 8, 3]]}]),
        1.1,
    ),
    "twin openings": (ship_data(connections=[HATCH]), 0.9),
    "twin devices": (
        ship_data(connections=[device("Drain", ["Wing", "Bottom"], [60, 8, 1.5], mirror=True)]),
        0.9,
    ),
    "lolling": (ship_data(connections=[CROSS], kg=8.6), 1.0),
    "followed": (
        ship_data(openings=[opening("Port", [70, 9, 6], into="Wing", follow=True, mirror=True)]),
        0.99,
    ),
}


@pytest.fixture
def solving(monkeypatch):
    """Solves an index, and counts the curves."""
    counts, solve_all = [], batch.solve_all

    def counted(*arguments):
        counts.append(len(arguments[-2].starts) - 1)
        solve_all(*arguments)

    def solve(ship):
        counts.clear()
        solved = solve_index(ship, threads=1)
        return solved, sum(counts) + len(solved.assessor.memo)

    monkeypatch.setattr(batch, "solve_all", counted)
    monkeypatch.setattr(mirror, "_WORTH_PROVING", 0)
    return solve


def stages(outcome):
    survival = outcome.survival
    words = [
        (
            state.name,
            state.flooding.spaces,
            state.flooding.permeabilities,
            {(point.label, point.leads_to) for point in state.flooding.points},
            residual.side,
            residual.ending_opening,
        )
        for state, residual, *_ in survival.stages
    ]
    fillings = [(each.spaces, each.devices[0].name, round(each.end, 2)) for each in survival.fillings]
    return words, fillings, survival.reached, list(survival.times)


@pytest.mark.parametrize("name", SHIPS)
def test_images_read_as_fresh_solves(build, solving, monkeypatch, name):
    data, share = SHIPS[name]
    mirrored, fewer = solving(build(data))
    monkeypatch.setattr(mirror, "_find", lambda ship: None)
    monkeypatch.setattr(Assessor, "_leading_on", None)
    fresh, count = solving(build(data))
    assert_same(mirrored.result, fresh.result, 1e-7)
    assert {key: stages(each) for key, each in mirrored.outcomes.items()} == {
        key: stages(each) for key, each in fresh.outcomes.items()
    }
    assert fewer <= share * count


def door(name, at):
    return {"name": name, "at": at, "tightness": "watertight"}


@pytest.mark.parametrize(
    ("keys", "share"),
    [
        ({}, 0.6),
        ({"connections": [CROSS]}, 0.9),
        ({"port": {"permeability": 0.9}}, 1.0),
        ({"openings": [LOW]}, 1.0),
    ],
)
def test_doors_left_open_lose_what_each_would_alone(build, solving, monkeypatch, keys, share):
    def losses():
        contributing = stages_of(solving(build(ship_data(doors=doors, **keys)))[0])
        known = len(contributing.assessor.memo)
        found = door_results(contributing.assessor.ship, contributing, threads=1).doors
        return [each.index_loss for each in found], len(contributing.assessor.memo) - known

    doors = [door("One", [45, 8, 5]), door("Two", [45, -8, 5]), door("Middle", [84, 0, 5])]
    mirrored, fewer = losses()
    monkeypatch.setattr(mirror, "_find", lambda ship: None)
    fresh, count = losses()
    assert min(fresh) > 0
    assert mirrored == pytest.approx(fresh, abs=1e-7)
    assert fewer <= share * count


def test_the_symmetric_ship_names_points_on_both_sides(build):
    reasons = " ".join(each.reason for each in stability.attained_index(build(ship_data())).floodings)
    assert all(f'"{name} {side}"' in reasons for name in ("Pipe", "Vent") for side in "PS")


def test_rows_made_late_behave_as_tuples_and_hold_no_ship(build):
    ship = build(ship_data(connections=[CROSS]))
    first, second, third, fourth = (stability.attained_index(ship) for _ in range(4))
    gone = weakref.ref(ship)
    del ship
    gc.collect()
    assert gone() is None
    assert notable_rows(first, "cases") == tuple(case for case in second.cases if case.s < 1)
    assert length_of(first, "floodings") == len(second.floodings)
    assert pickle.loads(pickle.dumps(first)) == second == copy.deepcopy(fourth)
    assert dataclasses.asdict(third)["cases"][0]["number"] == 1
    assert type(first.cases) is type(first.floodings) is tuple
    assert first.floodings is first.floodings
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.cases = ()


def test_breaches_to_starboard_are_those_that_a_survey_of_that_side_gives(monkeypatch):
    """The bulk carrier's cells are cut into unlike corners on its two sides, so only some zones are alike."""
    found = cargo_index(stability.load_ship(CASES / "bulk.toml")).damages
    assert any(found._survey._is_alike)
    monkeypatch.setattr(mirror, "_find", lambda ship: None)
    fresh = cargo_index(stability.load_ship(CASES / "bulk.toml")).damages
    for one, other in zip(found.breaches, fresh.breaches, strict=True):
        assert (one.b, one.p) == pytest.approx((other.b, other.p), abs=1e-9)
        assert one._replace(b=0, p=0) == other._replace(b=0, p=0)
