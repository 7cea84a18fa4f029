"""The rule length and the length for freeboard [C 1.4.3.1]."""

LEAST_RULE_LENGTH = 90.0


def rule_length(waterline: float, stem_to_rudder: float | None) -> float:
    """LC in m, from the scantling waterline's length, and from its stem to the post or stock [C 1.4.3.1-1]."""
    measured = 0.97 * waterline if stem_to_rudder is None else stem_to_rudder
    return max(min(max(measured, 0.96 * waterline), 0.97 * waterline), LEAST_RULE_LENGTH)


def freeboard_length(waterline: float, stem_to_stock: float | None) -> float:
    """Lf in m, from the waterline at 85 % of the depth, and from its stem to the stock [C 1.4.3.1-2]."""
    return max(0.96 * waterline, stem_to_stock or 0.0)
