"""The rules, applied to a ship through its floodings."""
