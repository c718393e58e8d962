"""Read a document's lower bound into typed values, and reject a certificate that is malformed.

This module makes every check that does not need the cells. docs/proofs.md describes the format.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeGuard

from slidesq.model.box import is_within
from slidesq.model.certificates import (
    MAX_LEVEL,
    Certificate,
    LowerBound,
    Placements,
    Potential,
    SearchProof,
    Side,
    Walls,
    kind_of,
)
from slidesq.model.configuration import Configuration
from slidesq.model.lattice import Cell

MAX_POTENTIALS = 1024  # on one side of a search
MAX_STATES = 10**9  # on one side of a search
MAX_VALUE = 10**10  # in a search's potentials, so that a sum over all squares fits in 64 bits
_MAX_NUMBER = 10**15  # in a `Potential` or an origin, so that short sums fit in 64 bits
_AXES = {2: "x, y", 3: "x, y, z"}


class Unproved(Exception):
    """A certificate does not prove its bound. The message names the flaw."""


class Claim(NamedTuple):
    """The statement that a search has to prove: no plan has fewer than `value` moves.

    Source and target must differ. The statement is about plans that do not move the `fixed` squares.
    With `in_place`, it is only about in-place plans.
    """

    source: Configuration
    target: Configuration
    value: int
    in_place: bool
    forward: Side
    backward: Side
    fixed: frozenset[Cell]

    def is_outside(self, cell: Cell) -> bool:
        """Return whether a cell lies outside the bounding boxes of both source and target."""
        return not (is_within(cell, self.source.box) or is_within(cell, self.target.box))


def read_bound(bound: Mapping[str, Any], source: Configuration) -> LowerBound:
    """Read the JSON object of a bound for this source, or raise Unproved."""
    value, in_place, kind = int(bound["value"]), bound.get("in_place", False), kind_of(bound)
    if not isinstance(in_place, bool):
        raise Unproved('"in_place" is neither true nor false')
    if bound.get("align", "given") not in ("given", "free"):
        raise Unproved('"align" is neither "given" nor "free"')
    certificate: Certificate
    if kind is Walls:
        certificate = Walls()
    elif kind is Placements:
        certificate = _placements(bound.get("placements", []), value, source)
    elif value == 0:  # this bound needs no proof
        certificate = Potential()
    else:
        certificate = _for_one_placement(bound, value, source)
    return LowerBound(value, certificate, in_place)


def _placements(entries: object, value: int, source: Configuration) -> Placements:
    if not isinstance(entries, list | tuple):
        raise Unproved('"placements" is not a list')
    listed, axes = [], source.dimension
    for entry in entries:
        origin = entry.get("origin") if isinstance(entry, Mapping) else None
        if not _are_integers(origin, axes, _MAX_NUMBER):
            raise Unproved(f'a placement has no "origin" [{_AXES[axes]}]')
        if value > 0 or "search" not in entry:  # a bound of 0 needs no search
            listed.append((tuple(entry["origin"]), _for_one_placement(entry, value, source)))
    return Placements(listed)


def _for_one_placement(
    holder: Mapping[str, Any], value: int, source: Configuration
) -> Potential | SearchProof:
    if "search" in holder:
        return _search(holder["search"], value, len(source))
    rows, axes = holder.get("potential"), source.dimension
    if not _is_list(rows) or not all(_are_integers(row, axes + 1, _MAX_NUMBER) for row in rows):
        raise Unproved(f'it has no "potential" that lists [{_AXES[axes]}, value] in whole numbers')
    return Potential(rows)


def _search(search: object, value: int, squares: int) -> SearchProof:
    if not isinstance(search, Mapping):
        raise Unproved('its "search" is not an object')
    forward, backward = (_side(search, name, squares) for name in ("forward", "backward"))
    if forward.level + backward.level < 2 * value - 1:
        raise Unproved("the two levels of its search must add up to at least 2 * value - 1")
    return SearchProof(forward, backward)


def _side(search: Mapping[str, Any], name: str, squares: int) -> Side:
    side = search.get(name)
    if not isinstance(side, Mapping):
        raise Unproved(f'its search has no "{name}" side')
    level, states, potentials = side.get("level"), side.get("states"), side.get("potentials")
    if type(level) is not int or abs(level) > MAX_LEVEL:
        raise Unproved(f'its {name} "level" is not a whole number within ±{MAX_LEVEL:,}')
    if type(states) is not int or not 1 <= states <= MAX_STATES:
        raise Unproved(f'its {name} "states" is not a whole number from 1 to {MAX_STATES:,}')
    if not _is_list(potentials) or len(potentials) > MAX_POTENTIALS:
        raise Unproved(f'its {name} "potentials" are not a list of at most {MAX_POTENTIALS:,}')
    if not all(_are_integers(potential, squares, MAX_VALUE) for potential in potentials):
        raise Unproved(f"a {name} potential is not {squares:,} whole numbers within ±{MAX_VALUE:,}")
    return Side(level, states, potentials)


def _is_list(value: object) -> TypeGuard[list[Any] | tuple[Any, ...]]:
    return isinstance(value, list | tuple)


def _are_integers(row: object, length: int, most: int) -> bool:
    """Return whether `row` is a list of `length` integers, each between −`most` and `most`."""
    return (
        isinstance(row, list | tuple)
        and len(row) == length
        and all(type(number) is int and abs(number) <= most for number in row)
    )
