"""Read and write the configurations of Pathfinder. Its static modules are fixed squares.

A file looks like {"order": 2, "modules": [{"position": [x, y], "static": false}]}. For cubes the order
is 3, and a position is [x, y, z].
"""

import json
from collections.abc import Iterator
from typing import Any

from librt.strings import BytesWriter

from slidesq.formats.syntax.scanner import CLOSE_LIST, OPEN_LIST, Scanner
from slidesq.formats.syntax.tables import Layers, rows, template
from slidesq.model.cells import difference
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.lattice import CUBES, lattice_of
from slidesq.model.validation import coordinate

_LABELS = ("name", "description")
_PATHFINDER_KEYS = (
    *("order", "axisSize", "tensorPadding", "boundaries"),
    *("moduleType", "exists", "adjacencyMode", *_LABELS),
)
# Pathfinder's own files without static modules start at most this many cells from the origin.
_NEAR_THE_ORIGIN = 5


def modules(scanner: Scanner) -> tuple[bytes, bytes]:
    """Read the list of modules. Return two tables of keys: all modules, and the static modules."""
    table, layers, count = BytesWriter(), Layers(), 0
    static: list[int] = []  # the offsets of the static modules in the table
    first: dict[str, Any] = {}
    going = scanner.enter(OPEN_LIST, "a list of modules")
    while going:
        module, count = scanner.value(is_exact=True), count + 1
        position = module.get("position") if isinstance(module, dict) else None
        if not isinstance(position, list) or len(position) not in (2, 3):
            raise InputError(f'module {count} has no "position" [x, y] or [x, y, z]')
        with located(f"module {count}"):
            x, y, *z = map(coordinate, position)
        first = first or module
        if module.get("properties") != first.get("properties"):
            scanner.content.remark(
                "the modules' properties are ignored, because slidesq's modules have no labels"
            )
        for name in module.keys() - {"position", "static", "properties"}:
            scanner.content.remark(f"the modules' key {name[:20]!r} is ignored")
        if module.get("static", False) not in (True, False):
            raise InputError(f'module {count}: "static" must be true or false')
        if module.get("static"):
            static.append(len(table))
        scanner.add_module(table, layers, x, y, z[0] if z else None, b'"position"')
        going = scanner.more(CLOSE_LIST)
    every = layers.finished(table.getvalue())
    return every, b"".join([every[at : at + 8] for at in static])


def members_of(members: dict[str, Any]) -> dict[str, Any]:
    """Translate the keys of a Pathfinder file: add "fixed" and "meta", and drop Pathfinder's settings."""
    if "fixed" in members:
        raise InputError(
            'the JSON object has both "modules" and "fixed"; to fix a module, give it "static": true'
        )
    if members.get("order", 2) not in (2, 3) or members.get("moduleType", "CUBE") != "CUBE":
        raise InputError(
            'slidesq reads only squares and cubes: "order" must be 2 or 3, '
            'and "moduleType" must be "CUBE"'
        )
    every, static = members["modules"]
    if members.get("order") == 2 and lattice_of(every) is CUBES:
        raise InputError('the modules differ in z, so "order" must be 3, and not 2')
    if members.get("boundaries"):
        warn("the boundaries are ignored: in slidesq, modules may move through them")
    if (mode := members.get("adjacencyMode", "Cube Face")) != "Cube Face":
        warn(f'the adjacency {json.dumps(mode)[:40]} is not supported: it is read as "Cube Face"')
    meta = {label: members[label] for label in _LABELS if label in members}
    rest = {name: value for name, value in members.items() if name not in _PATHFINDER_KEYS}
    return rest | {"modules": every, "fixed": static, "meta": meta}


def pieces(document: Document) -> Iterator[bytes]:
    origin = document.source.box.origin
    if not document.fixed and max(map(abs, origin)) > _NEAR_THE_ORIGIN:
        warn(
            f"the shape's box starts at {origin}, so Pathfinder may crash on it: "
            "Pathfinder crashes on a shape without static modules that lies ten cells from the origin"
        )
    labels = {label: str(document.meta[label]) for label in _LABELS if label in document.meta}
    yield json.dumps(labels | {"order": document.dimension})[:-1].encode() + b', "modules": ['
    fixed = document.fixed_table
    free = difference(document.source.table, fixed)
    row = b'\n{"position": [%s], "static": ' % template(document.source.table, 1, b", ")
    yield from rows(fixed, row + b"true}", b",") if fixed else ()
    yield b"," if fixed and free else b""
    yield from rows(free, row + b"false}", b",") if free else ()
    yield b"]}\n"
