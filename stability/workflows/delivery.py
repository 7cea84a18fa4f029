"""Puts the documents in their folder, and says what was written."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from stability.analyses.damage_control.report_data import Dossier, Missing
from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.reports.documents.bundle import CSV_FOLDER, Bundle
from stability.reports.files import write_whole
from stability.reports.results.checks import verdict
from stability.reports.results.index import index_verdict
from stability.reports.writers.terminal import hanging, paragraphs
from stability.rules.check import Status

_VOLUME = re.compile(r"(booklet|diagram|calculation-report)-\d+\.pdf|unit-report(-\d+)?\.pdf")
_FILL_IN = "What the ship file does not give is marked. Fill it in before the documents are issued."


@dataclass(frozen=True)
class Delivery:
    """What `report` gives. The fields are public, and are the JSON keys.

    `required` and `attained` are None for an offshore unit that has no ship's documents.
    """

    files: tuple[str, ...]
    required: float | None
    attained: float | None
    passes: bool
    verdict: Status
    inputs_sha256: str
    warnings: tuple[str, ...]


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
    )


def _checks_line(dossier: Dossier) -> str:
    if isinstance(dossier.checks, Missing):
        return f"The arrangement was not checked: {dossier.checks.why}"
    failed, lacking = (
        sum(each.status == status for each in dossier.checks) for status in ("fail", "needs_data")
    )
    hint = " `floodline check` lists them." if failed or lacking else ""
    return f"Arrangement checks that fail: {failed}. That need data: {lacking}.{hint}"


def _unit_line(dossier: UnitDossier) -> str:
    hint = "" if dossier.result.passes else " `floodline offshore` lists them."
    return f"The offshore unit. {verdict(dossier.result)}.{hint}"


def _lacks_data(dossier: UnitDossier | None) -> bool:
    return dossier is not None and any(check.status == "needs_data" for check in dossier.result.checks)


def delivery_text(dossiers: Dossiers, result: Delivery) -> str:
    tables = [Path(file) for file in result.files if file.endswith(".csv")]
    files = [
        *(file for file in result.files if not file.endswith(".csv")),
        f"{tables[0].parent} ({len(tables)} files)",
    ]
    lines = (
        *((index_verdict(dossiers.ship.index), _checks_line(dossiers.ship)) if dossiers.ship else ()),
        *((_unit_line(dossiers.unit),) if dossiers.unit else ()),
        *((_FILL_IN,) if dossiers.ship or _lacks_data(dossiers.unit) else ()),
    )
    name = dossiers.either.ship.name
    return paragraphs(name, "\n".join(files), "\n".join(hanging("", line) for line in lines))
