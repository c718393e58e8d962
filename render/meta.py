"""What pictures take from a document's `meta`, which may hold anything."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from slidesq.engine.planners.phases import printed_name
from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.limits import MAX_COORDINATE
from slidesq.model.rows import whole_numbers
from slidesq.render.keys import Keys, covered, distinct, keys_of
from slidesq.render.text import plain

GADGET_KINDS = ("line", "variable", "clause", "wire")
_MAX_PHASES = 1000
_MAX_NAME = 40


class Phase(NamedTuple):
    """The `moves` moves that follow the first `start`."""

    name: str
    start: int
    moves: int


def phases_of(document: Document) -> list[Phase]:
    """The phases that are well formed, not empty, in order and within the moves."""
    phases: list[Phase] = []
    done, total = 0, len(document.moves or ())
    for entry in _list(whole_numbers(document.meta.get("phases"))):
        name, start, moves = (_field(entry, key) for key in Phase._fields)
        is_typed = isinstance(name, str) and type(start) is int and type(moves) is int
        if is_typed and done <= start < start + moves <= total:
            phases.append(Phase(plain(printed_name(name)[:_MAX_NAME]), start, moves))
            done = start + moves
    return phases if len(phases) <= _MAX_PHASES else []


def gadgets_of(document: Document) -> dict[str, Keys]:
    """The cells of each kind of gadget in a hardness instance, which may have been translated."""
    gadgets = _list(_field(document.meta.get("reduction"), "gadgets"))
    if not gadgets:
        raise InputError("there are no gadgets to mark: the file is not one that `reduce` wrote")
    rows: dict[str, list[Any]] = {kind: [] for kind in GADGET_KINDS}
    for number, gadget in enumerate(gadgets, 1):
        kind, found = _field(gadget, "kind"), _list(whole_numbers(_field(gadget, "rectangles")))
        if kind not in GADGET_KINDS or not found or not all(map(_is_rectangle, found)):
            raise InputError(f"gadget {number} of meta.reduction.gadgets is malformed")
        rows[kind] += found
    if sum(row[2] * row[3] for found in rows.values() for row in found) > len(document.source):
        raise InputError("the gadgets of meta.reduction have more squares than the source")
    cells = {kind: covered(np.array(rows[kind], np.int64).reshape(-1, 4)) for kind in rows}
    recorded, source = distinct(np.concatenate([*cells.values()])), keys_of(document.source.table)
    shift = source[0] - recorded[0]
    if not np.array_equal(recorded + shift, source):
        raise InputError("the gadgets of meta.reduction are not the squares of the source")
    return {kind: keys + shift for kind, keys in cells.items()}


def _field(value: Any, name: str) -> Any:
    return value.get(name) if isinstance(value, Mapping) else None


def _list(value: Any) -> list[Any] | tuple[Any, ...]:
    return value if isinstance(value, list | tuple) else ()


def _is_rectangle(row: Any) -> bool:
    return (
        len(_list(row)) == 4
        and all(type(value) is int and abs(value) <= MAX_COORDINATE for value in row)
        and min(row[2:]) > 0
    )
