"""`slidesq bound`."""

from dataclasses import replace

from slidesq.engine.bounds.certificates import matching_bound
from slidesq.formats.files import Reading
from slidesq.model.certificates import NO_PLAN, LowerBound, Walls
from slidesq.model.document import Document
from slidesq.model.errors import warn
from slidesq.support.checking import certified, require_valid, why_no_plan
from slidesq.support.inputs import Given, note_flat_cubes
from slidesq.support.targets import paired, question_of


def bound(
    source: Given,
    target: Given | None = None,
    *,
    align: str = "given",
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Document:
    """Return a document whose `lower_bound` holds the matching bound and its checked certificate.

    With `align="free"`, the bound holds for every translation of the target, and the target is put
    at the best translation. If `source` is a plan and no `target` is given, the result keeps the
    moves, so that `check` can report their gap. If fixed squares wall the source off from the
    target, the bound is higher than the length of any plan that a document can hold.

    >>> bound([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (0, 2)]).lower_bound["value"]
    3
    """
    given = paired(source, target, align, Reading(text_as, ignore_fixed, in_turn, cubes))
    question = question_of(given, align)
    end = question.required_target()
    found, best = (
        (LowerBound(NO_PLAN, Walls()), end) if why_no_plan(question) else matching_bound(question)
    )
    if isinstance(found.certificate, Walls):
        note_flat_cubes(given)
    certificate = found.to_json()
    result = certified(question.ending_at(best).document(lower_bound=certificate), question)
    is_own_pair = target is None and given.target == end
    if is_own_pair and (given.moves is not None or best == end):
        if (before := (given.lower_bound or certificate)["value"]) > certificate["value"]:
            warn(f"the document claims a higher bound, {before:,}, which this one replaces")
        result = replace(given, lower_bound=certificate)
        require_valid(result, "the plan that was given is not valid")
    return result
