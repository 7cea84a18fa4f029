"""How the kernels are compiled and cached."""

import hashlib
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Vector = tuple[float, float, float]
Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:10]

# The releases of Numba whose internals _QuickCache is tested with. Any other loads in Numba's own way.
_QUICK_CACHE_RELEASES = {(0, 68)}


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """Loads machine code without first importing the whole compiler, which takes most of a second."""

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        try:
            return self._load_overload(signature, target_context)
        except (OSError, EOFError, pickle.UnpicklingError):  # A damaged cache is compiled afresh.
            self.flush()
            return None


def _compile(function: Function, **options: object) -> Function:
    # Numba misses an edit to a callee in another file. With the digest of every kernel in the cache
    # file's name, stale machine code is never run.
    function.__qualname__ += f"_{_DIGEST}"
    options |= {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No folder is writable, so compile on each run.
        return cast(Function, numba.njit(**options)(function))
    if numba.version_info.short in _QUICK_CACHE_RELEASES and compiled is not function:
        compiled._cache = _QuickCache(function)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing. It counts no references, which threads would contend for."""
    return _compile(function, _nrt=False)


def allocating_kernel(function: Function) -> Function:
    """Compile a function that makes arrays."""
    return _compile(function)


def parallel_kernel(function: Function) -> Function:
    """Compile a function whose `prange` loop runs on several threads."""
    return _compile(function, parallel=True)
