"""Many variants of one ship, computed here or on a cluster, and stored as they arrive."""
