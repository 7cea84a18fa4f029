"""The columns and cells of a unit's report."""

from collections.abc import Iterable

from stability.analyses.offshore.cases import KINDS
from stability.reports.document import Cell, Column, Gap
from stability.reports.documents.columns import columns as ship_columns
from stability.reports.translate import Words

_KINDS = {
    ("m", 3): "allowable_kg",
    ("m", 2): "above",
    ("m²", 1): "area",
    ("m/s", 1): "wind",
    ("t", 1): "mass",
    ("t/m³", 3): "density",
    ("t·m", 1): "free_surface",
    ("%", 1): "filling",
    ("kN", 1): "force",
    ("kN·m", 1): "wind_moment righting",
    ("°", 1): "azimuth",
    ("°", 2): "at_rest pitch",
    ("", 2): "cs ch least_mu most_mu",
}
_FORMS = {key: form for form, keys in _KINDS.items() for key in keys.split()}


def columns(words: Words, keys: str) -> list[Column]:
    """From their keys, with spaces between. Those of a ship's report serve too."""
    return [
        Column(words(f"unit.column.{key}"), *_FORMS.get(key, ("", 3)))
        if f"unit.column.{key}" in words
        else ship_columns(words, key)[0]
        for key in keys.split()
    ]


def status(words: Words, passes: bool) -> Cell:
    return words("common.status.pass") if passes else Gap(words("common.status.fail"))


def axis(azimuth: float | None) -> float | None:
    """None where the direction makes no difference. One that would be shown as 360.0 is 0."""
    return None if azimuth is None else 0.0 if azimuth % 360 >= 359.95 else azimuth % 360


def kind(words: Words, key: str | None) -> str:
    return words.engine(KINDS[key])


def names(flooded: Iterable[str]) -> str | None:
    return ", ".join(flooded) or None
