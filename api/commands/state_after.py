"""The state of a document after some of its moves."""

from slidesq.commands.arguments import Given, sequence_of
from slidesq.commands.check import require_valid
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.rows import count
from slidesq.verify.claims import end_of


def state_after(
    document: Given, moves: int | None = None, *, source: Given | None = None
) -> Configuration:
    """The squares after so many moves, or after all. An illegal one raises ImpossibleError.

    >>> state_after([(2, 0, 1, 1), (1, 1, 0, 1)], 1, source=[(0, 0), (1, 0), (2, 0)])
    Configuration([(0, 0), (1, 0), (1, 1)])
    """
    given, sequence = sequence_of(document, source)
    if moves is not None and count(moves, "the number of moves") > len(sequence):
        raise InputError(f"there are only {len(sequence):,} moves, not {moves:,}")
    require_valid(Document(given.source, moves=sequence[:moves]), "there is no such state")
    return end_of(given.source, sequence[:moves])
