"""The state of a document after some of its moves."""

from slidesq.formats.files import Reading
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.validation import count
from slidesq.support.checking import require_valid
from slidesq.support.inputs import Given, sequence_of
from slidesq.verify.claims import end_of


def state_after(
    document: Given,
    moves: int | None = None,
    *,
    source: Given | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Configuration:
    """Return the configuration after the first `moves` moves, or after all of them.

    An illegal move among them raises ImpossibleError. In a document with parallel steps, the number
    must fall at the end of a step.

    >>> state_after([(2, 0, 1, 1), (1, 1, 0, 1)], 1, source=[(0, 0), (1, 0), (2, 0)])
    Configuration([(0, 0), (1, 0), (1, 1)])
    """
    given, sequence = sequence_of(document, source, Reading(text_as, ignore_fixed, in_turn, cubes))
    if moves is not None and count(moves, "the number of moves") > len(sequence):
        raise InputError(f"there are only {len(sequence):,} moves, not {moves:,}")
    part = Document(given.source, moves=sequence, fixed=given.fixed, steps=given.steps)
    if moves is not None and moves < len(sequence):
        step, together = given.step_of(moves)
        if together.start != moves:
            raise InputError(
                f"there is no state after {moves:,} moves: step {step + 1:,} makes the moves "
                f"{together.start + 1:,} to {together.stop:,} together"
            )
        part = given.before_move(moves)
    require_valid(part, "there is no such state")
    return end_of(part)
