"""Sheets, labels and symbols, and their SVG and DXF."""
