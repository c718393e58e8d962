"""Read the phases of a plan from a document's `meta`, which may be malformed."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from slidesq.engine.planners.phases import printed_name
from slidesq.model.document import Document
from slidesq.model.validation import whole_numbers
from slidesq.render.text import plain

_MAX_PHASES = 1000
_MAX_NAME = 40


class Phase(NamedTuple):
    """A named run of `moves` consecutive moves, which begins after the plan's first `start` moves."""

    name: str
    start: int
    moves: int


def phases_of(document: Document) -> list[Phase]:
    """Return the phases that are well formed, non-empty, in order and within the plan.

    Return no phases at all if there are more than `_MAX_PHASES`.
    """
    phases: list[Phase] = []
    done, total = 0, len(document.moves or ())
    for entry in list_in(whole_numbers(document.meta.get("phases"))):
        name, start, moves = (field_of(entry, key) for key in Phase._fields)
        is_typed = isinstance(name, str) and type(start) is int and type(moves) is int
        if is_typed and done <= start < start + moves <= total:
            phases.append(Phase(plain(printed_name(name)[:_MAX_NAME]), start, moves))
            done = start + moves
    return phases if len(phases) <= _MAX_PHASES else []


def field_of(value: Any, name: str) -> Any:
    return value.get(name) if isinstance(value, Mapping) else None


def list_in(value: Any) -> list[Any] | tuple[Any, ...]:
    return value if isinstance(value, list | tuple) else ()
