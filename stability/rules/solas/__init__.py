"""The probabilistic damage rules of SOLAS II-1, as ClassNK Part C 2.3 gives them."""
