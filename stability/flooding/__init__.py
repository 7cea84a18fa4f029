"""A ship, a loading and flooded spaces give a floating position and a curve. The only caller of fast/."""
