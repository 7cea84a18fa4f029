"""floodline example"""

import json
from pathlib import Path
from typing import Annotated

import typer

from cases.catalogue import example_files, examples
from stability.cli.options import Json
from stability.errors import InputError, suggestion
from stability.reports.files import write_whole


def example(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Leave it out to list them.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")] = Path(),
    as_json: Json = False,
) -> None:
    """Write out an example ship to edit."""
    from stability.reports.document import Facts
    from stability.reports.writers.terminal import terminal

    known = examples()
    if name is None:
        print(json.dumps({"examples": known}) if as_json else terminal([Facts(list(known.items()))]))
        return
    if name not in known:
        raise InputError(f'there is no example "{name}". {suggestion(name, known)}')
    files = {out / file: content for file, content in example_files(name).items()}
    for path, content in files.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == content):
            raise InputError(
                f"{path}: exists, and is not the example's. Move it, or choose a folder with --out."
            )
    write_whole(files, making=out)
    print(json.dumps({"files": [str(path) for path in files]}) if as_json else "\n".join(map(str, files)))
