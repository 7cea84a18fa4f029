"""The names of mirrored entries: "Wing" makes "Wing P" and "Wing S". A side is 1 to port and −1 to starboard."""

from collections.abc import Collection

from stability.errors import InputError, suggestion


def sided_names(name: str, mirror: bool) -> list[tuple[str, int]]:
    """Each name that an entry makes, with its side."""
    return [(f"{name} P", 1), (f"{name} S", -1)] if mirror else [(name, 1)]


def meant(name: str, side: int, known: Collection[str]) -> list[str]:
    """The entries that a name stands for. Half of a mirrored item means its own side; a whole one, side 0, both."""
    if name not in known:
        return [each for each, sign in sided_names(name, True) if each in known and side != -sign]
    twin = name[:-2] + {" P": " S", " S": " P"}.get(name[-2:], name[-2:])
    return [twin if side < 0 and twin in known else name]


def no_compartment(name: str, known: Collection[str]) -> InputError:
    return InputError(f'there is no compartment "{name}". {suggestion(name, known)}')


def meant_by(name: str, known: Collection[str]) -> list[str]:
    """A compartment, or both of a mirrored pair."""
    if not (sides := meant(name, 0, known)):
        raise no_compartment(name, known)
    return sides
