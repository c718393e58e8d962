"""`slidesq verify`."""

from dataclasses import replace

from slidesq.commands.arguments import Given, content_of, document_of, target_of
from slidesq.model.document import ALIGNMENTS, Document, require_equal_counts
from slidesq.model.errors import InputError, InternalError
from slidesq.model.moves import Moves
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
) -> Verdict:
    """Judge every move and every claim of a document, or `Moves` that start from `source`.

    `source` takes the place of the document's own. `target`, `in_place` and `max_moves` are claims
    besides the document's. `align` says where targets lie. `reference` selects the plain checker.

    >>> check(Moves([(2, 0, 1, 1)]), source=[(0, 0), (1, 0), (2, 0)]).valid
    True
    >>> check(Moves([(1, 0, 0, 1)]), source=[(0, 0), (1, 0), (2, 0)]).error.reason
    'disconnects'
    """
    choice(align, "align", ALIGNMENTS)
    content = content_of(document)
    if source is not None:
        start = document_of(source).source
        if isinstance(content, Moves):
            content = Document(start, moves=content)
        else:
            content = replace(content, source=start)
    elif isinstance(content, Moves):
        raise InputError("these are moves alone: name the configuration they start from (--source)")
    end = None if target is None else target_of(target)
    if end is not None:
        require_equal_counts(content.source, end)
    return judge(
        content,
        target=end,
        align=align,
        in_place=in_place,
        max_moves=None if max_moves is None else count(max_moves, "max_moves"),
        by_reference=reference,
    )


def certified(document: Document, *, in_place: bool = False) -> Document:
    """The gate for all that slidesq makes: a result that the checker rejects is a fault."""
    error = judge(document, in_place=in_place).error
    if error is not None:
        raise InternalError(f"the checker rejects the result ({error.reason}): {error.message}")
    return document
