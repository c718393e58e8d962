"""Chunks, as the paper defines them, found from the faces of a shape.

A chunk is a maximal cycle, all that it encloses, and the *loose* squares of degree 1 that hang on
it. Its other squares are its *core*. Two neighbours of a square lie in one core exactly if one
can turn from the one to the other, around that square, without crossing the outside.
"""

from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT, SIDES, turn
from slidesq.engine.grid.containers import CellSet, Stack
from slidesq.engine.grid.shape import Shape


def next_side(shape: Shape, square: i64, side: i64, hand: i64 = LEFT) -> i64:
    """The side of the next neighbour to one `hand` of `side`."""
    for _try in range(i64(4)):
        side = turn(side, hand)
        if shape.is_full(square + side):
            break
    return side


def is_core_edge(shape: Shape, square: i64, side: i64) -> bool:
    """Whether the edge to the neighbour on `side` lies on or inside a cycle."""
    return shape.is_full(square + side) and (
        shape.gap(square, side) != shape.outside or shape.gap(square + side, -side) != shape.outside
    )


def collect_chunk(shape: Shape, square: i64, side: i64, chunk: CellSet) -> None:
    """Fill `chunk` with the squares of the chunk that a core edge belongs to."""
    chunk.clear()
    chunk.add(square)
    entries = Stack()  # a core square, and a side of it that leads into the same core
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
    """The same for a chunk that holds `square`. `chunk` is left empty if there is none."""
    chunk.clear()
    if shape.degree(square) == 1:
        square += next_side(shape, square, SIDES[0])
    for side in SIDES:
        if is_core_edge(shape, square, side):
            collect_chunk(shape, square, side, chunk)
            return
