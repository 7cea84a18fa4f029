"""Which variants a sweep tries: a grid, a Sobol sample, a table, or each row of a table with one of those."""

import math
import os
import warnings
from collections.abc import Iterable, Mapping, Sized
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stability._arguments import as_path, finite_list, whole_number
from stability.errors import InputError
from stability.model.frames import is_frame
from stability.model.ship import Ship
from stability.studies.sweep.frames import FrameReader
from stability.studies.sweep.keys import Key, Keys
from stability.studies.sweep.table import read_variants

MOST_VARIANTS = 1_000_000

Factor = NDArray[np.float64]  # a row for each choice, and a column for each key that it sets


@dataclass(frozen=True, eq=False)
class Design:
    """Every combination of one row from each factor. The last factor changes fastest."""

    keys: tuple[Key, ...]
    factors: tuple[Factor, ...]
    warnings: tuple[str, ...]

    @property
    def count(self) -> int:
        return math.prod(map(len, self.factors))

    def values(self, variant: int) -> list[float]:
        """Variants count from 1."""
        places = np.unravel_index(variant - 1, [len(factor) for factor in self.factors])
        return [x for factor, place in zip(self.factors, places, strict=True) for x in factor[place].tolist()]


def _check_size(count: int) -> None:
    if count > MOST_VARIANTS:
        raise InputError(
            f"the sweep has {count:,} variants, and the limit is {MOST_VARIANTS:,}. "
            "Take longer steps, or a Sobol sample."
        )


def _numbers(frames: FrameReader, key: Key, values: Any) -> list[float]:
    if isinstance(values, Iterable) and not isinstance(values, str):
        _check_size(len(values) if isinstance(values, Sized) else 0)
        values = [
            frames.metres(key, each) if isinstance(each, str) and is_frame(each) else each
            for each in islice(values, MOST_VARIANTS + 1)
        ]
    return finite_list(key.name, values)


def _sample(bounds: Mapping[str, list[float]], count: int, seed: int) -> Factor:
    from scipy.stats import qmc

    for name, pair in bounds.items():
        if len(pair) != 2 or not pair[0] < pair[1]:
            raise InputError(f"{name}: a Sobol sample needs two bounds. Give the lower, then a higher.")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")  # Any count is still well spread.
        points = qmc.Sobol(len(bounds), seed=seed).random(count)
    return qmc.scale(points, *np.transpose(list(bounds.values())))


def _factors(vary: Mapping[str, list[float]], sobol: int | None, seed: int | None) -> list[Factor]:
    if sobol is None and seed is not None:
        raise InputError("a seed has no use without a Sobol sample. Add --sobol N, or remove it.")
    if sobol is None:
        return [np.array(values)[:, np.newaxis] for values in vary.values()]
    if not vary:
        raise InputError("a Sobol sample needs bounds. Add --vary KEY=FROM:TO.")
    count = whole_number("sobol", sobol, 1, MOST_VARIANTS)
    return [_sample(vary, count, whole_number("seed", seed or 0, 0, 2**32 - 1))]


def make_design(
    ship: Ship,
    vary: Mapping[str, Any],
    sobol: int | None = None,
    seed: int | None = None,
    table: str | os.PathLike[str] | None = None,
) -> Design:
    if not isinstance(vary, Mapping):
        raise InputError(f'vary is {vary!r}. Give the values of each key, as in {{"collision": [92, 93]}}.')
    known = Keys(ship)
    frames = FrameReader(ship)
    keys = [known.find(name) for name in vary]
    notes = list[str]()
    factors = _factors({key.name: _numbers(frames, key, vary[key.name]) for key in keys}, sobol, seed)
    if table is not None:
        columns, rows, notes = read_variants(as_path("table", table), known, frames)
        keys = [*columns, *keys]
        factors = [np.array(rows), *factors]
    if not keys:
        raise InputError("there is nothing to vary. Add --vary KEY=FROM:TO:STEP, or --table FILE.")
    known.check_distinct(keys)
    for key, mean in zip(keys, np.concatenate([each.mean(axis=0) for each in factors]), strict=True):
        notes += frames.doubts(key, mean)
    design = Design(tuple(keys), tuple(factors), (*notes, *known.plane_warnings(keys)))
    _check_size(design.count)
    return design
