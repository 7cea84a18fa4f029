"""Where the water goes, and in what stages."""
