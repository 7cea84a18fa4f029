"""The rule length [1.4.3.1]."""

LEAST_RULE_LENGTH = 90.0


def rule_length(waterline: float, stem_to_rudder: float | None) -> float:
    """LC in m, from the waterline's length at the scantling draught, and from its stem to the rudder stock."""
    measured = 0.97 * waterline if stem_to_rudder is None else stem_to_rudder
    return max(min(max(measured, 0.96 * waterline), 0.97 * waterline), LEAST_RULE_LENGTH)
