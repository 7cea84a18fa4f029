"""Hand variants out to a Dask cluster. No other module loads Dask on the user's side."""

import logging
import pickle
import sqlite3
import threading
import time
import uuid
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from typing import Any

import dask.config
from dask.system import CPU_COUNT
from distributed import Client, KilledWorker, LocalCluster

from stability.errors import InputError
from stability.studies.sweep.evaluation import Point, Record
from stability.studies.sweep.identity import engine
from stability.studies.sweep.worker import Parcel, evaluate

PATIENCE = 120  # seconds without any worker
CONNECT_SECONDS = 10
_FETCH_SECONDS = 60
_LARGEST_BATCH = 16
_LOOPBACK = "127.0.0.1"
# A terminal sends it to every process. Workers would each print a traceback; we stop them instead.
_IGNORE_CTRL_C = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n"
_CARRY_ON = "The same command then carries on."
_SETTINGS = {
    "distributed.admin.large-graph-warning-threshold": "10GB",
    # Dask would close for good a local worker that is not back 15 s after a death, as on a busy machine.
    "distributed.deploy.lost-worker-timeout": "1000h",
}


def _local_cluster(workers: int) -> Any:
    # The scheduler and each worker serve HTTP even without a dashboard, by default on every interface.
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=max(1, CPU_COUNT // workers),
        host=_LOOPBACK,
        dashboard_address=f"{_LOOPBACK}:0",
        worker_dashboard_address=f"{_LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False, "allowed_failures": 1},
        memory_limit=0,  # Dask would pause a worker over its share, for good, as it has nothing to spill.
        preload=[_IGNORE_CTRL_C],
        silence_logs=logging.CRITICAL,
    )


def _join(address: str) -> Any:
    if not address.strip():  # Dask would start a cluster of its own.
        raise InputError("the scheduler's address is empty. Give one such as tcp://node1:8786.")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"{address}: no Dask scheduler can be reached there ({error}). Check the address, and that it runs."
        ) from error


@contextmanager
def _client(workers: int | None, scheduler: str | None) -> Iterator[Any]:
    with ExitStack() as stack:
        stack.enter_context(dask.config.set(_SETTINGS))
        if workers is None:
            yield stack.enter_context(closing(_join(str(scheduler))))
        else:
            cluster = stack.enter_context(_local_cluster(workers))
            yield stack.enter_context(closing(Client(cluster, set_as_default=False)))


class _Dispatcher:
    """Keeps only a few batches under way, so that results never pile up anywhere."""

    def __init__(self, client: Any, parcel: Parcel) -> None:
        self._client = client
        self._token = uuid.uuid4().hex
        # As a task's result, it goes once to each worker, and is made again if they all die.
        self._parcel = client.submit(bytes, pickle.dumps(parcel), key=f"parcel-{self._token}")
        self._last_staffed = time.monotonic()
        self._news = threading.Event()
        self.under_way: dict[Any, list[Point]] = {}

    def workers(self) -> int:
        count = len(self._client.nthreads())
        if count:
            self._last_staffed = time.monotonic()
        elif time.monotonic() - self._last_staffed > PATIENCE:
            raise InputError(f"the cluster has had no worker for {PATIENCE} s. Start some. {_CARRY_ON}")
        return count

    def submit(self, batch: list[Point]) -> None:
        arguments = (engine(), self._token, self._parcel, batch)
        future = self._client.submit(evaluate, *arguments, pure=False)
        future.add_done_callback(lambda _: self._news.set())
        self.under_way[future] = batch

    def finished(self) -> Iterator[tuple[list[Point], list[Record] | None]]:
        """The batches that end within a second. One whose workers kept dying has no records."""
        self._news.wait(timeout=1)
        self._news.clear()
        for future in [future for future in self.under_way if future.done()]:
            try:
                records = future.result(timeout=_FETCH_SECONDS)
            except TimeoutError:  # Its worker has died since, and it is being computed again.
                continue
            except KilledWorker:
                records = None
            future.release()
            yield self.under_way.pop(future), records


def _in_batches(
    dispatcher: _Dispatcher, points: Iterator[Point], left: int, suspects: list[Point]
) -> Iterator[list[Record]]:
    """Neighbours go together, as they share most of their work. Batches shrink, so that all end together."""
    while left or dispatcher.under_way:
        room = 2 * max(dispatcher.workers(), 1)
        while left and len(dispatcher.under_way) < room:
            batch = list(islice(points, min(max(left // (2 * room), 1), _LARGEST_BATCH)))
            dispatcher.submit(batch)
            left -= len(batch)
        for batch, records in dispatcher.finished():
            if records is None:
                suspects += batch
            else:
                yield records


def _alone(dispatcher: _Dispatcher, parcel: Parcel, point: Point) -> list[Record]:
    """Dask blames a death on every task that the worker held. With no other under way, the blame is sure."""
    dispatcher.submit([point])
    while not (ended := list(dispatcher.finished())):
        dispatcher.workers()
    message = f"{parcel.inputs.source}: each worker that tried this variant died. Check that they have enough memory."
    return ended[0][1] or [parcel.job.failure(point, "unsolved", message)]


def on_cluster(
    parcel: Parcel, points: Iterator[Point], count: int, workers: int | None, scheduler: str | None
) -> Generator[list[Record]]:
    """A record for each of the `count` points, in the order in which they end."""
    suspects: list[Point] = []
    with _client(workers and min(workers, count), scheduler) as client:
        try:
            dispatcher = _Dispatcher(client, parcel)
            yield from _in_batches(dispatcher, points, count, suspects)
            yield from (_alone(dispatcher, parcel, point) for point in suspects)
        except (InputError, sqlite3.Error):
            raise
        except Exception as error:
            if scheduler is None:  # Our own cluster's troubles are not the user's input.
                raise
            if isinstance(error, OSError | CancelledError) or client.status != "running":
                raise InputError(f"the scheduler was lost. Start it again. {_CARRY_ON}") from error
            raise InputError(
                f"the cluster cannot run this sweep ({error!r}). "
                f"Install {engine()} for the scheduler and for every worker."
            ) from error
