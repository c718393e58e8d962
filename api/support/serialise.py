"""Turn parallel steps into single moves, for the commands and formats that need them."""

from dataclasses import replace

from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError
from slidesq.support.checking import certified, require_valid
from slidesq.verify.claims import end_of


def serialised(document: Document, *, keeps_all: bool = False) -> Document:
    """Return the document with its moves in a checked order that is legal one move at a time.

    A closed train is a cycle of moves in one step, which changes nothing and has no such order. It
    is left out, or refused if `keeps_all` is set.
    """
    if document.moves is None or document.steps is None:
        return document
    from slidesq.engine.planners.steps.serialising import Serialiser

    fixed = document.fixed
    bare = Document(document.source, moves=document.moves, steps=document.steps, fixed=fixed)
    require_valid(bare, "only legal steps can be made single moves; --in-turn takes them as listed")
    serialiser = Serialiser(document.source.table, document.moves.table, document.steps)
    if keeps_all and serialiser.trains:
        train = sorted(serialiser.trains[0])
        listed = ", ".join(f"{move + 1:,}" for move in train[:6]) + ", …" * (len(train) > 6)
        raise ImpossibleError(
            f"step {document.step_of(train[0])[0] + 1:,} cannot be made one move at a time: each of "
            f"the moves {listed} waits for another to leave; `slidesq shorten` leaves them out"
        )
    moves = certified(
        Document(document.source, end_of(bare), serialiser.moves(), fixed=fixed)
    ).moves
    return replace(document, moves=moves, steps=None)
