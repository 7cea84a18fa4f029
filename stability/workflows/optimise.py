"""From a ship to a better ship file on disk."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from stability._arguments import Progress, as_path, name_list, whole_number
from stability._inputs import recording_inputs
from stability.errors import InputError, SolverError
from stability.model.inputs import Inputs
from stability.model.ship import Ship
from stability.reports.files import check_outputs, make_folder, refuse_inputs, write_whole
from stability.shipfile.overrides import followed_by
from stability.shipfile.write import draft_ship_file
from stability.studies.optimise.layouts import Task, settings
from stability.studies.optimise.optimise import Optimum
from stability.studies.optimise.planes import Bounds, Planes
from stability.studies.optimise.results import OptimiseResult
from stability.studies.optimise.volumes import least_volumes

_OBJECTIVES = {"a": "attained", "attained": "attained", "index": "attained", "kg": "kg"}


def _check_place(out: Path) -> None:
    check_outputs([out])
    if out.suffix.lower() != ".toml":
        raise InputError(f"{out}: is to be a ship file. Give a name that ends in .toml.")


def _write(optimum: Optimum, best: Inputs, out: Path) -> OptimiseResult:
    """The figures come from the new file's text, which is written only once they are confirmed."""
    draft = draft_ship_file(best, out)
    result = optimum.result(draft.inputs.ship({}), str(out), draft.notes)
    refuse_inputs(draft.contents)
    for path in draft.contents:
        make_folder(path.parent)
    write_whole(draft.contents)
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
    """Move planes to raise A or the allowable KG. No check that passes is made to fail.

    Parameters
    ----------
    ship
        From `load_ship` or `build_ship`.
    move
        Each plane's bounds in m or as frames, and perhaps a step, such as ``{"wing": (8.5, 10)}``.
    out
        The new ship file to write, if one is wanted.
    objective
        "attained" for the least A over the sets of trims [C 2.3.2.1, SOLAS II-1/7], or "kg" for the rise of KG in m.
    min_volumes
        The least volume of a compartment or a use, in m³ or as a share of the present one such as "95%".
    hold
        For "kg": the draughts at which KG stays as it is.
    checks
        Whether layouts are held to the arrangement checks too.
    budget
        The most layouts to solve.
    seed
        Of the search. The same seed gives the same result.
    threads
        The most to use. It never changes a result.
    progress
        Called with the layouts solved and the budget.

    Returns
    -------
    OptimiseResult
        The figures before and after, each computed afresh. Its `settings` can be given to `Ship.with_changes`.

    Raises
    ------
    InputError
        For a wrong argument, a plane that cannot be moved, or an `out` that is an input or cannot be written.
    SolverError
        If the ship as given, or the best layout, cannot be solved.
    """
    ship.require_compartments()
    if (aim := _OBJECTIVES.get(str(objective).casefold())) is None:
        raise InputError(f'objective is {objective!r}. Give "attained" for A, or "kg" for the allowable KG.')
    if (held := name_list("hold", hold)) and aim != "kg":
        raise InputError("hold has no use unless the objective is kg. Choose that, or remove it.")
    counts = whole_number("budget", budget, 1, 10**6), whole_number("seed", seed, 0, 2**63)
    moves = Planes(ship).moves(move)
    volumes = least_volumes(ship, min_volumes or {})
    task = Task(ship, moves, volumes, aim, held, checks, *counts, threads)
    if out is not None:
        with recording_inputs(ship.inputs.paths):
            _check_place(as_path("out", out))
    optimum = Optimum(task, progress)
    if optimum.settings is None:
        return optimum.result(None, None)
    try:
        if out is None:
            return optimum.result(ship.with_changes(optimum.settings), None)
        best = replace(ship.inputs, overrides=followed_by(ship.inputs.overrides, optimum.settings))
        with recording_inputs(ship.inputs.paths):
            return _write(optimum, best, Path(out))
    except (InputError, SolverError) as error:
        raise (SolverError if isinstance(error, SolverError) else InputError)(
            f"{error}\nNo file is written. The search ended with {settings(optimum.settings)}."
        ) from error
