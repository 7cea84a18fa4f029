"""The examples that ship with the program."""

import numpy as np
import pytest
import trimesh

import stability
from cases.catalogue import examples
from cases.hull_form import HULLS
from tests.ships import CASES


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
