"""Floodings in stages, from the breach to the last space that the water reaches."""
