"""Solids: read, check, cut and measure. Knows no rule. Internal to Floodline."""
