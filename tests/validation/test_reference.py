"""Agreement with a separate, slow calculation, which clips every triangle and brackets every root.

Source: `../shared/reference`. Each ship's results are in its `.expected.json`. The README there gives the
tolerances, the GZ curves of DTMB 5415, and those of Ariffin (2017) as navaltoolbox's tests quote them.
"""

import json
import math

import numpy as np
import pytest

import stability
from stability.analyses.loads.loads import loads
from tests.support.hold_ship import RHO_G
from tests.support.ships import INF, shared, space

TOLERANCES = {
    "s": 0.002,
    "heel": 0.02,
    "draught": 0.002,
    "trim": 0.002,
    "gz_max_capped": 0.0002,
    "range_capped": 0.02,
}
HEELS = (10, 20, 30, 40, 50, 60)
LOADING = {"mass": 8635, "cog": (71.67, 0, 7.555), "heels": HEELS}


@pytest.fixture(scope="module", params=["barge", "dtmb5415"])
def reference(request):
    ship = stability.load_ship(shared(f"reference/{request.param}.toml"))
    expected = json.loads(shared(f"reference/{request.param}.expected.json").read_text())
    return ship, stability.attained_index(ship), expected


def test_indices(reference):
    _, result, expected = reference
    for key in ("subdivision_length", "breadth", "required"):
        assert getattr(result, key) == pytest.approx(expected[key], abs=1e-6)
    assert result.attained == pytest.approx(expected["attained"], abs=0.0005)
    assert vars(result.partial) == pytest.approx(expected["partial"], abs=0.0005)
    assert result.passes == expected["passes"]


def test_each_flooding(reference):
    _, result, expected = reference
    ours = {(each.condition, each.flooded): each for each in result.floodings}
    theirs = {(each["condition"], tuple(each["flooded"])): each for each in expected["floodings"]}
    assert ours.keys() == theirs.keys()
    unstable = []
    for key, wanted in theirs.items():
        found = ours[key]
        assert found.s == pytest.approx(wanted["s"], abs=TOLERANCES["s"]), key
        if wanted["s"] == 1:
            assert (found.s, found.reason[:8]) == (1, "survives"), key
        if found.heel is None and "heel" in wanted:
            unstable.append(wanted)
            continue
        for name in TOLERANCES.keys() & wanted.keys():
            # With no preferred side, the sign of the heel means nothing.
            size = abs if name == "heel" else float
            assert size(getattr(found, name)) == pytest.approx(size(wanted[name]), abs=TOLERANCES[name]), key
    # The reference gives one position that is upright but unstable. It capsizes here; s is 0 either way.
    assert len(unstable) <= 1
    assert all(each["heel"] == 0 and each["s"] == 0 for each in unstable)


def test_damage_agrees_with_each_surviving_flooding(reference):
    ship, _, expected = reference
    for wanted in [each for each in expected["floodings"] if each["s"] > 0][::3]:
        found = stability.damage(ship, condition=wanted["condition"], flooded=wanted["flooded"], heels=[0])
        assert found.s == pytest.approx(wanted["s"], abs=TOLERANCES["s"])
        assert min(found.range, 16) == pytest.approx(wanted["range_capped"], abs=TOLERANCES["range_capped"])
        if abs(found.curve[0].gz) > 0.001:
            assert found.heel == pytest.approx(wanted["heel"], abs=TOLERANCES["heel"])


def test_dtmb_intact_curve():
    gz = stability.gz_curve(stability.load_ship(shared("hulls/dtmb5415.stl")), **LOADING).gz
    assert gz == pytest.approx([0.3247, 0.6522, 0.9715, 1.0602, 0.9116, 0.6129], abs=0.0002)
    # Ariffin (2017) used other geometry.
    assert gz == pytest.approx([0.339, 0.674, 0.993, 1.077, 0.924, 0.625], abs=0.03)


def test_dtmb_flooded_curve(build):
    spaces = [
        space("Aft", x=[-INF, 60]),
        space("Wing", x=[60, 80], y=[-INF, -4]),
        space("Middle", x=[60, 80], y=[-4, INF]),
        space("Forward", x=[80, INF]),
    ]
    ship = build({"format": 1, "hull": {"file": str(shared("hulls/dtmb5415.stl"))}, "compartments": spaces})
    gz = stability.gz_curve(ship, flooded=["Wing"], **LOADING).gz
    assert gz == pytest.approx([-0.0747, 0.2322, 0.5288, 0.6174, 0.5102, 0.2846], abs=0.0002)


def test_dtmb_volume_and_greatest_mass():
    ship = stability.load_ship(shared("hulls/dtmb5415.stl"))
    assert stability.hydrostatics(ship, draught=6.15).volume == pytest.approx(8386.47, abs=0.005)
    with pytest.raises(stability.InputError, match=r"cannot float 21,259 t.*21,25[78]"):
        stability.gz_curve(ship, mass=21259, cog=(71.67, 0, 7.555))


def test_flooded_pressures(reference):
    ship, _, expected = reference
    lying = [(each["draught"], abs(each["heel"])) for each in expected["floodings"] if each["s"] > 0]
    z_fd, theta_fd = np.max(lying, axis=0)
    found, deck = loads(ship, at=(60, -9, 6), threads=1), ship.given.freeboard_deck

    def head(draught, heel):
        return max(deck - 6, 9 * math.sin(math.radians(heel)) + (draught - 6) * math.cos(math.radians(heel)))

    assert found.z_fd == pytest.approx(z_fd, abs=0.002)
    assert found.theta_fd == pytest.approx(theta_fd, abs=0.02)
    # Those two tolerances allow 5 mm of head.
    assert found.pressure == pytest.approx(RHO_G * head(z_fd, theta_fd), abs=0.05)
    assert found.points[0].envelope == pytest.approx(RHO_G * max(head(*each) for each in lying), abs=0.05)
