"""The bound that stands for "there is no plan at all"."""

from typing import Any

from slidesq.model.document import Document
from slidesq.model.limits import MAX_MOVES

NO_PLAN = MAX_MOVES + 1


def walled_off(ends: Document) -> str | None:
    """Why the fixed squares alone leave no plan, in the checker's words, if they do."""
    if ends.fixed is None or ends.target is None:
        return None
    from slidesq.verify.walls import why_no_plan

    return why_no_plan(ends.source, ends.target, ends.fixed)


def walls_certificate(value: int = NO_PLAN) -> dict[str, Any]:
    return {"value": value, "align": "given", "walls": True}
