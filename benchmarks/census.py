"""Print the table in docs/small-cases.md of the distances between all polyominoes of each size."""

from pathlib import Path

from harness import command, row, table


def measure(data: Path) -> None:
    header = (
        "shapes",
        "mean distance",
        "most common distance",
        "diameter",
        "furthest pairs",
        "seconds",
    )
    table("All polyominoes, up to translation", "squares", *header)
    for size in range(2, 12):
        run = command("census", "--size", size)
        shapes, pairs = run.fields["shapes"], run.fields["pairs"]
        mean = sum(distance * count for distance, count in enumerate(pairs)) / shapes**2
        counts = pairs.index(max(pairs)), run.fields["diameter"], len(run.fields["furthest"])
        row(size, f"{shapes:,}", f"{mean:.2f}", *counts, f"{run.seconds:.1f}")
