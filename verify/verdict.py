"""What the checker answers."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from slidesq.model.configuration import Cell


class Fault(NamedTuple):
    """Why the move with the index `move` is illegal. In a collision, `other` is the earlier move."""

    reason: str
    move: int
    other: int | None = None


@dataclass(frozen=True)
class Failure:
    """The first claim that is false.

    `move` and its `step` count from 1, and are None where no one move is at fault; so are its `cells`,
    from and to, and the `picture` of their neighbourhood. `kind` names the paper's four illegal moves.
    `others` has the cells of further moves of the step that are part of the fault.
    """

    reason: str
    message: str
    move: int | None = None
    cells: tuple[Cell, Cell] | None = None
    kind: str | None = None
    picture: str | None = None
    step: int | None = None
    others: tuple[tuple[Cell, Cell], ...] = ()


@dataclass(frozen=True)
class Verdict:
    """The judgement on a document. It is true, as a condition, exactly if it is `valid`.

    `checked` lists the claims that there were to judge. `moves`, `steps` and `in_place` are None for
    a document without moves. `lower_bound` is a bound whose certificate passed, `gap` its distance
    from the number of moves, and `optimal` says that all is valid and the gap is 0. A bound on
    in-place plans alone is the `in_place_bound`, and the `lower_bound` only if those were asked about.
    Bounds, `gap` and `optimal` count moves, also in a document with parallel steps.

    `relaxed` lists the options that weakened the question: "ignore-fixed", "in-turn", and "align corner"
    or "align free". If it is not empty, a valid verdict says nothing about the document as it is written.
    """

    error: Failure | None
    checked: tuple[str, ...]
    moves: int | None = None
    in_place: bool | None = None
    lower_bound: int | None = None
    in_place_bound: int | None = None
    steps: int | None = None
    relaxed: tuple[str, ...] = ()

    @property
    def valid(self) -> bool:
        return self.error is None

    @property
    def gap(self) -> int | None:
        if self.valid and self.moves is not None and self.lower_bound is not None:
            return self.moves - self.lower_bound
        return None

    @property
    def optimal(self) -> bool:
        return self.gap == 0

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        """The object that `slidesq verify --json` prints."""
        return {"valid": self.valid, **asdict(self), "gap": self.gap, "optimal": self.optimal}
