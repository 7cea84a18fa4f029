"""Openings, connections, doors, equipment and timber."""
