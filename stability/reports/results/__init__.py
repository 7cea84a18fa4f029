"""The tables and the plot of each result."""
