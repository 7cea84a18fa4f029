"""Many variants of one ship."""
