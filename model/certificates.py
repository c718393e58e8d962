"""A lower bound on the number of moves, and the four kinds of certificate that can prove it.

A document holds a lower bound as a JSON object, which docs/proofs.md describes. The engine builds
these values and calls `to_json`. The checker reads them back in `verify/certificate_format.py`.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from slidesq.model.lattice import Cell
from slidesq.model.limits import MAX_MOVES

NO_PLAN = MAX_MOVES + 1  # as a lower bound: longer than any plan that a document can hold
MAX_LEVEL = 10**15  # of a `Side`


class Potential(NamedTuple):
    """A number for each cell in which source and target differ. A row is a cell and then its number."""

    rows: Sequence[Sequence[int]] = ()

    def to_json(self) -> dict[str, Any]:
        return {"potential": list(self.rows)}


class Side(NamedTuple):
    """One direction of a search: the level up to which it goes, and how many states it keeps.

    The `potentials` estimate the distance to the end that the side is heading for.
    """

    level: int
    states: int
    potentials: Sequence[Sequence[int]]


class SearchProof(NamedTuple):
    """Instructions for a search from both ends, which the checker repeats."""

    forward: Side
    backward: Side

    def to_json(self) -> dict[str, Any]:
        return {"search": {"forward": self.forward._asdict(), "backward": self.backward._asdict()}}


class Walls:
    """The claim that fixed squares enclose a room which source and target fill differently."""

    def to_json(self) -> dict[str, Any]:
        return {"walls": True}


class Placements(NamedTuple):
    """A certificate for all translations of the target.

    `listed` gives a certificate for each origin of the target that projections alone cannot rule
    out. `tight` is a note, and no claim: it says whether some translation's matching meets the bound.
    """

    listed: Sequence[tuple[Cell, Potential | SearchProof]] = ()
    tight: bool | None = None

    def to_json(self) -> dict[str, Any]:
        entries = [{"origin": list(origin)} | each.to_json() for origin, each in self.listed]
        return ({} if self.tight is None else {"tight": self.tight}) | {"placements": entries}


Certificate = Potential | SearchProof | Walls | Placements


class LowerBound(NamedTuple):
    """The claim that no plan has fewer than `value` moves, or no in-place plan if `in_place` is set."""

    value: int
    certificate: Certificate
    in_place: bool = False

    @property
    def has_search(self) -> bool:
        """Whether the certificate, or that of one of its placements, is a proof by search."""
        listed = self.certificate.listed if isinstance(self.certificate, Placements) else ()
        parts = (self.certificate, *(each for _, each in listed))
        return any(isinstance(each, SearchProof) for each in parts)

    def to_json(self) -> dict[str, Any]:
        align = "free" if isinstance(self.certificate, Placements) else "given"
        scope = {"in_place": True} if self.in_place else {}
        return {"value": self.value, "align": align} | scope | self.certificate.to_json()


def kind_of(bound: Mapping[str, Any]) -> type[Certificate]:
    """Return the kind of certificate that a document's `lower_bound` holds."""
    if bound.get("align") == "free":
        return Placements
    if bound.get("walls") is True:
        return Walls
    return SearchProof if "search" in bound else Potential
