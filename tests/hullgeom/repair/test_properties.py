"""A known solid, spoilt in many ways at once, gives the clean solid or a refusal. trimesh measures the clean one."""

import contextlib

import numpy as np
import pytest
import trimesh
from scipy.ndimage import binary_fill_holes

from hullgeom.errors import GeometryError
from hullgeom.hull import Placement, load_solid
from hullgeom.repair.mesh import components
from hullgeom.repair.pipeline import repair_surface
from hullgeom.solid import Z
from tests.support.plating import XS, YS, ZS, joined, outside, plate, plates, said, sheet, without
from tests.support.ships import box_corners, shared


def shell_patch(lengths, girths):
    """Part of a round-bilged hull, 100 m by 20 m by 10 m. Girth runs from −1 to 1, from deck to deck."""
    x, angle = np.meshgrid(lengths, np.multiply(girths, np.pi / 2), indexing="ij")
    fullness = 1 - (x / 50 - 1) ** 2
    return sheet(np.stack([x, 10 * fullness * np.sin(angle), 10 - 10 * np.cos(angle)], axis=-1).round(12))


def outward(corners):
    """The faces of a convex shape, turned away from its middle."""
    offsets = corners.mean(axis=1) - corners.mean(axis=(0, 1))
    is_inward = (trimesh.triangles.cross(corners) * offsets).sum(axis=1) < 0
    return np.where(is_inward[:, None, None], corners[:, ::-1], corners)


def round_pontoon():
    return trimesh.creation.icosphere(2).triangles * (50, 10, 5) + (50, 0, 5)


def moonpool():
    well = without(plates(XS[4:7], YS[1:4], ZS[::5]), "deck", "bottom")
    return joined(
        outside(outward(without(plates(XS, YS, ZS[::5]))), (40, 60), (-5, 5)), outward(well)[:, ::-1]
    )


def catamaran():
    return joined(*(outward(without(plates(XS[::2], y, ZS[::5]))) for y in ([6, 10], [-10, -6])))


def barge():
    return outward(without(plates(XS[::2], YS[::2], ZS)))


@pytest.fixture(scope="module", params=[barge, moonpool, catamaran, round_pontoon])
def clean(request):
    return request.param()


def some(corners, random, most=0.5):
    return random.random(len(corners)) < random.uniform(0, most)


def flip(corners, random):
    return np.where(some(corners, random, 1)[:, None, None], corners[:, ::-1], corners)


def repeat(corners, random):
    return joined(corners, flip(corners[some(corners, random)], random))


def add_needles(corners, random):
    needles = corners[some(corners, random)]
    needles[:, 2] = (needles[:, 0] + needles[:, 1]) / 2
    return joined(corners, needles, needles[:, [0, 0, 1]])


def split_edges(corners, random):
    chosen = some(corners, random)
    a, b, c = np.roll(corners[chosen], random.integers(3), axis=1).transpose(1, 0, 2)
    between = a + (b - a) * random.uniform(0.1, 0.9, (len(a), 1))
    return joined(corners[~chosen], np.stack([a, between, c], axis=1), np.stack([between, b, c], axis=1))


def add_plates(corners, random):
    """Part of a tank, and a flat, where all the solids have room for them."""
    loose = box_corners((33, 45), (6.5, 7.5), (4, 6))
    return joined(corners, loose[random.random(12) < 0.7], plate([35, 38], [6.2, 7.7], 3.5))


def remove_deck(corners, random):
    return corners[corners[:, :, Z].min(axis=1) < 10 - 1e-9]


def halve(corners, random):
    side = random.choice([1, -1])
    if not (
        (side * corners[:, :, 1] >= -1e-9).all(axis=1) | (side * corners[:, :, 1] <= 1e-9).all(axis=1)
    ).all():
        return corners
    half = corners[side * corners[:, :, 1].mean(axis=1) > 0]
    return half if np.abs(half[:, :, 1]).min() < 1e-9 else corners


def shake(corners, random):
    return corners + random.uniform(-1, 1, corners.shape) * 10 ** random.uniform(-9, -3)


def round_off(corners, random):
    return corners.astype(np.float32).astype(float)


FAULTS = (
    remove_deck,
    add_plates,
    halve,
    split_edges,
    split_edges,
    repeat,
    add_needles,
    flip,
    shake,
    round_off,
)


def spoil(corners, random):
    for fault in FAULTS:
        if random.random() < 0.5:
            corners = fault(corners, random)
    return random.permutation(corners)


def assert_same_solid(repaired, clean):
    """To within what the repairs admit to, and the millimetre by which points were shaken."""
    expected = trimesh.triangles.mass_properties(clean)
    found = trimesh.triangles.mass_properties(repaired.solid.corners)
    area = trimesh.triangles.area(clean).sum()
    assert found.volume == pytest.approx(expected.volume, abs=1e-3 * area), said(repaired)
    assert found.center_mass == pytest.approx(expected.center_mass, abs=0.01), said(repaired)
    assert repaired.solid.body.surface_area() == pytest.approx(area, rel=0.005), said(repaired)


@pytest.mark.parametrize("seed", range(12))
def test_faults_that_lose_nothing_are_mended(clean, seed):
    assert_same_solid(repair_surface(spoil(clean, np.random.default_rng(seed))), clean)


@pytest.mark.parametrize("seed", range(8))
def test_missing_faces_are_refused_or_make_no_difference(clean, seed):
    random = np.random.default_rng(seed)
    middles = clean.mean(axis=1)
    lost = np.argsort(np.linalg.norm(middles - random.choice(middles), axis=1))[: random.integers(1, 12)]
    try:
        repaired = repair_surface(spoil(np.delete(clean, lost, axis=0), random))
    except GeometryError as error:
        words = str(error)
    else:
        top = min(10, repaired.open_top or 10)
        expected = repair_surface(clean).solid.between(Z, -1, top).volume
        assert repaired.solid.between(Z, -1, top).volume == pytest.approx(expected, rel=1e-3), said(repaired)
        return
    assert " at x " in words


def patchwork(random):
    """The round-bilged hull as a CAD program gives it: every patch has its own points."""
    stations, seams = (
        [0, *np.sort(random.uniform(10, 90, 3)), 100],
        [-1, random.uniform(-0.7, -0.3), 0, 0.5, 1],
    )
    return joined(
        *(
            shell_patch(
                np.linspace(*stations[i : i + 2], 2 + int(np.diff(stations)[i] / random.uniform(1, 3))),
                np.linspace(*seams[j : j + 2], random.integers(8, 16)),
            )[:, :: random.choice([1, -1])]
            for i in range(4)
            for j in range(4)
        )
    )


@pytest.mark.parametrize("seed", range(6))
def test_unmatched_seams(seed):
    repaired = repair_surface(patchwork(np.random.default_rng(seed)))
    # The flat faces lie inside the true surface: an angle of 0.16 rad cuts 0.4 % off a circle.
    assert repaired.solid.volume == pytest.approx(100 * 2 / 3 * np.pi * 100 / 2, rel=0.005)
    assert (repaired.open_top, len(repaired.solid.pieces())) == (10, 1)
    assert "hole" not in said(repaired)


@pytest.mark.parametrize("seed", [*range(20), 62, 94, 169, 179, 197, 368, 453, 614])
def test_blocks_that_touch_and_overlap(seed):
    """Blocks on a coarse lattice share corners, edges and faces in every way. Counting cells gives the volume."""
    random, cells, blocks = np.random.default_rng(seed), np.zeros((4, 4, 4), bool), []
    for _ in range(random.integers(2, 5)):
        limits = [np.sort(random.choice(5, 2, replace=False)) for _ in "xyz"]
        cells[tuple(slice(*each) for each in limits)] = True
        lines = [np.arange(low, high + 1.0) for low, high in limits]
        block = outward(without(plates(*lines))) if random.random() < 0.4 else box_corners(*limits)
        blocks.append(block[:, :: random.choice([1, -1])] * (25, 5, 3))
    expected = binary_fill_holes(cells).sum() * 25 * 5 * 3
    assert repair_surface(joined(*blocks), mirror=False).solid.volume == pytest.approx(expected)
    with contextlib.suppress(GeometryError):  # Shuffled together, they cannot always be told apart.
        assert repair_surface(
            random.permutation(joined(*blocks)), mirror=False
        ).solid.volume == pytest.approx(expected)


def test_every_run_gives_the_same():
    corners = shake(patchwork(random := np.random.default_rng(1)), random)
    first, second = repair_surface(corners), repair_surface(corners.copy())
    assert first.repairs == second.repairs
    assert np.array_equal(first.solid.corners, second.solid.corners)


@pytest.mark.parametrize("seed", range(6))
def test_scattered_triangles_are_refused(seed):
    random = np.random.default_rng(seed)
    with pytest.raises(GeometryError):
        repair_surface(random.uniform(0, 50, (100, 1, 3)) + random.normal(0, 5, (100, 3, 3)))


def test_components_are_numbered_in_order_of_their_lowest_node():
    assert components(7, np.array([6, 5, 4, 5]), np.array([1, 0, 6, 0])).tolist() == [0, 1, 2, 3, 1, 0, 1]


@pytest.mark.parametrize("seed", range(2))
def test_a_real_hull_spoilt(seed):
    clean, random = load_solid(shared("hulls/dtmb5415.stl"), Placement()), np.random.default_rng(seed)
    corners = clean.solid.corners
    for fault in (split_edges, repeat, flip, round_off):
        corners = fault(corners, random)
    assert repair_surface(corners).solid.volume == pytest.approx(clean.solid.volume, rel=1e-5)
