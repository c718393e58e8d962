"""Choosing where the spare squares end, when a plan only has to fill some cells.

The planners need a target with as many squares as the source, so we complete the required cells to such
a target. We start from the union of the source and the required cells, and join its pieces by shortest
bridges. Each cell outside the source makes this union one square too large. So for each such cell we
remove a square that is neither required nor a cut square. We choose a nearby square, whose walk is
short.

If the required cells are connected, this always succeeds. To see why, contract them to one node, and
take a spanning tree with that node as its root. While the tree has another node, it has a leaf, and a
leaf is not a cut square. If the required cells are in several pieces, joining them with the fewest
squares is the Steiner tree problem. We may then fail although a solution exists.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

import numpy as np

from slidesq.engine.grid.shape import Shape
from slidesq.engine.structure.components import pieces
from slidesq.model.cells import EAST, NORTH, cell_of, key_of, keys_in, shifted_table
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.errors import LimitError
from slidesq.model.lattice import Cell
from slidesq.model.limits import require_memory, require_room_for_moves
from slidesq.model.moves import Moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_SIDES = (EAST, NORTH, -EAST, -NORTH)
_AROUND = (*_SIDES, EAST + NORTH, NORTH - EAST, -EAST - NORTH, EAST - NORTH)
_BYTES_PER_SQUARE = 600
_MOST_PAIRS = 4_000_000  # pairs of a square and a cell that `most_overlapping` compares
_NEVER = 1 << 62  # an infinite distance


def most_overlapping(cells: Cells, source: Configuration) -> Cells:
    """Return the translation of `cells` that overlaps the source most. For many cells, use a sample."""
    squares, wanted = (np.frombuffer(each.table, "<i8") for each in (source, cells))
    sample = wanted[:: len(wanted) * len(squares) // _MOST_PAIRS + 1]
    shifts, votes = np.unique(np.subtract.outer(squares, sample), return_counts=True)
    (x, y), (new_x, new_y) = (cell_of(int(wanted[0] + by)) for by in (0, shifts[votes.argmax()]))
    return Cells.from_table(shifted_table(cells.table, new_x - x, new_y - y))


def completed(source: Configuration, cells: Cells, fixed: Cells | None) -> Configuration:
    """Return a configuration near the source, of the same size, with `cells` and the fixed squares."""
    require_memory(_BYTES_PER_SQUARE * len(source), "choosing places for the spare squares")
    squares, walls = _keys(source), _keys(fixed)
    required = _keys(cells) | walls
    shape = _trimmed(squares, required, walls)
    if shape.size > len(source):  # the path through the source takes too many squares
        shape = _trimmed(squares, _joined(required, min(required), len(source)), walls)
    if shape.size > len(source):
        raise LimitError(
            f"found no way to join the pieces of the target with {len(source):,} squares in all"
        )
    return Configuration.from_table(shape.table())


def _trimmed(squares: set[int], required: set[int], walls: set[int]) -> Shape:
    """Join the squares and the required cells into one shape, and trim it towards `len(squares)`."""
    union = _joined(squares | required, min(squares), len(squares))
    shape = Shape(np.array(sorted(union), "<i8").tobytes())
    _take_nearby(shape, pieces(union - squares), squares - required, walls)
    _take_any(shape, union - required, len(squares))  # such as the far end of a long bridge
    return shape


def moves_until_covered(source: Configuration, moves: Moves, cells: Cells) -> int:
    """Return the number of moves after which all the cells are full for the first time."""
    wanted, keys = _keys(cells), keys_in(moves.table)
    empty, done = len(wanted - _keys(source)), 0
    while empty and done < len(moves):
        empty += (keys[2 * done] in wanted) - (keys[2 * done + 1] in wanted)
        done += 1
    return done


def _keys(cells: Cells | None) -> set[int]:
    return set(keys_in(cells.table)) if cells else set()


def _joined(cells: set[int], root: int, squares: int) -> set[int]:
    """Return the cells together with bridges that connect them.

    The piece that contains `root` is joined to the nearest other piece, again and again. `squares` is
    the size of the robot, and serves to refuse a bridge that would take too many moves.
    """
    joined = next(set(piece) for piece in pieces(cells) if root in piece)
    apart = pieces(cells - joined)
    if not apart:
        return joined
    keys = [key for piece in apart for key in sorted(piece)]
    owners = np.repeat(np.arange(len(apart)), list(map(len, apart)))
    points = np.array(list(map(cell_of, keys)), np.int64)
    distances, nearest = np.full(len(keys), _NEVER), np.zeros(len(keys), np.int64)
    is_open, new = np.ones(len(keys), bool), set(joined)
    for done in range(len(apart)):
        for key in sorted(new):
            if any(key + side not in joined for side in _SIDES):
                report("joining the pieces of the target", done, len(apart))
                checkpoint()
                away = np.abs(points - cell_of(key)).sum(axis=1)
                is_nearer = away < distances
                distances[is_nearer], nearest[is_nearer] = away[is_nearer], key
        at = int(np.where(is_open, distances, _NEVER).argmin())
        # Every square must travel the part of the distance that the robot cannot span.
        require_room_for_moves(squares * (int(distances[at]) // 2 - squares))
        require_memory(_BYTES_PER_SQUARE * int(distances[at]), "a bridge to the target")
        new = {*apart[owners[at]], *_staircase(cell_of(keys[at]), cell_of(int(nearest[at])))}
        joined |= new
        is_open &= owners != owners[at]
    return joined


def _staircase(start: Cell, end: Cell) -> Iterator[int]:
    """Yield the keys of a shortest edge-connected path, without its start."""
    (x, y), (to_x, to_y) = start, end
    while (x, y) != (to_x, to_y):
        if abs(to_x - x) >= abs(to_y - y):
            x += 1 if to_x > x else -1
        else:
            y += 1 if to_y > y else -1
        yield int(key_of(x, y))


def _take_nearby(shape: Shape, groups: list[list[int]], spare: set[int], walls: set[int]) -> None:
    """Remove one `spare` square from the shape for each cell in `groups`, the nearest squares first.

    All groups search at the same time. They search through the squares and the cells around them, but
    never through `walls`. A cut square is tried again when one of its neighbours has been removed.
    """
    start = set(keys_in(shape.table()))
    passable = {cell + step for cell in start for step in _AROUND} - walls
    owed, seen = list(map(len, groups)), [set(group) for group in groups]
    queue = sorted((0, cell, at) for at, group in enumerate(groups) for cell in group)
    waiting: dict[int, list[tuple[int, int, int]]] = {}
    for done in count():
        if not queue:
            return
        if done % 4096 == 0:
            report("placing the spare squares", int(len(start) - shape.size), sum(map(len, groups)))
            checkpoint()
        distance, cell, group = entry = heappop(queue)
        if not owed[group]:
            seen[group].clear()
            continue
        if cell in spare and shape.is_full(cell):
            if shape.is_stable(cell):
                shape.lift(cell)
                owed[group] -= 1
                for again in (each for side in _SIDES for each in waiting.pop(cell + side, ())):
                    heappush(queue, again)
            else:
                waiting.setdefault(cell, []).append(entry)
        for onward in (cell + side for side in _SIDES):
            if onward in passable and onward not in seen[group]:
                seen[group].add(onward)
                heappush(queue, (distance + 1, onward, group))


def _take_any(shape: Shape, optional: set[int], size: int) -> None:
    """Remove stable `optional` squares from the shape until it has `size` squares, or none can go."""
    pending = sorted(optional)
    while pending and shape.size > size:
        if shape.is_full(cell := pending.pop()) and shape.is_stable(cell):
            shape.lift(cell)
            pending += optional.intersection(cell + side for side in _SIDES)
