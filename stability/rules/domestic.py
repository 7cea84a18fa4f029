"""Ships on domestic voyages [Annex 1.1]."""

CLAUSE = "Annex 1.1"
LEAST_LENGTH = 80.0  # Lf, in m
LONG_COMPARTMENT = 33.0  # m; from this length it has a detector at each end

SERVICES = ("smooth_water", "coasting", "restricted_greater_coasting")
INFORMATION = ("detector_plans", "detector_manuals", "guidance", "index", "survivability", "cases")


def least_alarmed_volume(waterplane_area: float) -> float:
    """In m³, from m². TPC/1.025 is the volume of one centimetre's immersion."""
    return max(30.0, waterplane_area / 100)
