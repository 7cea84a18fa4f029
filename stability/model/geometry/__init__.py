"""The hull and its compartments."""
