"""The records of a GHS geometry file: shapes of sections, components that place them, and parts."""

from dataclasses import dataclass, field

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats.lines import Lines, leading_numbers, quoted
from hullgeom.solid import Floats

DISPLACER = 1
CONTAINER = 4
SAIL = 10


@dataclass(frozen=True, eq=False)
class Shape:
    sections: list[Floats]
    shell: tuple[float, ...]  # how far the sections have been taken out at the bottom, sides and top


@dataclass(frozen=True, eq=False)
class Component:
    name: str
    side: int  # 1 as drawn, -1 on the other side, 0 both sides
    effectiveness: float  # a tank's permeability; negative for a deduction
    shift: Floats
    shape: Shape


@dataclass(frozen=True)
class Part:
    name: str
    kind: int
    components: list[Component]


@dataclass
class Model:
    length: float | None = None  # overall, as the header states it
    parts: list[Part] = field(default_factory=list)
    shapes: dict[str, Shape] = field(default_factory=dict)
    components: dict[str, Component] = field(default_factory=dict)  # a later one replaces its namesake


def _section(lines: Lines, shape: str) -> Floats:
    count, (x, *_) = lines.count(f"the place and number of points of a section of {shape}", place=1)
    return np.array([(x, *lines.numbers(2, f"a point of {shape}")[:2]) for _ in range(count)])


def _shape(lines: Lines, model: Model) -> None:
    name = lines.take("the name of a shape")
    count = lines.count(f"the number of sections of {quoted(name)}")[0]
    sections = [_section(lines, quoted(name)) for _ in range(count)]
    following = leading_numbers(lines.peek())
    model.shapes[name] = Shape(sections, tuple(following[:3]) if len(following) > 2 else (0, 0, 0))
    if len(following) == 2:
        lines.take("a section")
        raise lines.unexpected(f"the end of {quoted(name)}, after its {count} sections,")


def _component(lines: Lines, model: Model) -> None:
    name = lines.take("the name of a component")
    side = lines.numbers(1, "a side")[0]
    if side not in (-1, 0, 1):
        raise lines.unexpected("a side of -1, 0 or 1")
    effectiveness = lines.numbers(1, "an effectiveness")[0]
    shift = np.array(lines.numbers(3, "the three numbers of a shift")[:3])
    if (shape := lines.take("the name of a shape")) not in model.shapes:
        raise lines.unexpected("the name of an earlier shape")
    model.components[name] = Component(name, int(side), effectiveness, shift, model.shapes[shape])


def _part(lines: Lines, model: Model) -> None:
    name = lines.take("the name of a part").partition("\\")[0].strip()
    if not lines.peek().isdecimal():
        lines.take("the name of a fluid")  # which may be left blank
    kind = lines.count("the type of a part")[0]
    lines.numbers(1, "a specific gravity")
    lines.numbers(3, "a reference point")
    components = []
    for _ in range(lines.count("the number of components")[0]):
        if (component := lines.take("the name of a component")) not in model.components:
            raise lines.unexpected("the name of an earlier component")
        components.append(model.components[component])
    model.parts.append(Part(name, kind, components))


def parse(text: str) -> Model:
    lines = Lines(text, skip=1)
    model = Model()
    if "*" not in text:
        raise GeometryError(
            "has no shapes, so it is not a GHS geometry file, or was cut short. Export it again."
        )
    records = {"*": _shape, "**": _component, "***": _part}
    # Anything else is passed over: property tables, margins, sounding tubes, critical points, comments.
    while (line := lines.take('the line "****" that closes a GHS file')) != "****":
        if line in records:
            records[line](lines, model)
        elif line.startswith("L:") and not model.shapes:
            model.length = next(iter(leading_numbers(line[2:])), None)
    return model
