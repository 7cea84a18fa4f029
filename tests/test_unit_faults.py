"""Small units that show where a verdict or a figure can go wrong."""

import tomllib

import pytest

import stability
from tests.box_units import assess
from tests.ships import CASES, ROOT

FOLDER = ROOT / "tests/data/faults/verdicts"


def unit(name, **overrides):
    return stability.load_ship(FOLDER / f"{name}.toml", overrides=overrides)


@pytest.mark.parametrize("kg", [28, 20])
def test_a_unit_on_footings_has_an_allowable_kg_whether_its_own_passes_or_fails(kg):
    footings, columns = 4 * 20 * 20 * 8, 4 * 10 * 10 * 10
    km = (footings * 4 + columns * 13 + 4 * (10**4 / 12 + 100 * 30**2)) / (footings + columns)
    (limit,) = assess(unit("semi_footings", **{"conditions.A.kg": kg}), allowable_kg=True).allowable_kg
    assert (limit.kg, limit.criterion) == (27.769, "gm")
    assert limit.kg == pytest.approx(km, abs=1e-3)


def test_a_unit_on_footings_may_have_a_draught_below_its_deck(build):
    data = tomllib.loads((FOLDER / "semi_footings.toml").read_text("utf-8"))
    assert build(data | {"draughts": {"deepest": {"draught": 18, "kg": 20}}}).deepest_draught == 18


def test_a_curve_that_can_trim_either_way_is_judged_by_the_worse():
    """About 90.01° and 89.99°, where it has no choice, the two branches give 79.58° and 111.63°."""
    one, other = (
        assess(unit(name), directions=12, azimuths=[0]).conditions[0]
        for name in ("range_a", "range_mirrored")
    )
    figures = [
        [found.actual for damage in each.damages for found in damage.findings] for each in (one, other)
    ]
    assert figures[0] == pytest.approx(figures[1], abs=1e-4)
    (damage,) = (each for each in other.damages if each.flooded == ("C01a", "C01b"))
    assert next(f.actual for f in damage.findings if f.criterion == "range") == pytest.approx(79.58, abs=0.01)
    for ours, theirs in zip(one.directions, other.directions, strict=True):
        assert ours.margins == pytest.approx([theirs.margins[-n] for n in range(12)], abs=1e-4)
    assert one.curves[-1].area_ratio == pytest.approx(other.curves[-1].area_ratio, rel=1e-3)


@pytest.mark.parametrize("x", [27.503, 27.507])
def test_a_balance_on_a_step_of_the_wind_s_moment_is_found(x):
    lightweight = {"lightweight.mass": 6130, "lightweight.at": [x, -0.501, 9.074]}
    assert assess(stability.load_ship(CASES / "jack_up.toml", overrides=lightweight)).passes
