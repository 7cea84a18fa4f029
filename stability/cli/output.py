"""What a command shows while it works, and when it is done."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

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
    ship: "Ship", result: Any, as_json: bool, text: Callable[[], str], further: Mapping[str, Any] = {}
) -> None:
    """`further` holds JSON keys to add to the result's own, or to put in their place."""
    warnings = getattr(result, "warnings", ship.warnings)
    for warning in warnings:
        warn(warning)
    print(json_document(ship.name, result, warnings, further) if as_json else text())
