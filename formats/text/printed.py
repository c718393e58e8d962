"""Read arrays as Python prints them: lists, tuples and sets of cells or moves, and NumPy's arrays."""

import re
from collections.abc import Container, Sequence
from typing import NoReturn

from slidesq.formats.streams.content import LINE_COST, Content, as_text
from slidesq.formats.syntax.numbers import whole_number
from slidesq.formats.syntax.tables import Layers
from slidesq.formats.text.ambiguity import (
    AS_CELLS,
    AS_GRID,
    as_list,
    note_two_ways,
    one_of_two,
    succeeds,
)
from slidesq.model.cells import cell_of, extent, keys_in
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.lattice import CUBES, lattice_of
from slidesq.model.limits import MAX_MOVES, MAX_NESTING, MAX_SQUARES
from slidesq.model.moves import Moves
from slidesq.model.validation import pack_rows

Group = tuple[int, list["int | Group"]]  # the position of an opening bracket, and the items inside

_CALL = r"(?:(?:np\.)?array|tensor|frozenset|Configuration|Moves)\("
_OPEN = rf"(?:{_CALL}|[\[({{])"
_FIRST_ROW = re.compile(rb"\[\s*+\[([^\[\]]*+)(\[|\]\s*+\]\s*+\[)?")
_NOT_A_BIT = re.compile(rb"[2-9]|-1|1[01]")
# The next three patterns are compiled on demand, because most JSON files do not need them.
_START = (
    rf"{_OPEN}\s*+{_OPEN}|{_CALL}|[\[(]np\."
    r"|[\[(][-\d\s,.]*+[\])][ \t]*+(->|→|,)?[ \t]*+[\[(]"
).encode()
_SCALAR = r"np\.(?:u?int|float)\d+\(([^()]*)\)|np\.(True|False)_|,\s*dtype=[\w.]+"
_TOKEN = rf"{_OPEN}|[\])}}]|(?:(?!{_CALL})[^\[\](){{}}])++"
_TRUTHS = {"true": 1, "false": 0}


def is_printed(start: bytes) -> bool:
    """Return whether text that begins with `start` looks like an array that Python or NumPy printed.

    An example is `[(0, 1)]`. A JSON list of cells or moves does not count, but a JSON matrix such
    as `[[0,1,1],[1,1,1]]` does.
    """
    if re.match(rb'\{\s*"', start):
        return False
    if row := _FIRST_ROW.match(start):
        is_plain = not re.search(rb"[\d.]\s+[-\d]|\.\s*+(,|$)|[a-df-zA-DF-Z(]", row[1])
        width = row[1].count(b",") + 1
        is_a_list = width in (1, 2, 4) or (width == 6 and _NOT_A_BIT.search(start))
        return not is_plain or bool(row[2]) or not is_a_list
    return bool(re.match(_START, start)) and not re.match(rb"\[\s*\{\s*\"", start)


def parse(
    content: Content, start: int, reading: str | None, listed: Container[int]
) -> Document | Moves:
    """Read a printed array that starts at byte `start`. `reading` is the value of --text-as.

    Rows of 0 and 1 with a width in `listed` are a list and not a grid, if they can be one.
    """
    data = b"".join(content.blocks())
    content.spend(
        LINE_COST * sum(map(data.count, b"[({")) + 16 * len(data.translate(None, b"0123456789"))
    )
    text = "\n" * as_text(data[:start]).count("\n") + as_text(data[start:])
    text = re.sub(_SCALAR, lambda found: found[1] or found[2] or "", text)
    rows, has_pairs = _rows(text)
    if not rows:
        raise InputError("the list is empty")
    width, is_tuples = len(rows[0]), bool(re.match(r"\s*(\w*\()?[\[({]?\s*\(", text))
    if width in (2, 4):
        if width == 4 and re.match(r"\s*(frozenset\()?\{", text):
            warn("a set has no order: its moves are read in the order in which they are printed")
        table = pack_rows(rows, width // 2, "row", MAX_MOVES if width == 4 else MAX_SQUARES)
        return list_or_grid(table, width, reading or ("cells" if is_tuples else None))
    are_bits = all(value in (0, 1) for row in rows for value in row)
    other = as_list(rows) if are_bits and reading is None else None
    is_a_grid = are_bits and (other is None or succeeds(lambda: _as_grid(rows)))
    expects_moves = reading == "moves" or (not reading and 6 in listed)
    if width == 6 and (has_pairs or expects_moves or not is_a_grid):
        return Moves(rows)
    if width == 3 and (reading == "cells" or not is_a_grid or (other and 3 in listed)):
        if is_a_grid and other:
            note_two_ways("the array", AS_CELLS, AS_GRID)
        layers = Layers()
        return layers.document(layers.keys(rows, "cube"))
    if are_bits and re.match(r"\s*([\w.]+\()?(\s*\[){3}", text):
        warn("the array has three axes, but is read as a flat grid; for cubes, use numpy.save")
    if not are_bits:
        raise InputError(
            "expected rows x, y or x1, y1, x2, y2 (for cubes, each cell also has a z); "
            f"found {width} numbers"
        )
    return one_of_two(lambda: _as_grid(rows), "the array", AS_GRID, other)


def list_or_grid(table: bytes, width: int, reading: str | None) -> Document | Moves:
    """Interpret an array of two columns as cells, and of four as moves, unless it is read as a grid."""
    rows = _bits(table, width) if reading not in ("cells", "moves") else []
    is_a_grid_too = bool(rows) and succeeds(lambda: _as_grid(rows))
    if is_a_grid_too and reading in ("grid", "picture"):
        return _as_grid(rows)

    def listed() -> Document | Moves:
        return Moves.from_table(table) if width == 4 else Document(Configuration.from_table(table))

    noun = "moves" if width == 4 else "cells"
    return one_of_two(listed, "the array", (noun, noun), AS_GRID if is_a_grid_too else None)


def _bits(table: bytes, width: int) -> list[list[int]]:
    """Return the rows if the array could be a grid of 0 and 1, and otherwise [].

    An array with two columns is taken to be cells if it contains (0, 0) or has only one row.
    """
    if not 0 < len(table) <= 1 << 20 or lattice_of(table) is CUBES:
        return []
    if not set(extent(table)) <= {0, 1}:
        return []
    values = [value for key in keys_in(table) for value in cell_of(key)]
    rows = [values[at : at + width] for at in range(0, len(values), width)]
    return [] if [0, 0] in rows or (width == 2 and len(rows) == 1) else rows


def _rows(text: str) -> tuple[list[list[int]], bool]:
    """Return the rows of a single array, or else one row per line.

    A pair of cells becomes one row, which is a move. The second result says whether the text has
    such a pair.
    """

    def fail(place: int, cause: str) -> NoReturn:
        raise InputError(f"line {text.count(chr(10), 0, place) + 1}: {cause}")

    groups = _groups(text)
    while len(groups) == 1 and _are_groups(groups[0][1]):
        place, items = groups[0]
        inner = [item for item in items if isinstance(item, tuple)]
        is_call = text[place].isalpha()
        groups = inner
        if not is_call:
            break
    else:
        groups = _by_line(text, groups)
    width, rows, has_pairs = None, [], False
    for place, items in groups:
        while len(items) == 1 and isinstance(items[0], tuple):
            items = items[0][1]
        if len(items) == 2 and {isinstance(end, tuple) and len(end[1]) for end in items} in (
            {2},
            {3},
        ):
            items = [value for end in items if isinstance(end, tuple) for value in end[1]]
            has_pairs = True
        row = [value for value in items if isinstance(value, int)]
        if len(row) < len(items):
            fail(
                place, "expected a cell (x, y), or a move (x1, y1, x2, y2) or ((x1, y1), (x2, y2))"
            )
        if len(row) != (width := width or len(row)) or not row:
            fail(place, f"expected {width or 'some'} numbers in the row, found {len(row)}")
        rows.append(row)
    return rows, has_pairs


def _are_groups(items: list[int | Group]) -> bool:
    return bool(items) and all(isinstance(item, tuple) for item in items)


def _by_line(text: str, groups: list[Group]) -> list[Group]:
    """Merge the groups on each line into one row, if the text has several lines or an arrow."""
    lines: list[Group] = []
    last = 0
    for group in groups:
        if not lines or text.find("\n", last, group[0]) >= 0:
            lines.append((group[0], []))
        lines[-1][1].append(group)
        last = group[0]
    return lines if len(lines) > 1 or "->" in text or "→" in text else groups


def _groups(text: str) -> list[Group]:
    """Parse the nested brackets, and return the top-level groups. Refuse any stray text."""
    open_groups: list[Group] = [(0, [])]
    closers: list[str] = []
    numbers: dict[str, int] = {}
    for found in re.finditer(_TOKEN, text):
        token = found[0]
        try:
            if token[-1] in "[({":
                if len(closers) == MAX_NESTING:
                    raise InputError(
                        f"the array is nested too deeply: the limit is {MAX_NESTING} levels"
                    )
                closers.append("])}"["[({".index(token[-1])])
                open_groups.append((found.start(), []))
            elif token in "])}":
                if closers[-1:] != [token]:
                    raise InputError(f"{token!r} has no matching opening bracket")
                closers.pop()
                group = open_groups.pop()
                open_groups[-1][1].append(group)
            else:
                token = token if closers else token.replace("->", "  ").replace("→", " ")
                for word in token.replace(",", " ").split():
                    if word not in numbers:
                        numbers[word] = _number(word)
                    if not closers:
                        raise InputError(f"{word[:20]!r} is outside the brackets")
                    open_groups[-1][1].append(numbers[word])
        except InputError:
            place = found.end() - len(token.lstrip(", \n"))
            with located(f"line {text.count(chr(10), 0, place) + 1}"):
                raise
    if closers:
        raise InputError(f"the text is truncated: expected {closers[-1]!r}")
    return [group for group in open_groups[0][1] if isinstance(group, tuple)]


def _number(word: str) -> int:
    if word == "...":
        raise InputError("the array was abbreviated when printed: save it with numpy.savetxt")
    return _TRUTHS[word.lower()] if word.lower() in _TRUTHS else whole_number(word)


def _as_grid(rows: Sequence[Sequence[int]]) -> Document:
    from slidesq.formats.text.picture import from_bits  # reading JSON starts sooner without it

    return from_bits(rows)
