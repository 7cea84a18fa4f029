"""The probabilistic subdivision index."""
