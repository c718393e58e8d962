"""Pathfinder's configurations: {"order": 2, "modules": [{"position": [x, y], "static": false}]}."""

import json
from collections.abc import Iterator
from typing import Any

from slidesq.formats.tables import json_list
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn
from slidesq.model.limits import MAX_SQUARES
from slidesq.model.rows import pack_rows

_LABELS = ("name", "description")
_OF_NO_CONCERN = ("order", "axisSize", "tensorPadding", "boundaries", "moduleType", *_LABELS)


def members_of(members: dict[str, Any]) -> dict[str, Any]:
    """The same object with its modules as a table of keys, and its labels as `meta`."""
    modules, order = members["modules"], members.get("order", 2)
    if order not in (2, 3) or members.get("moduleType", "CUBE") != "CUBE":
        raise InputError('only squares can be read: an "order" of 2, or cubes in one plane')
    if not isinstance(modules, list):
        raise InputError('"modules" is not a list')
    for number, module in enumerate(modules, 1):
        position = module.get("position") if isinstance(module, dict) else None
        if not isinstance(position, list) or len(position) not in (2, 3):
            raise InputError(f'module {number} has no "position" [x, y]')
        if (position[2:] or [0]) != (modules[0]["position"][2:] or [0]):
            raise InputError(
                f"module {number} lies outside the plane of the first, and this model is flat"
            )
    if static := sum(bool(module.get("static")) for module in modules):
        warn(
            f"static modules are not part of this model: {static} of them are read as free to move"
        )
    if members.get("boundaries"):
        warn("boundaries are not part of this model: squares may move through them")
    if any(module.get("properties") != modules[0].get("properties") for module in modules):
        warn("squares carry no labels in this model: the modules' properties are passed over")
    table = pack_rows((module["position"][:2] for module in modules), 2, "module", MAX_SQUARES)
    meta = {label: members[label] for label in _LABELS if label in members}
    rest = {name: value for name, value in members.items() if name not in _OF_NO_CONCERN}
    return rest | {"modules": table, "meta": meta}


def pieces(document: Document) -> Iterator[bytes]:
    labels = {label: str(document.meta[label]) for label in _LABELS if label in document.meta}
    yield json.dumps(labels | {"order": 2})[:-1].encode() + b', "modules": '
    yield from json_list(document.source.table, b'\n{"position": [%, %], "static": false}')
    yield b"}\n"
