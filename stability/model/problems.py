"""What is wrong with a ship file, gathered so that the user can mend it in one go."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from hullgeom.errors import GeometryError
from stability.errors import InputError

MOST_SHOWN = 80


class Problems:
    """Errors and warnings about one file."""

    def __init__(self, source: str, origins: dict[str, str] | None = None) -> None:
        self.source = source
        self.origins = origins or {}  # the table and row of an entry such as `compartment "Hold 2"`
        self.errors: list[str] = []
        self.warnings: list[str] = []

    def error(self, message: str) -> None:
        entry = message[: message.find('"', message.find('"') + 1) + 1]
        # Either side of a mirrored entry comes from its row.
        row = self.origins.get(entry) or self.origins.get(re.sub(' [PS]"$', '"', entry))
        self.errors.append(f"{self.source}: {row}: {message}" if row else f"{self.source}: {message}")

    def has_error_at(self, place: str) -> bool:
        return any(error.startswith(f"{self.source}: {place}: ") for error in self.errors)

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.source}: {message}")

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Record an error raised inside as belonging to `place`, and carry on after the block."""
        try:
            yield
        except (InputError, GeometryError) as error:
            self.error(f"{place}: {error}")

    def all_errors(self) -> InputError:
        errors = list(dict.fromkeys(self.errors))
        if len(errors) > MOST_SHOWN:
            errors[MOST_SHOWN:] = [f"{self.source}: there are more errors. Mend these {MOST_SHOWN} first."]
        return InputError("\n".join(errors))

    def stop_if_any(self) -> None:
        if self.errors:
            raise self.all_errors()
