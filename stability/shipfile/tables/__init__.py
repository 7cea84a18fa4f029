"""Lists of the ship file that are given as CSV or XLSX tables."""
