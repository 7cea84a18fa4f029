"""What bars a 3MF model from being a hull. These need only its attributes, however it was parsed."""

from collections.abc import Mapping

from hullgeom.errors import GeometryError
from hullgeom.formats.lines import quoted

# The first only spreads a model over several files. The others leave its shape as the meshes give it.
_UNDERSTOOD = (
    "http://schemas.microsoft.com/3dmanufacturing/production/2015/06",
    "http://schemas.microsoft.com/3dmanufacturing/material/2015/02",
    "http://schemas.microsoft.com/3dmanufacturing/trianglesets/2021/07",
    "http://schemas.microsoft.com/3dmanufacturing/core/2015/02",
)
_AS_MESHES = "Export it as plain meshes, or as STL."


def require_known_extensions(required: str, namespaces: Mapping[str, str]) -> None:
    """`required` is a model's list of prefixes. The core specification bars reading it without them (3.4)."""
    for prefix in required.split():
        if (extension := namespaces.get(prefix, prefix)) not in _UNDERSTOOD:
            raise GeometryError(f'needs the 3MF extension "{extension}", which is not read. {_AS_MESHES}')


def require_buildable(number: str, kind: str, is_empty: bool) -> None:
    """For each object that the build leads to. The core specification bars the type "other" there (3.4.3.1)."""
    if kind == "other":
        raise GeometryError(
            f'builds object {quoted(number)}, of the type "other", which 3MF forbids. '
            'Remove it, or give it the type "model" if it is part of the hull.'
        )
    if is_empty:
        raise GeometryError(
            f"builds object {quoted(number)}, which has neither triangles nor components. {_AS_MESHES}"
        )
