"""Time and memory to load a binary STL hull of 100,000 to 1,000,000 triangles, clean and leaky, beside trimesh."""

import json
import math
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.timing import in_new_process, peak_megabytes

SIZES = (100_000, 300_000, 1_000_000)
KINDS = ("clean", "leaky", "shaken")
VOLUME = 100 * (2 / 3 * 10 + 0.1) * 10 * math.pi / 2  # half-ellipse sections, whose breadth is a parabola
AGREEMENT = 1e-3  # well above what the facets cut off


def _faces(points: np.ndarray) -> np.ndarray:
    a, b, c, d = points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)


def _shell(lengths: np.ndarray, girths: int) -> np.ndarray:
    x, angle = np.meshgrid(lengths, np.linspace(-math.pi / 2, math.pi / 2, girths), indexing="ij")
    breadth = 10 * (1 - (x / 50 - 1) ** 2) + 0.1
    return np.stack([x, breadth * np.sin(angle), 10 - 10 * np.cos(angle)], axis=-1).round(9)


def _clean(side: int) -> np.ndarray:
    shell = _shell(np.linspace(0, 100, side), side)
    rings = np.concatenate([shell, shell[:, :1]], axis=1)
    ends = [
        np.stack(np.broadcast_arrays(ring[0], ring[1:-1], ring[2:]), axis=1)
        for ring in (shell[0, ::-1], shell[-1])
    ]
    return np.concatenate([_faces(rings), *ends])


def hull(kind: str, triangles: int) -> np.ndarray:
    """Leaky: ten lengths with unmatched seams, no deck, duplicates and mixed normals. Shaken: no corners meet."""
    side, random = round(math.sqrt(triangles / 2)), np.random.default_rng(0)
    if kind == "clean":
        return _clean(side)
    if kind == "shaken":
        return (corners := _clean(side)) + random.uniform(-2e-5, 2e-5, corners.shape)
    lengths = (np.linspace(10 * n, 10 * n + 10, side // 10 + 1) for n in range(10))
    corners = np.concatenate([_faces(_shell(x, side + 7 * (n % 2))) for n, x in enumerate(lengths)])
    corners[::3] = corners[::3, ::-1]
    return random.permutation(np.concatenate([corners, corners[::100]]))


def _write(path: Path, corners: np.ndarray) -> None:
    facets = np.zeros(len(corners), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["corners"] = corners
    path.write_bytes(bytes(80) + len(facets).to_bytes(4, "little") + facets.tobytes())


def _measure(program: str, path: str) -> dict[str, float]:
    """Imports are not counted. trimesh welds and checks for closure, and mends nothing."""
    import scipy.spatial  # noqa: F401
    import trimesh

    from stability import load_ship

    before, start = peak_megabytes(), time.process_time()
    if program == "floodline":
        volume = load_ship(path).hull.solid.volume
    else:
        mesh = trimesh.load_mesh(path)
        volume = float(mesh.volume) if mesh.is_volume else math.nan
    return {"seconds": time.process_time() - start, "megabytes": peak_megabytes() - before, "volume": volume}


def _columns(found: dict[str, float], triangles: int) -> str:
    seconds, megabytes = found["seconds"], found["megabytes"]
    volume = "no solid" if math.isnan(found["volume"]) else f"{found['volume']:.1f}"
    time_taken = f"{seconds:7.2f}{seconds / triangles * 1e6:8.1f}"
    return f"{time_taken}{megabytes:6.0f}{megabytes * 2**20 / triangles:7.0f}{volume:>10}"


def run() -> None:
    heading = f"{'CPU s':>7}{'µs each':>8}{'MB':>6}{'B each':>7}{'m³':>10}"
    print(f"{'':18}{'Floodline':^38}{'trimesh':^38}\n{'':8}{'triangles':>10}{heading}{heading}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "hull.stl"
        for kind in KINDS:
            for size in SIZES:
                _write(path, corners := hull(kind, size))
                ours, theirs = (
                    in_new_process(__name__, program, path) for program in ("floodline", "trimesh")
                )
                if not abs(ours["volume"] / VOLUME - 1) < AGREEMENT:
                    raise SystemExit(
                        f"The {kind} hull has {ours['volume']:.1f} m³, and should have {VOLUME:.1f}."
                    )
                count = len(corners)
                print(f"{kind:8}{count:10,}{_columns(ours, count)}{_columns(theirs, count)}", flush=True)


if __name__ == "__main__":
    print(json.dumps(_measure(*sys.argv[1:])))
