"""Pathfinder's configurations: {"order": 2, "modules": [{"position": [x, y], "static": false}]}."""

import json
from collections.abc import Iterator
from typing import Any

from librt.strings import BytesWriter, write_i64_le

from slidesq.formats.syntax.scanner import CLOSE_LIST, OPEN_LIST, Scanner
from slidesq.formats.syntax.tables import rows
from slidesq.model.cells import difference, key_of
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.validation import coordinate

_LABELS = ("name", "description")
_OF_NO_CONCERN = (
    *("order", "axisSize", "tensorPadding", "boundaries"),
    *("moduleType", "exists", "adjacencyMode", *_LABELS),
)
_NEAR_THE_ORIGIN = 5  # cells; as far out as Pathfinder's own files without static modules lie


def modules(scanner: Scanner) -> tuple[bytes, bytes]:
    """The list of modules, as tables of keys: of all, and of the static ones."""
    table, static, count = BytesWriter(), BytesWriter(), 0
    first: dict[str, Any] = {}
    going = scanner.enter(OPEN_LIST, "a list of modules")
    while going:
        module, count = scanner.value(is_exact=True), count + 1
        position = module.get("position") if isinstance(module, dict) else None
        if not isinstance(position, list) or len(position) not in (2, 3):
            raise InputError(f'module {count} has no "position" [x, y]')
        with located(f"module {count}"):
            x, y, *z = map(coordinate, position)
        first = first or module
        if (z or [0]) != (first["position"][2:] or [0]):
            raise InputError(
                f"module {count} lies outside the plane of the first, and this model is flat"
            )
        if module.get("properties") != first.get("properties"):
            scanner.content.remark(
                "squares carry no labels in this model: the modules' properties are passed over"
            )
        for name in module.keys() - {"position", "static", "properties"}:
            scanner.content.remark(f"what modules say of {name[:20]!r} is passed over")
        if module.get("static", False) not in (True, False):
            raise InputError(f'module {count}: "static" must be true or false')
        if module.get("static"):
            write_i64_le(static, key_of(x, y))
        scanner.plane = z[0] if z else scanner.plane
        scanner.add_square(table, key_of(x, y), b'"position"')
        going = scanner.more(CLOSE_LIST)
    return table.getvalue(), static.getvalue()


def members_of(members: dict[str, Any]) -> dict[str, Any]:
    """The same object with `fixed` and `meta`, and without the keys that only Pathfinder needs."""
    if "fixed" in members:
        raise InputError('the object has both "modules" and "fixed"; a module says "static": true')
    if members.get("order", 2) not in (2, 3) or members.get("moduleType", "CUBE") != "CUBE":
        raise InputError('only squares can be read: an "order" of 2, or cubes in one plane')
    if members.get("boundaries"):
        warn("boundaries are not part of this model: squares may move through them")
    if (mode := members.get("adjacencyMode", "Cube Face")) != "Cube Face":
        warn(f'the adjacency {json.dumps(mode)[:40]} is not this model: it is read as "Cube Face"')
    meta = {label: members[label] for label in _LABELS if label in members}
    rest = {name: value for name, value in members.items() if name not in _OF_NO_CONCERN}
    every, static = members["modules"]
    return rest | {"modules": every, "fixed": static, "meta": meta}


def pieces(document: Document) -> Iterator[bytes]:
    if not document.fixed and max(map(abs, document.source.box[:2])) > _NEAR_THE_ORIGIN:
        warn(
            f"the shape's box starts at {document.source.box[:2]}, and Pathfinder may crash on it: "
            "without a static module, it does on shapes that lie ten cells from the origin"
        )
    labels = {label: str(document.meta[label]) for label in _LABELS if label in document.meta}
    yield json.dumps(labels | {"order": 2})[:-1].encode() + b', "modules": ['
    fixed = document.fixed_table
    free = difference(document.source.table, fixed)
    yield from rows(fixed, b'\n{"position": [%, %], "static": true}', b",")
    yield b"," if fixed and free else b""
    yield from rows(free, b'\n{"position": [%, %], "static": false}', b",")
    yield b"]}\n"
