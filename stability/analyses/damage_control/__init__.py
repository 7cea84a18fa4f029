"""The results that the damage control documents show."""
