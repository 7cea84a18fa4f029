"""One damage, with its working."""
