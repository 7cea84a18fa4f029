"""What a cluster's worker is sent, and what it does. It reads none of the user's files from a disk."""

import pickle
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from hullgeom.cache import Memory
from stability.errors import InputError
from stability.model.ship import Ship
from stability.shipfile.read import load_ship
from stability.studies.sweep.evaluation import Job, Point, Record
from stability.studies.sweep.identity import engine
from stability.studies.variants import Variants

# Taken as the code is loaded: a worker may outlive an upgrade of the files that it was started from.
_ENGINE = engine()


@dataclass(frozen=True)
class Parcel:
    """All that a worker needs. Files keep the user's names, and so do messages about them."""

    source: str
    overrides: Mapping[str, Any]
    folder: Path
    files: Mapping[Path, bytes]
    job: Job
    threads: int | None

    @classmethod
    def of(cls, ship: Ship, variants: Variants, job: Job, threads: int | None) -> Self:
        return cls(ship.source, ship.overrides, Path.cwd(), variants.contents, job, threads)

    def variants(self, threads: int) -> Variants:
        """On the worker's own `threads`, unless the user chose a number."""
        memory = Memory()
        memory.folder = self.folder
        memory.files.update(self.files)
        with memory.in_use():
            base = load_ship(self.source, overrides=self.overrides)
        return Variants(base, self.threads or threads, memory)


_in_turn = threading.Lock()  # A worker's threads share one Variants, which spreads its work over them itself.
_latest: dict[str, tuple[Job, Variants]] = {}


def evaluate(wanted_engine: str, token: str, parcel: bytes, points: Sequence[Point]) -> list[Record]:
    """The first two arguments stay as they are in every release, so that any two can tell that they differ."""
    from distributed import get_worker

    worker = get_worker()
    if wanted_engine != _ENGINE:
        raise InputError(
            f"the worker at {worker.address} has {_ENGINE}, but this is {wanted_engine}. "
            "Install the same on every machine, and restart the workers."
        )
    with _in_turn:
        if token not in _latest:
            _latest.clear()
            sent: Parcel = pickle.loads(parcel)
            _latest[token] = sent.job, sent.variants(worker.state.nthreads)
        job, variants = _latest[token]
        return [job.evaluate(variants, point) for point in points]
