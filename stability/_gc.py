"""Python's search for cyclic garbage, put off while results are made."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """An index makes many objects and little garbage. Searching them takes a quarter of its time, on one thread."""
    if was_running := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
