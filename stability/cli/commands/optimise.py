"""floodline optimise"""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

import stability
from stability.cli.job import Job, on_ship
from stability.errors import InputError


def _option(*names: str, metavar: str, text: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


def _assignments(option: str, form: str, texts: list[str] | None) -> dict[str, str]:
    found = {}
    for text in texts or ():
        name, _, value = (part.strip() for part in text.rpartition("="))
        if not name or not value:
            raise InputError(f"{option} {text}: write it as {form}.")
        if name in found:
            raise InputError(f"{option} {name}: is given twice. Keep one.")
        found[name] = value
    return found


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _default_file(ship_file: Path) -> Path:
    out = ship_file.parent / f"{ship_file.stem}-optimised.toml"
    if os.path.lexists(out):
        raise InputError(f"{out}: exists. Name it with --out to write over it, or give another name.")
    return out


@on_ship()
def optimise(
    job: Job,
    move: Annotated[
        list[str] | None,
        _option(
            "--move", "--vary", metavar="NAME=FROM:TO[:STEP]", text="A plane and its bounds. May be repeated."
        ),
    ] = None,
    out: Annotated[
        Path | None, _option(metavar="FILE", text="The new ship file. Default: SHIP-optimised.toml.")
    ] = None,
    objective: Annotated[
        str | None, _option(metavar="attained|kg", text="Raise A, the default, or the allowable KG.")
    ] = None,
    min_volume: Annotated[
        list[str] | None,
        _option(metavar="NAME=M3", text="Of a compartment or a use, in m³ or such as 95%. May be repeated."),
    ] = None,
    hold: Annotated[
        list[str] | None,
        _option(metavar="DRAUGHT", text="For kg: keep the file's KG there. May be repeated."),
    ] = None,
    checks: Annotated[bool, typer.Option(help="Hold layouts to the arrangement checks.")] = True,
    budget: Annotated[
        int | None, _option(metavar="N", text="The most layouts to solve. Default: 200.")
    ] = None,
    seed: Annotated[int | None, _option(metavar="S", text="Of the search. Default: 0.")] = None,
    rank: Annotated[
        bool, typer.Option("--rank", help="Rank single changes instead, and write no file.")
    ] = False,
    step: Annotated[float | None, _option(metavar="M", text="For --rank: a move in x. Default: 1.")] = None,
    cross_step: Annotated[
        float | None, _option(metavar="M", text="For --rank: a move in y or z. Default: 0.2.")
    ] = None,
    lift: Annotated[
        float | None, _option(metavar="M", text="For --rank: how far an opening is raised. Default: 0.5.")
    ] = None,
) -> None:
    """Move planes to raise A or the allowable KG, or rank single changes."""
    searching = _given(move=move, out=out, objective=objective, hold=hold, budget=budget, seed=seed)
    ranking = _given(step=step, cross_step=cross_step, lift=lift)
    for name in searching if rank else ranking:
        raise InputError(
            f"--{name.replace('_', '-')} has no use {'with' if rank else 'without'} --rank. Remove it."
        )
    bounds = _assignments("--move", "NAME=FROM:TO, such as wing=8.5:10", move)
    volumes = _assignments("--min-volume", 'NAME=M3, such as "Hold 1=3000" or dry_cargo=95%', min_volume)
    ship = job.start("Trying each change" if rank else "Trying layouts")
    shared = _given(min_volumes=volumes, checks=checks, threads=job.threads, progress=job.progress)
    if rank:
        job.show(stability.rank_changes(ship, **ranking, **shared))
        return
    searching["move"] = {name: [part.strip() for part in text.split(":")] for name, text in bounds.items()}
    searching["out"] = out or _default_file(job.ship_file)
    job.show(stability.optimise(ship, **searching, **shared))
