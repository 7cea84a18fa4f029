"""Files that are cut short, scrambled, resaved or too large."""

import json
import struct

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.readers import read_surface
from hullgeom.solid import Solid
from tests.support.hull_files import SAMPLES, gltf, load, three_mf, zipped

pytestmark = pytest.mark.filterwarnings("error")

TEXTS = [name for name in SAMPLES if not name.startswith("binary") and name[-3:] not in ("glb", "3mf")]
WORDS = [
    b"",
    b"\n",
    b" ",
    b",",
    b"-",
    b"0",
    b"9",
    b"-1",
    b"nan",
    b"1e999",
    b"1e30",
    b"9" * 30,
    b"\xff",
    b"*",
    b"\0",
]
EDITS = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 12), st.sampled_from(WORDS)), min_size=1, max_size=3
)


def surface(path, data):
    path.write_bytes(data)
    return read_surface(path)


def corners(found):
    return found.shape.corners if isinstance(found.shape, Solid) else found.shape


@pytest.mark.parametrize("name", SAMPLES)
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(edits=EDITS)
def test_a_scrambled_file_gives_finite_triangles_or_a_message(name, tmp_path, edits):
    data = bytearray(SAMPLES[name])
    for place, length, word in edits:
        data[place % len(data) : place % len(data) + length] = word
    try:
        found = surface(tmp_path / name, data)
    except GeometryError:
        return
    assert len(corners(found))
    assert np.isfinite(corners(found)).all()


@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith((".csv", ".obj"))])
def test_a_file_cut_short_is_refused_or_lost_nothing(name, tmp_path):
    data = SAMPLES[name]
    whole = corners(surface(tmp_path / name, data))
    for end in {*range(0, len(data), 1 + len(data) // 100), *range(len(data) - 30, len(data))}:
        try:
            found = surface(tmp_path / name, data[:end])
        except GeometryError:
            continue
        assert np.array_equal(corners(found), whole), end


@pytest.mark.parametrize("name", ["hull.obj", "hull.csv", "points.csv"])
def test_a_file_with_no_end_mark_is_not_quietly_a_smaller_ship(name, tmp_path):
    """Cut inside a line. A box that lost whole rows of offsets is a table of a shorter box."""
    data = SAMPLES[name]
    for end in range(len(data)):
        if name.endswith("csv") and b"\n" in data[end - 1 : end + 1]:
            continue
        try:
            loaded = load(tmp_path, name, data[:end])
        except GeometryError:
            continue
        reported = sum(repair.volume for repair in loaded.repairs)
        assert loaded.notes or loaded.solid.volume + reported >= 16000 - 1e-6, end


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(("encoding", "ending"), [("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("ascii", " \n")])
def test_text_however_it_was_saved(name, encoding, ending, tmp_path):
    resaved = SAMPLES[name].decode().rstrip().replace("\n", ending).encode(encoding)
    assert np.array_equal(*(corners(surface(tmp_path / name, data)) for data in (SAMPLES[name], resaved)))


def many_copies():
    document = json.loads(gltf([{"children": list(range(1, 11))}] + [{"mesh": 0}] * 10))
    for accessor in document["accessors"]:
        accessor["count"] = 3_000_000
    return json.dumps(document)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.stl", bytes(80) + struct.pack("<I", 6_000_000), "limit is 5,000,000"),
        ("a.ply", "ply\nformat ascii 1.0\nelement face 6000000\nend_header\n", "limit is 5,000,000"),
        ("a.gdf", "Hull\n1 9.81\n0 0\n3000000\n", "limit is 5,000,000"),
        ("a.gltf", many_copies(), "limit is 5,000,000"),
        ("a.gltf", gltf([{"children": [0]}]), "inside itself"),
        ("a.3mf", three_mf(start='<!DOCTYPE model [<!ENTITY a "b">]>'), "document type"),
        ("a.stl", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    ],
    ids=range(7),
)
def test_a_file_is_refused_for_what_it_claims(name, data, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_INSTANCES", 1000)
    with pytest.raises(GeometryError, match=cause):
        load(tmp_path, name, data)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_keeps_the_limit_on_triangles(name, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_TRIANGLES", 11)
    with pytest.raises(GeometryError, match="limit is 11"):
        load(tmp_path, name, SAMPLES[name])


def test_the_limit_on_size_holds_packed_and_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 10_000)
    with pytest.raises(GeometryError, match="10,001 bytes"):
        load(tmp_path, "a.stl", bytes(10_001))
    with pytest.raises(GeometryError, match="bytes unpacked"):
        load(tmp_path, "a.3mf", zipped(" " * 10_001))
