"""A proof by search, read from a document: all that can be judged of it without searching."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from slidesq.model.configuration import Cell, Configuration

MAX_POTENTIALS = 1024  # in a list
MAX_STATES = 10**9  # on a side
MAX_VALUE = 10**10  # of a potential at a cell, so that a sum over all squares is a native integer
MAX_LEVEL = 10**15


class Unproved(Exception):
    """The flaw in a certificate."""


class Side(NamedTuple):
    """`potentials` are about the end that the side makes for."""

    level: int
    states: int
    potentials: Sequence[Sequence[int]]


class Claim(NamedTuple):
    """No plan, or none that is `in_place`, has fewer than `value` moves. The two ends differ.

    Only plans count that leave the `fixed` squares of the source where they are.
    """

    source: Configuration
    target: Configuration
    value: int
    in_place: bool
    forward: Side
    backward: Side
    fixed: frozenset[Cell]

    def is_outside(self, cell: Cell) -> bool:
        return not any(
            0 <= cell[0] - box.x < box.width and 0 <= cell[1] - box.y < box.height
            for box in (self.source.box, self.target.box)
        )


def claim_of(
    search: object,
    source: Configuration,
    target: Configuration,
    value: int,
    in_place: bool,
    fixed: Iterable[Cell] = (),
) -> Claim:
    """For a `value` above 0."""
    if source == target:
        raise Unproved("there is a plan of 0 moves")
    if not isinstance(search, Mapping):
        raise Unproved('its "search" is not an object')
    forward, backward = (_side(search, name, len(source)) for name in ("forward", "backward"))
    if forward.level + backward.level < 2 * value - 1:
        raise Unproved("the levels of its search add up to less than twice the value, less 1")
    return Claim(source, target, value, in_place, forward, backward, frozenset(fixed))


def _side(search: Mapping[str, Any], name: str, squares: int) -> Side:
    side = search.get(name)
    if not isinstance(side, Mapping):
        raise Unproved(f'its search has no "{name}" side')
    level, states, potentials = side.get("level"), side.get("states"), side.get("potentials")
    if type(level) is not int or abs(level) > MAX_LEVEL:
        raise Unproved(f'its {name} "level" is not a whole number within ±{MAX_LEVEL:,}')
    if type(states) is not int or not 1 <= states <= MAX_STATES:
        raise Unproved(f'its {name} "states" is not a whole number from 1 to {MAX_STATES:,}')
    if not isinstance(potentials, list | tuple) or len(potentials) > MAX_POTENTIALS:
        raise Unproved(f'its {name} "potentials" are not a list of at most {MAX_POTENTIALS:,}')
    if not all(are_integers(potential, squares, MAX_VALUE) for potential in potentials):
        raise Unproved(f"a {name} potential is not {squares:,} whole numbers within ±{MAX_VALUE:,}")
    return Side(level, states, potentials)


def are_integers(row: object, length: int, most: int) -> bool:
    return (
        isinstance(row, list | tuple)
        and len(row) == length
        and all(type(number) is int and abs(number) <= most for number in row)
    )
