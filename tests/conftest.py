import json
from typing import NamedTuple

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

import stability
from stability.cli.main import run
from tests.support.ships import write_ship

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
# Hypothesis also draws on the constants in whatever source is loaded, so that any edit would change the seed.
providers._get_local_constants = lambda: providers._local_constants

# These start first, so that no process is left alone with one at the end.
LONGEST = """unit_examples sweep_cluster sweep_resuming optimise variants real_hulls examples unit_curves
documents_page report unit_report cli monte_carlo all_errors_at_once unit_criteria unit_damage plan model_page diagram
critical_points_shown inputs_kept streams"""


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
