"""Offline connectivity: decide for many past moments whether two squares were connected.

A *contact* is an edge that two squares share. It lasts from its start until one of the two squares
leaves. While the checker replays moves, it keeps a *log* with two kinds of entry, in order of time:

- a contact that has just ended, with the moment at which it started;
- a *question*: are these two squares connected at this moment?

The questions are answered later, by reading the log backwards. In that direction, contacts only ever
appear. A question about the moment t concerns exactly the contacts that have appeared so far and that
start at t or earlier. So a spanning forest that prefers the oldest contacts answers every question, and
no contact ever has to be deleted.

For n squares, each entry takes about log n steps, even if two squares are connected only by a long path.
"""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i32, i64

_NEVER: Final = (1 << 31) - 1
_FIELDS: Final = 3
_MORE_ROOM: Final = vec[i32]([0] * (1024 * _FIELDS))


@final
class TimedForest:
    """A union-find structure in which each link has a moment `since`, from which on the link holds.

    For each moment t, the links with `since` ≤ t join the same sets as the contacts with start ≤ t.
    Every link points to a square of higher rank, where the rank is a hash of the square's number. This
    rules out cycles, and keeps paths short.
    """

    def __init__(self, size: i64) -> None:
        self.parent = vec[i32]([0] * size)
        self.since = vec[i32]([_NEVER] * size)

    def root(self, item: i64, moment: i32) -> i64:
        while self.since[item] <= moment:
            parent = i64(self.parent[item])
            # Skip each parent whose own link holds whenever the item's link does.
            while self.since[parent] <= self.since[item]:
                parent = i64(self.parent[parent])
            self.parent[item] = i32(parent)
            item = parent
        return item

    def join(self, one: i64, other: i64, start: i32, horizon: i32) -> None:
        """Add a contact that holds from `start` on. Moments after `horizon` no longer matter."""
        while start <= horizon:
            one, other = self.root(one, start), self.root(other, start)
            if one == other:
                return
            if _rank(one) > _rank(other):
                one, other = other, one
            # The new link replaces a younger one, which is added again in the next round.
            displaced, displaced_since = i64(self.parent[one]), self.since[one]
            self.parent[one], self.since[one] = i32(other), start
            one, start = displaced, displaced_since


def _rank(item: i64) -> i64:
    """Return a hash that is distinct for distinct items below 2^31, since each step is invertible."""
    item = (item * 0x2C1B3C6D) & 0x7FFFFFFF
    return ((item ^ (item >> 15)) * 0x297A2D39) & 0x7FFFFFFF


@final
class ContactLog:
    """The contacts that have ended and the questions that were asked, in order of time."""

    def __init__(self) -> None:
        # Three numbers per entry: two squares, and a contact's start or a question's ~moment.
        self.entries = vec[i32]()
        self.length: i64 = 0

    def size(self) -> i64:
        return self.length // _FIELDS

    def ended(self, one: i64, other: i64, start: i32) -> None:
        """Record the end of a contact that has held since the moment `start`."""
        if self.length == len(self.entries):
            self.entries = extend(self.entries, _MORE_ROOM)
        self.entries[self.length] = i32(one)
        self.entries[self.length + 1] = i32(other)
        self.entries[self.length + 2] = start
        self.length += _FIELDS

    def ask(self, one: i64, other: i64, moment: i32) -> None:
        """Record the question whether the contacts that hold at `moment` connect two squares."""
        self.ended(one, other, ~moment)

    def first_no(self, squares: i64) -> i64:
        """Empty the log, and return the earliest moment whose question has the answer no, or -1."""
        forest = TimedForest(squares)
        horizon: i32 = _NEVER - 1
        answer: i64 = -1
        while self.length > 0:
            self.length -= _FIELDS
            one, other = i64(self.entries[self.length]), i64(self.entries[self.length + 1])
            when = self.entries[self.length + 2]
            if when >= 0:
                forest.join(one, other, when, horizon)
            else:
                horizon = ~when
                if forest.root(one, horizon) != forest.root(other, horizon):
                    answer = i64(horizon)
        return answer
