"""A* from both ends, with the matching bound as its heuristic.

Each side expands states in order of b = 2g + h − h′, where g is the distance from its own end,
h the bound to the other end and h′ the bound back to its own. Both bounds are consistent, so b
never falls along a move, and a state's g is final when it is expanded.

Take a plan of C moves that has not been found. It passes an open state u of the forward side, and
then an open state v of the backward side. The stretch between them is at least h(u) − h(v) long,
and at least h′(v) − h′(u). Adding both gives 2C ≥ b(u) + b(v). So half the sum of the two sides'
least b bounds every plan not yet found, and each side has to cover only half of the gap between
the matching bound and the optimum. States with g + h ≥ the best plan's length are not stored.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from slidesq.engine.exact.bracket import Bracket
from slidesq.engine.exact.heuristic import MatchingBound
from slidesq.engine.exact.states import BACKWARD, FAR, FORWARD, States
from slidesq.model.configuration import Configuration
from slidesq.model.limits.allowance import Allowance
from slidesq.model.progress import report


@final
class _Bucket:
    """The open states of one value of b. The newest goes first, which dives towards a plan."""

    def __init__(self) -> None:
        self.states = vec[i32]()
        self.size: i64 = 0

    def push(self, state: i64) -> None:
        if self.size == len(self.states):
            self.states = append(self.states, i32(state))
        self.states[self.size] = i32(state)
        self.size += 1


@final
class _Side:
    """A move adds 0 to 4 to b, so five buckets in a circle hold all open states."""

    def __init__(self, side: i64, ahead: MatchingBound, behind: MatchingBound, bound: i64) -> None:
        self.side, self.ahead, self.behind = side, ahead, behind
        self.level = bound  # the least b that may be open
        self.buckets = vec[_Bucket]([_Bucket() for _ in range(5)])
        self.bucket(0).push(side)  # the ends are states 0 and 1
        self.open: i64 = 1
        self.effort: i64 = 0

    def bucket(self, rise: i64) -> _Bucket:
        return self.buckets[(self.level + rise) % 5]


def search(
    source: Configuration, target: Configuration, bracket: Bracket, allowance: Allowance
) -> None:
    """Close the bracket."""
    states = States(source.table, target.table, allowance)
    to_source = MatchingBound(states.arena, source.table)
    to_target = MatchingBound(states.arena, target.table)
    allowance.check(16 * len(set(source) - set(target)) ** 2)
    bound = to_source.solve()
    forward = _Side(FORWARD, to_target, to_source, bound)
    backward = _Side(BACKWARD, to_source, to_target, bound)
    try:
        while True:
            is_exhausted = forward.open == 0 or backward.open == 0
            least = (int(forward.level + backward.level) + 1) // 2
            bracket.rule_out_below(bracket.upper if is_exhausted else least)
            if bracket.is_closed():
                return
            states.other_bytes = 8 * (forward.open + backward.open)
            is_forward = forward.bucket(0).size <= backward.bucket(0).size
            _clear_level(states, forward if is_forward else backward, bracket)
    finally:
        bracket.states, bracket.bytes = int(states.count), int(states.size_in_bytes())


def _clear_level(states: States, side: _Side, bracket: Bracket) -> None:
    bucket, upper = side.bucket(0), i64(min(bracket.upper, FAR))
    while bucket.size > 0:
        bucket.size -= 1
        side.open -= 1
        state = i64(bucket.states[bucket.size])
        if not states.claim(state, side.side):
            continue
        side.effort += states.arena.squares.size
        if side.effort > 1 << 14:
            side.effort = 0
            report(f"astar, at least {bracket.lower} moves; states", int(states.count))
            states.allowance.check()
        meeting = _expand(states, side, state, upper)
        if meeting >= 0:
            states.offer_path_through(meeting, bracket)
            upper = i64(bracket.upper)
            if bracket.is_closed():
                return
    bucket.states = vec[i32]()
    side.level += 1


def _expand(states: States, side: _Side, state: i64, upper: i64) -> i64:
    """Open the neighbours of a state. Return one on a plan shorter than `upper`, or -1."""
    arena, ahead, behind = states.arena, side.ahead, side.behind
    states.load(state)
    distance = states.distance(state, side.side) + 1
    room = upper - distance - ahead.solve()  # a move must change the bound by less than this
    if room < 0:
        return -1
    behind.solve()
    arena.list_moves()
    meeting: i64 = -1
    lifted: i64 = -1
    for at in range(0, arena.moves.size, 2):
        square, cell = arena.moves.items[at], arena.moves.items[at + 1]
        if square != lifted:
            lifted = square
            ahead.lift(arena.keys.at(square))
            behind.lift(arena.keys.at(square))
        change = ahead.change(arena.keys.at(cell))
        if change >= room:
            continue
        neighbour = states.after(square, cell)
        if distance < states.distance(neighbour, side.side):
            states.set_distance(neighbour, side.side, distance)
            side.bucket(2 + change - behind.change(arena.keys.at(cell))).push(neighbour)
            side.open += 1
            if distance + states.distance(neighbour, 1 - side.side) < upper:
                meeting, upper = neighbour, distance + states.distance(neighbour, 1 - side.side)
    return meeting
