"""Words that a unit's results share with the reports."""

KINDS = {None: "intact", "collision": "collision damage", "compartment": "one compartment flooded"}
FOR_INFORMATION = "not asked in a severe storm"
DRY = "above water"  # what is asked of a point that has no tightness, such as a control
