"""The types of the checker's answers."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from slidesq.model.lattice import Cell


class Fault(NamedTuple):
    """An illegal move: the `reason` word, and the index of the `move`, counted from 0.

    In a collision, `other` is the index of the earlier of the two moves.
    """

    reason: str
    move: int
    other: int | None = None


@dataclass(frozen=True)
class Failure:
    """The first false claim of a document, with a `reason` word and a `message`.

    If one move is at fault, `move` and `step` are its numbers, counted from 1. `cells` are its start and
    end, and `picture` shows their neighbourhood as text. Otherwise these four are None. `kind` is set if
    the move is one of the four kinds of illegal move that the paper lists. `others` has the start and
    end of further moves of the same step that are part of the fault.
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
    """The checker's judgement on a document. In a condition, a verdict is true exactly if it is `valid`.

    `checked` lists the claims that there were to judge. `moves` and `steps` are counts, and `in_place`
    says whether the moves are in place. These three are None for a document without moves.

    `lower_bound` is a bound whose certificate was accepted, and `gap` is the number of moves minus that
    bound. `optimal` says that the document is valid and the gap is 0. A bound that holds only for
    in-place plans is reported as `in_place_bound`. It is also the `lower_bound` if the caller asked
    about in-place plans. Bounds, `gap` and `optimal` count moves, even in a document with parallel
    steps.

    `dimension` is 2 for squares and 3 for cubes. For cubes, a proof by search is only about plans of
    single moves. Its value is reported as `single_move_bound`, and it is the `lower_bound` only if
    the document has no parallel steps.

    `relaxed` lists the options that weakened the question: "ignore-fixed", "in-turn", and "align corner"
    or "align free". If it is not empty, a valid verdict says nothing about the document as it is
    written.
    """

    error: Failure | None
    checked: tuple[str, ...]
    moves: int | None = None
    in_place: bool | None = None
    lower_bound: int | None = None
    in_place_bound: int | None = None
    steps: int | None = None
    relaxed: tuple[str, ...] = ()
    dimension: int = 2
    single_move_bound: int | None = None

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
        """Return the object that `slidesq verify --json` prints."""
        return {"valid": self.valid, **asdict(self), "gap": self.gap, "optimal": self.optimal}
