"""Ducts and bulkheads in the ranking, against ships that are written with them by hand."""

import tomllib

import pytest

import stability
from stability.studies.optimise.additions import bulkheads, ducts
from tests.support.ships import INF, box_ship, space, write_ship


def layout(*holds, **keys):
    wings = space("Wing", x=[30, 70], y=[6, INF], mirror=True, subtract=[each["name"] for each in holds])
    ends = [space("Aft", x=[0, 30]), space("Fore", x=[70, 94]), space("Peak", x=[94, 100])]
    return box_ship([*ends, *holds, wings], kg=6.0, size=(100, 20, 8), draught=4.6, **keys)


def hold(name, x):
    return space(name, "dry_cargo", x=x, y=[-6, 6])


def vent(into):
    return [{"name": "Vent", "at": [60, 0, 8.2], "kind": "unprotected", "into": into}]


SCUTTLE = [{"name": "Scuttle", "at": [50, 10, 6.6], "kind": "weathertight", "mirror": True}]


def attained(data):
    return stability.attained_index(stability.build_ship(data), threads=1).attained


def ranked(openings):
    ship = stability.build_ship(layout(hold("Hold", [30, 70]), openings=openings))
    ranking = stability.rank_changes(ship, checks=False, min_volumes={"Hold": "100%"}, threads=1)
    return ship, {each.kind: each for each in ranking.changes}


def test_one_more_bulkhead():
    change = ranked(vent("Hold"))[1]["bulkhead"]
    by_hand = layout(hold("A", [30, 50]), hold("B", [50, 70]), openings=vent("B"))
    assert (change.after, change.faults, change.attained) == (50, (), pytest.approx(attained(by_hand)))
    assert change.gain > 0.01


def test_a_duct():
    change = ranked(SCUTTLE)[1]["duct"]
    duct = {"name": "D", "kind": "cross_flooding", "spaces": ["Wing P", "Wing S"], "area": 1, "length": 12.1}
    duct |= {"air_pipe_area": 0.1, "route": [[50, 6.05, 0.6], [50, -6.05, 0.6]]}
    by_hand = layout(hold("Hold", [30, 70]), openings=SCUTTLE, connections=[duct])
    assert change.attained == pytest.approx(attained(by_hand))
    assert change.gain > 0.01


def test_the_settings_make_the_change():
    ship, changes = ranked(SCUTTLE)
    for each in changes.values():
        assert stability.attained_index(ship.with_changes(each.settings)).attained == pytest.approx(
            each.attained
        )
    assert not list(ducts(ship.with_changes(changes["duct"].settings)))


def test_the_command_writes_an_open_limit_as_json(floodline, tmp_path):
    data = layout(hold("Hold", [30, 70]) | {"z": [0, INF]})
    ranking = floodline(
        "optimise", write_ship(tmp_path / "ship.toml", data), "--rank", "--no-checks", "--json"
    ).json
    (change,) = (each for each in ranking["changes"] if each["kind"] == "bulkhead")
    assert tomllib.loads(f"v = {change['value']}")["v"] == change["settings"][change["key"]]
    assert change["error"] is None


def test_fuel_tanks_are_not_joined():
    data = layout(hold("Hold", [30, 70]), arrangement={"fuel_tanks": ["Wing"]})
    data["compartments"][-1]["use"] = "liquid"
    assert not list(ducts(stability.build_ship(data)))


def test_a_bulkhead_stands_on_a_frame_and_becomes_a_stated_zone_limit():
    data = layout(hold("Hold", [30, 70]), frames={"spacing": 0.7})
    data["particulars"]["zone_limits"] = [30, 70, 94]
    ship = stability.build_ship(data)
    (added,) = bulkheads(ship)
    assert list(ship.with_changes(added.settings).given.zone_limits) == [30, 49.7, 70, 94]


def test_a_mistyped_name_adds_no_entry():
    ship = stability.build_ship(layout(hold("Hold", [30, 70]), openings=vent("Hold")))
    with pytest.raises(stability.InputError, match='no entry "Vnet"'):
        ship.with_changes({"openings.Vnet": vent("Hold")[0]})
