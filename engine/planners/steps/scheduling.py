"""The scheduler, which puts each move of a legal sequence into the earliest step known to be safe.

A move depends on earlier moves of the sequence in three ways:

- **Cells.** Moves use each cell in the order of the sequence. Two moves use a cell in the same step
  only if one square may follow the other.
- **Supports.** A move's supporting squares arrive before its step, and are *held* until the step ends.
- **Connectivity.** A *trip* is a run of consecutive moves by one square. During a trip, the square
  needs the support of other squares, but no square relies on it. Think of a step as first lifting
  squares in the order of the sequence, and then putting squares down. When a trip starts,
  `joining_paths` finds paths that join the square's neighbours without the square. These paths are held
  until the square is lifted. No other resting square is beside it at that time, because earlier squares
  have left and later squares wait.

The result, read step by step, is again a legal sequence, in which simultaneous moves are close
together. So further passes, backwards and forwards in turn, find paths that delay fewer moves.
"""

from typing import Final, final

from librt.strings import BytesWriter, write_i64_le
from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, SIDES, corners, turn
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import CellMap
from slidesq.engine.planners.steps.joining_paths import EMPTY, JoiningPaths
from slidesq.model.cells import key_at, key_count
from slidesq.model.moves import Moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

Steps = tuple[int, ...]

_MOST_PASSES: Final = 12
# The fraction of the steps that two passes must save for another to follow.
_LEAST_GAIN: Final = 0.01
# No further pass starts once the searches for paths have visited this many cells.
_EFFORT: Final = 20_000_000
_EFFORT_PER_MOVE: Final = 400


def scheduled(
    source: bytes, end: bytes, moves: Moves, constraints: Constraints
) -> tuple[Moves, Steps]:
    """Return the moves in a new order, and the size of each step. Moves in place stay in place."""
    best: tuple[Moves, Steps] = moves, (1,) * len(moves)
    effort, counts = _EFFORT + _EFFORT_PER_MOVE * len(moves), [len(moves)] * 2
    paths = JoiningPaths(source, moves.table)
    for done in range(_MOST_PASSES):
        is_back = done % 2 == 1
        paths.start(end if is_back else source)
        moves, steps = _sorted(moves, _Scheduling(paths, moves.table, constraints).steps)
        if len(steps) < len(best[1]):
            best = (moves.undone(), steps[::-1]) if is_back else (moves, steps)
        if paths.visited > effort or len(steps) >= (1 - _LEAST_GAIN) * counts[-2]:
            break
        moves = moves.undone()
        counts.append(len(steps))
    return best


def _sorted(moves: Moves, steps: vec[i64]) -> tuple[Moves, Steps]:
    """Sort the moves stably by their steps. Return the moves, and the size of each non-empty step."""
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
    """One pass of the scheduler. `steps` gives the step of each move, counting from 1."""

    def __init__(self, paths: JoiningPaths, moves: bytes, constraints: Constraints) -> None:
        self._moves, self._constraints, count = moves, constraints, key_count(moves) // 2
        self.steps, self._middles = vec[i64]([0] * count), vec[i64]([0] * count)
        self._paths = paths
        self._users = CellMap()  # the last move that has left or passed a cell, plus 1
        self._lifted = CellMap()  # the step in which the last trip from a cell started
        self._latest = self._outside = self._support = i64(0)
        self._barrier: i64 = 0  # no later trip may start or end before this step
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
        start, end, paths = self._start(move), self._end(move), self._paths
        is_first = move == 0 or self._end(move - 1) != start
        is_last = move + 1 == len(self.steps) or self._start(move + 1) != end
        step = max(paths.ready(start), paths.held(start)) if is_first else self.steps[move - 1] + 1
        paths.set_ready(start, EMPTY)
        behind, ahead = self._supports(move)
        step = max(step, max(paths.ready(behind), paths.ready(ahead)))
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
            paths.hold(self._support, step)  # the moving square rests on it until this step

        self.steps[move], self._latest, self._support = step, max(self._latest, step), ahead
        self._outside = step if is_outside else self._outside
        paths.hold(behind, step + 1)
        paths.hold(ahead, step + 1)
        self._users.set(start, move + 1)
        if self._middles[move] != 0:
            self._users.set(self._middles[move], move + 1)
        if is_last:
            paths.set_ready(end, step + 1)

    def _supports(self, move: i64) -> tuple[i64, i64]:
        """Return the supporting squares beside a move's start and end, and record its middle cell.

        If a slide has supports on both sides, choose the pair that arrived earlier.
        """
        start, end, paths = self._start(move), self._end(move), self._paths
        one, other = corners(start, end)
        if one != start and other != start:
            pivot = one if paths.ready(one) != EMPTY else other
            self._middles[move] = one + other - pivot
            return pivot, pivot
        side = turn(end - start, LEFT)
        if self._both_ready(start - side, end - side) < self._both_ready(start + side, end + side):
            side = -side
        return start + side, end + side

    def _both_ready(self, one: i64, other: i64) -> i64:
        first, second = self._paths.ready(one), self._paths.ready(other)
        return max(first, second) if first != EMPTY and second != EMPTY else i64(1 << 62)

    def _free_from(self, cell: i64, move: i64) -> i64:
        """Return the first step in which a move may enter `cell`, which is its middle cell or its end."""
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
        """Return the step in which a trip can start. Without paths, it waits for all earlier moves."""
        step = self._paths.join_neighbours(cell, support, step)
        if step < 0:
            step = self._barrier = self._latest + 1
        self._lifted.set(cell, step)
        return step
