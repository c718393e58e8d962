"""JSON in and out: slidesq's own document, and the files of other tools."""

import json
import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from typing import Any

from slidesq.formats import pathfinder
from slidesq.formats.scanner import CLOSE_OBJECT, END, OPEN_OBJECT, Scanner
from slidesq.formats.tables import json_list
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.moves import Moves

VERSION = 1

_TABLES: dict[str, Callable[[Scanner], bytes]] = {
    "source": Scanner.cells,
    "target": Scanner.cells,
    "moves": Scanner.moves,
    "movepaths": Scanner.paths,
    "cubes": Scanner.cubes,
    "squares": Scanner.cubes,
}
_HEADERS: dict[str, tuple[object, ...]] = {
    "format": ("slidesq",),
    "version": (VERSION,),
    "_version": (1, 2),
}
_CLAIMS = ("target", "moves", "budget", "lower_bound")


def parse(text: bytes) -> Document | Moves:
    scanner = Scanner(text)
    content = _from_members(_members(scanner)) if scanner.peek() == OPEN_OBJECT else _list(scanner)
    if scanner.peek() != END:
        scanner.fail("there is more text after the JSON value")
    return content


def _list(scanner: Scanner) -> Document | Moves:
    """A bare list holds moves or cells, by the length of its first row."""
    first_row = re.match(rb"\s*\[\s*(\[[^\]]*)?", scanner.text)
    if first_row and first_row[1] and first_row[1].count(b",") < 3:
        return Document(Configuration.from_table(scanner.cells()))
    return Moves.from_table(scanner.moves())


def _members(scanner: Scanner) -> dict[str, Any]:
    members: dict[str, Any] = {}
    going = scanner.enter(OPEN_OBJECT, "an object")
    while going:
        name = scanner.name()
        if name in members:
            scanner.fail(f"the key {name!r} stands twice")
        if name in _TABLES and scanner.peek() != ord("n"):
            members[name] = _TABLES[name](scanner)
        else:
            members[name] = value = scanner.value()
            known = _HEADERS.get(name)
            if known and (type(value) not in (int, float, str) or value not in known):
                readable = " and ".join(map(json.dumps, known))
                found = json.dumps(value)[:40]
                raise InputError(f"unknown {name.lstrip('_')} {found}: slidesq reads {readable}")
        going = scanner.more(CLOSE_OBJECT)
    return {name: value for name, value in members.items() if value is not None}


def _from_members(members: dict[str, Any]) -> Document | Moves:
    if "format" in members and "version" not in members:
        raise InputError(f'the document has no "version"; this release writes {VERSION}')
    if "format" in members and "source" not in members:
        raise InputError('the document has no "source"')
    shape = _one_of(members, "source", "cubes", "squares", "modules")
    if shape == "modules":
        members = pathfinder.members_of(members)
    steps = _one_of(members, "moves", "movepaths")
    moves = Moves.from_table(members[steps]) if steps else None
    if shape is None and moves is None:
        raise InputError(
            'the object has none of "source", "cubes", "squares", "modules" and "movepaths"'
        )
    _note_unknown_keys(members)
    if shape is None:
        if claims := [name for name in _CLAIMS if name in members and name != steps]:
            raise InputError(f'"{claims[0]}" stands without a "source"')
        return moves or Moves()
    return Document(
        _configuration(members, shape),
        _configuration(members, "target") if "target" in members else None,
        moves,
        members.get("budget"),
        members.get("lower_bound"),
        members.get("meta", {}),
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
    unknown = [
        name for name in members if name not in (*_TABLES, *_HEADERS, *_CLAIMS, "meta", "modules")
    ]
    for name in unknown:
        for meant in get_close_matches(name[:40].lower(), _CLAIMS, n=1, cutoff=0.8):
            if meant not in members:
                raise InputError(f'unknown key {name!r}: is "{meant}" meant?')
    if unknown:
        listed = ", ".join(repr(name[:40]) for name in unknown[:5])
        warn(f"keys that slidesq neither reads nor checks: {listed}")


def pieces(document: Document) -> Iterator[bytes]:
    """The text of a document: one key a line, and the same bytes for the same document."""
    yield b'{"format": "slidesq", "version": %d' % VERSION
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
