"""Box-shaped offshore units, and ways to read their results."""

import stability


def box_unit(kind="barge", size=(60, 40, 8), draught=4, kg=6, wind=36, unit=None, **keys):
    return {
        "format": 1,
        "hull": {"box": size},
        "unit": {"type": kind, **(unit or {})},
        "conditions": [{"name": "Afloat", "draught": draught, "kg": kg, "wind": wind}],
        **keys,
    }


def opening(at, kind="unprotected", name="Vent", **keys):
    return {"name": name, "at": at, "kind": kind, **keys}


def assess(ship, **options):
    return stability.offshore(ship, **{"allowable_kg": False, "threads": 1} | options)


def check_of(result, *words):
    (found,) = (check for check in result.checks if all(word in check.subject for word in words))
    return found
