"""From a ship to its documents on disk."""

import os
from collections.abc import Iterable
from pathlib import Path

from stability._arguments import Progress
from stability._inputs import recording_inputs
from stability.analyses.damage_control.consequence_diagram import check_extents
from stability.analyses.damage_control.report_data import compile_dossier
from stability.analyses.damage_control.unit_report_data import compile_unit_dossier
from stability.model.ship import Ship
from stability.reports.documents.bundle import make_documents, make_unit_documents, require_fonts
from stability.reports.files import check_folder
from stability.reports.results.delivery import Delivery
from stability.reports.translate import Words
from stability.rules.solas.required import WEIGHTS
from stability.workflows.delivery import Dossiers, deliver


def _wanted(ship: Ship) -> tuple[bool, bool, list[str]]:
    """Whether there are a ship's documents and a unit's report, and why one that may be expected is left out."""
    if not ship.is_stationed_unit:
        return True, False, []
    if lacking := [level for level in WEIGHTS if level not in ship.conditions]:
        note = f"draughts.{lacking[-1]} is missing, so only the unit's report is written, and no index."
        return False, True, [note] if ship.conditions else []
    if not ship.listed_conditions:
        return (
            True,
            False,
            ["conditions is missing, so the unit is not assessed. Add [[conditions]] for its report."],
        )
    return True, True, []


def _write_documents(
    ship: Ship,
    out: Path,
    words: Words,
    extents: tuple[float | None, float | None],
    threads: int | None,
    progress: Progress | None,
    draughts: Iterable[float] = (),
) -> Delivery:
    """What would stop the writing is refused before the calculation."""
    check_extents(*extents)
    check_folder(out)
    require_fonts(words)
    (as_ship, as_unit, notes), further = _wanted(ship), tuple(draughts)
    if further and not as_unit:
        raise ship.error(
            "draughts are for an offshore unit's report, and this file has none. Leave them out."
        )
    if not as_ship and extents != (None, None):
        notes.append("penetration and height are not used: a unit's report has no consequence diagram.")
    dossier = compile_dossier(ship, threads=threads, progress=progress) if as_ship else None
    unit = (
        compile_unit_dossier(ship, draughts=further, threads=threads, progress=progress) if as_unit else None
    )
    bundles = [make_documents(dossier, words, *extents, progress)] if dossier else []
    bundles += [make_unit_documents(unit, words)] if unit else []
    return deliver(bundles, Dossiers(dossier, unit), out, notes)


def report(
    ship: Ship,
    out: str | os.PathLike[str],
    *,
    languages: Iterable[str] = ("en",),
    messages: str | os.PathLike[str] | None = None,
    penetration: float | None = None,
    height: float | None = None,
    draughts: Iterable[float] = (),
    threads: int | None = None,
    progress: Progress | None = None,
) -> Delivery:
    """Write the booklet, plan, consequence diagram and calculation report into the folder `out`.

    Two `languages` are set side by side. `penetration` and `height` are those of the diagram's damage.
    An offshore unit gets its stability report, with the allowable KG also at any further `draughts`.
    """
    with recording_inputs(ship.inputs.paths):
        words = Words(
            [languages] if isinstance(languages, str) else list(languages),
            Path(messages) if messages else None,
        )
        return _write_documents(ship, Path(out), words, (penetration, height), threads, progress, draughts)
