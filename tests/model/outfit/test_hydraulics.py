"""The losses of fittings and structural ducts, against the tables and the example of MSC.245(83)."""

import math

import pytest

import stability
from fast.stages.hydraulics import equalising_time
from stability.rules.solas import flow_losses
from tests.support.wings import device, winged


@pytest.fixture
def built(build):
    return lambda **keys: build(winged(device(**{"f": None, "area": None} | keys)))


def total(ship):
    (way,) = ship.outfit.connections
    return (way.section / way.effective_section) ** 2 - 1


def test_the_example_of_the_resolution(built):
    fittings = [
        {"kind": "inlet", "wall": 0.0175},
        {"kind": "bend", "angle": 45, "count": 2},
        {"kind": "non_return_valve"},
    ]
    ship = built(diameter=0.39, length=21, fittings=fittings)
    (way,) = ship.outfit.connections
    assert [round(each.k, 2) for each in way.losses] == [1.08, 0.45, 0.36, 0.5]
    assert (round(total(ship), 2), way.is_one_way) == (2.39, True)
    opening = 0.12 * way.effective_section / way.section
    assert equalising_time(365, opening, 5.3, 1.5) == pytest.approx(717, abs=0.5)


@pytest.mark.parametrize(
    ("fitting", "k"),
    [
        ({"kind": "inlet", "wall": 0.0075}, 0.755 - 0.45),
        ({"kind": "bend"}, 0.30),
        ({"kind": "bend", "radius": 2.0}, 0.23),
        ({"kind": "bend", "radius": 9.0, "angle": 30}, 0.17 * 0.4),
        ({"kind": "mitre", "angle": 60}, 0.68),
        ({"kind": "double_mitre", "spacing": 1.5}, 0.43),
        ({"kind": "gate_valve", "count": 3}, 0.9),
        ({"kind": "butterfly_valve"}, 0.8),
        ({"kind": "disc_valve", "k": 0.25}, 0.25),
        ({"kind": "other", "k": 2}, 2),
    ],
)
def test_each_fitting_adds_its_loss(built, fitting, k):
    assert total(built(diameter=0.5, length=0, fittings=[fitting])) == pytest.approx(0.45 + k)


def test_the_curves_of_a_bay():
    lengths = 0.5, 1, 2, 3, 4, 5
    one = 0.1687, 0.3061, 0.6566, 1.1985, 1.3402, 1.34
    two = 0.26495, 0.4672, 0.8262, 0.9754, 1.1692, 1.17
    for manholes, expected in ((1, one), (2, two)):
        assert [flow_losses.bay_2007(each, manholes) for each in lengths] == pytest.approx(expected, abs=1e-4)
        below, above = (flow_losses.bay_2013(each, manholes) for each in (11.999, 12))
        assert below == pytest.approx(above, abs=5e-4)


def test_a_structural_duct_takes_the_greater_loss_of_each_bay_and_no_inlet(built):
    ship = built(area=0.8, bays=[1, 5], manholes=1)
    assert total(ship) == pytest.approx(0.6718 + 1.34)
    assert total(built(area=0.8, bays=[1, 12], manholes=2)) == pytest.approx(1.7968 + 1.684)
    assert any("structural duct" in each for each in stability.attained_index(ship).warnings)


def test_a_section_that_is_not_round_flows_as_its_equivalent_pipe(built):
    (way,) = built(area=0.5, perimeter=3, k=3).outfit.connections
    assert way.effective_section == pytest.approx(math.pi / 4 * (2 / 3) ** 2 / 2)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"length": 1, "fittings": [{"kind": "bend", "radius": 0.5}]}, "radius/D is 1, .* from 2"),
        ({"length": 1, "fittings": [{"kind": "inlet", "wall": 0.001}]}, "wall/D"),
        ({"length": 1, "fittings": [{"kind": "double_mitre"}]}, "no spacing"),
        ({"length": 1, "fittings": [{"kind": "other"}]}, "no k"),
        ({"length": 1, "fittings": [{"kind": "gate_valve", "angle": 30}]}, "angle would not count"),
        ({"k": 1, "fittings": [{"kind": "gate_valve"}]}, "fittings would not count"),
        ({"bays": [3]}, "both bays and manholes"),
        ({"bays": [3], "manholes": 1, "length": 3}, "length would not count"),
        ({"diameter": None, "area": 1, "perimeter": 3, "k": 1}, "perimeter of only 3 m"),
    ],
)
def test_what_cannot_be_read_off_is_refused(built, keys, said):
    with pytest.raises(stability.InputError, match=said):
        built(**{"diameter": 0.5} | keys)


def test_connections_may_come_from_a_table(build):
    table = (
        b"name,kind,from,to,x,y,z,area,f,air_pipe_area,mirror\n"
        b"Duct,cross_flooding,Wing P,Wing S,50,0,0.5,0.1,0.6,1,\n"
        b"Wall,non_watertight,Wing,Hold,,,,,,,yes\n"
    )
    wall = {"name": "Wall", "kind": "non_watertight", "spaces": ["Wing", "Hold"], "mirror": True}
    read = stability.build_ship(winged() | {"connections": "ways.csv"}, files={"ways.csv": table})
    assert read.outfit.connections == build(winged(device(), wall)).outfit.connections
