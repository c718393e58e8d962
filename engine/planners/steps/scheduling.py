"""Put each move of a legal sequence into the earliest step that is known to be safe.

Three things hold it back, all of them earlier in the sequence:

- **Cells** are used in the order of the sequence, and in one step by squares that follow each other.
- **Supports** have arrived before the step, and are *held* until it is over.
- **Connectivity.** From its first move to its last, the square of a trip is a *walker*: it holds on to
  the others, and nothing holds on to it. Think of a step as lifting squares in the order of the
  sequence, and then putting squares down. When a trip starts, `links` finds paths that join the
  square's neighbours without it, and those are held until it is lifted. No other square that is
  at rest may be beside it then: earlier ones have left, and later ones wait.

Read step by step, the result is a legal sequence again, in which moves lie near those that they are made
with. So passes over it, backwards and forwards in turn, find paths that hold fewer of them back.
"""

from typing import Final, final

from librt.strings import BytesWriter, write_i64_le
from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, SIDES, corners, turn
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import CellMap
from slidesq.engine.planners.steps.links import EMPTY, Links
from slidesq.model.cells import key_at, key_count
from slidesq.model.moves import Moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

Steps = tuple[int, ...]

_MOST_PASSES: Final = 12
_LEAST_GAIN: Final = 0.01  # of the steps, in two passes
# Cells visited for paths, after which no further pass starts.
_EFFORT: Final = 20_000_000
_EFFORT_A_MOVE: Final = 400


def scheduled(
    source: bytes, end: bytes, moves: Moves, constraints: Constraints
) -> tuple[Moves, Steps]:
    """The same moves in steps. If they keep to the constraints, so do the steps."""
    best: tuple[Moves, Steps] = moves, (1,) * len(moves)
    effort, counts = _EFFORT + _EFFORT_A_MOVE * len(moves), [len(moves)] * 2
    links = Links(source, moves.table)
    for done in range(_MOST_PASSES):
        is_back = done % 2 == 1
        links.start(end if is_back else source)
        moves, steps = _sorted(moves, _Scheduling(links, moves.table, constraints).steps)
        if len(steps) < len(best[1]):
            best = (moves.undone(), steps[::-1]) if is_back else (moves, steps)
        if links.visited > effort or len(steps) >= (1 - _LEAST_GAIN) * counts[-2]:
            break
        moves = moves.undone()
        counts.append(len(steps))
    return best


def _sorted(moves: Moves, steps: vec[i64]) -> tuple[Moves, Steps]:
    """By the step of each, and else as they are."""
    sizes = vec[i64]([0] * (len(steps) + 2))
    for step in steps:
        sizes[step] += 1
    places, order = vec[i64]([0] * len(sizes)), vec[i64]([0] * len(steps))
    for step in range(1, len(sizes)):
        places[step] = places[step - 1] + sizes[step - 1]
    for move in range(len(steps)):
        order[places[steps[move]]] = move
        places[steps[move]] += 1
    table, keys = BytesWriter(), moves.table
    for move in order:
        write_i64_le(table, key_at(keys, 2 * move))
        write_i64_le(table, key_at(keys, 2 * move + 1))
    return Moves.from_table(table.getvalue()), tuple([int(size) for size in sizes if size > 0])


@final
class _Scheduling:
    """`steps` has the step of each move, from 1. The maps hold steps too, but for `_users`."""

    def __init__(self, links: Links, moves: bytes, constraints: Constraints) -> None:
        self._moves, self._constraints, count = moves, constraints, key_count(moves) // 2
        self.steps, self._middles = vec[i64]([0] * count), vec[i64]([0] * count)
        self._links = links
        self._users = CellMap()  # the last move that has left or passed a cell, plus 1
        self._lifted = CellMap()  # when the last trip started there
        self._latest = self._outside = self._support = i64(0)
        self._barrier: i64 = 0  # no later trip starts before it, or ends
        for move in range(count):
            if move & 0x3FF == 0:
                report("scheduling", int(move), int(count))
                checkpoint()
            self._add(move)

    def _start(self, move: i64) -> i64:
        return key_at(self._moves, 2 * move)

    def _end(self, move: i64) -> i64:
        return key_at(self._moves, 2 * move + 1)

    def _add(self, move: i64) -> None:
        start, end, links = self._start(move), self._end(move), self._links
        is_first = move == 0 or self._end(move - 1) != start
        is_last = move + 1 == len(self.steps) or self._start(move + 1) != end
        step = max(links.ready(start), links.held(start)) if is_first else self.steps[move - 1] + 1
        links.set_ready(start, EMPTY)
        behind, ahead = self._supports(move)
        step = max(step, max(links.ready(behind), links.ready(ahead)))
        step = max(step, self._free_from(end, move))
        if self._middles[move] != 0:
            step = max(step, self._free_from(self._middles[move], move))
        is_outside = not (self._constraints.holds(start) and self._constraints.holds(end))
        if is_outside:
            step = max(step, self._outside + 1)
        if is_first or is_last:
            step = max(step, self._barrier)
        if is_last:
            step = max(step, self._lifted_beside(end))
        if is_first:
            step = self._lift(start, behind, max(step, self._lifted_beside(start)))
        else:
            links.hold(self._support, step)  # the walker has waited beside it

        self.steps[move], self._latest, self._support = step, max(self._latest, step), ahead
        self._outside = step if is_outside else self._outside
        links.hold(behind, step + 1)
        links.hold(ahead, step + 1)
        self._users.set(start, move + 1)
        if self._middles[move] != 0:
            self._users.set(self._middles[move], move + 1)
        if is_last:
            links.set_ready(end, step + 1)

    def _supports(self, move: i64) -> tuple[i64, i64]:
        """The squares beside its start and its end: the older ones, if a slide has the choice."""
        start, end, links = self._start(move), self._end(move), self._links
        one, other = corners(start, end)
        if one != start and other != start:
            pivot = one if links.ready(one) != EMPTY else other
            self._middles[move] = one + other - pivot
            return pivot, pivot
        side = turn(end - start, LEFT)
        if self._both_ready(start - side, end - side) < self._both_ready(start + side, end + side):
            side = -side
        return start + side, end + side

    def _both_ready(self, one: i64, other: i64) -> i64:
        first, second = self._links.ready(one), self._links.ready(other)
        return max(first, second) if first != EMPTY and second != EMPTY else i64(1 << 62)

    def _free_from(self, cell: i64, move: i64) -> i64:
        """The first step in which a move can enter the cell, which is its middle or its end."""
        other = self._users.get(cell) - 1
        if other < 0:
            return 0
        middle, theirs = self._middles[move], self._middles[other]
        are_convex = middle != 0 and theirs != 0
        into = cell - (middle if middle != 0 and middle != cell else self._start(move))
        out_of = (theirs if theirs != 0 and theirs != cell else self._end(other)) - cell
        if cell == middle or cell == theirs:
            can_follow = are_convex and middle != theirs and into == out_of
        else:
            can_follow = are_convex or into == out_of
        return self.steps[other] + i64(not can_follow)

    def _lifted_beside(self, cell: i64) -> i64:
        latest: i64 = 0
        for side in SIDES:
            latest = max(latest, self._lifted.get(cell + side))
        return latest

    def _lift(self, cell: i64, support: i64, step: i64) -> i64:
        """The step in which a trip starts. Where paths are too dear, it waits for all before it."""
        step = self._links.join_neighbours(cell, support, step)
        if step < 0:
            step = self._barrier = self._latest + 1
        self._lifted.set(cell, step)
        return step
