"""Measure the moves, time and memory that Gather&Compact needs to compact one grid."""

from pathlib import Path

from harness import command, instance, row, scratch, table


def measure(data: Path) -> None:
    table("Compaction, whole process", "instance", "moves", "seconds", "µs a move", "MiB")
    for side in (10, 55, 100, 316):
        source = instance(data, side, 50)
        run = command("plan", source, "-o", scratch("plan"), repeats=1 if side > 100 else 3)
        moves = run.fields["moves"]
        each = f"{run.seconds / moves * 1e6:.1f}" if side > 10 else ""
        name = f"{side} × {side} at 50 %"
        row(name, f"{moves:,}", f"{run.seconds:.2f}", each, f"{run.mebibytes:.0f}")
