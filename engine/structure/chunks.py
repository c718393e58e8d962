"""Chunks, as the paper defines them, found from the faces of a shape.

A chunk consists of a maximal cycle of squares, all squares inside the cycle, and the *loose* squares of
degree 1 that are attached to it. The chunk without its loose squares is its *core*. Two neighbours of a
square lie in the same core exactly if a turn around the square leads from the first to the second
without crossing the outside.
"""

from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT, SIDES, turn
from slidesq.engine.grid.containers import CellSet, Stack
from slidesq.engine.grid.shape import Shape


def next_side(shape: Shape, square: i64, side: i64, hand: i64 = LEFT) -> i64:
    """Return the next side of the square that has a neighbour, turning from `side` towards `hand`."""
    for _try in range(i64(4)):
        side = turn(side, hand)
        if shape.is_full(square + side):
            break
    return side


def is_core_edge(shape: Shape, square: i64, side: i64) -> bool:
    """Return whether the square has a neighbour on `side`, and their edge lies on or inside a cycle."""
    return shape.is_full(square + side) and (
        shape.gap(square, side) != shape.outside or shape.gap(square + side, -side) != shape.outside
    )


def collect_chunk(shape: Shape, square: i64, side: i64, chunk: CellSet) -> None:
    """Fill `chunk` with the chunk that contains the core edge on this `side` of `square`."""
    chunk.clear()
    chunk.add(square)
    entries = Stack()  # pairs of a core square and a side that leads into the same core
    entries.push(square)
    entries.push(side)
    while entries.size > 0:
        side, square = entries.pop(), entries.pop()
        for _try in range(i64(4)):  # turn back to the first neighbour after the outside
            before = next_side(shape, square, side, RIGHT)
            if shape.gap(square, before) == shape.outside:
                break
            side = before
        for _try in range(i64(4)):
            if chunk.add(square + side):
                entries.push(square + side)
                entries.push(-side)
            if shape.gap(square, side) == shape.outside:
                break
            side = next_side(shape, square, side)
    for place in range(chunk.size()):
        for side in SIDES:
            beside = chunk.at(place) + side
            if shape.is_full(beside) and shape.degree(beside) == 1:
                chunk.add(beside)


def collect_chunk_of(shape: Shape, square: i64, chunk: CellSet) -> None:
    """Fill `chunk` with a chunk that contains `square`, or leave it empty if there is none."""
    chunk.clear()
    if shape.degree(square) == 1:
        square += next_side(shape, square, SIDES[0])
    for side in SIDES:
        if is_core_edge(shape, square, side):
            collect_chunk(shape, square, side, chunk)
            return
