"""floodline schema"""

import json

from stability.cli.options import Json


def schema(as_json: Json = False) -> None:
    """The ship file's JSON Schema, for editors."""
    from stability.shipfile.json_schema import json_schema

    print(json.dumps(json_schema(), indent=2, allow_nan=False))
