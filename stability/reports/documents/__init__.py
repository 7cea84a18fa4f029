"""The documents for class and for the bridge: what they say, and the formats that they are written in."""
