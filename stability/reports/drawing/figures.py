"""What all figures share: their style, and how they are saved."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from stability.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.patches import PathPatch
    from shapely import MultiPolygon

# Without a date in it, the same input gives the same file.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
JAPANESE_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "IPAexGothic",
    "IPAGothic",
    "Hiragino Sans",
    "Yu Gothic",
    "Meiryo",
)

BLUE = "#0b5394"
ORANGE = "#d55e00"
GREY = "#555555"


def figure_format(path: Path) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in _METADATA:
        raise InputError(f"{path}: a figure cannot be saved under this name. End it in .png, .svg or .pdf.")
    return kind


def new_figure(width: float, height: float, title: str = "") -> "Figure":
    """The size is in inches. matplotlib is first imported here, so that text never waits for it."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, height))
    if title:
        figure.suptitle(title, fontweight="bold")
    return figure


def patch_of(shape: "MultiPolygon", **style: object) -> "PathPatch":
    import shapely
    from matplotlib import patches, path

    rings = shapely.get_rings([shapely.geometry.polygon.orient(part) for part in shape.geoms] or None)
    paths = (path.Path(shapely.get_coordinates(ring), closed=True) for ring in rings)
    return patches.PathPatch(path.Path.make_compound_path(*paths), **style)


@cache
def japanese_fonts() -> tuple[str, ...]:
    """The installed fonts that are known to hold Japanese."""
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    return tuple(name for name in JAPANESE_FONTS if name in installed)


@contextmanager
def figure_style() -> Iterator[None]:
    """Draw and save inside this. A dollar sign in a name is then never mathematics."""
    import matplotlib

    style = {
        "text.parse_math": False,
        "text.usetex": False,
        "font.family": ["DejaVu Sans", *japanese_fonts()],
        "font.size": 9,
        "axes.titlesize": 10,
        "grid.color": "#dddddd",
        "axes.axisbelow": True,
        "svg.hashsalt": "floodline",
        "figure.constrained_layout.use": True,
    }
    with matplotlib.rc_context(style):  # type: ignore[arg-type]
        yield


def _find_new_fonts() -> bool:
    """matplotlib keeps the list of fonts that it first made, and never sees one that is installed later."""
    from matplotlib.font_manager import findSystemFonts, fontManager

    before = japanese_fonts()
    for path in sorted(set(findSystemFonts()) - {font.fname for font in fontManager.ttflist}):
        with suppress(OSError, RuntimeError, ValueError):  # a font that matplotlib cannot use
            fontManager.addfont(path)
    japanese_fonts.cache_clear()
    return japanese_fonts() != before


def render(draw: Callable[[], "Figure"], kind: str) -> tuple[bytes, list[str]]:
    """The figure as a file's content, and a warning if a name could not be lettered."""
    content = io.BytesIO()
    with figure_style(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        draw().savefig(content, format=kind, dpi=150, metadata=_METADATA[kind])
    if not any("missing from font" in str(warning.message) for warning in caught):
        return content.getvalue(), []
    if _find_new_fonts():
        return render(draw, kind)
    return content.getvalue(), ["no installed font has every letter of the names. Install Noto Sans CJK JP."]
