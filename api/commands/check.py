"""`slidesq verify`."""

from dataclasses import replace

from slidesq.commands.arguments import Given, alignment, allowance_of, started, with_target
from slidesq.formats.files import reading
from slidesq.model.document import ALIGNMENTS, Document
from slidesq.model.errors import ImpossibleError, InternalError, LimitError
from slidesq.model.limits import MAX_COORDINATE
from slidesq.model.limits.allowance import Allowance, enforcing
from slidesq.model.moves import passes_the_limit
from slidesq.model.rows import choice, count
from slidesq.verify.claims import judge
from slidesq.verify.verdict import Verdict


def check(
    document: Given,
    *,
    source: Given | None = None,
    target: Given | None = None,
    align: str = "given",
    in_place: bool = False,
    max_moves: int | None = None,
    reference: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
) -> Verdict:
    """Judge every move and every claim of a document, or moves that start from `source`.

    `source` takes the place of the document's own. `target`, `in_place` and `max_moves` are claims
    besides the document's. `align` says where targets lie. `reference` selects the plain checker.
    Past the limits, in seconds and MiB, it raises LimitError.

    >>> check([(2, 0, 1, 1)], source=[(0, 0), (1, 0), (2, 0)]).valid
    True
    >>> check([(1, 0, 0, 1)], source=[(0, 0), (1, 0), (2, 0)]).error.reason
    'disconnects'
    """
    choice(align, "align", ALIGNMENTS)
    allowance = allowance_of(time_limit, memory_limit)
    with reading(ignore_fixed, in_turn, to_be_judged=True):
        content, end = started(document, source), None
        if target is not None:
            ends = with_target(content, target, align)
            content, end = replace(content, fixed=ends.fixed), ends.target
    with enforcing(allowance):
        return judge(
            content,
            target=end,
            align=alignment(content, align),
            in_place=in_place,
            max_moves=None if max_moves is None else count(max_moves, "max_moves"),
            by_reference=reference,
            allowance=allowance,
        )


def certified(
    document: Document, *, in_place: bool = False, allowance: Allowance | None = None
) -> Document:
    """The gate for all that slidesq makes: a result that the checker rejects is a fault."""
    if passes_the_limit(document.moves):
        raise LimitError(
            f"the plan found passes beyond the largest coordinate, ±{MAX_COORDINATE:,}"
        )
    error = judge(document, in_place=in_place, allowance=allowance).error
    if error is not None:
        raise InternalError(f"the checker rejects the result ({error.reason}): {error.message}")
    return document


def require_valid(document: Document, what: str, in_place: bool = False) -> None:
    """The same gate for a user's moves, where a rejection is an answer and no fault."""
    error = judge(document, in_place=in_place).error
    if error is not None:
        raise ImpossibleError(f"{what} ({error.reason}): {error.message}", reason=error.reason)
