"""python -m benchmarks [NAME ...]"""

import os
import sys
from importlib import import_module
from pathlib import Path

# A benchmark is a module here with a function `run`.
BENCHMARKS = [
    path.stem
    for path in sorted(Path(__file__).parent.glob("[a-z]*.py"))
    if "\ndef run(" in path.read_text("utf-8")
]

# One thread each, unless a benchmark asks for more.
for variable in ("RAYON_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"Unknown benchmark {', '.join(sorted(unknown))}. Choose from {', '.join(BENCHMARKS)}.")
for name in sys.argv[1:] or BENCHMARKS:
    benchmark = import_module(f"benchmarks.{name}")
    print(f"\n{name}: {benchmark.__doc__}\n", flush=True)
    benchmark.run()
