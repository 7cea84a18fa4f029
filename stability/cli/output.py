"""What a command shows while it works, and when it is done."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from stability.reports.drawing.figures import figure_format, render
from stability.reports.files import write_whole
from stability.reports.json import json_document

if TYPE_CHECKING:
    from stability.model.ship import Ship


@contextmanager
def working(task: str) -> Iterator[Callable[[int, int], None]]:
    """A progress bar on a terminal's standard error. Yields the function that moves it."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = (TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        row = bar.add_task(f"{task} (a first run also compiles the kernels)", total=None)
        yield lambda done, total: bar.update(row, description=task, completed=done, total=total)


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def show(
    ship: "Ship",
    result: Any,
    as_json: bool,
    plot: Path | None = None,
    files: Mapping[Path, bytes] = {},
    making: Path | None = None,
    **options: Any,
) -> None:
    """Write the plot and the other files, print the result, and exit with 1 if it does not pass.

    The files come first, all or none, so that a failure leaves standard output empty. `making` is a folder to
    make for them. `options` are those of the result's `Display`.
    """
    from stability.reports.results.display import display
    from stability.reports.writers.terminal import terminal

    shown = display(ship, result, **options)
    contents = dict(files)
    notes: list[str] = []
    if plot is not None:
        contents[plot], notes = render(shown.plot, figure_format(plot))
    write_whole(contents, making)
    warnings = getattr(result, "warnings", ship.warnings)
    for warning in (*(f"{plot}: {note}" for note in notes), *warnings):
        warn(warning)
    print(
        json_document(ship.name, result, warnings, shown.json_keys()) if as_json else terminal(shown.blocks())
    )
    if not getattr(result, "passes", True):
        raise typer.Exit(1)


def page_file(path: Path | None, ship: "Ship", result: Any) -> dict[Path, bytes]:
    """The 3D page of an inspection or a damage, if one is asked for."""
    if path is None:
        return {}
    from stability.analyses.intact.inspection import Inspection, inspect
    from stability.reports.viewer.model_page import model_page

    page = (
        model_page(ship, result)
        if isinstance(result, Inspection)
        else model_page(ship, inspect(ship), result)
    )
    # A ship may be named after a file whose name is not Unicode.
    return {path: page.encode(errors="replace")}
