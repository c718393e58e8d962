"""Turn parallel steps into single moves, for the commands and formats that need them."""

from dataclasses import replace

from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InternalError
from slidesq.support.checking import certified, require_valid
from slidesq.verify.claims import end_of, judge


def serialised(document: Document, *, keeps_all: bool = False) -> Document:
    """Return the document with its moves in a checked order that is legal one move at a time.

    A closed train is a cycle of moves in one step, which changes nothing and has no such order. It
    is left out, or refused if `keeps_all` is set. A legal step of cubes may have no such order for
    other reasons, and is then refused too.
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
    in_turn = Document(document.source, end_of(bare), serialiser.moves(), fixed=fixed)
    if document.dimension == 2:
        certified(in_turn)
    elif (error := judge(in_turn).error) is not None:
        if error.move is None or error.reason not in ("occupied", "blocked-corner"):
            raise InternalError(f"the checker rejects the single moves: {error.message}")
        step = document.step_of(serialiser.order.items[error.move - 1])[0]
        raise ImpossibleError(
            f"step {step + 1:,} cannot be made one move at a time: some of its cubes are in each "
            "other's way, in whichever order they move"
        )
    return replace(document, moves=in_turn.moves, steps=None)
