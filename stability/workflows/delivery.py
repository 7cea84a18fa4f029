"""Puts the documents in their folder, and says what was written."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from stability.analyses.damage_control.report_data import Dossier
from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.reports.documents.bundle import CSV_FOLDER, Bundle
from stability.reports.files import write_whole
from stability.reports.results.delivery import Delivery, summary
from stability.rules.check import Status

_VOLUME = re.compile(r"(booklet|diagram|calculation-report)-\d+\.pdf|unit-report(-\d+)?\.pdf")


class Dossiers(NamedTuple):
    """A file may be a ship's, an offshore unit's, or both."""

    ship: Dossier | None
    unit: UnitDossier | None

    @property
    def either(self) -> Dossier | UnitDossier:
        dossier = self.ship or self.unit
        assert dossier is not None
        return dossier


def _left_over(folder: Path, bundle: Bundle) -> list[str]:
    """An earlier run's volumes and tables that this one has not replaced. They are the user's to remove."""
    earlier = [path for path in folder.glob("*.pdf") if _VOLUME.fullmatch(path.name)]
    names = (path.relative_to(folder).as_posix() for path in (*earlier, *folder.glob(f"{CSV_FOLDER}/*.csv")))
    stale = sorted(name for name in names if name not in bundle.files)
    return (
        [f"{folder}: this run did not write {', '.join(stale)}. Remove what is out of date."] if stale else []
    )


def _verdict(dossiers: Dossiers) -> Status:
    found = (
        {each.status for each in dossiers.unit.result.checks} - {"not_applicable"} if dossiers.unit else set()
    )
    found |= {dossiers.ship.verdict} if dossiers.ship else set()
    return next((each for each in ("fail", "not_applicable", "needs_data") if each in found), "pass")


def deliver(bundles: Sequence[Bundle], dossiers: Dossiers, folder: Path, notes: Sequence[str]) -> Delivery:
    """Every file is replaced, or none is. `notes` are further warnings about the ship file."""
    bundle = Bundle({name: content for each in bundles for name, content in each.files.items()})
    contents = {folder / name: content for name, content in bundle.files.items()}
    write_whole(contents, making=folder / CSV_FOLDER)
    parts = [part for part in (dossiers.ship, dossiers.unit and dossiers.unit.result) if part]
    own = (*(warning for part in parts for warning in part.warnings), *notes)
    warnings = (
        *(f"{dossiers.either.ship.source}: {each}" for each in own),
        *(warning for each in bundles for warning in each.warnings),
        *_left_over(folder, bundle),
    )
    index = dossiers.ship.index if dossiers.ship else None
    return Delivery(
        files=tuple(map(str, contents)),
        required=index.required if index else None,
        attained=index.attained if index else None,
        passes=all(part.passes for part in parts),
        verdict=_verdict(dossiers),
        inputs_sha256=dossiers.either.fingerprint.whole,
        warnings=tuple(dict.fromkeys(warnings)),
        summary=tuple(summary(*dossiers)),
    )
