"""The limiting KGs, put back through the index."""

import numpy as np
import pytest

import stability
from stability.analyses.limits.search import highest_step
from tests.support.ships import CASES, example, shared, write_ship
from tests.support.wings import device, winged

LEVELS = ("deepest", "partial", "light")


def unmet(path, kg, extra=0.0, levels=LEVELS):
    overrides = {f"draughts.{level}.kg": kg[level] + extra for level in levels}
    result = stability.attained_index(stability.load_ship(path, overrides=overrides))
    return [f"{c.subject} [{c.clause}]" for c in result.checks if c.status != "pass"]


@pytest.mark.parametrize("name", ["barge", "dtmb5415"])
def test_the_reference_ships_pass_at_their_limits_and_fail_above(name):
    path = shared(f"reference/{name}.toml")
    found = stability.limits(stability.load_ship(path))
    assert unmet(path, found.kg) == []
    assert set(found.trim_sets[0].governed_by.values()) <= set(unmet(path, found.kg, 0.005))
    assert unmet(path, found.kg, 0.05)


@pytest.mark.parametrize("start", [6.4, 9.0])
def test_the_kgs_move_together_from_the_files_up_or_down(tmp_path, start):
    data = example("barge")
    data["draughts"]["deepest"]["kg"] = start
    path = write_ship(tmp_path / "ship.toml", data)
    found = stability.limits(stability.load_ship(path))
    assert found.kg.deepest - start == pytest.approx(found.trim_sets[0].rise)
    assert found.kg.partial - 6.4 == pytest.approx(found.kg.light - found.trim_sets[0].conditions[2].kg)
    assert (found.passes, found.kg.deepest > start) == (start < 7,) * 2
    assert (unmet(path, found.kg), found.governs) == ([], "A deepest [C 2.3.2.1-2]; A [C 2.3.2.1-2]")
    assert found.trim_sets[0].governed_by["deepest"] in unmet(path, found.kg, 0.005)
    assert found.gm.deepest == pytest.approx(2.5 + 18**2 / 60 - found.kg.deepest)


def test_a_held_kg_stays_and_another_requirement_governs():
    path = CASES / "barge.toml"
    found = stability.limits(stability.load_ship(path), hold=["deepest", "partial"])
    assert (found.kg.deepest, found.kg.partial, found.governs) == (6.4, 6.4, "A light [C 2.3.2.1-2]")
    assert (unmet(path, found.kg), unmet(path, found.kg, 0.005, ["light"])) == ([], [found.governs])


def test_the_curve_is_straight_in_gm_and_not_in_kg():
    found = stability.limits(stability.load_ship(CASES / "barge.toml", overrides={"draughts.light.trim": 0}))
    draughts = np.array([point.draught for point in found.curve])
    gm = np.interp(draughts, [2.5, 4, 5], [found.gm.light, found.gm.partial, found.gm.deepest])
    assert (draughts[0], draughts[6], draughts[-1]) == (2.5, 4, 5)
    assert [point.gm for point in found.curve] == pytest.approx(gm)
    assert [point.kg for point in found.curve] == pytest.approx(draughts / 2 + 27 / draughts - gm)


def test_the_envelope_passes_at_every_trim(tmp_path):
    sets = [
        {"name": name, "deepest": {"trim": trim}, "partial": {"trim": trim}}
        for name, trim in (("A", -2), ("B", 2))
    ]
    path = write_ship(tmp_path / "ship.toml", example("barge") | {"trim_sets": sets})
    found = stability.limits(stability.load_ship(path))
    assert (
        found.gm.deepest == max(each.gm.deepest for each in found.trim_sets) > found.trim_sets[0].gm.deepest
    )
    assert unmet(path, found.kg) == []
    assert unmet(path, found.kg, 0.005)


def test_a_ship_that_no_kg_will_save(floodline, tmp_path):
    setting = "openings.Hatch 1.at=[80, 6, 5.2]"
    run = floodline("limits", CASES / "barge.toml", "--set", setting, "--json", "--plot", tmp_path / "a.png")
    assert (run.status, run.json["gm"], run.json["curve"]) == (1, None, [])
    assert "no KG meets the rule" in floodline("limits", CASES / "barge.toml", "--set", setting).out


class Window:
    """Fails over a band of KG below its upper limit, which presuming would never show."""

    lowest_step = -1000

    def confirms(self, step):
        return True

    def suspected(self, step, is_monotonic):
        return self.unmet(step, is_monotonic)

    def unmet(self, step, presume=False):
        return "A" if step > 400 or (not presume and 290 < step < 310) else None


def test_a_failure_below_the_limit_is_found_and_lowers_it():
    assert highest_step(Window(), 0, 0.005) == (290, "A", False)


def test_the_fore_peak_can_govern(tmp_path):
    """A whole hold is listed as the peak, since A allows cases that it barely survives."""
    data = example("barge") | {"index": {"fore_peak": ["Hold 2", "Wing 2 P"]}}
    path = write_ship(tmp_path / "ship.toml", data)
    found = stability.limits(stability.load_ship(path), hold=["partial", "light"])
    assert found.governs == "s of the fore peak [C 2.3.2.3-13]"
    assert (unmet(path, found.kg), unmet(path, found.kg, 0.005, ["deepest"])) == ([], [found.governs])


def test_the_time_to_equalise_is_part_of_the_limit(tmp_path):
    slow = stability.limits(stability.load_ship(write_ship(tmp_path / "slow.toml", winged(device(0.01)))))
    assert (slow.passes, slow.kg, slow.governs) == (False, None, "the time to equalise [C 2.3.2.3-2(2)]")
    path = write_ship(tmp_path / "ship.toml", winged(device(2)))
    assert unmet(path, stability.limits(stability.load_ship(path)).kg) == []
