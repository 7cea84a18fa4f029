"""Hull files whose solid could differ from what they describe give the right one, or say that they do not."""

import itertools
import re
import zipfile
from io import BytesIO
from unittest.mock import Mock

import numpy as np
import pytest

import stability
from hullgeom.errors import GeometryError
from stability.message import Message, without_file
from stability.reports.translate import Words
from tests.support.hull_files import FOOT, SAMPLES, ghs_part, ghs_shape, load, shipx, three_mf, zipped
from tests.support.ships import INF, ROOT, shared, space

FAULTS = ROOT / "tests/data/faults/files"
JAPANESE = Words(["ja"])


@pytest.fixture
def hull(tmp_path, build):
    def read(name, content, **keys):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return build({"format": 1, "hull": {"file": name, **keys}})

    return read


def said(ship, words):
    """The warnings with these words. They reach the documents, so each must be known in Japanese."""
    found = [without_file(warning) for warning in ship.warnings if words in warning]
    assert [warning for warning in found if JAPANESE.engine(warning) == warning] == []
    return found


@pytest.mark.parametrize(
    ("name", "draught", "volume", "words"),
    [
        ("open_boat_50mm.stl", 2, 800, "closed 1 well that the sea cannot reach"),
        ("open_hold.stl", 2, 800, "closed 1 well that the sea cannot reach at x 5 to 35"),
        ("dedpart.gf", 9, 14760, None),
        ("addback.gf", 9, 15840, None),
        (
            "shell.gf",
            5,
            100 * 18.04 * 5.02,
            "(bottom 20, sides 20, top 0 mm). The rules take the moulded form",
        ),
    ],
)
def test_files_that_are_easily_misread(floodline, name, draught, volume, words):
    found = floodline("hydrostatics", FAULTS / name, "--draught", draught, "--json").json
    assert found["volume"] == pytest.approx(volume, rel=1e-5)
    assert [words in warning for warning in found["warnings"]] == ([True] if words else [])
    assert not words or said(stability.load_ship(FAULTS / name), words)


@pytest.mark.parametrize("bulge", ["12.0200", "12.1600", "12.4000"])
def test_a_loose_edge_does_not_coarsen_its_face(hull, bulge):
    """The stem lies 10, 80 or 200 mm off the surface. A Wigley hull holds 5/36 of its box to half its depth."""
    pytest.importorskip("OCP")
    ship = hull("a.igs", (FAULTS / "loose_edge_80mm.igs").read_text().replace("12.1600", bulge))
    assert stability.hydrostatics(ship, draught=0.75).volume == pytest.approx(9, rel=1e-3)
    assert not said(ship, "strays")


def test_a_coarse_mesh_of_a_cad_surface_is_measured_and_reported(hull, tmp_path, monkeypatch):
    pytest.importorskip("OCP")
    from hullgeom.formats import cad, cad_mesher

    def in_this_process(command, **_):
        cad_mesher.main(*command[-3:])
        return Mock(returncode=0)

    monkeypatch.setattr(cad, "subprocess", Mock(run=in_this_process))
    monkeypatch.setattr(cad_mesher, "ShapeFix_ShapeTolerance", Mock())
    monkeypatch.setattr(cad_mesher, "_BY_SPACE_CURVES", cad_mesher._AS_THE_FILE_PREFERS)
    ship = hull("a.igs", (FAULTS / "loose_edge_80mm.igs").read_bytes())
    (repair,) = (each for each in ship.hull.repairs if "strays" in each.description)
    lost = 4 / 9 * 12 * 3.6 * 1.5 - ship.hull.solid.volume
    assert lost > 0.3
    assert said(ship, "strays")
    assert repair.volume == pytest.approx(lost, rel=0.25)


def block(name, x, y, z, shell="0,0,0"):
    outline = [(y[0], z[0]), (y[1], z[0]), (y[1], z[1]), (y[0], z[1])]
    return ghs_shape(name, [(x[0], outline), (x[1], outline)]).replace("\n0,0,0\n", f"\n{shell}\n")


@pytest.mark.parametrize("seed", range(20))
def test_ghs_components_add_up_in_any_order_and_any_parts(tmp_path, seed):
    """Against a count in each cubic foot. Where that is over 1 or under 0, no solid can be GHS's sum."""
    random, counts, shapes, components = np.random.default_rng(seed), np.zeros((8, 8, 8), int), "", []
    for number, sign in enumerate([1, *random.choice([1, -1, -1], 4)]):
        limits = [sorted(random.choice(9, 2, replace=False)) if number else (0, 7) for _ in range(3)]
        counts[tuple(itertools.starmap(slice, limits))] += sign
        shapes += block(f"S{number}", *limits)
        components.append((f"S{number}", 1, sign, "0,0,0"))
    random.shuffle(components)
    parts = ghs_part("ONE", 1, *components[:2]) + ghs_part("TWO", 1, *components[2:])
    loaded = load(tmp_path, "a.gf", f"Hull\n{shapes}{parts}****\n")
    assert loaded.solid.volume / FOOT**3 == pytest.approx((counts > 0).sum())
    unlike = abs(counts.sum() - (counts > 0).sum())
    assert [each.volume / FOOT**3 for each in loaded.repairs] == pytest.approx([unlike] if unlike else [])


@pytest.mark.parametrize(("sign", "words"), [(1, "0.2 % more"), (-1, "0.2 % less")])
def test_a_ghs_component_half_in_the_hull_is_warned_of(hull, sign, words):
    shapes = block("S0", (0, 300), (0, 30), (0, 25)) + block("S1", (0, 100), (0, 5), (-1, 1))
    part = ghs_part("HULL", 1, ("S0", 0, 1, "0,0,0"), ("S1", 0, sign, "0,0,0"))
    assert said(hull("a.gf", f"Hull\n{shapes}{part}****\n"), words)


def test_a_ghs_deduction_that_the_sea_cannot_reach_is_kept_and_warned_of(hull):
    for top in (20, 25):  # a hollow, and a hopper
        shapes = block("S0", (0, 300), (0, 30), (0, 25)) + block("S1", (100, 200), (0, 10), (5, top))
        part = ghs_part("HULL", 1, ("S0", 0, 1, "0,0,0"), ("S1", 0, -1, "0,0,0"))
        ship = hull("a.gf", f"Hull\n{shapes}{part}****\n")
        assert ship.hull.solid.volume / FOOT**3 == pytest.approx(450000 - 2000 * (top - 5))
        assert said(ship, f"cannot reach {2000 * (top - 5) * FOOT**3:,.0f} m³")


def test_the_volume_of_a_ghs_shell_and_a_tank_that_is_partly_deducted(tmp_path):
    shapes = block("S0", (0, 100), (0, 30), (0, 20), "0.1,0.2,0.4") + block("S1", (0, 10), (0, 5), (0, 5))
    part = ghs_part("TANK", 4, ("S0", 0, 0.95, "0,0,0"), ("S1", 0, -0.3, "0,0,0"))
    tank = load(tmp_path, "a.gf", f"Tank\n{shapes}{part}****\n", part="TANK")
    assert [each.volume / FOOT**3 for each in tank.repairs] == pytest.approx([100 * (6 + 8 + 24)])
    assert "effectivenesses from 0.3 to 0.95" in Message.of(tank.notes[0])


@pytest.mark.parametrize(
    ("name", "words"), [("other.3mf", 'of the type "other"'), ("bool.3mf", "booleanoperations/2023/07")]
)
def test_what_the_3mf_specification_bars_is_refused(floodline, name, words):
    run = floodline("hydrostatics", FAULTS / name, "--draught", 5)
    assert (run.status, run.out) == (2, "")
    assert words in run.err


def test_3mf_extensions_go_by_their_namespace_and_unused_objects_do_not_count(tmp_path):
    def requiring(namespace):
        declared = f'xmlns:p="http://schemas.microsoft.com/3dmanufacturing/{namespace}"'
        return three_mf(
            '<object id="2" type="other"/>', unit=f'unit="meter" {declared} requiredextensions="p"'
        )

    for namespace in ("production/2015/06", "material/2015/02"):
        assert load(tmp_path, "a.3mf", requiring(namespace)).solid.volume == pytest.approx(16000)
    with pytest.raises(GeometryError, match="beamlattice"):
        load(tmp_path, "a.3mf", requiring("beamlattice/2017/02"))


def test_a_3mf_object_that_only_an_undeclared_extension_shapes_is_refused(tmp_path):
    with zipfile.ZipFile(BytesIO((FAULTS / "bool.3mf").read_bytes())) as archive:
        (name,) = (each for each in archive.namelist() if each.endswith(".model"))
        model = re.sub('requiredextensions="bo"', "", archive.read(name).decode())
    with pytest.raises(GeometryError, match="neither triangles nor components"):
        load(tmp_path, "a.3mf", zipped(model))


def test_s175_is_not_carried_up_to_a_top(floodline):
    run = floodline("hydrostatics", shared("hulls/s175.mgf"), "--draught", 9, "--set", "hull.top=15.4")
    assert "top = 15.4 has no effect: it ends at z = 11," in run.err


@pytest.mark.parametrize("name", SAMPLES)
def test_a_top_above_the_hull_is_never_silent(hull, name):
    highest = hull(name, SAMPLES[name]).hull.solid.bounds[2][1]
    for above, count in ((0.5, 1), (0, 0), (-0.5, 0)):
        assert len(said(hull(name, SAMPLES[name], top=highest + above), "carried higher")) == count


def test_nor_is_one_above_a_box_or_parts_or_the_low_part_of_a_sheer(hull, build):
    sections = [(x, [(10, z), (10, 0), (0, 0)]) for x, z in ((-50, 12), (0, 8), (50, 8))]
    assert said(hull("a.mgf", shipx(sections), top=10), "its sides end as low as z = 8,")
    part = {"name": "Body", "x": [0, 100], "y": [-10, 10], "z": [0, 8]}
    cut_mesh = {"name": "Body", "mesh": {"file": "a.mgf"}, "z": [-INF, 13]}
    for keys in ({"box": [100, 20, 8], "top": 9}, {"parts": [part], "top": 9}, {"parts": [cut_mesh]}):
        assert said(build({"format": 1, "hull": keys}), "has no effect")


@pytest.mark.parametrize("name", ["hull.mgf", "hull.csv"])
def test_mirror_makes_twin_hulls_of_sections_or_says_that_it_does_nothing(hull, name):
    for mirror in (True, False):
        assert said(hull(name, SAMPLES[name], mirror=mirror), "has no effect")
        ship = hull(name, SAMPLES[name], mirror=mirror, shift=[0, 15, 0])
        assert (ship.hull.solid.volume, ship.hull.open_top) == pytest.approx((16000 * (1 + mirror), 8))
        assert not said(ship, "has no effect")


def test_a_loll_in_trim_is_said(floodline):
    run = floodline("inspect", FAULTS / "hex.toml")
    assert "lolls in trim: on an even keel its longitudinal GM is -0.200 m, and its GM -0.200 m" in run.err
    assert said(stability.inspect(stability.load_ship(FAULTS / "hex.toml")), "lolls in trim")
    assert "none, but it lolls in trim" in run.out
    assert "lolls in trim" in floodline("gz", FAULTS / "hex.toml", "--condition", "A").err


@pytest.mark.parametrize(("kg", "lolls"), [(3.98, False), (4.01, True)])
def test_a_slack_tank_can_make_a_box_loll_in_trim(build, kg, lolls):
    """At 4 m, KML is 2 + 10² / 48. The tank, half full of sea water, takes 4 × 6³ / 12 / 800 from GM."""
    liquid, whole = 24 * 1.025, 800 * 1.025
    height = (kg * whole - 0.5 * liquid) / (whole - liquid)
    tank = {"x": [2, 8], "y": [-2, 2], "z": [0, 2]}
    ship = build(
        {
            "format": 1,
            "hull": {"box": [10, 20, 10]},
            "compartments": [space("Tank", "liquid", **tank), space("Rest", subtract=["Tank"])],
            "lightweight": {"mass": whole - liquid, "at": [5.001, 0, height]},
            "conditions": [
                {"name": "A", "tanks": [{"compartment": "Tank", "filling": 0.5, "density": 1.025}]}
            ],
        }
    )
    (condition,) = stability.inspect(ship).conditions
    longitudinal_gm = 2 + 100 / 48 - kg - 72 / 800
    assert condition.lolls_in_trim == lolls == (longitudinal_gm < 0)
    assert any(f"longitudinal GM is {longitudinal_gm:.3f} m" in each for each in condition.warnings) == lolls
