"""The loads on the structure of a flooded ship."""
