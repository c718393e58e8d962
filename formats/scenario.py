"""WebVis scenarios (.scen): blocks of a title, colour groups, modules, and one for each time step."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, groupby, islice, repeat

from slidesq.formats.content import Content, Line, as_text
from slidesq.formats.lines import SURVEY_FROM, numbered_lines
from slidesq.formats.numbers import whole_number
from slidesq.model.configuration import Cell, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.limits import MAX_MOVES, MAX_SQUARES, too_many
from slidesq.model.moves import Move, Moves
from slidesq.model.progress import report

Blocks = Iterator[Iterator[Line]]

_X_FIRST, _Y_FIRST = -1, -2
_KINDS = ("CUBE", "RHOMBIC_DODECAHEDRON", "CATOM")
_GROUP = re.compile(r"[0-9]+(\s*,\s*[0-9.]+){4}")


def _blocks(lines: Iterable[Line], comments_end: bool) -> Blocks:
    """Runs of lines that are not blank. For WebVis, lines that are only `comments_end` them too."""
    bare = ((number, line.strip()) for number, line in lines)
    kept = (line for line in bare if comments_end or not line[1].startswith("//"))
    for is_gap, run in groupby(kept, key=lambda line: line[1][:2] in ("", "//")):
        if not is_gap:
            yield run


def _bare(line: str) -> str:
    return line.partition("//")[0].strip()


def is_scenario(head: bytes) -> bool:
    """By its kind of module or, in an old file, by colour groups, which no grid of 0 and 1 is."""
    text = list(enumerate(as_text(head.lstrip()[:100_000]).split("\n")))
    for comments_end in (False, True) if b"//" in head else (False,):
        blocks = [
            [_bare(line) for _, line in run] for run in islice(_blocks(text, comments_end), 3)
        ]
        if any(line in _KINDS for block in blocks for line in block[:3]):
            return True
        lines = blocks[0] if len(blocks) > 1 else [""]
        if all(map(_GROUP.fullmatch, lines)) and re.search("[2-9]|[01]{2}", lines[0]):
            return True
    return False


def parse(content: Content, in_turn: bool) -> Document:
    """As WebVis reads it; or, where only that makes sense of it, with comments that end nothing."""
    try:
        return _parse(content, True, in_turn)
    except InputError as error:
        if b"//" not in content.head or "limit" in str(error):
            raise
        try:
            document = _parse(content, False, in_turn)
        except InputError:
            raise error from None
    warn("a comment stands inside a block, and is passed over; for WebVis it ends the block")
    return document


def _parse(content: Content, comments_end: bool, in_turn: bool) -> Document:
    blocks, meta = _blocks(content.lines(), comments_end), {}
    run = next(blocks)
    first = next(run)
    groups: Iterable[Line] = chain([first], run)
    is_old = bool(_GROUP.fullmatch(_bare(first[1])))
    if not is_old:
        meta = _title(chain([iter(groups)], blocks))
        groups = next(blocks, ())
    names = set()
    for number, line in groups:
        if not _GROUP.fullmatch(_bare(line)) or not _bare(line).rpartition(",")[2].strip(" 0."):
            raise InputError(f"line {number}: expected a colour group 'id, r, g, b, scale'")
        names.add(line.partition(",")[0].strip().lstrip("0"))
    modules, plane = _modules(content, next(blocks, ()), names)
    source = Configuration(modules.values())
    steps = (iter([line]) for block in blocks for line in block) if is_old or in_turn else blocks
    counts: list[int] = []
    moves = Moves(_moves(content, steps, modules, counts))
    together = tuple(counts) if len(counts) < len(moves) else None
    return Document(source, moves=moves, meta=meta, steps=together, plane=plane)


def _title(blocks: Blocks) -> dict[str, str]:
    lines: list[Line] = []
    while not lines or _bare(lines[-1][1]) not in _KINDS:  # an empty description splits the block
        block = list(islice(next(blocks, ()), 4))
        lines += block
        if not block or len(lines) > 3:
            raise InputError("line 1: expected a name, a description and CUBE, then a blank line")
    if _bare(lines[-1][1]) != "CUBE":
        raise InputError(f"line {lines[-1][0]}: only CUBE modules can be read as squares")
    return dict(zip(("name", "description"), (line for _, line in lines[:-1]), strict=False))


def _numbers(line: Line, form: str) -> list[int]:
    """Five of them; a missing z is 0."""
    words = _bare(line[1]).removeprefix("*").rstrip(",").split(",")
    with located(f"line {line[0]}"):
        if len(words) not in (4, 5):
            raise InputError(f"expected '{form}'")
        return [*(whole_number(word.strip()) for word in words), 0][:5]


def _modules(
    content: Content, block: Iterable[Line], groups: set[str]
) -> tuple[dict[int, Cell], int | None]:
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
        if len(modules) == MAX_SQUARES:
            raise too_many("squares")
        modules[name] = x, y
        content.earn(1)
    return modules, next(iter(planes), None)


def _moves(
    content: Content, steps: Blocks, modules: dict[int, Cell], counts: list[int]
) -> Iterator[Move]:
    """`counts` gets the number of moves in each step."""
    full = set(modules.values())
    remarks: dict[str, int] = {}  # each with the first line that calls for it
    count = 0
    for step in steps:
        ends: list[tuple[int, Cell]] = []  # a module that is named twice starts twice at one cell
        middles: dict[Cell, int] = {}  # each with its line
        for line in step:
            content.earn(1)
            if (count := count + 1) == SURVEY_FROM and content.holds_more(
                MAX_MOVES - count, partial(numbered_lines, start=line[0] + 1)
            ):
                raise too_many("moves")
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
            elif code < _Y_FIRST:
                remarks.setdefault("its code is unknown: the move is read as sliding", line[0])
            middle = (x + dx, y) if code == _X_FIRST else (x, y + dy)
            if dx and dy and code in (_X_FIRST, _Y_FIRST):
                middles.setdefault(middle, line[0])
            full.discard((x, y))
            ends.append((name, (x + dx, y + dy)))
            yield x, y, x + dx, y + dy
        if through := [number for middle, number in middles.items() if middle in full]:
            remark = "a convex transition is drawn through a square: only its ends are read"
            remarks.setdefault(remark, through[0])
        modules.update(ends)
        full.update(cell for _, cell in ends)
        counts.append(len(ends))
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
    moves, done = iter(document.moves or ()), 0
    for count in document.steps or repeat(1, len(document.moves or ())):
        if done >> 16 != (done + count) >> 16:
            report("writing", done)
        yield _block(list(islice(moves, count)), owners, done)
        done += count


def _block(step: list[Move], owners: dict[Cell, int], done: int) -> bytes:
    """One step, after so many moves. A convex transition goes past the squares that stay."""
    names = [owners.pop(move[:2], None) for move in step]
    codes = [
        0 if x1 == x2 or y1 == y2 else _Y_FIRST if (x2, y1) in owners else _X_FIRST
        for x1, y1, x2, y2 in step
    ]
    lines = []
    for at, (name, code, (x1, y1, x2, y2)) in enumerate(zip(names, codes, step, strict=True)):
        if name is None or (x2, y2) in owners or (x1, y1) == (x2, y2):
            raise InputError(
                f"move {done + at + 1} starts on no square or ends on one, which a scenario cannot say"
            )
        owners[x2, y2] = name
        lines.append(b"%d, %d, %d, %d, 0\n" % (name, code, x2 - x1, y2 - y1))
    return b"\n*" + b"".join(lines)
