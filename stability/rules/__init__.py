"""The rules' formulas and limits, as pure functions. Paragraphs are those of ClassNK Part C, Part 1."""
