"""The catalogues against each other, and against those that users' files were written for."""

import re
import shutil

import pytest

from stability.message import CATALOGUES, Message
from stability.reports import translate
from stability.reports.translate import Words, fields, read_messages
from tests.support.ships import ROOT

ENGLISH = read_messages(CATALOGUES / "en")


def released():
    """Each key, with a text that has just its fields."""
    for word in (ROOT / "tests/data/released_messages.txt").read_text().partition("\n")[2].split():
        if word.startswith("["):
            table = word.strip("[]")
        else:
            name, places = re.fullmatch(r"([^{]+)(.*)", word).groups()
            yield f"{table}.{name}", f"<{table}.{name}>{places}"


@pytest.fixture(scope="module")
def users_words(tmp_path_factory):
    """From a folder that words every released key anew, laid out as the release's own."""
    folder = tmp_path_factory.mktemp("wording")
    (folder / "en").mkdir()
    for key, text in released():
        part, name = key.split(".", 1)
        with (folder / "en" / f"{part}.toml").open("a") as file:
            file.write(f'{name} = "{text}"\n')
    return Words(["en"], folder)


def test_japanese_has_every_message_and_no_other_with_the_same_fields():
    assert Words(["ja"]).warnings == []


@pytest.mark.parametrize("file", ["common.toml", "engine/s.toml"])
def test_a_missing_translation_would_be_found(tmp_path, monkeypatch, file):
    shutil.copytree(CATALOGUES, tmp_path, dirs_exist_ok=True)
    path = tmp_path / "ja" / file
    path.write_text(re.sub(r"(?m)^(none|sinks) = .*", "", path.read_text("utf-8"), count=1), "utf-8")
    monkeypatch.setattr(translate, "BUILT_IN", tmp_path)
    (warning,) = Words(["ja"]).warnings
    assert "lacks 1 messages" in warning


def test_every_released_key_is_accepted_and_takes_effect(users_words):
    assert len(dict(released())) == 1143
    for key in dict(released()).keys() & ENGLISH.keys():
        values = {re.match(r"\{(\w+)", field)[1]: 1 for field in fields(ENGLISH[key])}
        if key.startswith("engine."):
            said = users_words.engine(Message(key.removeprefix("engine."), **values))
        else:
            said = users_words(key, **values)
        assert said.startswith(f"<{key}>")
