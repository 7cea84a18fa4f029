"""`floodline check`, as a user meets it."""

import pytest

import stability
from tests.arranged import arranged, checked, stating
from tests.ships import shared, write_ship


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
