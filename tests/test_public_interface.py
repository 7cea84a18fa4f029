"""The Python reference is made from the docstrings, so they must be complete."""

import inspect
import re

import pytest

import stability


def sections(documented):
    _, *parts = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(documented), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


FUNCTIONS = [getattr(stability, name) for name in stability.__all__ if name[0].islower()]


@pytest.mark.parametrize("function", [*FUNCTIONS, stability.Ship.with_changes])
def test_every_parameter_and_result_is_described(function):
    found = sections(function)
    heads = re.findall(r"^(\w[\w, ]*?)(?: :.*)?$", found["Parameters"], flags=re.MULTILINE)
    described = {name for head in heads for name in head.split(", ")}
    assert described == inspect.signature(function).parameters.keys() - {"self"}
    assert found["Returns"].strip()
