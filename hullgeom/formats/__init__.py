"""One reader for each kind of geometry file. Each gives a Surface in the units and axes of the file."""
