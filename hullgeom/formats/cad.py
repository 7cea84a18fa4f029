"""IGES and STEP, meshed by Open CASCADE.

It runs in a process of its own, because it prints to standard output, and a bad file can crash or hang it.
"""

import importlib.util
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats.lines import cut_short
from hullgeom.formats.surface import Source, Surface
from hullgeom.notes import Repair, note

MOST_SECONDS = 600
_MESHER = Path(__file__).with_name("cad_mesher.py")


def _mesh(source: Source, kind: str) -> Surface:
    if importlib.util.find_spec("OCP") is None:
        raise GeometryError(
            f'is {kind}, which needs the CAD extra. Run pip install "floodline[cad]", or export the hull as STL.'
        )
    with tempfile.TemporaryDirectory() as folder:
        given = Path(folder, "hull")
        result = Path(folder, "mesh.npz")
        given.write_bytes(source.data.removeprefix(b"\xef\xbb\xbf"))
        command = [sys.executable, "-P", str(_MESHER), kind, str(given), str(result)]
        try:
            run = subprocess.run(command, capture_output=True, timeout=MOST_SECONDS, check=False)
        except subprocess.TimeoutExpired as error:
            raise GeometryError(
                f"was not meshed in {MOST_SECONDS} s. Export the hull alone, or as STL."
            ) from error
        if run.returncode:
            cause = (
                run.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "the CAD library failed"
            )
            raise GeometryError(
                f"cannot be read as {kind} ({cause}). Export the hull's surfaces again, or as STL."
            )
        with np.load(result) as mesh:
            faults = int(mesh["faults"])
            doubt = float(mesh["doubt"])
            return Surface(
                mesh["corners"],
                unit=float(mesh["unit"]),
                repairs=(Repair(note("repair.coarse"), doubt),) if doubt else (),
                notes=(note("hull_file.cad_faults", count=faults),) if faults else (),
            )


def read_iges(source: Source) -> Surface:
    if not re.search(rb"S[ \d]{7}G[ \d]{7}D[ \d]{7}P[ \d]{7}", source.data[-4000:]):
        raise cut_short("without the record that closes an IGES file")
    return _mesh(source, "IGES")


def read_step(source: Source) -> Surface:
    if b"END-ISO-10303-21" not in source.data:
        raise cut_short('without the "END-ISO-10303-21" that closes a STEP file')
    return _mesh(source, "STEP")
