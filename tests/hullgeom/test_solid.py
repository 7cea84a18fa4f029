"""What becomes of solids when a program ends."""

import subprocess
import sys

from tests.support.ships import ROOT

PROGRAM = """
import atexit, threading
atexit.register(lambda: print(solid.between(0, 0, 1).volume))
from hullgeom.slices import Slicer
from hullgeom.solid import Solid
solid = Solid.from_box(((0, 4), (0, 3), (0, 2)))
kept = solid.vertices, solid.faces, Slicer(solid, 0)
threading.Thread(target=lambda: threading.Event().wait(), daemon=True).start()
"""


def test_a_solid_that_a_thread_still_holds_serves_to_the_end_and_is_not_leaked():
    run = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert (float(run.stdout), run.stderr) == (6, "")
