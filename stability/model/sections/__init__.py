"""The parts of the ship file that only one analysis uses."""
