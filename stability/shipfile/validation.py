"""Check a ship file's keys against the schema."""

import reprlib
from typing import Any

from pydantic import ValidationError

from stability.model.problems import Problems
from stability.model.schema import FORMAT, ShipSpec


def _check_format(data: dict[str, Any], problems: Problems) -> None:
    """A file of another format is not looked into: its keys may mean anything."""
    version = data.get("format")
    if version is None:
        problems.error(f"format: this key is missing. Begin the file with: format = {FORMAT}")
    elif isinstance(version, bool) or version != FORMAT:
        is_later = isinstance(version, int) and version > FORMAT
        remedy = "Upgrade Floodline" if is_later else "Write format = 1"
        problems.error(f"format: this release reads format {FORMAT}, not {reprlib.repr(version)}. {remedy}.")
        if is_later:
            problems.stop_if_any()


def validated(data: dict[str, Any], problems: Problems) -> ShipSpec:
    """The file's keys. Raises InputError with all that is wrong with them, and with any earlier problems."""
    _check_format(data, problems)
    try:
        spec = ShipSpec.model_validate(data | {"format": FORMAT})
    except ValidationError as invalid:
        from stability.shipfile.explanations import explain_refusal  # A sound ship starts sooner.

        for message in explain_refusal(data, invalid):
            problems.error(message)
        raise problems.all_errors() from None
    problems.stop_if_any()
    return spec
