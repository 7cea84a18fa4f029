"""The examples that ship with the program."""

import tomllib

import numpy as np
import pytest
import trimesh

import stability
from cases.catalogue import examples
from cases.hull_form import HULLS
from stability.rule_sets.cargo_index import cargo_index
from tests.support.ships import CASES


@pytest.mark.parametrize("name", examples())
def test_an_example_is_written_whole_and_loads_without_a_warning(floodline, tmp_path, name):
    assert floodline("example", name, "--out", tmp_path / "new").status == 0
    assert stability.load_ship(tmp_path / "new" / f"{name}.toml").warnings == ()


@pytest.mark.parametrize("name", ["barge", "cargo", "roro", "timber"])
def test_the_examples_pass(name):
    result = stability.attained_index(stability.load_ship(CASES / f"{name}.toml"))
    assert (result.passes, result.warnings) == (True, ())


def test_an_edited_example_is_never_overwritten(floodline, tmp_path):
    (tmp_path / "cargo.toml").write_text("mine")
    assert floodline("example", "cargo", "--out", tmp_path).status == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("name", HULLS)
def test_a_shipped_hull_is_what_the_generator_makes(name):
    mesh = trimesh.load_mesh(CASES / name)
    assert mesh.is_volume
    np.testing.assert_allclose(mesh.triangles, HULLS[name].triangles(), atol=2e-4)


def test_the_large_example_is_as_large_as_the_benchmarks_need():
    ship = stability.load_ship(CASES / "container.toml")
    damages = {
        (each.condition, extent) for each in cargo_index(ship).damages.breaches for extent in each.extents
    }
    assert len(ship.compartments) >= 100
    assert len(HULLS["container-hull.ply"].triangles()) >= 20_000
    assert len(damages) >= 2 * 5_000  # so that mirror images need not be counted


@pytest.mark.parametrize("step", [-3, 3])
def test_the_large_example_stays_valid_when_its_bulkheads_move(step):
    planes = tomllib.loads((CASES / "container.toml").read_text("utf-8"))["planes"]
    moved = {f"planes.{name}": x + step for name, x in planes.items() if name.startswith("bulkhead")}
    assert len(moved) == 6
    assert stability.load_ship(CASES / "container.toml", overrides=moved).warnings == ()
