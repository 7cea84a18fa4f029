"""floodline inspect: its figures against closed forms, and what it writes."""

import numpy as np
import pytest
import trimesh

import stability
from tests.support.ships import (
    CASES,
    INF,
    box_corners,
    box_ship,
    prism_corners,
    space,
    write_mesh,
    write_ship,
)

BARGE = CASES / "barge.toml"
KEYS = (
    "volume centre bounds triangles perpendiculars freeboard_length terminals subdivision_length breadth "
    "freeboard_deck water_density given draughts repairs zone_limits compartments openings"
)


def test_json_keys(floodline):
    result = floodline("inspect", BARGE, "--json").json
    assert result.keys() >= {"version", "units", "ship", "warnings", *KEYS.split()}
    capacity = "name use volume centre bounds permeability permeability_given tank"
    assert result["compartments"][0].keys() >= set(capacity.split())
    assert result["openings"][0].keys() >= {"name", "at", "kind", "into"}


def test_capacities_of_a_wedge(build, tmp_path):
    """Its plan is a triangle, so the bow is a smaller one and the stern is what is left."""
    write_mesh(tmp_path / "wedge.obj", prism_corners([(0, -10), (0, 10), (90, 0)], 8))
    spaces = [space("Stern", "timber", x=[-INF, 45]), space("Bow", "liquid", x=[45, INF])]
    result = stability.inspect(build({"format": 1, "hull": {"file": "wedge.obj"}, "compartments": spaces}))
    stern, bow = result.compartments
    assert (result.volume, *result.centre) == pytest.approx((7200, 30, 0, 4))
    assert (bow.volume, *bow.centre) == pytest.approx((1800, 60, 0, 4))
    assert (stern.volume, *stern.centre) == pytest.approx((5400, 20, 0, 4))
    assert stern.permeability == {"deepest": 0.35, "partial": 0.70, "light": 0.95}
    assert (stern.tank, bow.tank) == (False, True)


def test_centres_agree_with_trimesh():
    ship = stability.load_ship(CASES / "cargo.toml")
    for found, built in zip(stability.inspect(ship).compartments, ship.compartments, strict=True):
        mesh = trimesh.Trimesh(built.solid.vertices, built.solid.faces, process=False)
        assert found.centre == pytest.approx(mesh.center_mass, abs=1e-7)


def test_particulars_say_where_they_came_from(floodline):
    def source(label, *settings):
        lines = floodline("inspect", BARGE, *settings).out.splitlines()
        return next(line for line in lines if line.startswith(label)).removeprefix(label).split()

    assert source("Breadth B'") == ["18.000", "m", "measured"]
    assert source("Breadth B'", "--set", "particulars.breadth=17.5") == ["17.500", "m", "given"]
    assert source("Length Lf")[-1] == "given"
    assert source("Partial draught") == ["4.000", "m", "computed"]
    assert source("Water density")[-1] == "default"
    assert source("Water density", "--set", "particulars.water_density=1.025")[-1] == "given"
    assert source("Zones,", "--set", "particulars.zone_limits=[50]") == ["as", "given"]


def test_a_ship_with_no_draughts_has_zones_but_no_subdivision_length(build):
    spaces = [space("Aft", x=[0, 30], permeability=0.5), space("Fore", x=[30, 100])]
    result = stability.inspect(build(box_ship(spaces, draughts={})))
    assert (result.subdivision_length, result.terminals, result.breadth, result.draughts) == (
        None,
        None,
        None,
        {},
    )
    assert result.zone_limits == (0, 30, 100)
    assert [each.permeability_given for each in result.compartments] == [True, False]


def test_a_bare_hull_with_a_repair(floodline, tmp_path):
    hull = write_mesh(tmp_path / "hull.obj", box_corners((0, 50), (-5, 5), (0, 4))[:, ::-1])
    run = floodline("inspect", hull, "--json", "--plot", tmp_path / "a.png", "--html", tmp_path / "a.html")
    assert (run.status, run.json["compartments"], run.json["given"]) == (0, [], [])
    assert run.json["volume"] == pytest.approx(2000)
    assert run.json["repairs"][0].keys() >= {"description", "volume"}
    repair = run.json["repairs"][0]["description"][1:30]
    assert repair in floodline("inspect", hull).out
    assert repair in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert np.ptp(run.json["bounds"], axis=1) == pytest.approx([50, 10, 4])


def test_a_page_has_the_warnings_but_not_the_files_path(floodline, tmp_path):
    spaces = [space("Wing", y=[-INF, 0], mirror=True)]
    run = floodline(
        "inspect", write_ship(tmp_path / "ship.toml", box_ship(spaces)), "--html", tmp_path / "a.html"
    )
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "lies to port" in run.err
    assert "lies to port" in page
    assert str(tmp_path) not in page


@pytest.mark.parametrize("kind", ["svg", "pdf"])
def test_the_same_input_gives_the_same_files(floodline, tmp_path, kind):
    ship = write_ship(tmp_path / "ship.toml", box_ship([space("$x^$ <b>")]))
    for name in "ab":
        run = floodline(
            "inspect", ship, "--plot", tmp_path / f"{name}.{kind}", "--html", tmp_path / f"{name}.html"
        )
        assert "$x^$ <b>" in run.out
    for suffix in (kind, "html"):
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


@pytest.mark.parametrize(
    ("page", "words"), [("ship.toml", "End it in .html"), ("absent/a.html", "cannot be written")]
)
def test_a_page_that_cannot_be_saved_leaves_nothing_changed(floodline, tmp_path, page, words):
    ship = write_ship(tmp_path / "ship.toml", box_ship([space("Hold")]))
    before = ship.read_bytes()
    run = floodline("inspect", ship, "--plot", tmp_path / "a.svg", "--html", tmp_path / page)
    assert (run.status, run.out) == (2, "")
    assert words in run.err
    assert (list(tmp_path.iterdir()), ship.read_bytes()) == ([ship], before)
