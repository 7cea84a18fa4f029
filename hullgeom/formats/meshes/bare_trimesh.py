"""trimesh as it is where only numpy is installed, which is all that it needs to read STL and PLY.

Importing it whole takes several times as long, since it imports every optional package that it can find. The bare
copy is never left in `sys.modules`, so a program that imports trimesh later gets the whole of it.
"""

import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

_NEEDED = sys.stdlib_module_names | {"numpy", "trimesh"}


class _NothingOptional(MetaPathFinder, Loader):
    """No other package is imported meanwhile, so none can be left believing that a further one is missing."""

    def find_spec(self, name: str, *_: Any, **__: Any) -> ModuleSpec | None:
        is_needed = name.partition(".")[0] in _NEEDED or name.startswith("_")
        return None if is_needed else ModuleSpec(name, self)

    def exec_module(self, module: ModuleType) -> None:
        raise ModuleNotFoundError(f"{module.__name__} is not needed to read a mesh", name=module.__name__)


def _bare(name: str) -> Any:
    sys.meta_path.insert(0, finder := _NothingOptional())
    try:
        return resolve_name(name)
    finally:
        sys.meta_path.remove(finder)
        for module in [each for each in sys.modules if each.partition(".")[0] == "trimesh"]:
            del sys.modules[module]


def trimesh_reader(name: str) -> Callable[..., Any]:
    """A function, named as "module:function". Another thread might see the bare copy, so with any it is whole."""
    reader: Callable[..., Any] | None = None
    if "trimesh" not in sys.modules and threading.active_count() == 1:
        with suppress(ImportError):  # A later trimesh may need more than numpy.
            reader = _bare(name)
    return reader or resolve_name(name)
