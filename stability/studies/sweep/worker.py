"""What a cluster's worker is sent, and what it does. It reads none of the user's files from a disk."""

import pickle
import threading
from collections.abc import Sequence
from dataclasses import dataclass

from hullgeom.cache import Memory
from stability.errors import InputError
from stability.model.inputs import Inputs
from stability.studies.sweep.evaluation import Job, Point, Record
from stability.studies.sweep.identity import engine
from stability.studies.variants import Variants

# Taken as the code is loaded: a worker may outlive an upgrade of the files that it was started from.
_ENGINE = engine()


@dataclass(frozen=True)
class Parcel:
    """All that a worker needs. Files keep the user's names, and so do messages about them."""

    inputs: Inputs
    job: Job
    threads: int | None

    def variants(self, threads: int) -> Variants:
        """On the worker's own `threads`, unless the user chose a number."""
        memory = Memory()
        with memory.in_use():
            base = self.inputs.ship({})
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
