"""Measure the checker, the matching bound and the exact search on cubes."""

import random
from collections.abc import Iterable
from itertools import cycle, islice, product
from pathlib import Path
from statistics import median

from harness import command, fastest, row, scratch, table

import slidesq
from slidesq import Configuration, Document, Moves, Simulation
from slidesq.model.configuration import Cells
from slidesq.model.wellformed import first_detached

Cell = tuple[int, ...]
MOVES = 2_000_000
PAIRS = 10  # of each size, for the exact search


def block(*sides: int) -> list[Cell]:
    return list(product(*map(range, sides)))


def _is_connected(cells: list[Cell]) -> bool:
    return first_detached(Cells(cells).table) < 0


def eroded(sides: tuple[int, ...], size: int, seed: int) -> Configuration:
    """Return a box from which random cubes are removed, never a cut cube, until `size` are left."""
    rng, cells = random.Random(seed), block(*sides)
    while len(cells) > size:
        rng.shuffle(cells)
        stable = list(filter(Simulation(cells).is_stable, cells))
        # Remove as many of them at once as leaves the rest connected. One always does.
        count = max(1, (len(cells) - size) // 8) if len(cells) > 1000 else 1
        while not _is_connected(rest := sorted(set(cells) - set(stable[:count]))):
            count //= 2
        cells = rest
    return Configuration(cells)


def grown(size: int, seed: int) -> Configuration:
    """Return a random tree-like shape: each new cube touches exactly one of the earlier cubes."""
    rng, cells, full = random.Random(seed), [(0, 0, 0)], {(0, 0, 0)}
    faces = [step for step in product((-1, 0, 1), repeat=3) if sum(map(abs, step)) == 1]
    while len(cells) < size:
        (x, y, z), (dx, dy, dz) = rng.choice(cells), rng.choice(faces)
        x, y, z = x + dx, y + dy, z + dz
        if (x, y, z) not in full and sum((x + a, y + b, z + c) in full for a, b, c in faces) == 1:
            cells.append((x, y, z))
            full.add((x, y, z))
    return Configuration(cells)


def _there_and_back(cells: Iterable[Cell], shuffled: bool) -> Document:
    """Return a plan in which one cube after another makes a legal move and undoes it."""
    shape = Configuration(cells)
    legal, rng = Simulation(shape).legal_moves(), random.Random(0)
    trips = rng.choices(legal, k=MOVES // 2) if shuffled else islice(cycle(legal), MOVES // 2)
    return Document(shape, moves=Moves(m for t in trips for m in (t, (*t[3:], *t[:3]))))


def _cycle(size: int) -> list[Cell]:
    """Return a thin cycle along six edges of a box. Only its far side shows that a move is legal."""
    side, cells = size // 6, []
    for axis, at in product(range(3), range(side)):
        out = [side] * axis + [at] + [0] * (2 - axis)
        cells += [tuple(out), tuple(side - each for each in out)]
    return cells


def _checking() -> None:
    table(
        "Checking cubes", "sequence", "cubes", "million moves a second", "whole `verify`, s", "MiB"
    )
    shapes = {
        "thin cycle, cubes in turn": (_cycle(100_002), False),
        "thin cycle, cubes at random": (_cycle(100_002), True),
        "thin cycle of 500,000, cubes at random": (_cycle(500_004), True),
        "solid block, cubes at random": (block(80, 80, 80), True),
        "porous grid, cubes at random": (
            [c for c in block(60, 60, 60) if sum(at % 2 for at in c) < 2],
            True,
        ),
    }
    for name, (cells, shuffled) in shapes.items():
        plan = _there_and_back(cells, shuffled)
        assert slidesq.check(plan).valid
        slidesq.write(plan, scratch("plan"))
        run, rate = command("verify", scratch("plan")), MOVES / fastest(slidesq.check, plan) / 1e6
        row(name, f"{len(cells):,}", f"{rate:.2f}", f"{run.seconds:.1f}", f"{run.mebibytes:.0f}")


def bound_pairs() -> dict[str, tuple[Configuration, Configuration]]:
    cube, line = Configuration(block(17, 17, 17)), Configuration(block(5000, 1, 1))
    larger = Configuration(block(30, 30, 30))
    return {
        "random, 27 × 27 × 27 at 70 %": (
            eroded((27,) * 3, 13_778, 0),
            eroded((27,) * 3, 13_778, 1),
        ),
        "a block, shifted by 17": (cube, cube.translated(17, 0, 0)),
        "a block, shifted far": (cube, cube.translated(900_000, -700_000, 800_000)),
        "a block to a slab": (cube, Configuration(block(289, 17, 1))),
        "a line, turned": (line, Configuration(block(1, 1, 5000))),
        "a line, shifted by 1": (line, line.translated(0, 1, 0)),
        "a larger block, shifted by 30": (larger, larger.translated(30, 0, 0)),
        "two trees": (grown(5000, 0), grown(5000, 1).translated(9, 9, 9)),
    }


def _bounds() -> None:
    table(
        "Lower bounds for cubes, whole process",
        "pair",
        "differing cells",
        "bound",
        "seconds",
        "MiB",
    )
    for name, (source, target) in bound_pairs().items():
        slidesq.write(Document(source, target), scratch("pair"))
        run, differing = command("bound", scratch("pair")), len(set(source) ^ set(target))
        bound = run.fields["lower_bound"]
        row(name, f"{differing:,}", f"{bound:,}", f"{run.seconds:.1f}", f"{run.mebibytes:.0f}")


def _optima() -> None:
    columns = f"proved in 60 s, of {PAIRS}", "median moves", "median s", "most s"
    table("Optima of random pairs of cubes, whole process", "cubes", "box", *columns)
    for size, sides in (
        (20, (3, 3, 4)),
        (27, (3, 4, 4)),
        (36, (4, 4, 4)),
        (44, (4, 4, 5)),
    ):
        runs = []
        for seed in range(PAIRS):
            source, target = (eroded(sides, size, 2 * seed + end) for end in (0, 1))
            slidesq.write(Document(source, target), scratch("pair"))
            runs.append(command("optimum", scratch("pair"), "--time-limit", 60))
        done = [run for run in runs if run.fields["status"] == "optimal" and run.fields["proved"]]
        times, moves = [run.seconds for run in done], [run.fields["moves"] for run in done]
        figures = (
            (f"{median(moves):g}", f"{median(times):.1f}", f"{max(times):.1f}") if done else "–––"
        )
        row(size, " × ".join(map(str, sides)), len(done), *figures)


def measure(data: Path) -> None:
    _checking()
    _bounds()
    _optima()
