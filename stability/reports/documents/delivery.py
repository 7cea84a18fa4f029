"""Puts the documents in their folder, and says what was written."""

import re
from dataclasses import dataclass
from pathlib import Path

from stability.analyses.dossier import Dossier, Missing
from stability.reports.documents.bundle import CSV_FOLDER, Bundle
from stability.reports.files import make_folder, write_whole
from stability.reports.text import hanging, paragraphs

_VOLUME = re.compile(r"(booklet|diagram|calculation-report)-\d+\.pdf")


@dataclass(frozen=True)
class Delivery:
    """What `report` gives. The fields are public, and are the JSON keys."""

    files: tuple[str, ...]
    required: float
    attained: float
    passes: bool
    inputs_sha256: str
    warnings: tuple[str, ...]


def _left_over(folder: Path, bundle: Bundle) -> list[str]:
    """An earlier run's volumes and tables that this one has not replaced. They are the user's to remove."""
    earlier = [path for path in folder.glob("*.pdf") if _VOLUME.fullmatch(path.name)]
    names = (path.relative_to(folder).as_posix() for path in (*earlier, *folder.glob(f"{CSV_FOLDER}/*.csv")))
    stale = sorted(name for name in names if name not in bundle.files)
    return (
        [f"{folder}: this run did not write {', '.join(stale)}. Remove what is out of date."] if stale else []
    )


def deliver(bundle: Bundle, dossier: Dossier, folder: Path) -> Delivery:
    """Every file is replaced, or none is."""
    make_folder(folder / CSV_FOLDER)
    contents = {folder / name: content for name, content in bundle.files.items()}
    write_whole(contents)
    own, index = (f"{dossier.ship.source}: {each}" for each in dossier.warnings), dossier.index
    warnings = (*own, *bundle.warnings, *_left_over(folder, bundle))
    files = tuple(map(str, contents))
    return Delivery(
        files, index.required, index.attained, dossier.passes, dossier.fingerprint.whole, warnings
    )


def _checks_line(dossier: Dossier) -> str:
    if isinstance(dossier.checks, Missing):
        return f"The arrangement was not checked: {dossier.checks.why}"
    failed, lacking = (
        sum(each.status == status for each in dossier.checks) for status in ("fail", "needs_data")
    )
    hint = " `floodline check` lists them." if failed or lacking else ""
    return f"Arrangement checks that fail: {failed}. That need data: {lacking}.{hint}"


def delivery_text(dossier: Dossier, result: Delivery) -> str:
    tables = [Path(file) for file in result.files if file.endswith(".csv")]
    files = [
        *(file for file in result.files if not file.endswith(".csv")),
        f"{tables[0].parent} ({len(tables)} files)",
    ]
    unmet = "; ".join(
        f"{each.subject} [{each.clause}]" for each in dossier.index.checks if each.status != "pass"
    )
    verdict = f"FAILS. Not met: {unmet}" if unmet else "passes"
    lines = (
        f"A = {result.attained:.4f} and R = {result.required:.4f}: the index {verdict}.",
        _checks_line(dossier),
        "What the ship file does not give is marked. Fill it in before the documents are issued.",
    )
    return paragraphs(dossier.ship.name, "\n".join(files), "\n".join(hanging("", line) for line in lines))
