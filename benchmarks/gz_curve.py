"""A 13-point free-trim GZ curve on DTMB 5415, beside navaltoolbox, on one thread each."""

import numpy as np

import stability
from benchmarks.timing import ROOT, best_time

HULL = ROOT.parent / "shared" / "hulls" / "dtmb5415.stl"
MASS, COG, HEELS = 8635.0, (71.67, 0.0, 7.555), [float(heel) for heel in range(0, 61, 5)]
AGREEMENT = 0.005  # m; the peer stops its own iteration within a few millimetres


def run() -> None:
    if not HULL.exists():
        print("Skipped: ../shared/hulls/dtmb5415.stl is absent.")
        return
    import navaltoolbox

    ship = stability.load_ship(HULL)
    peer = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(HULL))), 1025.0)

    # Each side keeps its loaded hull. Neither keeps anything of a curve.
    def ours() -> tuple[float, ...]:
        return stability.gz_curve(ship, mass=MASS, cog=COG, heels=HEELS).gz

    def theirs() -> list[float]:
        return peer.gz_curve(MASS * 1000, COG, HEELS).values()

    difference = np.abs(np.subtract(ours(), theirs())).max()
    if not difference < AGREEMENT:
        raise SystemExit(f"The curves differ by {difference:.4f} m, so their times cannot be compared.")
    our_time, their_time = np.min([(best_time(ours, 200), best_time(theirs, 2)) for _ in range(5)], axis=0)
    print(f"Floodline     {our_time * 1e3:9.3f} ms")
    print(f"navaltoolbox  {their_time * 1e3:9.3f} ms")
    print(f"Ratio         {their_time / our_time:9.0f}    (the curves agree to {difference * 1e3:.2f} mm)")
