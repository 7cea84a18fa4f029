"""Ships on domestic voyages [C Annex 1.1]."""

CLAUSE = "C Annex 1.1, An1.3.1"
LEAST_LENGTH = 80.0  # Lf, in m
LONG_COMPARTMENT = 33.0  # m; from this length it has a detector at each end

_BY_SERVICE = {"smooth_water": "-2(13)", "coasting": "-1(11)", "restricted_greater_coasting": "-3(3)"}
SERVICES = tuple(_BY_SERVICE)
DETECTORS = "(a)ii)"
PANEL = "(a)iii)"
INFORMATION_ITEM = "(b)"
INFORMATION = (
    *("outline", "judging_danger", "guidance", "index", "survivability"),
    *("detector_plans", "detector_manuals", "equipment_manuals", "cases"),
)
# A ship file from the first release could not name these.
LATER_INFORMATION = ("outline", "judging_danger", "equipment_manuals")


def clause(service: str, item: str = "") -> str:
    """Each service has its own copy of the same items."""
    return f"{CLAUSE}{_BY_SERVICE[service]}{item}"


def least_alarmed_volume(waterplane_area: float) -> float:
    """In m³, from m². TPC/1.025 is the volume of one centimetre's immersion."""
    return max(30.0, waterplane_area / 100)
