"""ClassNK Part C: bulkheads, doors, the double bottom and flooded loads."""
