"""A variant, however much of it is reused, must be what a fresh run gives."""

import dataclasses
import random
from unittest import mock

import pytest

import stability
from hullgeom.cache import Memory, remembered
from hullgeom.partition import find_exchanges
from hullgeom.solid import Solid
from stability.analyses.index.attained import solve_index
from stability.flooding.progression.follower import Follower
from stability.flooding.progression.memo import Memo
from stability.flooding.solver import solve
from stability.flooding.table import _Curves, unpacked
from stability.rule_sets.cargo_index import S, cargo_index
from stability.studies.optimise.constraints import all_checks
from stability.studies.variants import Variants
from tests.support.doors import SHUT
from tests.support.results import assert_same
from tests.support.ships import (
    CASES,
    INF,
    box_corners,
    box_ship,
    prism_corners,
    space,
    write_mesh,
    write_ship,
)

PLANES = {"aft": 14, "middle": 45, "split": 62, "fore": 84, "wing": 6.5, "floor": 1.5, "sill": 8.0}


def hold(name, x, use):
    return [
        space(
            f"Wing {name}", x=x, section=[["wing", "floor"], [INF, "floor"], [INF, INF], [7.5, INF], [7.5, 8]]
        )
        | {"mirror": True},
        space(f"Hold {name}", use, x=x, z=["floor", INF], subtract=[f"Wing {name}"]),
    ]


def opening(name, at, kind="weathertight", **keys):
    return {"name": name, "at": at, "kind": kind, "mirror": True, **keys}


PLAIN = box_ship(
    [
        space("Aft", "machinery", x=[-INF, "aft"]),
        *hold(2, ["aft", "middle"], "dry_cargo"),
        *hold(1, ["middle", "fore"], "dry_cargo"),
        space("Bottom 2", "liquid", x=["aft", "split"], z=[-INF, "floor"]),
        space("Bottom 1", "liquid", x=["split", "fore"], z=[-INF, "floor"]),
        space("Fore", "stores", x=["fore", INF]),
    ],
    draught=4.0,
    kg=6.8,
    planes=PLANES,
    frames={"spacing": 0.5},
    openings=[
        opening("Pipe", ["middle", 9, 8.6], into="Wing 1"),
        opening("Hatch", ["#160", 6, 9.0]),
        opening("Vent", [8, 7, 10.0], "unprotected", into="Aft"),
    ],
)
JOINED = PLAIN | {
    "particulars": PLAIN["particulars"] | {"zone_limits": ["middle", "fore"]},  # Fewer zones take less time.
    "connections": [
        {"name": "Cross", "kind": "cross_flooding", "spaces": ["Wing 2 P", "Wing 2 S"], "at": [30, 0, 1.6]}
        | {"area": 0.3, "f": 0.6, "air_pipe_area": 0.1},
        {"name": "Main", "kind": "pipe", "spaces": ["Hold 1", "Fore"], "diameter": 0.3}
        | {"route": [[50, 0, 3], [70, 0, 6], [95, 0, 3]]},
    ],
    "openings": [*PLAIN["openings"], opening("Port", [70, 9, "sill"], into="Fore", follow=True)],
    "escape_hatches": [{"name": "Escape", "at": ["aft", 5, 8.2]}],
    "timber": [{"name": "Logs", "x": [20, 60], "top": 13}],
    "index": {"tanks": "empty"},
}
RANGES = {
    **{f"planes.{name}": (0.93 * at, 1.07 * at) for name, at in PLANES.items() if name != "sill"},
    "draughts.deepest.kg": (6.4, 7.4),
    "draughts.deepest.draught": (3.8, 4.6),
    "draughts.light.trim": (-1, 0),
    "openings.Pipe.at.2": (6.5, 10),
    "openings.Hatch.at.2": (6.5, 10),
    "openings.Vent.at.2": (7, 11),
    "compartments.Hold 1.permeability": (0.4, 0.9),
    "compartments.Bottom 2.permeability": (0.4, 0.9),
    "compartments.Fore.use": ["void", "liquid"],
    "openings.Hatch.kind": ["unprotected", "watertight"],
    "openings.Pipe.into": ["Wing 2", "Fore"],
    "frames.spacing": (0.2, 0.6),
    "hull.scale": (0.99, 1.02),
    "hull.box.1": (19, 21),
    "particulars.perpendiculars.0": (0, 4),
    "particulars.water_density": (1, 1.02),
    "trim_sets": [[{"name": "Aft", "deepest": {"trim": -1}}]],
    "index.tanks": ["empty", "combinations"],
}
JOINED_RANGES = {
    **{key: RANGES[key] for key in ("planes.middle", "planes.fore", "planes.split")},
    "planes.sill": (5.5, 6.5),
    "connections.Cross.area": (0.02, 0.1),
    "connections.Main.route.1.2": (3, 4),
    "escape_hatches.Escape.at.2": (5.5, 7),
    "timber.Logs.x.1": (70, 90),
    "timber.Logs.permeability": (0.6, 0.9),
}


def fresh_index(ship):
    return stability.attained_index(
        stability.load_ship(ship.source, overrides=ship.inputs.overrides), threads=1
    )


def check(variants, values):
    ship = variants.ship(values)
    assert_same(result := variants.index(ship), fresh_index(ship))
    return result


@pytest.mark.parametrize(
    ("data", "ranges"), [(PLAIN, RANGES), (JOINED, JOINED_RANGES)], ids=["plain", "joined"]
)
def test_each_kind_of_key_gives_the_fresh_result(build, data, ranges):
    variants, values, draw = Variants(build(data), 1), {}, random.Random(8)
    before = variants.index(variants.ship({}))
    for key in draw.sample(list(ranges), len(ranges)):
        span = ranges[key]
        values[key] = draw.choice(span) if isinstance(span, list) else draw.uniform(*span)
        result = check(variants, values)
        # A key that changed nothing would test nothing.
        assert result != before, key
        before = result


def test_a_brief_index_has_the_same_cases_from_fewer_floodings(build, solved):
    variants = Variants(build(PLAIN), 1)
    variants.brief_index(variants.ship({}))
    # The lower KG saves some cases that were lost, so that what was put off is needed after all.
    for values in ({"planes.middle": 48}, {"draughts.deepest.kg": 5, "draughts.partial.kg": 5}):
        ship = variants.ship(values)
        assert_same(variants.brief_index(ship), dataclasses.replace(fresh_index(ship), floodings=()))
    counts = []
    for assess, kg in ((variants.brief_index, 7.0), (variants.index, 7.01)):
        solved.clear()
        assess(variants.ship({"draughts.deepest.kg": kg, "draughts.partial.kg": kg}))
        counts.append(len(solved))
    assert counts[0] < counts[1]


CROSSED = [
    {
        "name": f"Cross {n}",
        "kind": "cross_flooding",
        "spaces": [f"Wing {n} P", f"Wing {n} S"],
        "at": [x, 0, 1.6],
    }
    | {"area": 0.03, "f": 0.6, "air_pipe_area": 0.1}
    for n, x in ((1, 60), (2, 30))
]
# It passes right through the hold, so its crest lies at the bulkhead.
SLOPING = [
    {"name": "Main", "kind": "pipe", "spaces": ["Hold 2", "Fore"], "diameter": 0.3}
    | {"route": [[5, 5, 7], [95, 5, 3]], "follow": False}
]


@pytest.mark.parametrize("connections", [CROSSED, SLOPING], ids=["crossed", "sloping"])
def test_a_bulkhead_changes_more_than_the_body(build, connections):
    variants = Variants(build(PLAIN | {"connections": connections, "index": {"tanks": "empty"}}), 1)
    variants.index(variants.ship({}))
    check(variants, {"planes.middle": 50})


@pytest.fixture
def solved(monkeypatch):
    """The names of the spaces in each flooding, and each damage with stages, that goes to the kernels."""
    seen = []

    def table_spy(curves, numbers, progress, solve=_Curves.solve):
        opened = unpacked(curves._table.opened[numbers], curves._count)
        seen.extend(set(curves._solver.ship.names_of(row.nonzero()[0])) for row in opened)
        solve(curves, numbers, progress)

    def stage_spy(follower, solver, groups, *more, follow=Follower.follow):
        seen.extend(set(solver.ship.names_of(job.damage.spaces)) for group in groups for job in group.jobs)
        return follow(follower, solver, groups, *more)

    monkeypatch.setattr(Follower, "follow", stage_spy)
    monkeypatch.setattr(_Curves, "solve", table_spy)
    return seen


def test_planes_moved_either_way_in_turn_each_start_from_the_ship_as_given(build, solved):
    counts = []
    for before in ([], [{"planes.aft": 13}, {"planes.aft": 15}]):
        variants = Variants(build(PLAIN), 1)
        for values in ({}, *before, {"planes.fore": 85}):
            solved.clear()
            variants.index(variants.ship(values))
        counts.append(len(solved))
    assert counts[0] == counts[1] > 0


@pytest.mark.parametrize("data", [PLAIN, JOINED])
def test_a_variants_checks_go_on_from_its_floodings_and_are_those_of_a_fresh_ship(build, monkeypatch, data):
    door = SHUT | {"name": "Door", "at": ["middle", 0, 3]}
    keys = {
        "doors": [door | {"design_head": 1.0}],
        "particulars": data["particulars"] | {"freeboard_deck": 5},
    }
    variants = Variants(build(data | keys), 1)
    all_checks(variants.solved(variants.ship({})), True)
    ship = variants.ship({"planes.middle": 41 + 6 * random.Random(3).random(), "planes.split": 60})
    with monkeypatch.context() as patch:
        patch.setattr("stability.analyses.index.damage_waterplanes.solve_index", None)
        found = all_checks(variants.solved(ship), True)
    fresh = {
        (each.key, each.item, each.condition, each.subject): each for each in stability.check(ship).checks
    }
    assert any("Door" in each.subject and each.status == "fail" and each.required for each in fresh.values())
    own = {(each.key, each.item, each.condition, each.subject): each for each in found}
    for key, each in fresh.items():
        assert (own[key].status, own[key].detail) == (each.status, each.detail)
        assert (own[key].required, own[key].actual) == pytest.approx((each.required, each.actual), abs=1e-6)


def test_only_floodings_whose_body_changes_are_solved(build, solved):
    variants = Variants(build(PLAIN | {"openings": []}), 1)
    variants.index(variants.ship({}))
    assert any({"Hold 1", "Hold 2", "Wing 1 P", "Wing 2 P"} <= names for names in solved)
    solved.clear()
    variants.index(variants.ship({"planes.middle": 47}))
    pairs = [("Hold 1", "Hold 2"), ("Wing 1 P", "Wing 2 P"), ("Wing 1 S", "Wing 2 S")]
    moved = [names for names in solved if names != {"Fore"}]  # The fore peak's own check is not kept.
    assert moved
    assert all(any((one in names) != (other in names) for one, other in pairs) for names in moved)


def test_only_stages_whose_body_changes_are_solved(build):
    def new_bodies(values):
        with mock.patch.object(Memo, "take_over", autospec=True, side_effect=take_over):
            return len(variants.solved(variants.ship(values)).assessor.memo) - held.pop()

    def take_over(memo, *given, real=Memo.take_over):
        real(memo, *given)
        held.append(len(memo))

    variants = Variants(build(JOINED), 1)
    held = [0]
    fresh = new_bodies({})
    assert new_bodies({}) == 0
    assert 0 < new_bodies({"planes.fore": 85}) < 0.6 * fresh


def test_a_dry_air_pipe_moves_at_no_cost(build, solved):
    variants = Variants(build(PLAIN | {"openings": [opening("Pipe", [50, 0, 40])]}), 1)
    variants.index(variants.ship({}))
    solved.clear()
    variants.index(variants.ship({"openings.Pipe.at.2": 41}))
    assert all(names == {"Fore"} for names in solved)


@dataclasses.dataclass(frozen=True)
class PerTonne:
    """An s that holds a figure from the ship file, and depends on the case."""

    knots: float

    def __call__(self, residual, case):
        return S.measure(residual, case) * self.knots * 400 / case.displacement


@pytest.mark.parametrize("change", [{"intact.service_speed": 9}, {"particulars.water_density": 1.0}])
def test_what_a_rule_set_is_given_is_never_reused_stale(build, solved, monkeypatch, change):
    def index(ship):
        s = dataclasses.replace(S, measure=PerTonne(ship.spec.intact.service_speed))
        return dataclasses.replace(cargo_index(ship), criteria=(s,))

    monkeypatch.setattr("stability.analyses.assessment.verdict.cargo_index", index)
    monkeypatch.setattr("stability.analyses.assessment.reasons._factor", lambda stage: S.measure)
    variants = Variants(build(PLAIN | {"intact": {"service_speed": 10}}), 1)
    before = variants.index(variants.ship({}))
    solved.clear()
    after = variants.index(changed := variants.ship(change))
    assert all(names == {"Fore"} for names in solved), "the floodings stand, and are only judged again"
    assert after.attained == pytest.approx(stability.attained_index(changed).attained, abs=1e-12)
    assert abs(after.attained - before.attained) > 0.005


def test_the_solver_reads_only_what_variants_are_compared_by(build):
    """What it comes to read beyond these must join `_frame` in changes.py."""
    ship = build(JOINED)
    floodings = [each.survival.worst.state.flooding for each in solve_index(ship).outcomes.values()][:50]
    read = set()

    class Watched:
        def __getattr__(self, name):
            read.add(name)
            return getattr(ship, name)

    solve(Watched(), floodings)
    assert read == {"hull", "compartments", "perpendiculars", "space_numbers", "critical_points"}


def test_the_order_of_variants_does_not_matter(build):
    points = [{"planes.middle": x, "planes.split": 60 + x / 10} for x in (40, 47.3, 52)]
    onward, back = Variants(build(PLAIN), 1), Variants(build(PLAIN), 1)
    results = [onward.index(onward.ship(point)) for point in points]
    for point, result in zip(points[::-1], results[::-1], strict=True):
        assert_same(back.index(back.ship(point)), result)


def test_a_bulkhead_that_passes_another(build):
    variants = Variants(build(PLAIN), 1)
    for x in (60, 62, 64):
        check(variants, {"planes.middle": x})


@pytest.mark.parametrize("name", ["bulk", "roro", "timber"])
def test_examples_are_rebuilt_from_the_same_solids(name):
    variants = Variants(base := stability.load_ship(CASES / f"{name}.toml"))
    first, second = variants.ship({}), variants.ship({"draughts.deepest.kg": 7})
    assert first.warnings == second.warnings == base.warnings
    assert [each.solid for each in first.compartments] == [each.solid for each in second.compartments]
    assert [each.solid for each in first.outfit.timber] == [each.solid for each in second.outfit.timber]


@pytest.fixture
def tabled(tmp_path):
    """A ship in four files. Its table has a column too many, and so gives a warning."""
    write_mesh(tmp_path / "hull.obj", prism_corners([(0, -10), (0, 10), (80, 10), (80, -10), (100, 0)], 10))
    write_mesh(tmp_path / "tank.obj", box_corners((40, 50), (-4, 4), (2, 6)))
    (tmp_path / "openings.csv").write_text("name,x,y,z,kind,colour\nVent,cut,5,11,unprotected,red\n")
    spaces = [
        space("Tank", mesh={"file": "tank.obj"}),
        space("Aft", x=[-INF, "cut"], subtract=["Tank"]),
        space("Fore", x=[70, INF]),
    ]
    keys = {"hull": {"file": "hull.obj"}, "planes": {"cut": 70}, "openings": "openings.csv"}
    return write_ship(tmp_path / "ship.toml", box_ship(spaces, **keys))


def outcome(load):
    try:
        return load().warnings
    except stability.InputError as error:
        return str(error)


def test_errors_and_warnings_are_those_of_a_fresh_load(tabled):
    variants, seen = Variants(stability.load_ship(tabled)), set()
    faults = [
        {"planes.cut": 72},
        {"planes.cut": 68},
        {"openings.Vent.at.1": 900},
        {"openings.Vent.at.2": "x"},
    ]
    faults += [{"planes.cat": 1}, {"hull.file": "absent.stl"}, {"compartments.Tank.mesh.shift": [0, 5.97, 0]}]
    for values in [*faults, {}] * 2:
        fresh = outcome(lambda values=values: stability.load_ship(tabled, overrides=values))
        assert outcome(lambda values=values: variants.ship(values)) == fresh
        seen.add(fresh)
    assert len(seen) == len(faults) + 1


def test_no_override_of_the_base_undoes_a_variant(build):
    base = build(box_ship(), overrides={"draughts.deepest.kg": 6, "draughts.deepest.gm": 2})
    deepest = Variants(base).ship({"draughts.deepest.kg": 7}).conditions["deepest"]
    assert (deepest.kg, deepest.gm) == (7, None)


def test_a_memory_is_bounded_and_keeps_what_is_needed():
    memory, calls, sizes = Memory(), [], []
    noted = remembered(calls.append)
    for number in range(300):
        with memory.in_use():
            noted("always")
            noted(number)
        sizes.append(len(memory))
    assert calls == ["always", *range(300)]
    assert max(sizes) == max(sizes[:50])


def test_what_cannot_be_hashed_is_computed_each_time():
    total, numbers = remembered(sum), [1, 2]
    with Memory().in_use():
        assert total(numbers) == 3
        numbers.append(4)
        assert total(numbers) == 7


def test_a_unit_with_wells_has_variants():
    ship = Variants(stability.load_ship(CASES / "jack_up.toml")).ship({"particulars.water_density": 1})
    assert ship.water_density == 1


def test_spaces_are_grouped_by_what_they_trade():
    def layout(x, y):
        """Aft of x, two spaces side by side. Forward of it, two more, parted at y."""
        plans = [((0, x), (0, 5)), ((0, x), (5, 10)), ((x, 20), (0, y)), ((x, 20), (y, 10))]
        return [Solid.from_box((*plan, (0, 1))) for plan in plans]

    hull = Solid.from_box(((0, 20), (0, 10), (0, 1)))
    assert sorted(find_exchanges(layout(8, 5), layout(9, 5), hull).groups) == [[0, 2], [1, 3]]
    assert find_exchanges(layout(8, 6), layout(9, 6), hull).groups == [[0, 1, 2, 3]]
    gapped = [*layout(9, 5)[:3], Solid.from_box(((9.000001, 20), (5, 10), (0, 1)))]
    assert find_exchanges(layout(8, 5), gapped, hull) == ([[0, 2]], [1, 3])
