"""The page that shows the ship in three dimensions."""
