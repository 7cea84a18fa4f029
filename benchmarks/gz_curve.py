"""A 13-point free-trim GZ curve on DTMB 5415, beside navaltoolbox and the baseline."""

import stability
from benchmarks.curves import Curves
from benchmarks.findings import Target
from benchmarks.timing import ROOT

HULL = ROOT.parent / "shared" / "hulls" / "dtmb5415.stl"
MASS, COG = 8635.0, (71.67, 0.0, 7.555)
AGREEMENT = 0.005  # m; the peer stops its own iteration within a few millimetres


def run() -> list[Target]:
    ratio = None
    if HULL.exists():
        times = Curves(stability.load_ship(HULL), MASS, COG).compare(AGREEMENT)
        ratio = times.navaltoolbox / times.floodline
    else:
        print("Skipped: ../shared/hulls/dtmb5415.stl is absent.")
    subject = "GZ curve on DTMB 5415, times as fast as navaltoolbox"
    return [Target(subject, ratio, least=1000), Target(f"{subject}: the further goal", ratio, least=2000)]
