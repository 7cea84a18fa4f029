"""Where a ship or a unit can be breached: the damage cases that rule sets ask for."""
