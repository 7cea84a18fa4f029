"""An offshore unit's results, as text and plots."""
