"""`floodline check`, as a user meets it."""

import csv

import pytest

import stability
from tests.arranged import arranged, changed, checked, stating, unmet
from tests.ships import CASES, INF, example, shared, space, write_ship


def numbers(document, clause):
    found = (
        c for c in document["checks"] if c["clause"] == clause and c["required"] and "(m)" in c["subject"]
    )
    return [(c["status"], c["required"], c["actual"]) for c in found]


def test_the_reference_barge(floodline, tmp_path):
    path = shared("reference/barge.toml")
    run = floodline("check", path, "--json", "--threads", 1)
    assert numbers(run.json, "2.2.1.1") == [("pass", 6, 8), ("pass", 9.6, 8)]
    assert numbers(run.json, "2.4.1.1") == [("pass", 1, 1.5)]
    assert (run.status, run.json["passes"], run.json["checks"][0]["status"]) == (1, False, "needs_data")
    (tmp_path / "worse.toml").write_text(path.read_text().replace("112", "108").replace("1.5", "0.8"))
    worse = floodline("check", tmp_path / "worse.toml", "--json", "--threads", 1).json
    assert numbers(worse, "2.2.1.1") == [("fail", 9.6, 12), ("pass", 6, 12)]
    assert numbers(worse, "2.4.1.1") == [("fail", 1, 0.8)]


def test_exit_status_text_and_drawing(floodline, tmp_path):
    path = write_ship(tmp_path / "ship.toml", arranged() | {"name": "A $x^$ <b>"})
    good = floodline("check", path)
    assert (good.status, "Complies: 0 failed" in good.out) == (0, True)
    bad = floodline(
        "check", path, "--set", 'arrangement.oil_tanks=["Fore peak"]', "--plot", tmp_path / "p.svg"
    )
    assert (bad.status, "1. No oil forward" in bad.out, "Does not comply" in bad.out) == (1, True, True)
    assert "1. [2.4.3.1] No oil forward" in (tmp_path / "p.svg").read_text()


@pytest.mark.parametrize(
    "key",
    [
        *(f"arrangement.{key}" for key in arranged()["arrangement"]),
        *(f"arrangement.structure.{key}" for key in arranged()["arrangement"]["structure"]),
        *("particulars.ship_type", "particulars.freeboard_deck", "draughts.deepest.kg"),
    ],
)
def test_a_missing_fact_is_named_and_never_passes(build, key):
    node = data = arranged()
    *path, last = key.split(".")
    for part in path:
        node = node[part]
    del node[last]
    result = checked(build, data)
    assert (result.passes, result.checks[0].status, key in result.checks[0].remedy) == (
        False,
        "needs_data",
        True,
    )


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"glands": ["Aft peek"]}, 'arrangement.glands: there is no compartment "Aft peek". Did you mean'),
        ({"fuel_tanks": ["Hold 1"]}, "is not a tank"),
        ({"fuel_tanks": ["Bottom 1"], "fresh_water_tanks": ["Bottom 1 P"]}, "both fresh water and oil"),
        ({"cargo": [{"space": "Hold 1", "kind": "cars"}]}, "volume goes with"),
        ({"cargo": [{"space": "Hold 1", "kind": "ore"}] * 2}, "listed twice"),
        ({"superstructure": {"extension": ["bow"]}}, 'there is no plane "bow"'),
        ({"superstructure": {"extension": [94000]}}, "far outside the hull"),
        ({"tank_tops": [{"space": "Bottom 1", "covering": 38, "openings": False}]}, "covering"),
        ({"raised_decks": [{"x": [0, 20], "z": 12}]}, "above the hull"),
        ({"gland": []}, "glands"),
    ],
)
def test_bad_facts_are_refused(build, facts, message):
    with pytest.raises(stability.InputError, match=message):
        checked(build, stating(arranged(), **facts))


def test_the_cargo_ship_passes_every_check():
    result = stability.check(stability.load_ship(CASES / "cargo.toml"), closures=False, threads=1)
    assert (unmet(result), result.passes, result.warnings) == ([], True, ())
    assert any(check.subject.startswith('Door "Engine room door P"') for check in result.checks)


def faulty_schedule(path):
    faults = {
        "Steering gear door": {"local_alarm": "no"},
        "Hold 5 access": {"notice": "none"},
        "Hold 3 access": {"leakage": "0.1"},
        "Fore peak manhole": {"x": "146"},  # no fault: it stays ahead of the bulkhead, which moves
    }
    with (CASES / "cargo-doors.csv").open(encoding="utf-8") as source, path.open("w", newline="") as target:
        rows = csv.DictReader(source)
        writer = csv.DictWriter(target, rows.fieldnames)
        writer.writeheader()
        writer.writerows(row | faults.get(row["name"], {}) for row in rows)
    return str(path)


def faulty_cargo_ship(folder):
    duct = space("Duct keel", x=["bulkhead_34", "bulkhead_23"], y=[-1.6, 1.6], z=[-INF, "tank_top"])
    trench = {"x": ["bulkhead_45", "bulkhead_34"], "y": [1, 3], "z": [1.1, INF]}
    sunk = {"Hold 4": {"z": [1.1, INF], "rest": True}, "Bottom 4": {"subtract": [trench]}}
    data = changed(example("cargo"), {"Bottom 3": {"y": [1.6, INF]}, **sunk}, duct)
    data["planes"]["collision"] = 144.8
    data["arrangement"]["structure"]["stringer_spacing"] = 4.5
    facts = {"oil_tanks": ["Engine room bottom", "Fore peak"], "fresh_water_tanks": ["Wing 4 P"]}
    data = stating(data, **facts, stern_tubes=["Engine room"], fuel_tanks=["Bottom 4"])
    return data | {"doors": faulty_schedule(folder / "doors.csv")}


def test_ten_planted_faults_are_reported_and_nothing_else(build, tmp_path):
    result = checked(build, faulty_cargo_ship(tmp_path))
    assert sorted(unmet(result)) == [
        "Collision bulkhead: least distance (m)",
        'Door "Hold 3 access": leakage',
        'Door "Hold 5 access": notice',
        'Door "Steering gear door": local alarm',
        "Double bottom: height (m)",
        'Duct keel "Duct keel": breadth (m)',
        'Fresh water in "Wing 4 P" apart from oil in "Bottom 4 P"',
        "No oil forward of the collision bulkhead",
        'Stern tube in "Engine room"',
        "Stringer spacing (m)",
    ]
    assert all(check.status == "fail" and check.remedy and check.at for check in result.checks[:10])


def test_closures_are_listed_unless_left_out(floodline, tmp_path):
    door = {
        "name": "Way",
        "at": [45, 0, 2],
        "kind": "door",
        "use": "permanently_closed",
        "tightness": "watertight",
    }
    path = write_ship(tmp_path / "ship.toml", arranged() | {"doors": [door]})
    full, brief = (floodline("check", path, "--json", *flags).json for flags in ((), ("--no-closures",)))
    assert (full["closures"]["doors"][0]["spaces"], brief["closures"]) == (["Hold 1", "Hold 2"], None)
    assert full["checks"] == brief["checks"]
    assert "Hold 1 / Hold 2" in floodline("check", path).out
