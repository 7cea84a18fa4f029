"""A rule set, applied: floodings are solved, measured against its criteria and given a verdict."""
