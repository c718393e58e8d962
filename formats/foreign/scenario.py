"""WebVis scenarios (.scen): blocks of a title, colour groups, modules, and one for each time step."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, groupby, islice, pairwise, repeat

from slidesq.formats.streams.content import Content, Line, as_text
from slidesq.formats.syntax.lines import SURVEY_FROM, numbered_lines
from slidesq.formats.syntax.numbers import NUMBER, whole_number
from slidesq.model.configuration import Cell, Cells, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, TooLargeError, located, warn
from slidesq.model.limits import MAX_MOVES, MAX_SQUARES, too_many
from slidesq.model.moves import Move, Moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

Blocks = Iterator[Iterator[Line]]

_X_FIRST, _Y_FIRST, _Z_FIRST = -1, -2, -3
_KINDS = ("CUBE", "RHOMBIC_DODECAHEDRON", "CATOM")
_GROUP = re.compile(r"[0-9]+(\s*,\s*[0-9.][^,]*){4,5},?")  # id, r, g, b, scale[, opacity]
_RECOLOURING = re.compile(r"\*?#\s*" + _GROUP.pattern)
_LEADING_INTEGER = re.compile(r"[-+]?[0-9]+")
_MOST_DIGITS = 30  # of the id of a module or a colour group
_TEXT_PASSED_OVER = "text after a number is passed over, as WebVis does"

Remarks = dict[str, int]  # warnings, each with the first line that calls for it


def _blocks(lines: Iterable[Line], comments_end: bool) -> Blocks:
    """Runs of lines that are not blank, without the lines that give a group a new colour.

    If `comments_end` is true, a line that holds only a comment ends a run too, as it does in WebVis.
    """
    bare = ((number, line.strip()) for number, line in lines if not _recolours(line))
    kept = (line for line in bare if comments_end or not line[1].startswith("//"))
    for is_gap, run in groupby(kept, key=lambda line: line[1][:2] in ("", "//")):
        if not is_gap:
            yield run


def _bare(line: str) -> str:
    return line.partition("//")[0].strip()


def _recolours(line: str) -> bool:
    return "#" in line and bool(_RECOLOURING.fullmatch(_bare(line)))


def is_scenario(head: bytes) -> bool:
    """Tell by the kind of module, or else by colour groups and modules, with or without a title."""
    text = list(enumerate(as_text(head.lstrip()[:100_000]).split("\n")))
    for comments_end in (False, True) if b"//" in head else (False,):
        blocks = [
            [_bare(line) for _, line in run] for run in islice(_blocks(text, comments_end), 3)
        ]
        if any(line in _KINDS for block in blocks for line in block[:3]):
            return True
        for groups, modules in pairwise(blocks):
            is_no_grid = re.search("[2-9]|[01]{2}", groups[0])
            has_modules = modules[0].rstrip(",").count(",") < 5
            if all(map(_GROUP.fullmatch, groups)) and is_no_grid and has_modules:
                return True
            if len(groups) > 3:  # it is no title either
                break
    return False


def parse(content: Content, in_turn: bool) -> Document:
    """As WebVis reads it; or, where only that makes sense of it, with comments that end nothing."""
    try:
        return _parse(content, True, in_turn)
    except InputError as error:
        if b"//" not in content.head or isinstance(error, TooLargeError):
            raise
        try:
            document = _parse(content, False, in_turn)
        except InputError:
            raise error from None
    warn("a comment stands inside a block, and is passed over; for WebVis it ends the block")
    return document


def _parse(content: Content, comments_end: bool, in_turn: bool) -> Document:
    blocks, remarks = _blocks(content.lines(), comments_end), Remarks()
    title, groups = _title_and_groups(blocks)
    names = set()
    for line in groups:
        if not _GROUP.fullmatch(_bare(line[1])) or not _bare(line[1]).split(",")[4].strip(" 0."):
            raise InputError(f"line {line[0]}: expected a colour group 'id, r, g, b, scale'")
        fields = [_number_in(word, line, remarks) for word in _bare(line[1]).rstrip(",").split(",")]
        names.add(fields[0].lstrip("0"))
    modules, plane = _modules(content, next(blocks, ()), names, remarks)
    source = Configuration.from_file(Cells(modules.values()).table, plane=plane)
    one_by_one = in_turn or not title  # in old files, which have no title, each line is a step
    steps = (iter([line]) for block in blocks for line in block) if one_by_one else blocks
    counts: list[int] = []
    moves = Moves(_moves(content, steps, modules, counts, remarks))
    for remark, number in remarks.items():
        warn(f"line {number}: {remark}")
    together = tuple(counts) if len(counts) < len(moves) else None
    if any("\ufffd" in line for line in title):
        warn("the title is not in UTF-8, so some of its letters are replaced")
    words = [line for line in title if _bare(line) not in _KINDS]
    meta = dict(zip(("name", "description"), words, strict=False))
    return Document(source, moves=moves, meta=meta, steps=together, plane=plane)


def _title_and_groups(blocks: Blocks) -> tuple[list[str], Iterable[Line]]:
    """The lines of the title, which an empty description splits in two, and the block after them.

    A title without a third line, the kind of module, is about cubes.
    """
    title: list[str] = []
    for block in blocks:
        lines = list(islice(block, 4))
        if _GROUP.fullmatch(_bare(lines[0][1])) or (title and _bare(title[-1]) in _KINDS):
            return title, chain(lines, block)
        title += (line for _, line in lines)
        if len(title) > 3:
            break
        if (kind := _bare(title[-1])) != "CUBE" and (kind in _KINDS or len(title) == 3):
            raise InputError(f"line {lines[-1][0]}: only CUBE modules can be read as squares")
    raise InputError(
        "line 1: expected a name, a description and CUBE, then a blank line and the colour groups"
    )


def _number_in(field: str, line: Line, remarks: Remarks) -> str:
    """WebVis reads the integer at the start of a field, and passes over any text after it."""
    word = field.strip()
    if word.isdigit() or NUMBER.fullmatch(word) or not (start := _LEADING_INTEGER.match(word)):
        return word
    remarks.setdefault(_TEXT_PASSED_OVER, line[0])
    return start[0]


def _numbers(line: Line, form: str, remarks: Remarks) -> list[int]:
    """The five numbers of a module or a move. A missing z is 0."""
    words = _bare(line[1]).removeprefix("*").rstrip(",").split(",")
    with located(f"line {line[0]}"):
        if len(words) < 4 or any(NUMBER.fullmatch(word.strip()) for word in words[5:]):
            raise InputError(f"expected '{form}'")
        if len(words) > 5:
            remarks.setdefault(_TEXT_PASSED_OVER, line[0])
        words = [_number_in(word, line, remarks) for word in words[:5]]
        return [*map(_id, words[:2]), *map(whole_number, words[2:]), 0][:5]


def _id(word: str) -> int:
    """An id may be larger than any coordinate."""
    is_plain = word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS
    return int(word) if is_plain else whole_number(word)


def _modules(
    content: Content, block: Iterable[Line], groups: set[str], remarks: Remarks
) -> tuple[dict[int, Cell], int | None]:
    modules: dict[int, Cell] = {}
    planes = set()
    for line in block:
        name, group, x, y, z = _numbers(line, "id, group, x, y, z", remarks)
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
    content: Content, steps: Blocks, modules: dict[int, Cell], counts: list[int], remarks: Remarks
) -> Iterator[Move]:
    """`counts` gets the number of moves in each step."""
    full = set(modules.values())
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
            name, code, dx, dy, dz = _numbers(line, "id, code, dx, dy, dz", remarks)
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
            elif code < _Z_FIRST or (code == _Z_FIRST and dx and dy):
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


def pieces(document: Document) -> Iterator[bytes]:
    name, description = (
        " ".join(str(document.meta.get(label, "")).split()).lstrip("/") or default
        for label, default in (("name", "slidesq"), ("description", "Sliding squares"))
    )
    if (
        _GROUP.fullmatch(_bare(name))
        or name[0] in "{["
        or any(map(_recolours, (name, description)))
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
            checkpoint()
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
