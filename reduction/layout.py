"""The rectilinear drawing of a planar monotone formula, for a given order of its variables."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from slidesq.model.errors import InputError
from slidesq.model.formula import Formula


@dataclass(frozen=True)
class Leg:
    """An occurrence of a variable in a clause. `period` counts that variable's periods from the west."""

    variable: int
    period: int


@dataclass(frozen=True)
class Fork:
    """A clause in the drawing, above (`side` 1) or below (−1) the variables.

    `index` is its position in the formula. Its three `legs` are ordered from west to east. Its `level`
    is higher than the level of every clause that is nested under it.
    """

    index: int
    side: int
    legs: tuple[Leg, ...]
    level: int


@dataclass(frozen=True)
class Layout:
    """A drawing of a formula without crossings.

    `occurrences` lists the variables from west to east, each with its number of legs.
    """

    formula: Formula
    occurrences: dict[int, int]
    forks: tuple[Fork, ...]

    @property
    def budget(self) -> int:
        return 66 * len(self.forks) + 24 * len(self.occurrences)


class CrossingError(InputError):
    """Two clauses cross in the order that was tried."""


def distinct_clauses(formula: Formula) -> dict[int, frozenset[int]]:
    """Map the index of each clause to its literals, omitting clauses that repeat an earlier clause.

    Two copies of a clause of three variables could not be drawn, and dropping a copy changes no model.
    Raise InputError unless there are clauses, and each has one to three literals of the same sign.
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
    """Return the layout with the variables in `order`, or raise CrossingError if two clauses cross.

    This takes time O(n log n).
    """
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
    """Return the legs of one side from west to east, as pairs (variable's position, clause's index).

    A short clause repeats its last variable. At each variable, the clauses that end there come first,
    from the inside out. Next come the clauses that pass over the variable or use no other variable. The
    clauses that start there come last, from the outside in.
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
