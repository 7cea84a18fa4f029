"""Blocks and tables become text, PDF and spreadsheets."""
