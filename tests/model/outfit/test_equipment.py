"""The ship file's [[equipment]] and [booklet]."""

import pytest

from stability.errors import InputError
from stability.model.sections.booklet import in_language
from stability.model.sides import meant
from tests.support.booklet_ship import ship_keys

VALVE = {"name": "Valve", "kind": "valve", "at": [40, 7, 1]}


def test_a_mirrored_item_serves_its_own_side_and_a_single_one_serves_both(build):
    pump = {"name": "Pump", "kind": "pump", "serves": ["Wing"]}
    ship = build(ship_keys(equipment=[VALVE | {"serves": ["Wing"], "mirror": True}, pump]))
    assert [(each.name, each.at, each.serves) for each in ship.outfit.equipment] == [
        ("Valve P", (40, 7, 1), ("Wing P",)),
        ("Valve S", (40, -7, 1), ("Wing S",)),
        ("Pump", None, ("Wing P", "Wing S")),
    ]


@pytest.mark.parametrize(
    ("name", "side", "expected"),
    [
        ("Door", 0, ["Door P", "Door S"]),
        ("Door", 1, ["Door P"]),
        ("Door", -1, ["Door S"]),
        ("Door P", -1, ["Door S"]),
        ("Hatch", -1, ["Hatch"]),
        ("Ramp", 0, []),
    ],
)
def test_what_a_name_stands_for(name, side, expected):
    assert meant(name, side, {"Door P", "Door S", "Hatch"}) == expected


def test_own_text_is_never_dropped_for_want_of_a_language(build):
    texts = ["Any", {"en": "English", "ja": "日本語"}, {"ja": "日本語のみ"}]
    advice = build(ship_keys(booklet={"advice": texts})).spec.booklet.advice
    assert [in_language(text, "ja") for text in advice] == ["Any", "日本語", "日本語のみ"]
    assert [in_language(text, "de") for text in advice] == ["Any", "English", "日本語のみ"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"equipment": [VALVE | {"kind": "valv"}]}, 'equipment "Valve", kind.*valve'),
        ({"equipment": [VALVE | {"capacity": 3}]}, 'capacity does not apply to kind = "valve"'),
        ({"equipment": [VALVE | {"serves": ["Botom"]}]}, 'no compartment "Botom".*Bottom'),
        ({"equipment": [VALVE | {"at": [40000, 0, 1]}]}, "far outside the hull"),
        ({"equipment": [VALVE | {"at": [40, -7, 1], "mirror": True}]}, "would lie to starboard"),
        ({"equipment": [VALVE, VALVE]}, '2 equipment items are named "Valve"'),
        ({"equipment": [VALVE | {"fitted_to": ["Dukt"]}]}, 'equipment "Valve", fitted_to.*"Dukt".*Duct'),
        ({"equipment": [VALVE | {"worked_from": ["Bridge"]}]}, 'no control or control position "Bridge"'),
        ({"booklet": {"instructions": [{"about": "Ramp", "text": "Shut"}]}}, 'booklet.instructions.*"Ramp"'),
        ({"booklet": {"contacts": [{"role": "Manager"}]}}, "no way to reach"),
        ({"booklet": {"introduction": {"English": "Text"}}}, "booklet.introduction.*en or ja"),
        ({"booklet": {"advice": [3]}}, "booklet.advice.*should be text"),
        ({"booklet": {"none": ["pump"]}}, "booklet.none.*pumps"),
    ],
)
def test_a_mistake_is_named(build, keys, message):
    with pytest.raises(InputError, match=message):
        build(ship_keys(**keys))
