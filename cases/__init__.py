"""Example ships."""
