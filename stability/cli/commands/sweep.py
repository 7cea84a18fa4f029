"""floodline sweep"""

import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import stability
from stability.cli.job import Job, on_ship, warn
from stability.cli.options import Plot, parse_values
from stability.errors import InputError
from stability.reports.json import json_document

if TYPE_CHECKING:
    from stability.studies.sweep.results import SweepResult

_ShipUnlessExported = Annotated[
    Path | None, typer.Argument(metavar="SHIP", help="A ship file.", show_default=False)
]
_INTERRUPTED = 130
_SECONDS_BETWEEN_LINES = 30


def _frames(option: str, text: str, is_sample: bool) -> list[str]:
    """A list, two bounds, or a range whose step counts frames."""
    parts = [part.strip() for part in text.split(":" if ":" in text else ",")]
    is_range = ":" in text and not is_sample
    if not all(part.startswith("#") for part in (parts[:2] if is_range else parts)):
        raise InputError(f'{option} "{text}" mixes frames and metres. Write it as #40,#42 or #40:#60:2.')
    if not is_range:
        return parts
    return [f"#{number:g}" for number in parse_values(option, text.replace("#", ""))]


def _values(option: str, text: str, is_sample: bool) -> Sequence[float | str]:
    if "#" in text:
        return _frames(option, text, is_sample)
    return [
        value for part in (text.split(":") if is_sample else [text]) for value in parse_values(option, part)
    ]


def _varied(texts: list[str], is_sample: bool) -> dict[str, Sequence[float | str]]:
    varied: dict[str, Sequence[float | str]] = {}
    form, colons = ("FROM:TO with --sobol", [1]) if is_sample else ("FROM:TO:STEP, or KEY=A,B,C", [0, 2])
    for text in texts:
        key, _, values = (part.strip() for part in text.rpartition("="))
        if not key or values.count(":") not in colons:
            raise InputError(f"--vary {text}: write it as KEY={form}.")
        if key in varied:
            raise InputError(f"--vary {key} is given twice. Give all its values in one list.")
        varied[key] = _values(f"--vary {key}", values, is_sample)
    return varied


def _logged(move: Callable[[int, int], None]) -> Callable[[int, int], None]:
    """A batch job has no terminal for a bar, so its log gets a line now and then."""
    last = time.monotonic()

    def progress(done: int, total: int) -> None:
        nonlocal last
        move(done, total)
        if not sys.stderr.isatty() and time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            print(f"{done:,} of {total:,} variants", file=sys.stderr, flush=True)
            last = time.monotonic()

    return progress


def _status(result: "SweepResult") -> int:
    if result.unsolved:
        return 3
    return 0 if result.passing else 1 if result.failing else 2


def _export(job: Job, store: Path, out: Path, inputs_hash: str | None, cases: bool) -> None:
    from stability.workflows.sweep_export import export

    result = export(store, out, inputs_hash, cases)
    for warning in result.warnings:
        warn(warning)
    if job.as_json:
        print(json_document(store.name, result, result.warnings, {}))
    else:
        print(f"Wrote {result.variants:,} variants to {', '.join(result.files)}")


@on_ship(_ShipUnlessExported, default=None, plot=Plot)
def sweep(
    job: Job,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The table to write: .csv or .parquet.")],
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=FROM:TO:STEP", help="A key or a plane, and its values. May be repeated."),
    ] = None,
    sobol: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Sample N points within each --vary KEY=FROM:TO.")
    ] = None,
    seed: Annotated[int | None, typer.Option(min=0, metavar="S", help="For --sobol. Default: 0.")] = None,
    table: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A CSV or XLSX of variants, with a column for each key."),
    ] = None,
    cases: Annotated[bool, typer.Option("--cases", help="Also write every damage case.")] = False,
    workers: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Start a local Dask cluster of N processes.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Or join a Dask cluster.")] = None,
    export: Annotated[
        Path | None,
        typer.Option(metavar="STORE", help="Write an earlier sweep's stored rows, and compute none."),
    ] = None,
    inputs_hash: Annotated[
        str | None,
        typer.Option("--hash", metavar="START", help="For --export: which sweep. Default: the latest."),
    ] = None,
) -> None:
    """The index of many variants. After an interruption, the same command carries on."""
    if export is not None:
        if any((job.ship_file, job.settings, job.plot, vary, sobol, seed, table, workers, scheduler)):
            raise InputError("--export takes only --out, --hash, --cases and --json. Remove the rest.")
        _export(job, export, out, inputs_hash, cases)
        return
    if inputs_hash is not None:
        raise InputError("--hash has no use without --export. Remove it.")
    if job.ship_file is None:
        raise InputError("SHIP is missing. Give a ship file, or --export STORE.")
    varied = _varied(vary or [], sobol is not None)
    try:
        result = stability.sweep(
            job.start("Sweeping", reads=table),
            varied,
            sobol=sobol,
            seed=seed,
            table=table,
            out=out,
            cases=cases,
            workers=workers,
            scheduler=scheduler,
            threads=job.threads,
            progress=_logged(job.progress),
        )
    except KeyboardInterrupt:
        print("Stopped. The same command carries on from here.", file=sys.stderr)
        raise typer.Exit(_INTERRUPTED) from None
    job.show(result)
    raise typer.Exit(_status(result))
