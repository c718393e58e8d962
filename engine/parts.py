"""A plan as its named phases."""

from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.limits import require_room_for_moves
from slidesq.model.moves import Moves

Parts = list[tuple[str, Moves]]


def length(parts: Parts) -> int:
    return sum(len(moves) for _, moves in parts)


def undone(parts: Parts) -> Parts:
    """The way back."""
    return [(f"undo-{name}", moves.undone()) for name, moves in reversed(parts)]


def joined(parts: Parts) -> Moves:
    require_room_for_moves(length(parts))
    return Moves.from_table(b"".join(moves.table for _, moves in parts))


def as_document(source: Configuration, end: Configuration, parts: Parts, planner: str) -> Document:
    """Each phase is noted with its length and the number of moves before it."""
    phases, start = [], 0
    for name, moves in parts:
        phases.append({"name": name, "start": start, "moves": len(moves)})
        start += len(moves)
    return Document(source, end, joined(parts), meta={"planner": planner, "phases": phases})
