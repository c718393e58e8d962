"""`slidesq bound`."""

from dataclasses import replace

from slidesq.commands.check import certified, require_valid
from slidesq.commands.impossible import walled_off, walls_certificate
from slidesq.engine.bounds.certificates import certificate_of
from slidesq.formats.files import reading
from slidesq.model.document import Document
from slidesq.model.errors import warn
from slidesq.support.arguments import Given, document_of, ends_of, placed, target_in


def bound(
    source: Given,
    target: Given | None = None,
    *,
    align: str = "given",
    ignore_fixed: bool = False,
    in_turn: bool = False,
) -> Document:
    """A document whose `lower_bound` holds the matching bound and its checked certificate.

    With `align="free"` it holds for every translation, and the target is put at the best one.
    A plan that stands alone keeps its moves, so that `check` can report their gap. Where fixed
    squares wall the source off from the target, the bound is more than any plan may have.

    >>> bound([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (0, 2)]).lower_bound["value"]
    3
    """
    with reading(ignore_fixed, in_turn, any_target=True):
        given = document_of(source) if target is None else None
        ends, is_free = placed(ends_of(given or source, target, align), align)
    end = target_in(ends)
    if walled_off(ends):
        certificate, best = walls_certificate(), end
    else:
        certificate, best = certificate_of(ends.source, end, is_free)
    result = certified(replace(ends, target=best, lower_bound=certificate))
    if given is not None and given.target == end and (given.moves is not None or best == end):
        if (before := (given.lower_bound or certificate)["value"]) > certificate["value"]:
            warn(f"the document claims a higher bound, {before:,}, which this one replaces")
        result = replace(given, lower_bound=certificate)
        require_valid(result, "the plan that was given is not valid")
    return result
