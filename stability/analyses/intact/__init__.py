"""The intact ship."""
