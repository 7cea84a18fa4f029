"""All the errors in a file's keys are reported together, and then all those in its geometry."""

import re
from contextlib import suppress
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

import stability
from stability.model.fields import Number, Section
from stability.shipfile import explanations
from stability.shipfile.overrides import parse_assignment
from tests.support.ships import CASES, INF, box_ship, example, space

BARGE = CASES / "barge.toml"

# Each slip, with the one message that it should give. They are independent of each other.
IN_THE_KEYS = [
    ("compartments.Hold 2.use", "drycargo", '"Hold 2", use: .*"dry_cargo"'),
    ("compartments.Hold 2.permeabilty", 0.5, '"Hold 2", permeabilty: unknown key'),
    ("compartments.Hold 1.x", [66], '"Hold 1", x: .*too few'),
    ("compartments.Wing 1.miror", True, '"Wing 1", miror: unknown key'),
    ("compartments.Wing 2.name", 7, "name: should be text"),
    ("openings.Hatch 3.kind", "open", '"Hatch 3", kind'),
    ("draughts.deepest.kg", "high", "deepest.kg: should be a number"),
    ("particulars.breadth", -1, "particulars.breadth"),
    ("compartments.Wing 3.name", "\x1b[1mWing 3", "control characters"),
    ("colour", "red", "colour: unknown key"),
    ("format", "1", "Write format = 1"),
]
IN_THE_GEOMETRY = [
    ("compartments.Hold 1.z", ["tanktop", INF], '"Hold 1": there is no plane "tanktop"'),
    ("compartments.Fore peak.x", ["colision", 100], 'no plane "colision"'),
    ("compartments.Bottom 3.x", [9, 38], '"Pump room" overlaps "Bottom 3"'),
    ("openings.Hatch 2.at", [52, 6, 10200], "far outside the hull"),
    ("openings.Hatch 1.into", "Hold 9", 'no compartment "Hold 9"'),
    ("draughts.light.draught", -1, "not between the keel"),
    ("particulars.freeboard_deck", "9", "without quotes"),
]


def assert_errors(load, *patterns):
    with pytest.raises(stability.InputError) as refusal:
        load()
    lines = str(refusal.value).splitlines()
    assert [p for p in patterns if not any(re.search(p, line) for line in lines)] == [], lines
    assert len(lines) == len(patterns), lines


def assert_slips(slips, waiting=()):
    overrides = {key: value for key, value, _ in (*waiting, *slips)}
    assert_errors(lambda: stability.load_ship(BARGE, overrides=overrides), *(words for *_, words in slips))


def some_of(slips, least):
    return st.lists(st.sampled_from(slips), min_size=least, unique_by=lambda slip: slip[0])


@given(some_of(IN_THE_KEYS, 1), some_of(IN_THE_GEOMETRY, 0))
def test_each_slip_in_the_keys_gives_one_error_and_the_geometry_waits(slips, waiting):
    assert_slips(slips, waiting)


@given(some_of(IN_THE_GEOMETRY, 1))
def test_each_slip_in_the_geometry_gives_one_error(slips):
    assert_slips(slips)


@pytest.mark.parametrize(
    "first",
    [
        ("hull.box", [1, 2], "too few"),
        ("hull.file", "absent.stl", "cannot be read"),
        ("hull.top", "dek", 'no plane "dek"'),
        ("planes.wing", "wide", "planes.wing: should be a number"),
        ("compartments", "absent.csv", "absent.csv cannot be read"),
    ],
)
def test_what_others_depend_on_gives_one_error(first):
    plane = ("openings.Hatch 1.at", [80, 6, "coaming"], 'no plane "coaming"')
    assert_slips([first], [plane])


def test_a_refused_frame_table_or_frame_gives_one_error():
    uses = {"planes.collision": "#93", "compartments.Pump room.x": [0, "#10"]}
    for slip, words in [
        ({"frames.spacing": 600}, "frames.spacing: should be in metres"),
        ({"frames.spacing": 1, "planes.collision": "#9x"}, 'planes.collision: "#9x" is not a frame'),
    ]:
        assert_errors(partial(stability.load_ship, BARGE, overrides=uses | slip), words)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            {"parts": [{"x": [0, 9]}, {"cylinder": {"ends": [[0] * 3] * 2, "diamter": 1}}]},
            '2, cylinder.*"diameter"',
        ),
        ({"subtract": [{"sektion": []}]}, 'sektion: unknown key. Did you mean "section"'),
        ({"subtract": [{"x": [0, "nowhere"]}]}, 'no plane "nowhere"'),
        ({"subtract": [7]}, "name of a compartment, or a shape"),
        ({"section": [[0, 0], [1, True], [1, 1]]}, "section: should be a number"),
        ({"section": [[0, 0]]}, "too few values"),
    ],
)
def test_errors_in_nested_shapes(build, keys, words):
    rooms = [space("A", **keys), space("B", subtract=["A"])]
    assert_errors(lambda: build(box_ship(rooms)), f'compartment "A".*{words}')


@pytest.mark.parametrize(
    ("right", "wrong"), [("planes", "plane"), ("compartments", "compartment"), ("hull", "hul")]
)
def test_a_misspelt_section_is_one_error(build, right, wrong):
    data = example("barge")
    data[wrong] = data.pop(right)
    assert_errors(lambda: build(data), f'{wrong}: unknown key. Did you mean "{right}"')


@pytest.mark.parametrize("section", ["planes", "hull"])
def test_a_table_named_below_a_heading(build, section):
    data = example("barge")
    data[section]["compartments"] = "rooms.csv"
    del data["compartments"]
    assert_errors(lambda: build(data), "Move it above the first")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name = “A”", "straight quotes"),
        ("kg = 7,5", "numbers as 0.5"),
        ('file = "C:\\hulls\\a.stl"', "/ between folders"),
        ("```toml", "line 1, .*remove that line"),
        ("top = #42", "quotes for text and frames"),
        ("use = void", "straight quotes for text"),
        ('openings = "a.csv"\n[[openings]]', "either as a file name or as entries"),
        pytest.param("#" * 5_000_001, "limit of 5 MB", id="large"),
        pytest.param("a = " + "[" * 40 + "]" * 40, "nested more than 32", id="lists"),
        pytest.param("a = " + "{a=" * 9999, "nested more than 32", id="tables"),
        pytest.param("a." * 2000 + "a = 1", "nested more than 32", id="dots"),
    ],
)
def test_text_that_cannot_be_parsed(tmp_path, text, words):
    (tmp_path / "ship.toml").write_text(text, encoding="utf-8")
    assert_errors(lambda: stability.load_ship(tmp_path / "ship.toml"), rf"ship\.toml: .*{words}")


def test_a_flood_of_errors_is_cut_short(build):
    with pytest.raises(stability.InputError, match="more errors") as refusal:
        build(example("barge") | {"openings": [{"name": str(n)} for n in range(500)]})
    assert len(str(refusal.value).splitlines()) == 81


class Weight(Section):
    mass: Number


class WithChoices(Section):
    format: int
    load: Number | list[Weight] | None = None


@pytest.mark.parametrize(
    ("value", "start"),
    [
        ("heavy", "load: should be a number or a list, but is 'heavy'"),
        ([{"mass": 1, "mas": 2}], 'load number 1, mas: unknown key. Did you mean "mass"'),
    ],
)
def test_a_key_with_several_forms_gives_one_error(monkeypatch, value, start):
    monkeypatch.setattr(explanations, "ShipSpec", WithChoices)
    with pytest.raises(ValidationError) as invalid:
        WithChoices.model_validate(data := {"format": 1, "load": value})
    (message,) = explanations.explain_refusal(data, invalid.value)
    assert message.startswith(start)


def keys_in(node, path=""):
    for step, child in node.items() if isinstance(node, dict) else enumerate(node[:3]):
        yield f"{path}{step}"
        if isinstance(child, dict | list):
            yield from keys_in(child, f"{path}{step}.")


KEYS = st.sampled_from(list(keys_in(example("barge"))))
VALUES = st.recursive(
    st.booleans() | st.floats() | st.integers() | st.dates() | st.text(max_size=3) | st.just("wing"),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["name", "x", ""]), inner),
    max_leaves=4,
)


@settings(max_examples=80)
@given(st.dictionaries(KEYS | KEYS.map(lambda key: key + "s"), VALUES, min_size=1, max_size=3))
def test_any_value_anywhere_gives_a_ship_or_messages(overrides):
    with suppress(stability.InputError):
        assert stability.load_ship(BARGE, overrides=overrides).hull.solid.volume > 0


@given(st.integers(0, 1500), st.integers(0, 9), st.binary(max_size=3))
def test_a_damaged_ship_file_gives_a_ship_or_messages(tmp_path_factory, place, length, junk):
    path, data = tmp_path_factory.getbasetemp() / "damaged.toml", BARGE.read_bytes()
    path.write_bytes(data[:place] + junk + data[place + length :])
    with suppress(stability.InputError):
        assert stability.load_ship(path).hull.solid.volume > 0


@given(st.text('[]{}=,."#1a \n', max_size=20) | st.just("[" * 5000) | st.just("9" * 5000))
def test_any_assignment_is_parsed(value):
    assert parse_assignment(f" key={value}")[0] == "key"
