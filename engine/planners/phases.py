"""A plan as a list of named phases."""

from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.limits import require_room_for_moves
from slidesq.model.moves import Moves

Phases = list[tuple[str, Moves]]


def length(phases: Phases) -> int:
    return sum(len(moves) for _, moves in phases)


def undone(phases: Phases) -> Phases:
    """Return the phases of the reverse plan, with `undo-` before each name."""
    return [(f"undo-{name}", moves.undone()) for name, moves in reversed(phases)]


def joined(phases: Phases) -> Moves:
    require_room_for_moves(length(phases))
    return Moves.from_table(b"".join(moves.table for _, moves in phases))


def as_document(
    source: Configuration, end: Configuration, phases: Phases, planner: str
) -> Document:
    """Return a plan as a document, whose `meta` gives each phase's name, start and number of moves."""
    notes, start = [], 0
    for name, moves in phases:
        notes.append({"name": name, "start": start, "moves": len(moves)})
        start += len(moves)
    return Document(source, end, joined(phases), meta={"planner": planner, "phases": notes})


def printed_name(name: str) -> str:
    """Return the name under which a phase or a part is shown. Files call transfers "repairs"."""
    is_a_transfer = name in ("repair", "repairs", "undo-repair")
    return name.replace("repair", "transfer") if is_a_transfer else name
