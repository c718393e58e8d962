"""WebVis scenarios (.scen): blocks of a title, colour groups, modules, and one for each time step."""

import re
from collections.abc import Iterator
from itertools import groupby

from slidesq.formats.numbers import whole_number
from slidesq.model.configuration import Cell, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.moves import Move, Moves
from slidesq.model.progress import report

Line = tuple[int, str]

_X_FIRST, _Y_FIRST = -1, -2
_KINDS = ("CUBE", "RHOMBIC_DODECAHEDRON", "CATOM")
_GROUP = re.compile(r"[0-9]+(\s*,\s*[0-9.]+){4}")


def _blocks(text: str) -> Iterator[list[Line]]:
    """Runs of lines that are not blank. A comment line is no blank."""
    lines = ((number, line.strip()) for number, line in enumerate(text.split("\n"), 1))
    for is_blank, run in groupby(lines, key=lambda line: not line[1]):
        block = [(number, line) for number, line in run if not line.startswith("//")]
        if block and not is_blank:
            yield block


def _bare(line: str) -> str:
    return line.partition("//")[0].strip()


def is_scenario(text: str) -> bool:
    """By its kind of module or, in an old file, by colour groups, which no grid of 0 and 1 is."""
    head = [block for _, block in zip(range(3), _blocks(text[:100_000]), strict=False)]
    if any(_bare(line) in _KINDS for block in head for _, line in block[:3]):
        return True
    lines = [_bare(line) for _, line in head[0]] if len(head) > 1 else []
    return (
        bool(lines)
        and all(map(_GROUP.fullmatch, lines))
        and bool(re.search("[2-9]|[01]{2}", lines[0]))
    )


def parse(text: str) -> Document:
    blocks, meta = _blocks(text), {}
    block = next(blocks)
    if not _GROUP.fullmatch(_bare(block[0][1])):
        labels: list[str] = []
        while _bare(block[-1][1]) not in _KINDS:  # an empty description splits the block
            labels += [line for _, line in block]
            if len(labels) > 2 or not (block := next(blocks, [])):
                raise InputError(
                    "line 1: expected a name, a description and CUBE, then a blank line"
                )
        if _bare(block[-1][1]) != "CUBE":
            raise InputError(f"line {block[-1][0]}: only CUBE modules can be read as squares")
        labels += [line for _, line in block[:-1]]
        meta = dict(zip(("name", "description"), labels, strict=False))
        block = next(blocks, [])
    for number, line in block:
        if not _GROUP.fullmatch(_bare(line)) or not _bare(line).rpartition(",")[2].strip(" 0."):
            raise InputError(f"line {number}: expected a colour group 'id, r, g, b, scale'")
    modules = _modules(
        next(blocks, []), {line.partition(",")[0].strip().lstrip("0") for _, line in block}
    )
    source = Configuration(modules.values())
    return Document(source, moves=Moves(_moves(blocks, modules)), meta=meta)


def _numbers(line: Line, form: str) -> list[int]:
    """Five of them; a missing z is 0."""
    words = _bare(line[1]).removeprefix("*").rstrip(",").split(",")
    with located(f"line {line[0]}"):
        if len(words) not in (4, 5):
            raise InputError(f"expected '{form}'")
        return [*(whole_number(word.strip()) for word in words), 0][:5]


def _modules(block: list[Line], groups: set[str]) -> dict[int, Cell]:
    modules: dict[int, Cell] = {}
    planes = set()
    for line in block:
        name, group, x, y, z = _numbers(line, "id, group, x, y, z")
        planes.add(z)
        if line[1].startswith("*"):
            raise InputError(f"line {line[0]}: a blank line must come between modules and moves")
        if str(group).lstrip("0") not in groups:
            raise InputError(f"line {line[0]}: there is no colour group {group}")
        if name in modules:
            raise InputError(f"line {line[0]}: there is a module {name} already")
        if len(planes) > 1:
            raise InputError(
                f"line {line[0]}: a cube outside the plane of the first; this model is flat"
            )
        modules[name] = x, y
    return modules


def _moves(blocks: Iterator[list[Line]], modules: dict[int, Cell]) -> Iterator[Move]:
    owners = {cell: name for name, cell in modules.items()}
    remarks: dict[str, int] = {}  # each with the first line that calls for it
    for block in blocks:
        if len(block) > 1:
            remarks.setdefault(
                "parallel moves are not part of this model: they are read in turn", block[1][0]
            )
        for line in block:
            name, code, dx, dy, dz = _numbers(line, "id, code, dx, dy, dz")
            if name not in modules:
                raise InputError(f"line {line[0]}: there is no module {name}")
            if dz != 0:
                raise InputError(
                    f"line {line[0]}: the move leaves the plane, and this model is flat"
                )
            x, y = modules[name]
            if code > 0:
                remarks.setdefault(
                    "pivots are not part of this model: they are read as sliding", line[0]
                )
            middle = (x + dx, y) if code == _X_FIRST else (x, y + dy)
            if dx and dy and code in (_X_FIRST, _Y_FIRST) and middle in owners:
                remarks.setdefault(
                    "a convex transition is drawn through a square: only its ends are read", line[0]
                )
            owners.pop((x, y), None)
            modules[name], owners[x + dx, y + dy] = (x + dx, y + dy), name
            yield x, y, x + dx, y + dy
    for remark, number in remarks.items():
        warn(f"line {number}: {remark}")


def pieces(document: Document) -> Iterator[bytes]:
    name, description = (
        " ".join(str(document.meta.get(label, "")).split()).lstrip("/") or default
        for label, default in (("name", "slidesq"), ("description", "Sliding squares"))
    )
    if (
        _GROUP.fullmatch(_bare(name))
        or name[0] in "{["
        or {_bare(name), _bare(description)} & set(_KINDS)
    ):
        name, description = (
            f"({name})",
            f"({description})",
        )  # or they would be read as something else
    yield f"{name}\n{description}\nCUBE\n\n0, 68, 187, 248, 90\n\n".encode(errors="replace")
    owners = {cell: number for number, cell in enumerate(document.source)}
    yield from (b"%d, 0, %d, %d, 0\n" % (number, x, y) for (x, y), number in owners.items())
    for count, (x1, y1, x2, y2) in enumerate(document.moves or (), 1):
        if count & 0xFFFF == 0:
            report("writing", count)
        if (x1, y1) not in owners or (x2, y2) in owners:
            raise InputError(
                f"move {count} starts on no square or ends on one, which a scenario cannot say"
            )
        code = 0 if x1 == x2 or y1 == y2 else _Y_FIRST if (x2, y1) in owners else _X_FIRST
        owners[x2, y2] = number = owners.pop((x1, y1))
        yield b"\n*%d, %d, %d, %d, 0\n" % (number, code, x2 - x1, y2 - y1)
