"""A forward superstructure that is in the model: its length, its openings and the bulkhead's extension."""

from itertools import pairwise

import pytest
import trimesh
from manifold3d import Manifold

from tests.support.arranged import arranged, changed, checked, one, stating, unmet
from tests.support.ships import INF, space, write_mesh

PIERCED = 'Openings in the collision bulkhead: connection "Way"'


@pytest.fixture
def forecastle(build, tmp_path):
    """Checks a ship with spaces "F0", "F1" between the walls. Its collision bulkhead is at x = 94."""

    def result(walls, *, way=None, openings=(), **stated):
        hull = Manifold.cube((100, 20, 10)) + Manifold.cube((100 - walls[0], 20, 4)).translate(
            (walls[0], 0, 9)
        )
        mesh = hull.translate((0, -10, 0)).to_mesh64()
        write_mesh(tmp_path / "hull.obj", trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts).triangles)
        data = stating(arranged(), superstructure=stated) | {"hull": {"file": "hull.obj"}}
        for each in data["compartments"]:
            low, high = each.get("z", [0, INF])
            each["z"] = [low, min(high, 10)]
        upper = [space(f"F{n}", x=x, z=[10, INF]) for n, x in enumerate(pairwise([*walls, INF]))]
        ways = [{"name": "Way", "kind": "opening"} | way] if way else []
        return checked(build, changed(data, {}, *upper) | {"connections": ways, "openings": list(openings)})

    return result


@pytest.mark.parametrize(
    ("x", "way", "failed"),
    [
        (95, {"spaces": ["F0", "F1"], "at": [95, 0, 11]}, [PIERCED]),
        (95, {"spaces": ["F0", "F1"], "at": [95, 0, 11], "weathertight": True}, []),
        (95, {"spaces": ["F0", "Fore peak"], "at": [94.5, 0, 10]}, [PIERCED]),
        (92, {"spaces": ["F1", "Hold 3"], "at": [93, 0, 10]}, [PIERCED]),
        (95, {"spaces": ["F0", "Hold 3"], "at": [80, 0, 10]}, []),
        (95, {"spaces": ["F1", "Fore peak"], "at": [97, 0, 10]}, []),
        (95, {"spaces": ["F0", "Hold 3"], "kind": "duct"}, []),
    ],
)
def test_holes_in_a_stepped_extension(forecastle, x, way, failed):
    assert unmet(forecastle([70, x], way=way, weathertight=True)) == failed


def test_a_hole_in_an_extension_that_only_the_file_names(forecastle):
    way = {"spaces": ["F0", "F1"], "at": [93, 0, 11]}
    assert unmet(forecastle([70, 93, 94.5], way=way, extension=[93], weathertight=True)) == [PIERCED]


HOLE = {"name": "Hole", "kind": "unprotected", "at": [90, 0, 10], "into": "Hold 3"}
STAIR = {"spaces": ["F0", "Fore peak"], "at": [97, 0, 10]}


@pytest.mark.parametrize(
    ("keys", "is_required"),
    [
        ({"way": STAIR}, True),
        ({"way": STAIR | {"weathertight": True}}, False),
        ({"openings": [HOLE]}, True),
        ({"openings": [HOLE | {"at": [90, 0, 13.5]}]}, False),
        ({"openings": [HOLE | {"at": [80, 0, 11]}]}, False),
    ],
)
def test_an_unclosed_opening_in_the_model_outranks_the_file(forecastle, keys, is_required):
    result = forecastle([85], unclosed_openings=False, **keys)
    check = one(result, "extension")
    assert (check.status, "unclosed_openings is false" in check.detail) == (
        "needs_data" if is_required else "not_applicable",
        is_required,
    )
    assert one(result, "Openings in the collision bulkhead").status == "pass"


def test_the_longer_superstructure_is_taken(forecastle):
    check = one(forecastle([65], length=0, extension=[]), "extension")
    assert (check.status, "the model's 35.00 m is taken" in check.detail) == ("fail", True)
    assert one(forecastle([85], length=25, extension=[]), "extension").status == "fail"


def test_the_worse_extension_is_taken(forecastle):
    check = one(forecastle([70, 91], extension=[94], weathertight=True), "extension: greatest")
    assert (check.status, check.actual, "the model has it at x = 91.000" in check.detail) == ("fail", 9, True)
