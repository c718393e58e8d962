"""Offline connectivity: whether two squares were connected at a past moment, for many moments.

A *contact* joins two squares from the moment it starts until one of them leaves. The log lists
contacts in the order in which they end, with the questions in between. Read backwards, contacts
only ever appear, and each comes with the moment before which it does not exist. So a forest that
keeps the oldest connections answers every question, and nothing is ever deleted from it.

The work for an entry is about log n steps, however long the cycle that keeps a square stable.
"""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i32, i64

_NEVER: Final = (1 << 31) - 1
_FIELDS: Final = 3
_MORE_ROOM: Final = vec[i32]([0] * (1024 * _FIELDS))


@final
class TimedForest:
    """A union-find whose links carry the moment from which they hold.

    For each moment t, the links with `since` ≤ t join the same sets as the contacts with start ≤ t.
    Links point to squares of higher rank, a hash. That rules out cycles, and keeps paths short.
    """

    def __init__(self, size: i64) -> None:
        self.parent = vec[i32]([0] * size)
        self.since = vec[i32]([_NEVER] * size)

    def root(self, item: i64, moment: i32) -> i64:
        while self.since[item] <= moment:
            parent = i64(self.parent[item])
            while self.since[parent] <= self.since[item]:  # holds whenever this link does: skip it
                parent = i64(self.parent[parent])
            self.parent[item] = i32(parent)
            item = parent
        return item

    def join(self, one: i64, other: i64, start: i32, horizon: i32) -> None:
        """Add a contact. No question will be about a moment after `horizon`."""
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
    """Distinct for distinct items below 2^31: each step can be undone."""
    item = (item * 0x2C1B3C6D) & 0x7FFFFFFF
    return ((item ^ (item >> 15)) * 0x297A2D39) & 0x7FFFFFFF


@final
class ContactLog:
    def __init__(self) -> None:
        self.entries = vec[i32]()  # two squares, and a contact's start or, inverted, a moment
        self.length: i64 = 0

    def size(self) -> i64:
        return self.length // _FIELDS

    def ended(self, one: i64, other: i64, start: i32) -> None:
        """A contact that held from the moment `start` on ends here."""
        if self.length == len(self.entries):
            self.entries = extend(self.entries, _MORE_ROOM)
        self.entries[self.length] = i32(one)
        self.entries[self.length + 1] = i32(other)
        self.entries[self.length + 2] = start
        self.length += _FIELDS

    def ask(self, one: i64, other: i64, moment: i32) -> None:
        """Are these connected by the contacts that have started by `moment` and not yet ended?"""
        self.ended(one, other, ~moment)

    def first_no(self, squares: i64) -> i64:
        """The earliest moment whose answer is no, or -1. This empties the log."""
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
