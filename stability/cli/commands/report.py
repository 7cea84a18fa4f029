"""floodline report"""

from pathlib import Path
from typing import Annotated

import typer

from stability.cli.options import Json, Settings, ShipFile, Threads, open_ship
from stability.cli.output import show, working


def report(
    ship_file: ShipFile,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.", show_default=False)],
    language: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE", help="en or ja, or two side by side, such as en,ja. Default: en."),
    ] = None,
    messages: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your own wording, or a further language.")
    ] = None,
    penetration: Annotated[
        float | None,
        typer.Option(metavar="M", help="Of the diagram's damage, from the shell. Default: the greatest."),
    ] = None,
    height: Annotated[
        float | None,
        typer.Option(metavar="Z", help="Of the diagram's damage, above the baseline. Default: the greatest."),
    ] = None,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
) -> None:
    """Write the damage control booklet and plan, the consequence diagram and the calculation report."""
    from stability.reports.documents.delivery import delivery_text
    from stability.reports.documents.reporting import write_documents
    from stability.reports.documents.words import Words

    words = Words([code.strip() for given in language or ["en"] for code in given.split(",")], messages)
    with working("Solving, then writing the documents") as progress:
        ship = open_ship(ship_file, settings)
        dossier, result = write_documents(ship, out, words, (penetration, height), threads, progress)
    show(ship, result, as_json, lambda: delivery_text(dossier, result))
    raise typer.Exit(0 if result.passes else 1)
