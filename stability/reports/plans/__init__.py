"""Drawings of the ship."""
