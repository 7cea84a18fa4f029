"""A ship file and its tables, read and written."""
