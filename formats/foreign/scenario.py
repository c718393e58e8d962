"""Read and write WebVis scenarios (.scen).

A scenario consists of blocks of lines, separated by blank lines: a title, the colour groups, the
modules, and then one block for each step. It is read as squares if all modules have the same z
throughout, and else as cubes.
"""

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, groupby, islice, pairwise, repeat

from slidesq.formats.streams.content import Content, Line, as_text
from slidesq.formats.syntax.lines import SURVEY_FROM, numbered_lines
from slidesq.formats.syntax.numbers import NUMBER, whole_number
from slidesq.formats.syntax.tables import Layers
from slidesq.model.document import Document
from slidesq.model.errors import InputError, TooLargeError, located, warn
from slidesq.model.lattice import Cell, offset_between
from slidesq.model.limits import MAX_MOVES, MAX_SQUARES, too_many
from slidesq.model.moves import Move, Moves, ends_of
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

Blocks = Iterator[Iterator[Line]]

_Z_FIRST = -3  # the codes -1, -2 and -3 say that a convex transition starts along x, y and z
_KINDS = ("CUBE", "RHOMBIC_DODECAHEDRON", "CATOM")
_GROUP = re.compile(r"[0-9]+(\s*,\s*[0-9.][^,]*){4,5},?")  # id, r, g, b, scale[, opacity]
_RECOLOURING = re.compile(r"\*?#\s*" + _GROUP.pattern)
_USUAL_LINE = re.compile(r"\*?([0-9]{1,9})" + 4 * r", ?(-?[0-9]{1,9})")  # it is read faster
_LEADING_INTEGER = re.compile(r"[-+]?[0-9]+")
_MOST_DIGITS = 30  # of the id of a module or a colour group
_TEXT_IGNORED = "text after a number is ignored, as it is in WebVis"

Remarks = dict[str, int]  # each warning, with the first line that causes it


def _blocks(lines: Iterable[Line], comments_end: bool) -> Blocks:
    """Yield the blocks of non-blank lines, leaving out the lines that recolour a group.

    If `comments_end` is true, a line that holds only a comment also ends a block, as it does in WebVis.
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
    """Return whether a file that starts with `head` is a scenario.

    It is if it names a kind of module, or has colour groups followed by modules. The title is optional.
    """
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
            if len(groups) > 3:  # this block is too long to be a title
                break
    return False


def parse(content: Content, in_turn: bool) -> Document:
    """Read a scenario as WebVis does. If that fails, try again without letting comments end blocks."""
    try:
        return _parse(content, True, in_turn)
    except InputError as error:
        if b"//" not in content.head or isinstance(error, TooLargeError):
            raise
        try:
            document = _parse(content, False, in_turn)
        except InputError:
            raise error from None
    warn("a comment inside a block is ignored, but WebVis would end the block there")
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
    modules, layers = _modules(content, next(blocks, ()), names, remarks), Layers()
    start = layers.document(layers.keys(modules.values(), "module"))
    one_by_one = in_turn or not title  # in old files, which have no title, each line is a step
    steps = (iter([line]) for block in blocks for line in block) if one_by_one else blocks
    counts: list[int] = []
    table = layers.keys(_moves(content, steps, modules, counts, remarks), "move")
    moves = Moves.from_table(layers.finished(table))
    for remark, number in remarks.items():
        warn(f"line {number}: {remark}")
    together = tuple(counts) if len(counts) < len(moves) else None
    if any("\ufffd" in line for line in title):
        warn("the title is not in UTF-8, so some of its letters are replaced")
    words = [line for line in title if _bare(line) not in _KINDS]
    meta = dict(zip(("name", "description"), words, strict=False))
    start = start if layers.is_flat else start.as_cubes()
    return replace(start, moves=moves, meta=meta, steps=together)


def _title_and_groups(blocks: Blocks) -> tuple[list[str], Iterable[Line]]:
    """Return the lines of the title, and the block of colour groups that follows it.

    A title has a name, a description and the kind of module, which is CUBE if it is missing. An empty
    description splits the title into two blocks.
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
            raise InputError(f"line {lines[-1][0]}: slidesq reads only CUBE modules")
    raise InputError(
        "line 1: expected a name, a description and CUBE, then a blank line and the colour groups"
    )


def _number_in(field: str, line: Line, remarks: Remarks) -> str:
    """Return the number in a field. As in WebVis, any text after a leading integer is ignored."""
    word = field.strip()
    if word.isdigit() or NUMBER.fullmatch(word) or not (start := _LEADING_INTEGER.match(word)):
        return word
    remarks.setdefault(_TEXT_IGNORED, line[0])
    return start[0]


def _numbers(line: Line, form: str, remarks: Remarks) -> list[int]:
    """Return the five numbers of a module or a move. A missing z is 0."""
    if usual := _USUAL_LINE.fullmatch(line[1]):
        return list(map(int, usual.groups()))
    words = _bare(line[1]).removeprefix("*").rstrip(",").split(",")
    with located(f"line {line[0]}"):
        if len(words) < 4 or any(NUMBER.fullmatch(word.strip()) for word in words[5:]):
            raise InputError(f"expected '{form}'")
        if len(words) > 5:
            remarks.setdefault(_TEXT_IGNORED, line[0])
        words = [_number_in(word, line, remarks) for word in words[:5]]
        return [*map(_id, words[:2]), *map(whole_number, words[2:]), 0][:5]


def _id(word: str) -> int:
    """Parse an id, which may be larger than any coordinate."""
    is_plain = word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS
    return int(word) if is_plain else whole_number(word)


def _modules(
    content: Content, block: Iterable[Line], groups: set[str], remarks: Remarks
) -> dict[int, Cell]:
    """Read the block of modules, and return the cell (x, y, z) of each id."""
    modules: dict[int, Cell] = {}
    for line in block:
        name, group, x, y, z = _numbers(line, "id, group, x, y, z", remarks)
        if line[1].startswith("*"):
            raise InputError(f"line {line[0]}: a blank line must come between modules and moves")
        if str(group).lstrip("0") not in groups:
            raise InputError(f"line {line[0]}: there is no colour group {group}")
        if name in modules:
            raise InputError(f"line {line[0]}: module {name} is defined twice")
        if len(modules) == MAX_SQUARES:
            raise too_many("modules")
        modules[name] = x, y, z
        content.earn(1)
    return modules


def _moves(
    content: Content, steps: Blocks, modules: dict[int, Cell], counts: list[int], remarks: Remarks
) -> Iterator[Move]:
    """Yield the moves, and update the cells in `modules`. Append the size of each step to `counts`."""
    full = set(modules.values())
    count = 0
    for step in steps:
        # Cells are updated after the step, so two moves of one module both start at the same cell.
        ends: list[tuple[int, Cell]] = []
        middles: dict[Cell, int] = {}  # the middle cell of each convex transition, and its line
        for line in step:
            content.earn(1)
            if (count := count + 1) == SURVEY_FROM and content.holds_more(
                MAX_MOVES - count, partial(numbered_lines, start=line[0] + 1)
            ):
                raise too_many("moves")
            name, code, dx, dy, dz = _numbers(line, "id, code, dx, dy, dz", remarks)
            if name not in modules:
                raise InputError(f"line {line[0]}: there is no module {name}")
            x, y, z = start = modules[name]
            end = x + dx, y + dy, z + dz
            if code > 0:
                remarks.setdefault(
                    "pivots are read as sliding moves, because slidesq has no pivoting", line[0]
                )
            elif code < _Z_FIRST or (code and (dx, dy, dz).count(0) < 2):
                middle = _middle(start, end, code)
                if middle == start:
                    remarks.setdefault(
                        "the move's code is unknown, so it is read as a sliding move", line[0]
                    )
                else:
                    middles.setdefault(middle, line[0])
            full.discard(start)
            ends.append((name, end))
            yield start + end
        if through := [number for middle, number in middles.items() if middle in full]:
            remark = "a convex transition passes through a module; only its start and end are read"
            remarks.setdefault(remark, through[0])
        modules.update(ends)
        full.update(cell for _, cell in ends)
        counts.append(len(ends))


def _middle(start: Cell, end: Cell, code: int) -> Cell:
    """Return the cell that a move reaches along the axis that its code names, or else its `start`."""
    return (*start[:~code], end[~code], *start[-code:]) if code >= _Z_FIRST else start


def pieces(document: Document) -> Iterator[bytes]:
    name, description = (
        " ".join(str(document.meta.get(label, "")).split()).lstrip("/") or default
        for label, default in (
            ("name", "slidesq"),
            ("description", f"Sliding {document.source.lattice.noun}s"),
        )
    )
    if (
        _GROUP.fullmatch(_bare(name))
        or name[0] in "{["
        or any(map(_recolours, (name, description)))
        or {_bare(name), _bare(description)} & set(_KINDS)
    ):
        # Without the brackets, the title would be read back as something else.
        name, description = f"({name})", f"({description})"
    yield f"{name}\n{description}\nCUBE\n\n0, 68, 187, 248, 90\n\n".encode(errors="replace")
    owners = {cell: number for number, cell in enumerate(document.source)}
    yield from (b"%d, 0, %d, %d, %d\n" % (name, *cell, 0)[:4] for cell, name in owners.items())
    moves, done = iter(document.moves or ()), 0
    for count in document.steps or repeat(1, len(document.moves or ())):
        if done >> 16 != (done + count) >> 16:
            report("writing", done)
            checkpoint()
        yield _block(list(islice(moves, count)), owners, done)
        done += count


def _block(step: list[Move], owners: dict[Cell, int], done: int) -> bytes:
    """Return the block for one step, and update `owners`, which gives the id of each cell's module.

    `done` is the number of earlier moves. A convex transition gets the code of a first leg that
    avoids the modules that do not move.
    """
    ends = list(map(ends_of, step))
    names = [owners.pop(start, None) for start, _ in ends]
    codes = [_code(start, end, owners) for start, end in ends]
    lines = []
    for at, (name, code, (start, end)) in enumerate(zip(names, codes, ends, strict=True)):
        if name is None or end in owners or start == end:
            raise InputError(
                f"move {done + at + 1} starts on an empty cell or ends on a full cell, "
                "so it cannot be written in a scenario"
            )
        owners[end] = name
        lines.append(b"%d, %d, %d, %d, %d\n" % (name, code, *offset_between(start, end), 0)[:5])
    return b"\n*" + b"".join(lines)


def _code(start: Cell, end: Cell, staying: Container[Cell]) -> int:
    """Return 0 for a slide. For a convex transition, return the code of a leg through an empty cell."""
    codes = [~axis for axis in range(len(start)) if start[axis] != end[axis]]
    if len(codes) < 2:
        return 0
    return codes[1] if _middle(start, end, codes[0]) in staying else codes[0]
