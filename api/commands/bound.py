"""`slidesq bound`."""

from dataclasses import replace

from slidesq.commands.arguments import Given, document_of, pair_of
from slidesq.commands.check import certified, require_valid
from slidesq.engine.bounds.certificates import certificate_of
from slidesq.model.document import Document


def bound(source: Given, target: Given | None = None, *, align: str = "given") -> Document:
    """A document whose `lower_bound` holds the matching bound and its checked certificate.

    With `align="free"` it holds for every translation, and the target is put at the best one.
    A plan that stands alone keeps its moves, so that `check` can report their gap.

    >>> bound([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (0, 2)]).lower_bound["value"]
    3
    """
    given = document_of(source) if target is None else None
    start, end = pair_of(given or source, target, align)
    certificate, best = certificate_of(start, end, align == "free")
    result = certified(Document(start, best, lower_bound=certificate))
    if given is not None and given.target == end and (given.moves is not None or best == end):
        result = replace(given, lower_bound=certificate)
        require_valid(result, "the plan that was given is not valid")
    return result
