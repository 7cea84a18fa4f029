"""Doors and hatches against the rules, and against the flooding results [C 2.2.2, C 2.2.3]."""
