"""What a table leaves in a ship file's data, so that an error can name its cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stability.shipfile.tables.headers import Heading


@dataclass(frozen=True)
class Unreadable:
    """Stands where a cell or a table gave no value. Validation reports it, unless --set replaces it first."""

    reasons: tuple[str, ...]


class Entry(dict[str, Any]):
    """An entry that remembers its row."""

    def __init__(self, keys: dict[str, Any], row: str, headings: Sequence["Heading"]) -> None:
        super().__init__(keys)
        self.row = row
        self._headings = headings

    def __setitem__(self, key: str, value: Any) -> None:
        """A value that is set later did not come from a cell."""
        self._headings = [heading for heading in self._headings if heading.column.key != key]
        super().__setitem__(key, value)

    def copy(self) -> "Entry":
        """One that shares no list with this, and remembers the same cells."""
        keys = {key: list(value) if isinstance(value, list) else value for key, value in self.items()}
        return Entry(keys, self.row, self._headings)

    def origin(self, location: Sequence[int | str]) -> str:
        """The row, and the column if the location within the entry is that of one cell."""
        for heading in self._headings:
            column = heading.column
            if tuple(location) in ((column.key, column.position), (column.name,)):
                return f"{self.row}, {heading.place}"
        return self.row

    def origin_of_text(self, text: str | None) -> str:
        """The row, and the column of the first coordinate that reads as `text`."""
        for key, values in self.items():
            if text and isinstance(values, list) and text in values:
                return self.origin((key, values.index(text)))
        return self.row
