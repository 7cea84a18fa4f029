"""Every message that the code can make, even on a path that no other test takes, is in the catalogues."""

import ast

from stability.message import CATALOGUES, FIELD
from stability.reports.translate import read_messages
from tests.support.ships import ROOT

ENGLISH = read_messages(CATALOGUES / "en")


def keys_of(node):
    if isinstance(node, ast.IfExp):
        return [*keys_of(node.body), *keys_of(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) else []


def calls():
    """The place, key and fields of each message or note whose key is written out."""
    for path in (*ROOT.glob("stability/**/*.py"), *ROOT.glob("hullgeom/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Message", "note"):
                for key in keys_of(node.args[0]):
                    yield f"{path.name}:{node.lineno}", f"engine.{key}", {each.arg for each in node.keywords}


def test_each_has_an_entry_whose_fields_it_fills():
    found = list(calls())
    assert len(found) > 400
    assert [(place, key) for place, key, _ in found if key not in ENGLISH] == []
    unfilled = [
        (place, key)
        for place, key, given in found
        if None not in given and {field[1] for field in FIELD.finditer(ENGLISH[key])} - given
    ]
    assert unfilled == []
