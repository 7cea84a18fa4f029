import re

import pytest

import stability
from stability.errors import InputError
from stability.reports.translate import Words, versions
from tests.support.ships import CASES


def own(folder, language, text, encoding="utf-8"):
    (folder / language).mkdir()
    (folder / language / "common.toml").write_text(text, encoding=encoding)
    return folder


def test_two_languages_are_filled_in_each_with_its_own_words():
    words = Words(["en", "ja"])
    phrase = words("common.not_computed", why=words("common.none"))
    assert versions(phrase) == ("Not computed: None", "未計算：なし")
    assert phrase == "Not computed: None / 未計算：なし"


def test_a_name_with_braces_is_not_filled_in_again():
    assert Words()("common.not_computed", why="{why} {0.x}") == "Not computed: {why} {0.x}"


def test_a_user_replaces_a_message(tmp_path):
    words = Words(["en"], own(tmp_path, "en", 'none = "Nil"', "utf-8-sig"))
    assert (words("common.none"), words("common.yes"), words.warnings) == ("Nil", "Yes", [])


def test_a_new_language_falls_back_on_english_and_says_so(tmp_path):
    words = Words(["nb"], own(tmp_path, "nb", 'yes = "Ja"'))
    assert (words("common.yes"), words("common.none")) == ("Ja", "None")
    assert 'language "nb" lacks' in words.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('nonne = "Nil"', 'Did you mean "common.none"'),
        ('not_computed = "No"', "Use just {why}"),
        ('none = "{x}"', "Use no braces"),
        ("none = 3", "none is not a text"),
        ("none = ", "common.toml"),
    ],
)
def test_a_faulty_message_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        Words(["en"], own(tmp_path, "en", text))


def test_an_unknown_language_is_refused():
    with pytest.raises(InputError, match='no language "jp"'):
        Words(["jp"])


def test_every_reason_for_s_is_known_in_japanese():
    index = stability.attained_index(stability.load_ship(CASES / "timber.toml"), threads=1)
    words, reasons = Words(["en", "ja"]), {each.reason for each in index.floodings}
    assert len(reasons) > 10
    for reason in reasons:
        english, japanese = versions(words.engine(reason))
        assert english == reason
        assert sorted(re.findall(r"\d+\.?\d*", japanese)) == sorted(re.findall(r"\d+\.?\d*", reason))
