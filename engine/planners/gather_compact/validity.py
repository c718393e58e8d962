"""The paper's *valid* moves, after which all squares of the mover's chunk are still in one chunk.

`is_valid` implements the definition, and takes time linear in the size of the chunk. `is_clearly_valid`
reads only the 5 × 5 cells around the square. It never accepts an invalid move, but it may reject a move
whose validity depends on a cycle that closes far away.

The local test works on *plaquettes*, which are 2 × 2 groups of cells, named by their lower left cell. A
plaquette is *inner* if none of its cells belongs to the outside. The squares of an edge-connected set
of inner plaquettes form the *core* of a chunk, which is the chunk without its loose squares. Sets of
cells are bit masks, with 8 bits per row.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, SIDES, share_edge
from slidesq.engine.grid.containers import CellSet
from slidesq.engine.grid.rings import LOWEST
from slidesq.engine.grid.shape import Shape
from slidesq.engine.structure.chunks import collect_chunk_of
from slidesq.model.cells import EAST, x_of, y_of

_CENTRE: Final = 1 << 27  # the window is rows and columns 1 to 5, so that nothing wraps
_WINDOW: Final = 0x3E3E3E3E3E00
_PLACES: Final = (19, 27, 26, 25, 17, 9, 10, 11)  # the bits of `AROUND`, for the cell of bit 18
_RING_AS_CELLS: Final = vec[i64](
    [sum((ring >> at & 1) << bit for at, bit in enumerate(_PLACES)) for ring in range(256)]
)


def is_valid(shape: Shape, square: i64, cell: i64, before: CellSet, after: CellSet) -> bool:
    """Return whether moving a stable square to `cell` is valid.

    `before` holds the square's chunk, if it is in a chunk. `after` is overwritten.
    """
    shape.lift(square)
    shape.place(cell)
    collect_chunk_of(shape, cell, after)
    shape.lift(cell)
    shape.place(square)
    for place in range(before.size()):
        if before.at(place) != square and not after.has(before.at(place)):
            return False
    return True


def is_clearly_valid(shape: Shape, square: i64, cell: i64) -> bool:
    """Return whether the local test shows that moving a chunk's square to `cell` is valid.

    `cell` must be one of the eight cells around the square.
    """
    if not _touches_outside(shape, square, cell):
        return shape.degree(square) > 1 or shape.face(cell) != shape.outside
    goal = _bit(x_of(cell) - x_of(square), y_of(cell) - y_of(square))
    full, holes = _read_window(shape, square)
    ring = _grown(_CENTRE) & ~_CENTRE
    if holes & ring & ~goal:
        return False  # the move would open a hole
    inner = _plaquettes_within(full | holes)
    seed = _plaquettes_at(_CENTRE) & inner
    if seed == 0:  # a loose square
        seed = _plaquettes_at(_beside(_CENTRE) & full) & inner
    chunk = _flood(seed, inner)

    full_after = (full & ~_CENTRE) | goal
    inner_after = _plaquettes_within(full_after | holes)
    kept = chunk & inner_after
    if kept == 0:
        return False
    chunk_after = _flood(kept & -kept, inner_after)
    if kept & ~chunk_after:
        return False
    core = _cells_of(chunk_after) & full_after
    strays = (_cells_of(chunk) | _beside(_CENTRE)) & full_after & ~core
    if strays & ~(_of_degree_one(full_after) & _beside(core) & _beside(_CENTRE)):
        return False
    return goal & core != 0 or _hangs_on_core(shape, square, cell, core)


def _touches_outside(shape: Shape, square: i64, cell: i64) -> bool:
    """Return whether the outside touches the square at a cell other than `cell`."""
    empty = 255 & ~shape.rings.get(square)
    while empty != 0:
        beside, empty = square + AROUND[LOWEST[empty]], empty & (empty - 1)
        if beside != cell and shape.degree(beside) > 0 and shape.face(beside) == shape.outside:
            return True
    return False


def _hangs_on_core(shape: Shape, square: i64, cell: i64, core: i64) -> bool:
    """Return whether a square at `cell` is loose on the core, or adjoins it at a non-connector."""
    neighbours: i64 = 0
    on_core = False
    for side in SIDES:
        beside = cell + side
        if beside != square and shape.is_full(beside):
            neighbours += 1
            if core & _bit(x_of(beside) - x_of(square), y_of(beside) - y_of(square)):
                on_core = True
                holds_mover = shape.degree(square) == 1 and share_edge(beside, square)
                if shape.outer_gap_count(beside) <= (2 if holds_mover else 1):
                    return True
    return on_core and neighbours == 1


def _read_window(shape: Shape, centre: i64) -> tuple[i64, i64]:
    """Return masks of the squares around `centre`, and of the nearby cells known to be in holes."""
    full = _around(shape, centre, 0, 0)
    full |= _around(shape, centre, 1, 1) | _around(shape, centre, 1, -1)
    full |= _around(shape, centre, -1, 1) | _around(shape, centre, -1, -1)
    labelled = _beside(full) & ~full
    holes: i64 = 0
    for dx in range(-2, i64(3)):
        for dy in range(-2, i64(3)):
            if labelled & _bit(dx, dy) and shape.face(centre + dx * EAST + dy) != shape.outside:
                holes |= _bit(dx, dy)
    return full, _grown(holes) & _WINDOW & ~full


def _around(shape: Shape, centre: i64, dx: i64, dy: i64) -> i64:
    """Return the mask of the squares in the eight cells around the offset (dx, dy) from `centre`."""
    return _RING_AS_CELLS[shape.rings.get(centre + dx * EAST + dy)] << (9 + dx + 8 * dy)


def _bit(dx: i64, dy: i64) -> i64:
    return i64(1) << (27 + dx + 8 * dy)


def _beside(cells: i64) -> i64:
    return (cells << 1) | (cells >> 1) | (cells << 8) | (cells >> 8)


def _grown(cells: i64) -> i64:
    cells |= (cells << 1) | (cells >> 1)
    return cells | (cells << 8) | (cells >> 8)


def _of_degree_one(full: i64) -> i64:
    east, west, north, south = full >> 1, full << 1, full >> 8, full << 8
    return (east ^ west ^ north ^ south) & ~(east & west) & ~(north & south)


def _plaquettes_within(cells: i64) -> i64:
    cells &= cells >> 1
    return cells & (cells >> 8)


def _plaquettes_at(cells: i64) -> i64:
    cells |= cells >> 1
    return cells | (cells >> 8)


def _cells_of(plaquettes: i64) -> i64:
    plaquettes |= plaquettes << 1
    return plaquettes | (plaquettes << 8)


def _flood(seed: i64, within: i64) -> i64:
    while True:
        grown = seed | (_beside(seed) & within)
        if grown == seed:
            return seed
        seed = grown
