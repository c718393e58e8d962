"""JSON in and out: slidesq's own document, and the files of other tools."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from slidesq.formats import pathfinder
from slidesq.formats.content import Content
from slidesq.formats.printed import list_or_grid
from slidesq.formats.scanner import CLOSE_OBJECT, END, OPEN_OBJECT, Scanner
from slidesq.formats.tables import json_list
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.moves import Moves

_TABLES: dict[str, Callable[[Scanner], bytes]] = {
    "source": Scanner.cells,
    "target": Scanner.cells,
    "moves": Scanner.moves,
    "movepaths": Scanner.paths,
    "cubes": Scanner.cubes,
    "squares": Scanner.cubes,
    "modules": pathfinder.modules,
}
_HEADERS: dict[str, tuple[object, ...]] = {
    "format": ("slidesq",),
    "version": (1, 2),
    "_version": (1, 2),
}
_CLAIMS = ("target", "moves", "budget", "lower_bound")
_MOST_KEYS = 1000
_OTHER_NAMES = {
    "source": ("start", "initial", "init", "from", "begin", "cells", "shape", "configuration"),
    "target": ("goal", "final", "end", "to", "destination"),
    "moves": ("plan", "sequence", "solution"),
}


def parse(content: Content, start: int = 0, reading: str | None = None) -> Document | Moves:
    """`start` is the place of the first bracket."""
    scanner = Scanner(content, start)
    if scanner.peek() == OPEN_OBJECT:
        members = _members(scanner)
        _require_end(scanner)
        return _from_members(members, scanner.plane)
    # A bare list holds squares, cells or moves, by the look of its first item.
    item = re.match(rb"\[\s*+(\{|\[[^\]]*+)?", content.head[start:])
    first = (item and item[1]) or b",,,"
    width = 2 if first.count(b",") < 3 else 4
    table = scanner.cubes() if first == b"{" else scanner.cells() if width == 2 else scanner.moves()
    _require_end(scanner)
    if first == b"{":
        return Document(Configuration.from_table(table), plane=scanner.plane)
    return list_or_grid(table, width, reading)


def _require_end(scanner: Scanner) -> None:
    if (sign := scanner.peek()) != END:
        hint = "; `batch` takes one document a line from a .jsonl file" * (sign == OPEN_OBJECT)
        hint += "; JSON has no comments" * (sign in b"/#")
        scanner.fail(f"there is more text after the JSON value{hint}")


def _members(scanner: Scanner) -> dict[str, Any]:
    members: dict[str, Any] = {}
    going = scanner.enter(OPEN_OBJECT, "an object")
    while going:
        name = scanner.name()
        if name in members:
            scanner.fail(f"the key {name!r} stands twice")
        if len(members) == _MOST_KEYS:
            scanner.fail(f"more than {_MOST_KEYS:,} keys, which is the limit")
        if name in _TABLES and scanner.peek() != ord("n"):
            members[name] = _TABLES[name](scanner)
        else:
            members[name] = value = scanner.value(is_exact=name in _CLAIMS)
            known = _HEADERS.get(name)
            if known and (type(value) not in (int, float, str) or value not in known):
                readable = " and ".join(map(json.dumps, known))
                found = json.dumps(value)[:40]
                raise InputError(f"unknown {name.lstrip('_')} {found}: slidesq reads {readable}")
        going = scanner.more(CLOSE_OBJECT)
    return {name: value for name, value in members.items() if value is not None}


def _from_members(members: dict[str, Any], plane: int | None) -> Document | Moves:
    if "format" in members and "version" not in members:
        raise InputError('the document has no "version"; this release writes 1 and 2')
    if "format" in members and "source" not in members:
        raise InputError('the document has no "source"' + _hints(members))
    for name in ("fixed", "steps") if members.get("version") == 2 else ():
        if name in members:
            raise InputError(f'this release cannot judge a document that has "{name}"')
    shape = _one_of(members, "source", "cubes", "squares", "modules")
    if shape == "modules":
        members = pathfinder.members_of(members)
    steps = _one_of(members, "moves", "movepaths")
    moves = Moves.from_table(members[steps]) if steps else None
    if shape is None and moves is None:
        raise InputError(
            'the object has none of "source", "cubes", "squares", "modules" and "movepaths"'
            + _hints(members)
        )
    _note_unknown_keys(members)
    if shape is None:
        if claims := [name for name in _CLAIMS if name in members and name != steps]:
            raise InputError(f'"{claims[0]}" stands without a "source"' + _hints(members))
        return moves or Moves()
    return Document(
        _configuration(members, shape),
        _configuration(members, "target") if "target" in members else None,
        moves,
        members.get("budget"),
        members.get("lower_bound"),
        members.get("meta", {}),
        plane=plane,
    )


def _one_of(members: dict[str, Any], *names: str) -> str | None:
    present = [name for name in names if name in members]
    if len(present) > 1:
        raise InputError(f'the object has both "{present[0]}" and "{present[1]}"')
    return present[0] if present else None


def _configuration(members: dict[str, Any], name: str) -> Configuration:
    with located(f'"{name}"'):
        return Configuration.from_table(members[name])


def _note_unknown_keys(members: dict[str, Any]) -> None:
    """A misspelt claim must not pass unchecked."""
    unknown = [name for name in members if name not in (*_TABLES, *_HEADERS, *_CLAIMS, "meta")]
    for name in unknown:
        from difflib import get_close_matches

        for meant in get_close_matches(name[:40].lower(), _CLAIMS, n=1, cutoff=0.8):
            if meant not in members:
                raise InputError(f'unknown key {name!r}: is "{meant}" meant?')
    if unknown:
        listed = ", ".join(repr(name[:40]) for name in unknown[:5])
        warn(f"keys that slidesq neither reads nor checks: {listed}{_hints(members)}")


def _hints(members: dict[str, Any]) -> str:
    """Our names for the keys that people use in their place."""
    if {"x", "y"} <= members.keys() or {"x1", "y1"} <= members.keys() or "0" in members:
        return "; if this is a table of pandas, save it with to_csv"
    return "".join(
        f'; if {json.dumps(name)} is meant as the {ours}, the key is "{ours}"'
        for name in members
        for ours, others in _OTHER_NAMES.items()
        if name.lower() in (ours, *others) and ours not in members
    )


def _version_of(document: Document) -> int:
    """2 only for what a reader of version 1 would misjudge."""
    bound = document.lower_bound or {}
    placements = bound.get("placements")
    holders = [bound, *(placements if isinstance(placements, list | tuple) else ())]
    has_search = any(isinstance(each, Mapping) and "search" in each for each in holders)
    return 2 if has_search or bound.get("in_place") else 1


def pieces(document: Document) -> Iterator[bytes]:
    """The text of a document: one key a line, and the same bytes for the same document."""
    yield b'{"format": "slidesq", "version": %d' % _version_of(document)
    for name, shape in (("source", document.source), ("target", document.target)):
        if shape is not None:
            yield b',\n"%s": ' % name.encode()
            yield from json_list(shape.table, b"[%,%]")
    if document.moves is not None:
        yield b',\n"moves": '
        yield from json_list(document.moves.table, b"[%,%,%,%]")
    rest = {"budget": document.budget, "lower_bound": document.lower_bound, "meta": document.meta}
    for name, value in rest.items():
        if value is not None and value != {}:
            try:
                text = json.dumps(value, separators=(",", ":"), allow_nan=False, default=dict)
            except (TypeError, ValueError) as error:
                raise InputError(f'"{name}" cannot be written as JSON: {error}') from None
            yield f',\n"{name}": {text}'.encode()
    yield b"}\n"
