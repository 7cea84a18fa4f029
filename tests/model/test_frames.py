"""Frame tables."""

import pytest

import stability
from tests.support.ships import INF, box_ship, space

FRAMES = {"origin": 3, "spacing": [[-2, 0.6], [10, 0.7], [100, 0.5]]}


def bulkhead(build, given, **keys):
    ship = build(box_ship([space("A", x=[-INF, given]), space("B", x=[given, INF])], **keys))
    return ship.compartments[0].solid.bounds[0][1]


@pytest.mark.parametrize(
    ("given", "x"),
    [
        ("#0", 3),
        ("#-3", 1.2),
        ("#-3-0.2", 1),
        ("#10", 9),
        ("#10.5", 9.35),
        ("#42", 31.4),
        ("#42+0.3", 31.7),
        ("# 42 − 0,3", 31.1),
        ("＃４２", 31.4),
        ("#110", 77),
        ("collision", 77.25),
    ],
)
def test_positions(build, given, x):
    assert bulkhead(build, given, frames=FRAMES, planes={"collision": "#110+.25"}) == pytest.approx(
        x, abs=1e-12
    )


def test_the_spacing_may_change_aft_of_frame_0(build):
    frames = {"origin": 10, "spacing": [[-9, 0.5], [-2, 1]]}
    assert bulkhead(build, "#-4", frames=frames) == pytest.approx(7)


def test_particulars_and_openings_take_frames(build):
    vent = {"name": "Vent", "kind": "unprotected", "at": ["#20+0.1", 0, 12]}
    particulars = {"perpendiculars": ["#0", "#120"]}
    ship = build(box_ship(frames={"spacing": 0.8}, particulars=particulars, openings=[vent]))
    assert (ship.perpendiculars, ship.openings[0].at) == ((0, 96), (16.1, 0, 12))


def test_the_ship_lists_the_frames_within_its_hull(build):
    frames = build(box_ship(frames=FRAMES)).frames
    assert frames.numbers == tuple(range(-5, 157))
    assert (frames.x[0], frames.x[47], frames.x[-1]) == (0, 31.4, 100)
    assert build(box_ship()).frames is None


@pytest.mark.parametrize(
    ("given", "keys", "words"),
    [
        ("#42", {}, "no frame table"),
        ("#4 2", {"frames": FRAMES}, "is not a frame"),
        ("#42+300", {"frames": FRAMES}, "in metres"),
        (50, {"frames": {"spacing": 700}}, "in metres"),
        (50, {"frames": {"spacing": [[10, 0.6], [0, 0.7]]}}, "from aft forward"),
        (50, {"frames": {"spacing": [[0.6, 10]]}}, "whole frame number"),
        (50, {"frames": {"spacing": [0, 0.6]}}, "list of"),
        (50, {"planes": {"a": "b"}}, "or a frame"),
        (50, {"frames": FRAMES, "particulars": {"freeboard_deck": "#10"}}, "cannot give z"),
        (50, {"particulars": {"zone_limits": [50, 20]}}, "from aft forward"),
        (50, {"particulars": {"zone_limits": [50, 200]}}, "beyond the hull"),
        (50, {"particulars": {"zone_limits": [n / 4 for n in range(1, 301)]}}, "300 zones"),
    ],
)
def test_refusals(build, given, keys, words):
    with pytest.raises(stability.InputError, match=words):
        bulkhead(build, given, **keys)
