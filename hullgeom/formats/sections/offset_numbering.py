"""Whether an offset table's labels are positions, or only the numbers of its stations and waterlines."""

import re

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats.sections.offset_layout import METRES, WATERLINE, Labels, Table
from hullgeom.formats.surface import Grid
from hullgeom.notes import Note, note
from hullgeom.solid import Floats

_FRAME = re.compile(r"#|\b(?:frames?|frm?s?)(?![a-z])|\bf ?\d", re.I)
_STATION = re.compile(
    r"\b(?:st|sta|stns?|stat|stations?|ord|ordinates?|sec|sections?)(?![a-z])|\bs ?\d", re.I
)
_X = re.compile(r"(?<![a-z])x(?![a-z])", re.I)
_UNIT = r"[ .,(\[]*(?:in )?(?:mm|m|ft|metres|meters)\b"
_STATIONS_UNIT = re.compile(rf"(?:{_X.pattern}|{_FRAME.pattern}|{_STATION.pattern}){_UNIT}", re.I)
_WATERLINE_NUMBER = re.compile(rf"(?:{WATERLINE.pattern})[ .]*(?:#|n[or]\b|numbers?\b)", re.I)
_MOST_NUMBERED = 45  # a lines plan has 10, 20 or 40 spaces, and a few more in the overhangs
_SHIPLIKE = (2.5, 15.0)  # length over breadth


def _mostly_multiples(numbers: Floats, step: float) -> bool:
    """Mostly, because the ends of a hull seldom fall on a station."""
    return bool(np.mean(numbers % step == 0) > 0.7)


def _naming(table: Table, stations: Labels) -> re.Pattern[str] | None:
    """The word that the stations go by. In "Station / WL (m)" the unit says nothing about them."""
    corner = _WATERLINE_NUMBER.sub("", table.corner or table.caption)
    is_measured = _X.search(table.corner) or (_STATIONS_UNIT.search(corner) and not WATERLINE.search(corner))
    for word in (_FRAME, _STATION):
        if stations.mention(word) or (word.search(corner) and not is_measured):
            return word
    return None


def _station_notes(table: Table, stations: Labels, breadth: float) -> tuple[Note, ...]:
    """Numbers taken for metres make a ship of the wrong length, whose results may look quite ordinary."""
    word = _naming(table, stations)
    numbers = stations.known
    if stations.are_lengths or len(numbers) < 2 or (word is None and _X.search(table.corner)):
        return ()
    may_be_stations = stations.span <= _MOST_NUMBERED and _mostly_multiples(numbers, 0.25)
    if word is None and not (may_be_stations or stations.are_counted):
        return ()
    # Whole frame numbers run as high as a ship's length in metres, so no proportion can tell the two apart.
    may_be_frames = word is _FRAME and _mostly_multiples(numbers, 1)
    is_shiplike = _SHIPLIKE[0] * breadth <= stations.span <= _SHIPLIKE[1] * breadth
    labels = f"{numbers.min():g} to {numbers.max():g}"
    if stations.are_counted or may_be_frames or (word and may_be_stations) or not is_shiplike:
        noun = "frames" if word is _FRAME else "stations"
        raise GeometryError(
            f"numbers its {noun} {labels}, and does not say how far apart they are. Set hull.stations to the "
            "distance from one whole number to the next (1 if the labels are distances), or list every x in it. "
            "Set hull.waterlines too if the waterlines are numbered."
        )
    return (note("hull_file.station_labels", first=numbers.min(), last=numbers.max()),)


def _waterline_notes(table: Table, waterlines: Labels) -> tuple[Note, ...]:
    """Only a warning, because waterlines are often named for their heights."""
    corner = _X.sub("", _STATIONS_UNIT.sub("", table.corner))
    numbers = waterlines.known
    if waterlines.are_lengths or METRES.search(corner) or re.search("height|draught|draft", corner, re.I):
        return ()
    is_named = waterlines.mention(WATERLINE) or WATERLINE.search(corner)
    are_round = len(numbers) > 1 and waterlines.span <= _MOST_NUMBERED and not (numbers % 0.5).any()
    if not (waterlines.are_counted or (is_named and are_round)):
        return ()
    return (note("hull_file.waterline_labels", first=numbers.min(), last=numbers.max()),)


def numbering_notes(table: Table, grid: Grid) -> tuple[Note, ...]:
    """Doubts about labels that no key has settled. Raises GeometryError if the length would be a guess."""
    notes: tuple[Note, ...] = ()
    if grid.stations is None and table.stations:
        breadth = grid.breadth or 2 * float(np.nanmax(table.half_breadths, initial=0))
        notes += _station_notes(table, table.stations, breadth)
    if grid.waterlines is None and table.waterlines:
        notes += _waterline_notes(table, table.waterlines)
    return notes
