"""The JSON Schema accepts what Floodline accepts, and helps an editor to catch slips."""

import io
import json
import tomllib
from contextlib import redirect_stdout

import pytest
from jsonschema import Draft202012Validator

from stability.cli.main import run
from tests.support.ships import CASES, example, shared, space


@pytest.fixture(scope="module")
def validator():
    with redirect_stdout(io.StringIO()) as printed:
        assert run(["schema"]) == 0
    schema = json.loads(printed.getvalue(), parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


@pytest.mark.parametrize("name", [*(path.name for path in sorted(CASES.glob("*.toml"))), "barge", "dtmb5415"])
def test_ship_files_are_valid(validator, name):
    path = CASES / name if name.endswith(".toml") else shared(f"reference/{name}.toml")
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    validator.validate(data)
    validator.validate(json.loads(json.dumps(data), parse_constant=lambda infinity: None))


def test_a_slip_is_marked_where_it_is(validator):
    data = example("barge")
    data["compartments"][1]["use"], data["draughts"]["light"]["trim"] = "pool", "level"
    assert {each.json_path for each in validator.iter_errors(data)} == {
        "$.compartments[1].use",
        "$.draughts.light.trim",
    }


def test_a_table_may_be_a_file_name(validator):
    validator.validate(example("barge") | {"compartments": "rooms.csv", "openings": "vents.xlsx"})


@pytest.mark.parametrize(
    "slip",
    [
        {"format": 2},
        {"colour": "red"},
        {"compartments": 7},
        {"compartments": [space("A", "pool")]},
        {"compartments": [space("A", x=[1])]},
        {"compartments": [space("A", permeability=95)]},
    ],
)
def test_slips_are_not(validator, slip):
    assert not validator.is_valid(example("barge") | slip)
