"""Of damages that are equally bad, a check names the first."""

import pytest

from stability.analyses.assessment.worst import Worst, tightest
from stability.flooding.types import DamageCase
from stability.rule_sets.cargo_index import S


@pytest.mark.parametrize(
    ("margins", "named"), [((0.3, 0.3 - 4e-15), 0), ((0.3, 0.3 - 1e-6), 1), ((0.0, -4e-15), 1)]
)
def test_rounding_chooses_no_damage_and_hides_no_failure(margins, named):
    found = [Worst(None, DamageCase((n,)), S, 1.0, 1.0 + each, each) for n, each in enumerate(margins)]
    assert tightest(found).damage.spaces == (named,)
