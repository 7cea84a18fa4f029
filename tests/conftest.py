import json
from typing import NamedTuple

import pytest
from hypothesis import settings

import stability
from stability.cli.main import run
from tests.support.ships import write_ship

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

# These start first, so that no process is left alone with one at the end.
LONGEST = """check unit_examples sweep_cluster diagram unit_criteria inputs_kept cli optimise sweep_resuming variants
unit_damage unit_zone unit_turned report one_verdict unit_faults documents_page index_properties hull_faults
unit_report streams unit_curves real_hulls monte_carlo plan examples all_errors_at_once model_page
critical_points_shown docs"""


def pytest_collection_modifyitems(items):
    places = {f"test_{name}": place for place, name in enumerate(LONGEST.split())}
    items.sort(key=lambda item: places.get(item.path.stem, len(places)))


@pytest.fixture
def build(tmp_path):
    """Write a ship file from its keys, and load it."""
    return lambda data, **overrides: stability.load_ship(
        write_ship(tmp_path / "ship.toml", data), **overrides
    )


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def floodline(capsys):
    """Run the command in this process."""

    def command(*arguments):
        status = run([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return command
