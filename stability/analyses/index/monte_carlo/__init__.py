"""A check on the index by breaches drawn at random. It shares no code with the zonal p, r and v."""
