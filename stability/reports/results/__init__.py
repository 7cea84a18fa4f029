"""One module for each result, with its blocks and its plot. `display.py` finds it by the result's type."""
