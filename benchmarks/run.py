"""Print the tables of docs/benchmarks.md and docs/small-cases.md. Name parts to run only those parts."""

import argparse
from importlib import import_module
from pathlib import Path

PARTS = (
    "compaction",
    "checker",
    "bounds",
    "optima",
    "small",
    "census",
    "planners",
    "shapes",
    "steps",
    "fixed",
    "covering",
    "reduction",
    "player",
    "editing",
    "refusals",
    "simulation",
    "cubes",
)

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--data", type=Path, default=Path("../shared"))
    options = parser.parse_args()
    if not (options.data / "instances").is_dir():
        print("The authors' instances are not available, so generated instances are used instead.")
    for part in options.parts or PARTS:
        import_module(part).measure(options.data)
