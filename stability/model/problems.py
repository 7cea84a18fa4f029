"""What is wrong with a ship file, gathered so that the user can mend it in one go."""

from collections.abc import Iterator
from contextlib import contextmanager

from hullgeom.errors import GeometryError
from stability.errors import InputError

_MOST_SHOWN = 40


class Problems:
    """Errors and warnings about one file."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.errors: list[str] = []
        self.warnings: list[str] = []

    def error(self, message: str) -> None:
        self.errors.append(f"{self.source}: {message}")

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.source}: {message}")

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Record an error raised inside as belonging to `place`, and carry on after the block."""
        try:
            yield
        except (InputError, GeometryError) as error:
            self.error(f"{place}: {error}")

    def stop_if_any(self) -> None:
        errors = list(dict.fromkeys(self.errors))
        if len(errors) > _MOST_SHOWN:
            errors[_MOST_SHOWN:] = [f"{self.source}: and {len(errors) - _MOST_SHOWN} more errors."]
        if errors:
            raise InputError("\n".join(errors))
