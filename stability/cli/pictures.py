"""The --html option, and writing a figure and a page, alone or together."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stability.cli.output import warn
from stability.errors import InputError
from stability.reports.drawing.figures import figure_format, render
from stability.reports.files import write_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _page_path(path: Path | None) -> Path | None:
    """This also keeps `--html ship.toml`, with the page's name forgotten, from overwriting the ship."""
    if path is not None and path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a page cannot be saved under this name. End it in .html.")
    return path


Html = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Also write a page that shows it in 3D.", callback=_page_path),
]


def save_pictures(
    plot: Path | None, figure: Callable[[], "Figure"], html: Path | None = None, page: Callable[[], str] = str
) -> None:
    """Both files or neither. Call this before `show`, so that a failure leaves standard output empty."""
    contents: dict[Path, bytes] = {}
    notes: list[str] = []
    if plot is not None:
        contents[plot], notes = render(figure, figure_format(plot))
    if html is not None:
        # A ship may be named after a file whose name is not Unicode.
        contents[html] = page().encode(errors="replace")
    write_whole(contents)
    for note in notes:
        warn(f"{plot}: {note}")
