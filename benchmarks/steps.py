"""Measure how fast plans are scheduled into parallel steps, and how fast the steps are checked."""

import json
from pathlib import Path

from checker import ring
from harness import command, fastest, instance, row, scratch, table

import slidesq


def measure(data: Path) -> None:
    plans = {
        f"pair, 100 × 100 at {density} %": slidesq.plan(
            *(instance(data, 100, density, at) for at in (0, 1))
        )
        for density in (50, 70, 85)
    }
    if (cases := data / "cases" / "shapes.jsonl").exists():
        for case in map(json.loads, cases.read_text().splitlines()):
            if case["name"] in ("square-disc", "shifted"):
                plans[case["name"]] = slidesq.plan(case["source"], case["target"])
    plans["compaction, 100 × 100 at 50 %"] = slidesq.plan(instance(data, 100, 50))
    plans["ring of 400,000, squares at random"] = ring(shuffled=True, trips=50_000)

    header = "moves", "steps", "schedule, whole process, s", "checking, million moves a second"
    table("Parallel steps", "sequence", *header)
    for name, plan in plans.items():
        slidesq.write(plan, scratch("plan"))
        seconds = command("schedule", scratch("plan"), "-o", scratch("steps")).seconds
        stepped = slidesq.read(scratch("steps"))
        assert isinstance(stepped, slidesq.Document)
        _row(name, stepped, f"{seconds:.1f}")
    _row("one chain along a floor", _chain(100_000), "")
    _row("ring of 40,000, two squares at a time", _pairs_on_a_ring(10_001, 100_000), "")


def _row(name: str, document: slidesq.Document, seconds: str) -> None:
    steps = slidesq.Document(document.source, moves=document.moves, steps=document.steps)
    verdict = slidesq.check(steps)
    assert verdict.valid and verdict.moves and verdict.steps
    rate = verdict.moves / fastest(slidesq.check, steps) / 1e6
    row(name, f"{verdict.moves:,}", f"{verdict.steps:,}", seconds, f"{rate:.2f}")


def _chain(count: int) -> slidesq.Document:
    """Return one step in which a row of `count` squares slides along a floor."""
    cells = [(x, y) for x in range(count) for y in (0, 1)] + [(count, 0)]
    moves = slidesq.Moves((x, 1, x + 1, 1) for x in range(count))
    return slidesq.Document(slidesq.Configuration(cells), moves=moves, steps=(count,))


def _pairs_on_a_ring(side: int, count: int) -> slidesq.Document:
    """Return `count` steps in which two neighbours step out of a ring and back.

    Each step out is legal only because the far side of the ring keeps the other squares connected.
    """
    moves: list[tuple[int, int, int, int]] = []
    for x in (3 + 7919 * k % (side - 7) for k in range(count // 2)):
        moves += [
            (x, 0, x - 1, -1),
            (x + 1, 0, x + 2, -1),
            (x - 1, -1, x, 0),
            (x + 2, -1, x + 1, 0),
        ]
    return slidesq.Document(
        ring(False, side, 0).source, moves=slidesq.Moves(moves), steps=(2,) * count
    )
