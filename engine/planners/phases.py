"""A plan as its named phases."""

from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.limits import require_room_for_moves
from slidesq.model.moves import Moves

Phases = list[tuple[str, Moves]]


def length(phases: Phases) -> int:
    return sum(len(moves) for _, moves in phases)


def undone(phases: Phases) -> Phases:
    """The way back."""
    return [(f"undo-{name}", moves.undone()) for name, moves in reversed(phases)]


def joined(phases: Phases) -> Moves:
    require_room_for_moves(length(phases))
    return Moves.from_table(b"".join(moves.table for _, moves in phases))


def as_document(
    source: Configuration, end: Configuration, phases: Phases, planner: str
) -> Document:
    """Each phase is noted with its length and the number of moves before it."""
    notes, start = [], 0
    for name, moves in phases:
        notes.append({"name": name, "start": start, "moves": len(moves)})
        start += len(moves)
    return Document(source, end, joined(phases), meta={"planner": planner, "phases": notes})


def printed_name(name: str) -> str:
    """Of a phase or a share. In files, the direct planner's transfers go by the name of repairs."""
    is_a_transfer = name in ("repair", "repairs", "undo-repair")
    return name.replace("repair", "transfer") if is_a_transfer else name
