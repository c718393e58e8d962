"""`slidesq verify`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from slidesq.formats.files import current_reading, reading
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.document import ALIGNMENTS, Document
from slidesq.model.errors import ImpossibleError, InputError, InternalError, LimitError
from slidesq.model.limits import MAX_COORDINATE
from slidesq.model.limits.allowance import Allowance, enforcing
from slidesq.model.moves import Moves, passes_the_limit
from slidesq.model.validation import choice, count
from slidesq.support.arguments import (
    Given,
    alignment,
    allowance_of,
    cells_to_cover,
    content_of,
    started,
    with_target,
)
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
    cover: bool = False,
) -> Verdict:
    """Judge every move and every claim of a document, or moves that start from `source`.

    `source`, `target`, `in_place` and `max_moves` add claims, and the document must still be valid
    without them. Only `align`, `ignore_fixed` and `in_turn` weaken its claims, and the verdict lists
    them as `relaxed`. With `cover`, `target` may have fewer squares than the source, and the moves
    only have to fill it. `reference` selects the plain checker. Past the limits, which are in seconds and
    MiB, it raises LimitError.

    >>> check([(2, 0, 1, 1)], source=[(0, 0), (1, 0), (2, 0)]).valid
    True
    >>> check([(1, 0, 0, 1)], source=[(0, 0), (1, 0), (2, 0)]).error.reason
    'disconnects'
    """
    choice(align, "align", ALIGNMENTS)
    if cover and target is None:
        raise InputError("--cover is about the target that --target names, and there is none")
    allowance = allowance_of(time_limit, memory_limit)
    with reading(ignore_fixed, in_turn, to_be_judged=True):
        own = content_of(document)
        with reading(any_target=target is not None):
            asked = started(own, source)
        ends = None if target is None else with_target(asked, target, align, cover)
        asked, end = (
            (asked, None) if ends is None else (replace(asked, fixed=ends.fixed), ends.target)
        )
        align = alignment(asked, align)
        covered = None if ends is None else cells_to_cover(ends, align)
        if covered and align == "free":
            raise InputError("a target to cover needs its place: the alignment cannot be free")
        judged = partial(judge, align=align, by_reference=reference, allowance=allowance)
        most = None if max_moves is None else count(max_moves, "max_moves")
        with enforcing(allowance):
            verdict = judged(asked, target=end, covered=covered, in_place=in_place, max_moves=most)
            verdict = with_own_claims(verdict, own, asked, judged, end)
        flags = current_reading()
    relaxed = {
        "ignore-fixed": flags.ignore_fixed,
        "in-turn": flags.in_turn,
        f"align {align}": align != "given",
    }
    return replace(verdict, relaxed=tuple(name for name, is_on in relaxed.items() if is_on))


def with_own_claims(
    verdict: Verdict,
    own: Document | Moves,
    asked: Document,
    judged: Callable[[Document], Verdict],
    target: Configuration | None = None,
) -> Verdict:
    """Overturn a valid verdict on `asked` if the file, whose content is `own`, is invalid by itself.

    `asked` is that content joined with what other files say. Another source, another target or more
    fixed squares can make a false claim true, so the file's claims are judged without them as well.
    """
    if not verdict.valid or isinstance(own, Moves):
        return verdict
    if own.moves is None and own.target is None:  # its bound can only be about the caller's pair
        own = replace(own, source=asked.source, target=target)
    has_same_start = (own.source, own.fixed) == (asked.source, asked.fixed)
    if has_same_start and own.target in (None, asked.target, target):
        return verdict
    if (error := judged(own).error) is None:
        return verdict
    message = f"{error.message} (judged with the file's own source, target and fixed squares)"
    error = replace(error, message=message)
    return replace(verdict, error=error, lower_bound=None, in_place_bound=None)


def certified(
    document: Document,
    *,
    in_place: bool = False,
    allowance: Allowance | None = None,
    covered: Cells | None = None,
) -> Document:
    """The gate for all that slidesq makes: a result that the checker rejects is a fault."""
    if passes_the_limit(document.moves):
        raise LimitError(
            f"the plan found passes beyond the largest coordinate, ±{MAX_COORDINATE:,}"
        )
    error = judge(document, covered=covered, in_place=in_place, allowance=allowance).error
    if error is not None:
        raise InternalError(f"the checker rejects the result ({error.reason}): {error.message}")
    return document


def require_valid(document: Document, what: str, in_place: bool = False) -> None:
    """The same gate for a user's moves, where a rejection is an answer and no fault."""
    error = judge(document, in_place=in_place).error
    if error is not None:
        raise ImpossibleError(f"{what} ({error.reason}): {error.message}", reason=error.reason)
