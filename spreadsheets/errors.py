"""The one error that reading a table raises."""


class SheetError(Exception):
    """A file or a cell cannot be read. The message follows the file's name: place, cause and remedy."""
