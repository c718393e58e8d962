"""The checker, as the commands and the engine's portfolio call it.

No result leaves the package before `certified` has passed it.
"""

from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InternalError, LimitError
from slidesq.model.moves import passes_the_limit
from slidesq.model.question import Question
from slidesq.verify.claims import end_of, judge
from slidesq.verify.walls import why_no_plan

__all__ = ["certified", "end_of", "is_in_place", "require_valid", "why_no_plan"]


def certified(document: Document, question: Question | None = None) -> Document:
    """Return a result of slidesq's own, once the checker has confirmed that it answers the question.

    The question defaults to the document's own pair. A rejection is a fault, and raises InternalError.
    """
    if passes_the_limit(document.moves):
        limit = document.source.lattice.max_coordinate
        raise LimitError(f"the plan found passes beyond the largest coordinate, ±{limit:,}")
    verdict = judge(document, question)
    if (error := verdict.error) is not None:
        raise InternalError(f"the checker rejects the result ({error.reason}): {error.message}")
    if document.lower_bound is not None and verdict.lower_bound is None:
        raise InternalError("the lower bound of the result is about another question")
    return document


def require_valid(document: Document, refusal: str, in_place: bool = False) -> None:
    """Raise ImpossibleError if a user's document is invalid. The message starts with `refusal`."""
    error = judge(document, Question.of(document, in_place=in_place)).error
    if error is not None:
        raise ImpossibleError(f"{refusal} ({error.reason}): {error.message}", reason=error.reason)


def is_in_place(document: Document) -> bool:
    """Return whether the document's moves are legal and in place."""
    return bool(judge(document).in_place)
