"""Gather&Compact: time, memory and moves."""

from pathlib import Path
from statistics import mean

from harness import command, instance, row, scratch, table

import slidesq
from slidesq.experiments.table import DENSITIES, PUBLISHED


def measure(data: Path) -> None:
    table("Compaction, whole process", "instance", "moves", "seconds", "µs a move", "MiB")
    for side in (10, 55, 100, 316):
        source = instance(data, side, 50)
        run = command("plan", source, "-o", scratch("plan"), repeats=1 if side > 100 else 3)
        moves = run.fields["moves"]
        each = f"{run.seconds / moves * 1e6:.1f}" if side > 10 else ""
        name = f"{side} × {side} at 50 %"
        row(name, f"{moves:,}", f"{run.seconds:.2f}", each, f"{run.mebibytes:.0f}")

    table(
        "Mean moves of five instances, and their share of Table 1", "side", "50 %", "70 %", "85 %"
    )
    for side, published in PUBLISHED["gather-compact"].items():
        cells = []
        for density, (theirs, _) in zip(DENSITIES, published, strict=True):
            ours = mean(_moves(instance(data, side, density, index)) for index in range(5))
            cells.append(f"{ours:,.0f} ({ours / theirs:.2f})")
        row(side, *cells)
    if (spiral := data / "instances" / "spiral.json").exists():
        print(f"\nThe spiral takes {_moves(spiral):,} moves, against the paper's 15,441.")


def _moves(source: Path) -> int:
    return len(slidesq.plan(source).moves or ())
