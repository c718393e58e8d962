"""Searches for the moves that show why a gadget with the wrong geometry is unsound."""

from heapq import heappop, heappush

from slidesq.engine.exact.arena import Arena
from slidesq.engine.grid.shape import Shape
from slidesq.model.cells import cell_of, key_of
from slidesq.model.configuration import Cell
from slidesq.model.moves import Move
from slidesq.reduction.instance import Instance
from slidesq.reduction.lemmas.rules import around, is_supported
from slidesq.reduction.witness import relayed


def cheap_cycle(instance: Instance) -> tuple[Move, ...]:
    """One legal move that puts the corners of as many clauses as possible on a cycle, if any."""
    table = instance.ends[0].table
    arena, shape = Arena(table), Shape(table)
    corners = [key_of(*part.gone) for part in instance.parts if part.kind == "clause" and part.gone]
    arena.list_moves()
    best: tuple[int, tuple[Move, ...]] = 0, ()
    for a, b in arena.moves():
        shape.shift(a, b)
        best = max(
            best,
            (sum(map(shape.is_stable, corners)), ((*cell_of(a), *cell_of(b)),)),
            key=lambda pair: pair[0],
        )
        shape.shift(b, a)
    return best[1]


def traveller_in_a_core(instance: Instance) -> tuple[float, tuple[Move, ...]]:
    """The least waste with which the traveller, with every relay granted, gets to a core's row."""
    squares, low = set(instance.ends[0]), instance.gadgets.window[1]
    start = next(part.gone for part in instance.parts if part.kind == "variable" and part.gone)
    queue: list[tuple[int, Cell, list[Cell]]] = [(0, start, [start])]
    settled: set[Cell] = set()
    while queue:
        waste, a, path = heappop(queue)
        if abs(a[1]) >= low and a not in squares:
            return waste, tuple(relayed(path, squares))
        if a not in settled:
            settled.add(a)
            for b in around(a):
                if b not in settled and is_supported(a, b, lambda c: c in squares and c != start):
                    heappush(queue, (waste + 1 + b[0] - a[0], b, [*path, b]))
    return float("inf"), ()
