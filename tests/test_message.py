import copy
import dataclasses
import json
import pickle

import pytest

from hullgeom.notes import note
from stability.message import NOTHING, Message, in_file, joined, listed, quoted, without_file
from stability.reports.translate import Words, versions
from stability.rules.check import Requirement

JAPANESE = Words(["ja"])
GOES_UNDER = Message("s.goes_under", text=Message("point.opening", name="A; GZ vanishes, {name}"))


def test_a_message_is_its_english_to_whoever_takes_it_for_a_string():
    english = 'opening "A; GZ vanishes, {name}" goes under'
    assert english == GOES_UNDER
    assert json.dumps({GOES_UNDER: GOES_UNDER}) == json.dumps({english: english})
    assert {english: 1}[GOES_UNDER] == 1


@pytest.mark.parametrize("copied", [lambda each: pickle.loads(pickle.dumps(each)), copy.copy])
def test_a_copy_can_still_be_reworded(copied):
    message = copied(joined(": ", Message("stage.before"), GOES_UNDER))
    assert message == f"before cross-flooding: {GOES_UNDER}"
    assert JAPANESE.engine(message) == "クロスフラッディング前: 開口「A; GZ vanishes, {name}」が没水"


def test_a_result_as_a_dict_holds_plain_strings():
    check = Requirement("key", "X 1", GOES_UNDER).holds(False, GOES_UNDER)
    assert [type(dataclasses.asdict(check)[key]) for key in ("subject", "detail")] == [str, str]


def test_a_name_that_reads_like_a_message_stays_a_name():
    message = Message("s.goes_under", text="GZ vanishes")
    assert versions(Words(["en", "ja"]).engine(message)) == ("GZ vanishes goes under", "GZ vanishesが没水")


def test_lists():
    assert joined("; ", NOTHING, GOES_UNDER, "") is GOES_UNDER
    assert [listed("abc"[:n]) for n in (1, 2, 3)] == ["a", "a and b", "a, b and c"]
    assert JAPANESE.engine(listed("abc", "data.or")) == "a, b または c"
    assert [quoted("abc", most) for most in (None, 3, 1)] == [*['"a", "b", "c"'] * 2, '"a" and 2 more']


def test_a_warning_loses_only_its_own_file():
    assert in_file("a: b.toml", GOES_UNDER) == f"a: b.toml: {GOES_UNDER}"
    assert without_file(in_file("a: b.toml", GOES_UNDER)) is GOES_UNDER
    assert without_file(GOES_UNDER) is GOES_UNDER


def test_a_note_of_geometry_becomes_a_message():
    message = Message.of(note("hull.of_hull", text=note("s.vanishes")))
    assert message == "hull: GZ vanishes"
    assert JAPANESE.engine(message) == f"船体：{JAPANESE.engine(Message('s.vanishes'))}"
