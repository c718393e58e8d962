"""The rectilinear drawing of a planar monotone formula, for a given order of its variables."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from slidesq.model.errors import InputError
from slidesq.model.formula import Formula


@dataclass(frozen=True)
class Leg:
    """An occurrence of a variable: its `period`, counted from the west within that variable."""

    variable: int
    period: int


@dataclass(frozen=True)
class Fork:
    """A clause: its `index` in the formula, above (`side` 1) or below (−1) the variables.

    Its three legs run from west to east. Its `level` is above that of all that it spans.
    """

    index: int
    side: int
    legs: tuple[Leg, ...]
    level: int


@dataclass(frozen=True)
class Layout:
    """`occurrences` gives k for each variable, from west to east."""

    formula: Formula
    occurrences: dict[int, int]
    forks: tuple[Fork, ...]

    @property
    def budget(self) -> int:
        return 66 * len(self.forks) + 24 * len(self.occurrences)


class CrossingError(InputError):
    """Two clauses cross in the order that was tried."""


def distinct_clauses(formula: Formula) -> dict[int, frozenset[int]]:
    """The literals of each clause by its index, without clauses that repeat an earlier one.

    Two copies of a clause of three variables could not be drawn, and a copy changes no model.
    """
    if not formula.clauses:
        raise InputError("the formula has no clauses: it is trivially true, and has no instance")
    first: dict[frozenset[int], int] = {}
    for index, clause in enumerate(formula.clauses):
        literals = frozenset(clause)
        if not literals:
            raise InputError(f"{formula.name(index)} is an empty clause, which is always false")
        if min(literals) < 0 < max(literals):
            raise InputError(
                f"the formula is not monotone: {formula.name(index)} mixes positive and negative literals"
            )
        if len(literals) > 3:
            raise InputError(f"{formula.name(index)} is too long: it has more than three literals")
        first.setdefault(literals, index)
    return {index: literals for literals, index in first.items()}


def draw(formula: Formula, order: Sequence[int]) -> Layout:
    """In time n log n. Raises CrossingError if the order does not work."""
    place = {variable: at for at, variable in enumerate(order)}
    occurrences = dict.fromkeys(order, 0)
    clauses = distinct_clauses(formula)
    forks = []
    for side in (1, -1):
        spans = {
            index: sorted(place[abs(literal)] for literal in literals)
            for index, literals in clauses.items()
            if min(literals) * side > 0
        }
        legs: dict[int, list[Leg]] = defaultdict(list)
        unfinished: list[int] = []
        level = dict.fromkeys(spans, 0)
        for at, index in _legs_in_order(spans):
            if index not in legs:
                unfinished.append(index)
            elif unfinished[-1] != index:
                raise CrossingError(f"{formula.name(index)} crosses {formula.name(unfinished[-1])}")
            legs[index].append(Leg(order[at], occurrences[order[at]]))
            occurrences[order[at]] += 1
            if len(legs[index]) == 3:
                forks.append(Fork(unfinished.pop(), side, tuple(legs[index]), level[index]))
                for outer in unfinished[-1:]:
                    level[outer] = max(level[outer], level[index] + 1)
    return Layout(formula, occurrences, tuple(sorted(forks, key=lambda fork: fork.index)))


def _legs_in_order(spans: dict[int, list[int]]) -> list[tuple[int, int]]:
    """The place and clause of each leg. A short clause repeats its last variable.

    At one variable come the clauses that end there, from the inside out; those that lie wholly on
    it or pass it; and those that start there, from the outside in.
    """
    legs = []
    for index, places in spans.items():
        west, east, size = places[0], places[-1], len(places)
        for at in (places + [east] * 2)[:3]:
            if west < at == east:
                rank = (0, -west, -size)
            elif west == at < east:
                rank = (2, -east, size)
            else:
                rank = (1, 0, 0)
            legs.append((at, rank, index))
    return [(at, index) for at, _, index in sorted(legs)]
