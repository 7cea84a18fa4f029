"""Compare two results of the index, field by field."""

import dataclasses
import math


def leaves(value, path=""):
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if not isinstance(value, dict | tuple):
        return {path: value}
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, part in parts for at, leaf in leaves(part, f"{path}.{key}").items()}


def without_equal_rows(result, other):
    """Most rows are equal to the last digit, and need no closer look."""
    rows = {
        key: tuple(
            own for own, twin in zip(getattr(result, key), getattr(other, key), strict=True) if own != twin
        )
        for key in ("cases", "floodings")
    }
    return dataclasses.replace(result, **rows)


def assert_same(result, fresh, tolerance=1e-8):
    """Every field, down to each case's reason."""
    result, fresh = without_equal_rows(result, fresh), without_equal_rows(fresh, result)
    found, wanted = leaves(result), leaves(fresh)
    assert found.keys() == wanted.keys()
    close = (float, float)
    assert not {
        at: (found[at], leaf)
        for at, leaf in wanted.items()
        if found[at] != leaf
        and not ((type(leaf), type(found[at])) == close and math.isclose(found[at], leaf, abs_tol=tolerance))
    }
