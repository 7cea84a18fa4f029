"""How the kernels are compiled and cached."""

import hashlib
import pickle
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite.binding import get_host_cpu_name
from numba.core.caching import FunctionCache
from numba.core.codegen import get_host_cpu_features
from numba.core.runtime import rtsys
from numba.extending import register_jitable
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Vector = tuple[float, float, float]
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}
# The releases of Numba whose internals _QuickCache is tested with. Any other loads in Numba's own way.
_QUICK_CACHE_RELEASES = {(0, 68)}
_UNUSABLE = (OSError, EOFError, pickle.UnpicklingError)


class _OptionalCache(FunctionCache):  # type: ignore[misc]
    """A cache that is damaged, or cannot be read or written, costs only the time to compile."""

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        try:
            return self._load(signature, target_context)
        except _UNUSABLE:
            self._forget()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except _UNUSABLE:
            self._forget()  # Its index is written first, and may now name a file of other code.

    def _load(self, signature: Any, target_context: Any) -> Any:
        return super().load_overload(signature, target_context)

    def _forget(self) -> None:
        with suppress(OSError):
            self.flush()


class _QuickCache(_OptionalCache):
    """Loads machine code without first importing the whole compiler, which would slow a short run by a quarter."""

    def _load(self, signature: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        # On Windows, a file that another process has open is only a miss, and no reason to empty the cache.
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, target_context)


def processor_features() -> str:
    """Those that Numba compiles for."""
    given: str | None = numba.config.CPU_FEATURES
    return get_host_cpu_features() if given is None else given


def _processor() -> str:
    """Unlike processors that fill one cache at once would be dealt the same file, and run each other's code."""
    return f"{numba.config.CPU_NAME or get_host_cpu_name()} {processor_features()}"


@cache
def _digest(module: str) -> str:
    """Of a module of kernels, of all those that it imports, and of the processor."""
    source = Path(__file__).parent.joinpath(*module.split(".")).with_suffix(".py").read_text(encoding="utf-8")
    imported = re.findall(r"^from fast\.([\w.]+) import", source, re.MULTILINE)
    return hashlib.sha256("".join([source, _processor(), *map(_digest, imported)]).encode()).hexdigest()[:10]


def _compile(function: Function, **options: object) -> Function:
    # Numba misses an edit to a callee in another file. With their digest in the cache file's name, stale
    # machine code is never run. So kernels import each other only as `from fast.module import name`.
    function.__qualname__ += f"_{_digest(function.__module__.removeprefix('fast.'))}"
    options |= _OPTIONS | {"nogil": True}
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No folder is writable, so compile on each run.
        return cast(Function, numba.njit(**options)(function))
    if compiled is not function:
        is_tested = numba.version_info.short in _QUICK_CACHE_RELEASES
        compiled._cache = _QuickCache(function) if is_tested else _OptionalCache(function)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing. It counts no references, which threads would contend for."""
    return _compile(function, _nrt=False)


def inner_kernel(function: Function) -> Function:
    """A `kernel` that only kernels may call. Having no entry from Python, it compiles sooner."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def helper_kernel(function: Function) -> Function:
    """An `inner_kernel` that is cached only within its callers. It is not compiled again for each constant given."""
    return cast(Function, register_jitable(**_OPTIONS, _nrt=False)(function))


def inlined_kernel(function: Function) -> Function:
    """Compile a function into the kernels that call it. Only they can call it, so it may take lanes."""
    options = _OPTIONS | {"_nrt": False, "forceinline": True}
    return cast(Function, register_jitable(**options)(function))


def merged_kernel(function: Function) -> Function:
    """Merge a function's source into its one caller. Each kernel of its own compiles all that it calls again."""
    return cast(Function, numba.njit(inline="always")(function))


def allocating_kernel(function: Function) -> Function:
    """Compile a function that makes arrays."""
    return _compile(function)
