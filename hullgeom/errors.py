"""The one error that geometry raises."""


class GeometryError(Exception):
    """A file or a shape cannot be used. The message gives the place, the cause and the remedy."""
