"""From a ship to its documents on disk."""

import os
from collections.abc import Iterable
from pathlib import Path

from stability.analyses.dossier import Dossier, compile_dossier
from stability.analyses.lattice import check_extents
from stability.analyses.survival import Progress
from stability.model.ship import Ship
from stability.reports.documents.bundle import make_documents, require_fonts
from stability.reports.documents.delivery import Delivery, deliver
from stability.reports.documents.words import Words
from stability.reports.files import check_folder


def write_documents(
    ship: Ship,
    out: Path,
    words: Words,
    extents: tuple[float | None, float | None],
    threads: int | None,
    progress: Progress | None,
) -> tuple[Dossier, Delivery]:
    """What would stop the writing is refused before the calculation."""
    check_extents(*extents)
    check_folder(out)
    require_fonts(words)
    dossier = compile_dossier(ship, threads=threads, progress=progress)
    return dossier, deliver(make_documents(dossier, words, *extents, progress), dossier, out)


def report(
    ship: Ship,
    out: str | os.PathLike[str],
    *,
    languages: Iterable[str] = ("en",),
    messages: str | os.PathLike[str] | None = None,
    penetration: float | None = None,
    height: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Delivery:
    """Write the booklet, plan, consequence diagram and calculation report into the folder `out`.

    Two `languages` are set side by side. `penetration` and `height` are those of the diagram's damage.
    """
    words = Words(
        [languages] if isinstance(languages, str) else list(languages), Path(messages) if messages else None
    )
    return write_documents(ship, Path(out), words, (penetration, height), threads, progress)[1]
