"""Better layouts: a search over the named planes, and a ranking of single changes."""
