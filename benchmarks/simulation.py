"""Measure the calls of a Simulation on rings, where each move opens or closes the whole cycle."""

import random
from pathlib import Path

from harness import fastest, row, table

import slidesq

CALLS = 100_000


def _ring(squares: int) -> list[str]:
    side = squares // 4
    edges = (((at, 0), (side, at), (at + 1, side), (0, at + 1)) for at in range(side))
    sim = slidesq.Simulation(cell for edge in edges for cell in edge)
    anywhere = random.Random(0).choices(sim.legal_moves(), k=CALLS)

    def there_and_back(moves: list[tuple[int, int, int, int]]) -> None:
        for move in moves:
            sim.move(move)
            sim.undo()

    def ask() -> None:
        for move in anywhere:
            sim.is_stable(move[:2])

    def list_moves() -> None:
        for move in anywhere:
            sim.moves_from(move[:2])

    seconds = [fastest(there_and_back, moves) / 2 for moves in ([(9, 0, 10, 1)] * CALLS, anywhere)]
    return [f"{CALLS / each / 1000:,.0f}" for each in (*seconds, fastest(ask), fastest(list_moves))]


def measure(data: Path) -> None:
    calls = "move and undo, at one place", "the same, anywhere", "is_stable", "moves_from"
    table("Simulation, from Python: thousand calls a second", "ring of", *calls)
    for squares in (400, 40_000, 400_000):
        row(f"{squares:,}", *_ring(squares))
