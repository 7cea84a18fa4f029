"""Files that could be read as the wrong ship are refused or warned of, and the advice gives the right one."""

from contextlib import suppress
from itertools import permutations

import numpy as np
import pytest
import trimesh

import stability
from hullgeom.errors import GeometryError
from tests.support.hull_files import load, shipx
from tests.support.ships import box_ship

EVEN = range(0, 21, 2)


@pytest.fixture
def hull(tmp_path, build):
    def read(text, name="a.csv", **keys):
        (tmp_path / name).write_text(text)
        return build({"format": 1, "hull": {"file": name, **keys}})

    return read


def box_table(corner, stations, waterlines=(0, 5, 10), half=5):
    rows = [(corner, *waterlines), *((each, *[half] * len(waterlines)) for each in stations)]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def doubts(ship):
    return [warning for warning in ship.warnings if "closed with a deck" not in warning]


@pytest.mark.parametrize("half", [2, 5, 10])
@pytest.mark.parametrize(
    ("corner", "labels", "spacing"),
    [
        ("Frame", (0, 80, 160), 0.625),
        ("# / WL (m)", (0, 80, 160), 0.625),
        (",Frames\n", (0, 80, 160), 0.625),
        ("", ("Fr 0", "Fr 80", "Fr 160"), 0.625),
        ("", ("#0", "#80", "#160"), 0.625),
        ("Half-breadths (m)", ("Fr.0", "Fr.80", "Fr.160"), 0.625),
        ("Half-breadths (m)", range(11), 10),
        ("Station", EVEN, 5),
        ("Station", (0, 1, *EVEN[1:-1], 19, 20), 5),
        ("St.", np.arange(0, 10.1, 0.5), 10),
        ("Station", (-0.3, *range(10), 9.7), 10),
    ],
)
def test_numbered_stations_need_their_spacing(corner, labels, spacing, half, hull):
    text = box_table(corner, labels, half=half)
    with pytest.raises(stability.InputError, match=r"numbers its .* hull\.stations"):
        hull(text)
    assert hull(text, stations=spacing).hull.solid.volume == pytest.approx(100 * 2 * half * 10)


@pytest.mark.parametrize("corner", ["Station", "Frame"])
def test_labels_that_are_plainly_distances_are_only_doubted(corner, hull):
    text = box_table(corner, np.arange(0, 126, 12.5), half=10)
    ship = hull(text)
    assert ship.hull.solid.volume == pytest.approx(25000)
    assert ["hull.stations = 1" in each for each in doubts(ship)] == [True]
    assert not doubts(hull(text, stations=1))
    assert not doubts(hull(text.replace(corner, f"{corner} (m)")))


def test_bare_labels_like_station_numbers(hull):
    with pytest.raises(stability.InputError, match=r"hull\.stations"):
        hull(box_table("", EVEN))
    assert "taken as distances" in doubts(hull(box_table("", EVEN, (0, 1.5), half=2)))[0]
    assert not doubts(hull(box_table("x", EVEN)))


@pytest.mark.parametrize("corner", ["x", "x (m)"])
@pytest.mark.parametrize("numbers", [(0, 0.5, 1, 2, 3, 4), (0, 2, 4)])
def test_numbered_waterlines_are_doubted_whatever_is_said_of_x(corner, numbers, hull):
    text = box_table(corner, (0, 50, 100), [f"WL {each}" for each in numbers])
    assert ["hull.waterlines" in each for each in doubts(hull(text))] == [True]
    settled = hull(text, waterlines=2.5)
    assert (settled.hull.solid.volume, doubts(settled)) == (pytest.approx(10000), [])


def points(sections):
    return "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x, half in sections for y, z in half)


ROUND = [(0, 0), (3, 1), (4, 2), (4.9, 5), (5, 10)]
WALL = [(0, 0), (5, 0), (5, 4), (5, 6), (5, 10)]


@pytest.mark.parametrize(("half", "volume"), [(ROUND, 200 * (1.5 + 3.5 + 13.35 + 24.75)), (WALL, 10000)])
def test_points_in_any_order_are_never_quietly_another_hull(half, volume, tmp_path):
    assert load(tmp_path, "a.csv", points([(0, half), (100, half)])).solid.volume == pytest.approx(volume)
    for shuffled in permutations(half):
        with suppress(GeometryError):
            loaded = load(tmp_path, "a.csv", points([(0, shuffled), (100, shuffled)]))
            assert loaded.notes or loaded.solid.volume == pytest.approx(volume), shuffled


@pytest.mark.parametrize(("name", "write"), [("a.csv", points), ("a.mgf", shipx)])
@pytest.mark.parametrize("order", [(0, 2, 4, 1, 3), (0, 1, 2, 4, 3)])
def test_a_crossed_section_is_named(name, write, order, tmp_path):
    with pytest.raises(GeometryError, match="x = 40 that crosses itself"):
        load(tmp_path, name, write([(0, ROUND), (40, [ROUND[n] for n in order]), (100, ROUND)]))


def test_a_bulb_that_touches_the_centreline_is_not_crossed(tmp_path):
    half = [(0, 0), (2, 2), (0, 4), (0, 6), (4, 10)]
    loaded = load(tmp_path, "a.csv", points([(0, half), (100, half)]))
    assert (loaded.solid.volume, loaded.notes) == (pytest.approx(200 * (4 + 8)), ())


@pytest.mark.parametrize(("name", "write"), [("a.csv", points), ("a.mgf", shipx)])
def test_listed_points_report_the_loss_to_straight_lines(name, write, tmp_path):
    z = np.linspace(0, 6.25, 6)
    side = 5 * (1 - (1 - z / 6.25) ** 2)
    sections = [(x, np.column_stack([side * (1 - (x / 50) ** 2), z])) for x in range(-50, 51, 10)]
    loaded = load(tmp_path, name, write(sections))
    lost = 4 / 9 * 100 * 10 * 6.25 - loaded.solid.volume
    assert loaded.repairs[-1].volume == pytest.approx(lost, rel=0.05)


@pytest.mark.parametrize(("low", "high"), [(4, 9), (0, 10), (-10, 0)])
def test_a_closed_body_to_one_side(low, high, hull):
    text = trimesh.creation.box(bounds=[(0, low, 0), (100, high, 6)]).export(file_type="obj")
    volume, centre = 600 * (high - low), (low + high) / 2
    (warning,) = hull(text, "a.obj").warnings
    assert "hull.mirror = true" in warning
    assert f"{-centre:g} in hull.shift" in warning
    assert hull(text, "a.obj", mirror=True).hull.solid.volume == pytest.approx(2 * volume)
    for keys in ({"mirror": False}, {"shift": [0, -centre, 0]}):
        assert not hull(text, "a.obj", **keys).warnings


@pytest.mark.parametrize(
    ("x", "y", "z"), [(1, 1000, 1), (1, 1000, 1000), (1000, 1, 1), (1, 1, 1000), (1, 100, 1)]
)
def test_mixed_units_are_not_blamed_on_the_scale(x, y, z, hull):
    text = box_table("x", (0, 50 * x, 100 * x), [f"z={n * z}" for n in (0, 5, 10)], 5 * y)
    (warning,) = doubts(hull(text))
    assert f"{100 * x:,} m long" in warning
    assert "different units" in warning
    mended = hull(text, stations=y / x, waterlines=y / z, scale=1 / y)
    assert (mended.hull.solid.volume, doubts(mended)) == (pytest.approx(10000), [])


def test_waterlines_in_millimetres_are_not_taken_for_stations(hull):
    with pytest.raises(stability.InputError, match="which way its stations run"):
        hull(box_table("x/z", (0, 50, 100), (0, 5000, 10000), 5000))


def test_the_advised_scale_allows_for_the_one_that_was_given(hull):
    model = box_table("x/z", (0, 1250, 2500), (0, 125, 250), 250)
    assert "hull.scale = 0.04." in doubts(hull(model, scale=40))[0]


@pytest.mark.parametrize(
    ("key", "header", "row"),
    [
        ("compartments", "name,use,x_min,x_max", "A,void,0,100"),
        ("openings", "name,kind,x,y,z", "A,unprotected,5,4,11"),
    ],
)
def test_a_row_with_only_a_name_is_set_aside(key, header, row, tmp_path, build):
    (tmp_path / "t.csv").write_text(f"{header}\nCARGO SPACES,,-,\n{row}\nTotal\n\nNote: all in metres\n")
    ship = build(box_ship() | {key: "t.csv"})
    assert [each.name for each in getattr(ship.spec, key)] == ["A"]
    group, note = (each for each in ship.warnings if "only a name" in each)
    assert 'row 2: "CARGO SPACES"' in group
    assert 'row 6: "Note: all in metres"' in note


@pytest.mark.parametrize(
    ("box", "draught", "shown"),
    [
        ("[1,0.1,0.08]", 0.0275, ["0.002750 m³", "0.002819 t", "0.1000 m²", "0.001025 t/cm", "0.0275 m"]),
        ("[100,10,8]", 2.75, ["2750.00 m³", "2818.75 t", "1000.00 m²", "10.250 t/cm", "2.750 m"]),
        ("[100,10,8]", 0.002, ["2.00 m³", "0.002 m"]),
    ],
)
def test_a_small_hull_is_shown_to_four_figures(box, draught, shown, tmp_path, floodline):
    (tmp_path / "s.toml").write_text(f"format = 1\n[hull]\nbox = {box}\n")
    lines = floodline("hydrostatics", tmp_path / "s.toml", "--draught", draught).out.splitlines()
    assert set(shown) <= {line.partition(" ")[2].strip() for line in lines}


def test_a_small_mass_is_shown_to_four_figures(tmp_path, floodline):
    (tmp_path / "s.toml").write_text("format = 1\n[hull]\nbox = [1, 0.1, 0.08]\n")
    options = ("--mass", 0.00275, "--cog", "0.5,0,0.02", "--heels", "0:10:10")
    assert "0.002750 t" in floodline("gz", tmp_path / "s.toml", *options).out
