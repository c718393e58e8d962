"""Read and write slidesq's JSON document, and read the JSON files of other tools."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from slidesq.formats.foreign import pathfinder
from slidesq.formats.streams.content import Content
from slidesq.formats.syntax.scanner import CLOSE_OBJECT, END, OPEN_LIST, OPEN_OBJECT, Scanner
from slidesq.formats.syntax.tables import json_list, template
from slidesq.formats.text.printed import list_or_grid
from slidesq.model.configuration import Cells, Configuration, require_distinct
from slidesq.model.document import Document, UnfitTarget, unknown_keys_of
from slidesq.model.errors import InputError, located, warn
from slidesq.model.lattice import CUBES, lattice_of
from slidesq.model.moves import Moves
from slidesq.model.validation import as_cubes, refuse_misspelt

_TABLES: dict[str, Callable[[Scanner], object]] = {
    "source": Scanner.cells,
    "target": Scanner.cells,
    "moves": Scanner.moves,
    "movepaths": Scanner.paths,
    "cubes": Scanner.cubes,
    "squares": Scanner.cubes,
    "modules": pathfinder.modules,
}
_LISTS_OF_VERSION_2: dict[str, Callable[[Scanner], object]] = {
    "fixed": Scanner.cells,
    "steps": Scanner.counts,
}
_HEADERS: dict[str, tuple[object, ...]] = {
    "format": ("slidesq",),
    "version": (1, 2, 3),
    "_version": (1, 2),
}
_CLAIMS = ("target", "moves", "budget", "lower_bound")
_UNSUPPORTED = ("step_budget", "step_bound")  # claims of version 3 that the checker cannot judge
_MOST_KEYS = 1000
_OTHER_NAMES = {
    "source": ("start", "initial", "init", "from", "begin", "cells", "shape", "configuration"),
    "target": ("goal", "final", "end", "to", "destination"),
    "moves": ("plan", "sequence", "solution"),
    "fixed": ("static", "frozen", "pinned", "anchored"),
}


def parse(
    content: Content, start: int = 0, reading: str | None = None, any_target: bool = False
) -> Document | Moves:
    """Read JSON whose first bracket is at byte `start`. `reading` is the value of --text-as.

    With `any_target`, a file that has a source, a target and no other claims may have fewer squares in
    the target. That target becomes the document's `unfit_target`.
    """
    scanner = Scanner(content, start)
    if scanner.peek() == OPEN_OBJECT:
        members = _members(scanner)
        _require_end(scanner)
        plane = _settle_dimension(members, scanner)
        is_a_pair = members.keys() & {"source", *_CLAIMS} == {"source", "target"}
        if any_target and is_a_pair and 0 < len(members["target"]) < len(members["source"]):
            with located('"target"'):
                table = require_distinct(members.pop("target"))
            unfit = UnfitTarget(table, f"it has fewer {lattice_of(table).noun}s")
            pair = _from_members(members, plane)
            return pair if isinstance(pair, Moves) else replace(pair, unfit_target=unfit)
        return _from_members(members, plane)
    # The first item of a bare list shows whether the list holds squares, cells or moves.
    item = re.match(rb"\[\s*+(\{|\[[^\]]*+)?", content.head[start:])
    first = (item and item[1]) or b",,,"
    width = 2 if first.count(b",") < 3 else 4
    table = scanner.cubes() if first == b"{" else scanner.cells() if width == 2 else scanner.moves()
    _require_end(scanner)
    if first == b"{":
        return Document(Configuration.from_file(table, plane=scanner.plane), plane=scanner.plane)
    return list_or_grid(table, width, reading)


def _require_end(scanner: Scanner) -> None:
    if (sign := scanner.peek()) != END:
        hint = "; `batch` reads one document per line from a .jsonl file" * (sign == OPEN_OBJECT)
        hint += "; JSON has no comments" * (sign in b"/#")
        scanner.fail(f"there is more text after the JSON value{hint}")


def _members(scanner: Scanner) -> dict[str, Any]:
    """Read the top-level object into a dict, without its null values. Cells and moves become tables."""
    members: dict[str, Any] = {}
    going = scanner.enter(OPEN_OBJECT, "an object")
    while going:
        name = scanner.name()
        if name in members:
            scanner.fail(f"the key {name!r} appears twice")
        if len(members) == _MOST_KEYS:
            scanner.fail(f"more than {_MOST_KEYS:,} keys, which is the limit")
        if name in _TABLES and scanner.peek() != ord("n"):
            members[name] = _TABLES[name](scanner)
        elif name in _LISTS_OF_VERSION_2 and scanner.peek() == OPEN_LIST:
            members[name] = _LISTS_OF_VERSION_2[name](scanner)
        else:
            members[name] = value = scanner.value(is_exact=name in (*_CLAIMS, "dimension"))
            known = _HEADERS.get(name)
            if known and (type(value) not in (int, float, str) or value not in known):
                readable = " and ".join(", ".join(map(json.dumps, known)).rsplit(", ", 1))
                found = json.dumps(value)[:40]
                raise InputError(f"unknown {name.lstrip('_')} {found}: slidesq reads {readable}")
        going = scanner.more(CLOSE_OBJECT)
    return {name: value for name, value in members.items() if value is not None}


def _stated_dimension(members: dict[str, Any], of_cells: int) -> int:
    """Remove the key "dimension", and return the dimension that it or the cells give, or else 0.

    Outside version 3, a "dimension" that is neither 2 nor 3 is left as another tool's key.
    """
    said, version = members.get("dimension"), members.get("version")
    if said in (2, 3):
        del members["dimension"]
        if of_cells not in (0, said):
            raise InputError(f'"dimension" is {said}, but the cells have {of_cells} coordinates')
    elif version == 3 and said is not None:
        found = json.dumps(said)[:40]
        raise InputError(f'"dimension" must be 2 for squares or 3 for cubes, not {found}')
    else:
        said = of_cells
    if said == 3 and version in (1, 2):
        raise InputError(
            f'version {version} holds only squares [x, y]: cubes need "version": 3 and "dimension": 3'
        )
    return int(said)


def _settle_dimension(members: dict[str, Any], scanner: Scanner) -> int | None:
    """Give the file's dimension to modules that are objects. Return their z if they stay squares."""
    dimension, plane = _stated_dimension(members, scanner.dimension), scanner.plane
    for name in sorted(members.keys() & {"cubes", "squares", "modules"}):
        tables = members[name] if name == "modules" else (members[name],)
        if dimension == 2 and lattice_of(tables[0]) is CUBES:
            raise InputError(f'the "{name}" differ in z, but the rest of the file is about squares')
        if dimension == 3:
            with located(f'"{name}"'):
                tables = tuple(as_cubes(table, plane or 0) for table in tables)
            members[name] = tables if name == "modules" else tables[0]
    return None if dimension == 3 else plane


def _from_members(members: dict[str, Any], plane: int | None) -> Document | Moves:
    if "format" in members and "version" not in members:
        raise InputError('the document has no "version"; it must be 1, 2 or 3')
    if "format" in members and "source" not in members:
        raise InputError('the document has no "source"' + _hints(members))
    later = _keys_of_version_2(members)
    shape = _one_of(members, "source", "cubes", "squares", "modules")
    if shape == "modules":
        members, later = pathfinder.members_of(members), {*later, "fixed"}
    walked = _one_of(members, "moves", "movepaths")
    moves = Moves.from_table(members[walked]) if walked else None
    if shape is None and moves is None:
        raise InputError(
            'the JSON object holds no squares or moves: it has none of the keys "source", '
            '"cubes", "squares", "modules", "moves" and "movepaths"' + _hints(members)
        )
    claims = (*_CLAIMS, *sorted(later))
    _note_unknown_keys(members, claims)
    if shape is None:
        if stray := [name for name in claims if name in members and name != walked]:
            raise InputError(f'"{stray[0]}" appears without a "source"' + _hints(members))
        return moves or Moves()
    with located('"fixed"'):
        fixed = Cells.from_table(members.get("fixed", b"")) if "fixed" in later else None

    def configuration(key: str, part: str | None) -> Configuration:
        with located(f'"{key}"'):
            return Configuration.from_file(
                members[key], fixed=fixed.table if fixed else b"", plane=plane, part=part
            )

    return Document(
        configuration(shape, "source" if "target" in members else None),
        configuration("target", "target") if "target" in members else None,
        moves,
        members.get("budget"),
        members.get("lower_bound"),
        members.get("meta", {}),
        fixed=fixed,
        steps=members.get("steps") if "steps" in later else None,
        plane=plane,
    )


def _keys_of_version_2(members: dict[str, Any]) -> set[str]:
    """Return which of the keys "fixed" and "steps" are to be read as claims.

    In a document of version 2 or 3 both are claims. In any other file, such a key is a claim only if it
    holds a list. Otherwise it is treated as an unknown key.
    """
    lists = {name for name in _LISTS_OF_VERSION_2 if isinstance(members.get(name), bytes | list)}
    if members.get("version") in (2, 3):
        for name in sorted(members.keys() & _LISTS_OF_VERSION_2.keys() - lists):
            raise InputError(f'"{name}" must be a list')
        return set(_LISTS_OF_VERSION_2)
    for name in sorted(lists) if "version" in members else ():
        warn(f'"{name}" is used, but needs "version": 2, or slidesq 0.1 would ignore it')
    return lists


def _one_of(members: dict[str, Any], *names: str) -> str | None:
    """Return the only one of the `names` that is a key, or None. Raise InputError if several are."""
    present = [name for name in names if name in members]
    if len(present) > 1:
        raise InputError(f'the JSON object has both "{present[0]}" and "{present[1]}"')
    return present[0] if present else None


def _note_unknown_keys(members: dict[str, Any], claims: tuple[str, ...]) -> None:
    """Warn about unknown keys. Refuse any that looks like a misspelt claim, as it would go unchecked."""
    unknown = [name for name in members if name not in (*_TABLES, *_HEADERS, *claims, "meta")]
    for name in filter(unknown.__contains__, _UNSUPPORTED):
        raise InputError(f'this release of slidesq cannot check the claim "{name}"')
    if members.get("version") == 3:
        claims = (*claims, "dimension", *_UNSUPPORTED)
    refuse_misspelt(unknown, [claim for claim in claims if claim not in members])
    bound = members.get("lower_bound")
    unknown += unknown_keys_of(bound) if isinstance(bound, Mapping) else ()
    if unknown:
        listed = ", ".join(repr(name[:40]) for name in unknown[:5])
        warn(f"keys that slidesq neither reads nor checks: {listed}{_hints(members)}")


def _hints(members: dict[str, Any]) -> str:
    """Return advice to append to a message, such as slidesq's key for a synonym that the file uses."""
    if {"x", "y"} <= members.keys() or {"x1", "y1"} <= members.keys() or "0" in members:
        return "; if this is a pandas table, save it with to_csv"
    return "".join(
        f'; if {json.dumps(name)} is meant as the {ours}, the key is "{ours}"'
        for name in members
        for ours, others in _OTHER_NAMES.items()
        if name.lower() in (ours, *others) and ours not in members
    )


def _version_of(document: Document) -> int:
    """Return the earliest version whose readers cannot misjudge the document."""
    if document.dimension == 3:
        return 3
    bound = document.lower_bound or {}
    placements = bound.get("placements")
    holders = [bound, *(placements if isinstance(placements, list | tuple) else ())]
    has_search = any(isinstance(each, Mapping) and "search" in each for each in holders)
    has_new_keys = document.fixed is not None or document.steps is not None
    return 2 if has_new_keys or has_search or bound.get("in_place") else 1


def pieces(document: Document) -> Iterator[bytes]:
    """Yield the document as JSON, with one key per line. Equal documents give the same bytes."""
    yield b'{"format": "slidesq", "version": %d' % _version_of(document)
    if document.dimension == 3:
        yield b', "dimension": 3'
    for name in ("source", "target", "fixed"):
        if (shape := getattr(document, name)) is not None:
            yield b',\n"%s": ' % name.encode()
            yield from json_list(shape.table, b"[%s]" % template(shape.table))
    if document.moves is not None:
        yield b',\n"moves": '
        yield from json_list(document.moves.table, b"[%s]" % template(document.moves.table, 2))
    for name in ("steps", "budget", "lower_bound", "meta"):
        if (value := getattr(document, name)) is not None and value != {}:
            try:
                text = json.dumps(value, separators=(",", ":"), allow_nan=False, default=dict)
            except (TypeError, ValueError) as error:
                raise InputError(f'"{name}" cannot be written as JSON: {error}') from None
            yield f',\n"{name}": {text}'.encode()
    yield b"}\n"
