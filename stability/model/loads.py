"""What the flooded loads need to know, beyond the index."""

from stability.model.fields import Section


class LoadsSpec(Section):
    """Facts for the flooded loads."""
