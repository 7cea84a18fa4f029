"""Tables and plots give the righting lever on the side of the list, and JSON keeps its signs."""

import math
import re

import pytest

import stability
from stability.reports.results.display import display
from tests.support.ships import INF, box_ship, space, write_ship

SPACES = [
    space("Aft", x=[0, 10]),
    space("Wing", x=[10, 90], y=[4, INF], mirror=True),
    space("Hold", x=[10, 90], y=[-4, 4]),
    space("Tank", x=[90, 100], y=[6, INF]),
    space("Fore", x=[90, 100], y=[-INF, 6]),
]


@pytest.fixture
def path(tmp_path):
    return write_ship(tmp_path / "ship.toml", box_ship(SPACES, kg=8))


def tables(text):
    """For each heading, its levers by heel."""
    found = re.findall(r"Heeled (.*?)\. A positive GZ rights the ship\.\n.*\n.*\n((?:.+\n?)+)", text)
    return {
        heading: {float(line.split()[0]): float(line.split()[1]) for line in rows.splitlines()}
        for heading, rows in found
    }


def wall_sided(heel, toward):
    """The box at 5 m with KG 6 m, and G so far toward the low side."""
    angle, bm = math.radians(heel), 20**2 / 12 / 5
    return math.sin(angle) * (2.5 + bm - 6 + bm * math.tan(angle) ** 2 / 2) - toward * math.cos(angle)


def gz(floodline, path, y, *options):
    return floodline("gz", path, "--mass", 10250, "--cog", f"50,{y},6", *options)


@pytest.mark.parametrize(("y", "side"), [(0.5, "port"), (-0.5, "starboard")])
def test_a_listing_ship_is_shown_on_the_side_of_her_list(floodline, path, y, side):
    ((heading, levers),) = tables(gz(floodline, path, y).out).items()
    assert heading == f"to {side}, the side of the list"
    assert [levers[heel] for heel in (0, 5, 20)] == pytest.approx(
        [wall_sided(h, 0.5) for h in (0, 5, 20)], abs=1e-4
    )
    point = gz(floodline, path, y, "--json").json["curve"][4]
    assert (point["heel"], point["gz"]) == (20, pytest.approx(wall_sided(20, -y)))


@pytest.mark.parametrize("heels", ["10,20", "0:20:10", "-20:20:10"])
def test_heels_away_from_the_list_come_second_and_say_so(floodline, path, heels):
    found = tables(gz(floodline, path, 0.5, "--heels", heels).out)
    assert list(found) == ["to port, the side of the list", "to starboard, away from the list to port"]
    assert [each[20] for each in found.values()] == pytest.approx(
        [wall_sided(20, y) for y in (0.5, -0.5)], abs=1e-4
    )


def test_an_upright_ship_rights_herself_from_port_too(floodline, path):
    found = tables(gz(floodline, path, 0, "--heels", "-20").out)
    assert found == {"to port": {20: pytest.approx(wall_sided(20, 0), abs=1e-4)}}


def test_a_capsize_reads_the_same_to_either_side(floodline, path):
    port, starboard = (floodline("damage", path, "--flood", name).out for name in ("Wing P", "Wing S"))
    assert "capsizes" in port
    levers = tables(port)["to port, the side of the list"]
    assert max(levers.values()) < 0
    assert levers == tables(starboard)["to starboard, the side of the list"]
    point = floodline("damage", path, "--flood", "Wing P", "--json").json["curve"][30]
    assert (point["heel"], point["gz"]) == (-30, pytest.approx(-levers[30], abs=1e-4))
    asked = tables(floodline("damage", path, "--flood", "Wing P", "--heels", "0:30:30").out)
    assert next(iter(asked.values())) == {0: levers[0], 30: levers[30]}


def test_the_plot_has_the_range_over_positive_levers(path):
    ship = stability.load_ship(path)
    result = stability.damage(ship, flooded=["Tank"])
    assert result.heel < -1
    (axes,) = display(ship, result).plot().axes
    _, curve, top, rest = axes.lines
    start, end = top.get_xdata()
    assert start == rest.get_xdata()[0] == -result.heel
    assert all((lever > 0) == (start < heel < end) for heel, lever in curve.get_xydata())
    assert max(curve.get_ydata()) == pytest.approx(top.get_ydata()[0], abs=0.01)
    assert not axes.yaxis_inverted()
    assert axes.get_xlabel() == "Heel to port (°)"
