"""The side damages of the index: zones, barriers and decks, with their probabilities."""
