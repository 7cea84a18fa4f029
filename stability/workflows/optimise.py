"""From a ship to a better ship file on disk."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from hullgeom.inputs import recording_inputs
from stability._arguments import Progress
from stability.errors import InputError, SolverError
from stability.model.ship import Ship
from stability.reports.files import check_folder, make_folder, refuse_inputs, write_whole
from stability.shipfile.overrides import followed_by
from stability.shipfile.read import load_ship
from stability.shipfile.write import Rewriter
from stability.studies.optimise.layouts import settings
from stability.studies.optimise.optimise import Optimum, make_task
from stability.studies.optimise.planes import Bounds
from stability.studies.optimise.results import OptimiseResult


def _check_place(out: Path) -> None:
    if Path(os.path.realpath(out)).is_dir():
        raise InputError(f"{out}: is a folder. Give the name of a file.")
    refuse_inputs([out])
    if out.suffix.lower() != ".toml":
        raise InputError(f"{out}: is to be a ship file. Give a name that ends in .toml.")
    check_folder(out.parent)


def _write(optimum: Optimum, rewriter: Rewriter, out: Path) -> OptimiseResult:
    """The figures come from a draft beside the file, which is put in place only once they are confirmed."""
    content, draft = (
        rewriter.copy(optimum.settings or {}, out.parent),
        out.with_name(f".{os.getpid()}.draft.toml"),
    )
    make_folder(out.parent)
    try:
        write_whole({draft: content})
        result = optimum.result(load_ship(draft), str(out), rewriter.notes)
    finally:
        with suppress(OSError):
            draft.unlink()
    write_whole({out: content})
    return result


def optimise(
    ship: Ship,
    move: Mapping[str, Bounds],
    *,
    out: str | os.PathLike[str] | None = None,
    objective: str = "attained",
    min_volumes: Mapping[str, float | str] | None = None,
    hold: Iterable[str] = (),
    checks: bool = True,
    budget: int = 200,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> OptimiseResult:
    """Move planes to raise A, or with `objective="kg"` the allowable KG, and write the new ship file to `out`.

    `move` gives each plane's bounds, such as `{"wing": (8.5, 10)}`, and `min_volumes` is in m³ or such as "95%".
    No check that passes is made to fail. At most `budget` layouts are solved.
    """
    task = make_task(ship, move, objective, min_volumes or {}, hold, checks, budget, seed, threads)
    if rewriter := None if out is None else Rewriter(ship):
        with recording_inputs(ship.inputs):
            _check_place(Path(out or ""))
    optimum = Optimum(task, progress)
    if optimum.settings is None:
        return optimum.result(None, None)
    try:
        if rewriter and out:
            return _write(optimum, rewriter, Path(out))
        best = load_ship(ship.source, overrides=followed_by(ship.overrides, optimum.settings))
        return optimum.result(best, None)
    except (InputError, SolverError) as error:
        raise (SolverError if isinstance(error, SolverError) else InputError)(
            f"{error}\nNo file is written. The search ended with {settings(optimum.settings)}."
        ) from error
