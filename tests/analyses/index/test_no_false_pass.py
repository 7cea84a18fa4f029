"""Ways of writing a ship file that must not earn a pass, or raise A."""

import numpy as np
import pytest

import stability
from tests.support.ships import INF, space

HOLDS = {3: [10, 38], 2: [38, 66], 1: [66, 93]}
PEAK = space("Fore peak", "void", x=[93, 100])


def winged(peak=(PEAK,), depth=9, **keys):
    """A box of 100 by 18 m, with 3 m wings and a double bottom, which passes as it stands."""
    spaces = [space("Engine room", "machinery", x=[0, 10]), *peak]
    for n, x in HOLDS.items():
        spaces += [
            space(f"Hold {n}", "dry_cargo", x=x, y=[-6, 6], z=[1.2, INF]),
            space(f"Wing {n}", "void", x=x, y=[6, INF], z=[1.2, INF], mirror=True),
            space(f"Bottom {n}", "void", x=x, z=[0, 1.2]),
        ]
    particulars = {"perpendiculars": [0, 100], "ship_type": "general_cargo", "gross_tonnage": 4600}
    return {
        "format": 1,
        "hull": {"box": [100, 18, depth]},
        "particulars": particulars | {"freeboard_deck": depth},
        "draughts": {
            "deepest": {"draught": 5.0, "kg": 6.4},
            "partial": {"kg": 6.4},
            "light": {"draught": 2.5, "gm": 4.0},
        },
        "compartments": spaces,
        **keys,
    }


def pipe(spaces, route, **keys):
    return {"name": "Main", "kind": "pipe", "spaces": spaces, "diameter": 0.15, "route": route, **keys}


def index(data):
    return stability.attained_index(stability.build_ship(data), threads=1)


def warns(result, words):
    return any(words in each for each in result.warnings)


def test_the_plain_ship_passes():
    assert index(winged()).verdict == "pass"


def test_a_pipe_in_the_fore_peak_is_cut_with_it():
    data = winged(connections=[pipe(["Hold 1", "Hold 2"], [[80, 0, 2], [98, 0, 2]])])
    assert [(each.status, each.actual) for each in index(data).fore_peak] == [("fail", 0)]
    data["connections"][0]["valves"] = ["Hold 1", "Hold 2"]
    assert [each.status for each in index(data).fore_peak] == ["pass"]


def test_a_short_list_of_fore_peak_spaces_leaves_none_dry():
    peak = [PEAK | {"z": [0, 1.2]}, space("Store", "void", x=[93, 100], z=[1.2, INF])]
    data = winged(peak, openings=[{"name": "Vent", "kind": "weathertight", "at": [92, 0, 5.6]}])
    (found,) = index(data).fore_peak
    (listed,) = index(data | {"index": {"fore_peak": ["Fore peak"]}}).fore_peak
    assert (listed.status, listed.actual) == (found.status, found.actual) == ("fail", 0)
    assert "Store" in listed.detail


def test_a_pipe_moved_across_its_tank_fares_alike_in_bottom_damage():
    def least_s(y, **keys):
        data = winged(
            connections=[pipe(["Hold 1", "Hold 2", "Hold 3"], [[40, y, 0.5], [90, y, 0.5]], **keys)]
        )
        well = space("Pump well", "machinery", x=[48, 52], y=[-1, 1], z=[0, 1.2])
        data["compartments"] = [each for each in data["compartments"] if each["name"] != "Bottom 2"]
        data["compartments"] += [well, space("Bottom 2", "void", x=HOLDS[2], z=[0, 1.2], rest=True)]
        data["arrangement"] = {"single_bottom": ["Pump well"]}
        data["draughts"]["deepest"]["draught"] = 5.6
        checks = stability.check(stability.build_ship(data), threads=1).checks
        return min(each.actual for each in checks if each.subject.startswith("Bottom damage"))

    assert [least_s(y) for y in (2, *np.random.default_rng(2).uniform(5, 8.5, 2))] == [0, 0, 0]
    assert least_s(2, stiffener_depth=0.8) == 0


def hatches(**size):
    places = {f"Hatch {n}": [sum(x) / 2, 0, 7.6] for n, x in HOLDS.items()}
    doors = [
        {"name": n, "at": at, "kind": "hatch_cover", "tightness": "weathertight"} for n, at in places.items()
    ]
    return winged(depth=7.5, doors=[each | size for each in doors])


def test_a_hatch_listed_as_an_opening_too_keeps_its_corners():
    data = hatches(width=11.5, height=24)
    alone = index(data)
    data["openings"] = [
        {"name": each["name"], "at": each["at"], "kind": "weathertight", "into": f"Hold {n}"}
        for n, each in zip(HOLDS, data["doors"], strict=True)
    ]
    assert index(data).attained == alone.attained < index(hatches()).attained - 0.05
    assert not warns(alone, "no opening is listed")


def test_a_hatch_cover_without_a_size_needs_data():
    result = index(hatches())
    assert result.verdict == "needs_data"
    assert sum("width" in each.remedy for each in result.checks if each.status == "needs_data") == 3


@pytest.mark.parametrize(
    ("kind", "size", "lacking"),
    [("door", {}, "width"), ("door", {"width": 0.8}, None), ("hatch", {"width": 0.8}, "height")],
)
def test_a_small_door_without_a_size_is_warned_of(kind, size, lacking):
    door = {"name": "House", "kind": kind, "at": [5, 0, 9.6], "tightness": "weathertight"} | size
    asked = [each.split("Add ")[1] for each in index(winged(doors=[door])).warnings if "no size" in each]
    assert asked == ([f"doors.House.{lacking}."] if lacking else [])


def inner_doors(y, z, width):
    keys = {"tightness": "weathertight", "width": width, "height": 2, "mirror": y != 0}
    return winged(doors=[{"name": f"D{x}", "at": [x, y, z], **keys} for x in (38, 66)])


def test_an_inner_door_listed_as_an_opening_too_still_counts_from_both_sides():
    data = inner_doors(7.5, 6.2, 2.4)
    alone = index(data).attained
    keys = {"kind": "weathertight", "into": "Wing 2", "mirror": True}
    data["openings"] = [{"name": each["name"], "at": each["at"], **keys} for each in data["doors"]]
    assert index(data).attained <= alone < index(winged()).attained - 0.1


def test_an_inner_door_listed_as_a_connection_too_keeps_its_corners():
    data = inner_doors(0, 6.6, 10)
    alone = index(data).attained
    keys = {"kind": "opening", "weathertight": True, "follow": False}
    data["connections"] = [
        {"name": each["name"], "at": each["at"], "spaces": ["Hold 2", other], **keys}
        for each, other in zip(data["doors"], ("Hold 3", "Hold 1"), strict=True)
    ]
    assert index(data).attained == alone < index(winged()).attained - 0.05


def test_all_that_lies_ahead_of_a_listed_fore_peak_space_floods_too():
    data = winged(index={"fore_peak": ["Middle"]})
    data["compartments"] = [
        space("Aft", x=[0, 30]),
        space("Middle", x=[30, 38]),
        space("Bow", x=[38, 100]),
    ]
    assert [(each.status, each.actual) for each in index(data).fore_peak] == [("fail", 0)]


@pytest.mark.parametrize(("length", "applies"), [(79, False), (82, None), (84, True)])
def test_without_a_rudder_stock_lf_is_between_96_per_cent_and_the_whole_waterline(length, applies):
    data = winged()
    del data["particulars"]["perpendiculars"]
    data["hull"]["box"][0] = length
    limits = np.linspace(0, length - 6, 7).tolist()
    data["compartments"] = [
        space(f"S{n}", "void", x=[a, b])
        for n, (a, b) in enumerate(zip(limits, [*limits[1:], INF], strict=True))
    ]
    data["draughts"]["deepest"]["draught"] = 4.0
    result = index(data)
    assert result.applicability.applies is applies
    assert result.verdict == {False: "not_applicable", None: "needs_data", True: "pass"}[applies]


def test_level_trim_is_not_pieced_together_from_two_sets():
    data = winged(trim_sets=[{"name": "B", "deepest": {"trim": -1.0}, "partial": {"trim": 0.0}}])
    assert index(data).verdict == "pass"
    data["draughts"]["partial"]["trim"] = -1.0
    assert index(data).verdict == "needs_data"


def test_the_index_is_not_a_stationed_unit_s_rule():
    scope = index(winged(unit={"type": "barge"})).applicability
    assert (scope.applies, scope.clause) == (False, "P 4.1.1-2")
    assert index(winged(unit={"type": "barge", "stationed": False})).verdict == "pass"


@pytest.mark.parametrize(
    ("spans", "is_narrow"), [([(-7, 7)], True), ([(-8.4, 8.4)], False), ([(-9, -1), (1, 9)], False)]
)
def test_a_narrow_stow_of_timber_is_warned_of(spans, is_narrow):
    stows = [{"name": f"T{n}", "x": [10, 93], "y": list(y), "top": 12} for n, y in enumerate(spans)]
    assert warns(index(winged(timber=stows)), "breadth") is is_narrow


def test_a_pipe_under_the_keel_is_warned_of():
    ship = stability.build_ship(winged(connections=[pipe(["Hold 1", "Hold 2"], [[50, 0, -2], [80, 0, -2]])]))
    assert sum("2.0 m outside the hull" in each for each in ship.warnings) == 1


def test_random_breaches_agree_on_a_short_pipe():
    short = pipe(["Hold 2", "Hold 3"], [[36, 7, 2], [40, 7, 2]], mirror=True)
    ship = stability.build_ship(winged(connections=[short]))
    drawn = stability.monte_carlo_index(ship, breaches=40_000, seed=2, threads=1)
    assert drawn.attained == pytest.approx(
        stability.attained_index(ship).attained, abs=4 * drawn.standard_error
    )


def stepped(low, reading):
    data = winged(depth=11, index={"stepped_decks": reading})
    data["compartments"] = [data["compartments"][0], PEAK]
    for n, x in enumerate([[10, 24], [24, 38], [38, 52], [52, 66], [66, 80], [80, 93]]):
        z = 10 if n % 2 else low
        data["compartments"] += [
            space(f"Lower {n}", "dry_cargo", x=x, z=[0, z]),
            space(f"Upper {n}", "roro", x=x, z=[z, INF]),
        ]
    data["draughts"] |= {"deepest": {"draught": 5.4, "kg": 7.6}, "partial": {"kg": 7.6}}
    return data


def test_a_step_at_the_waterline_is_still_a_step():
    above, under = (index(stepped(low, "lowest")) for low in (5.401, 5.4))
    assert under.partial.deepest == pytest.approx(above.partial.deepest, abs=1e-3)
    assert under.stepped_decks.lowest < under.stepped_decks.levels - 0.005


def test_limits_and_sweeps_say_which_reading_of_a_step_they_take():
    def warned(reading):
        ship = stability.build_ship(stepped(7, reading))
        swept = stability.sweep(ship, {"draughts.deepest.kg": [7.5]}, threads=1)
        return [warns(each, "stepped deck") for each in (stability.limits(ship, threads=1), swept)]

    assert warned("levels") == [True, True]
    assert warned("lowest") == [False, False]
