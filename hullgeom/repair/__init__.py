"""Triangles, as a file gave them, become one closed solid."""
