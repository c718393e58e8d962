"""A JSON scanner that reads long lists of cells and moves directly into tables of keys.

The standard parser would build a Python list for every move, which takes about 200 bytes instead of 16.
It also cannot say where a wrong number is. It still parses all other values.
"""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any, Final, NoReturn, final

from librt.strings import BytesWriter, write_i64_le
from mypy_extensions import i64

from slidesq.formats.streams.content import LINE_COST, Content
from slidesq.formats.syntax.numbers import whole_number
from slidesq.formats.syntax.tables import Layers, fits_a_cube, too_far
from slidesq.model.cells import cube_key, key_of
from slidesq.model.configuration import require_distinct
from slidesq.model.errors import InputError
from slidesq.model.limits import MAX_MOVES, MAX_NESTING, MAX_SQUARES, require_memory, too_many

END: Final = -1
OPEN_LIST: Final = 0x5B
CLOSE_LIST: Final = 0x5D
OPEN_OBJECT: Final = 0x7B
CLOSE_OBJECT: Final = 0x7D
_QUOTE: Final = 0x22
_COMMA: Final = 0x2C
_MINUS: Final = 0x2D
_SLASH: Final = 0x2F
_ZERO: Final = 0x30
_COLON: Final = 0x3A
_BACKSLASH: Final = 0x5C
_ITEM_COST: Final = 12  # the credit that a Python object costs, in addition to its text
_CELL_OF_SQUARES: Final = "a cell [x, y]"
_CELL_OF_CUBES: Final = "a cell of cubes [x, y, z]"
_MOVE_OF_SQUARES: Final = "a move [x1, y1, x2, y2]"
_MOVE_OF_CUBES: Final = "a move of cubes [x1, y1, z1, x2, y2, z2]"
_SQUARES_BEFORE_SURVEY: Final = 1 << 16
_MOVES_BEFORE_SURVEY: Final = 1 << 21


@final
class Scanner:
    """A cursor over JSON text, which holds only a window of the file in memory.

    `text` is the window, and `at` is the cursor's position in it. When the window advances, it drops
    the text before the cursor. If `mark` is not negative, the text from `mark` on is kept.

    The first cell or move that is written as a list sets `dimension`, and all others must agree with it.
    """

    def __init__(self, content: Content, start: int = 0) -> None:
        self.content = content
        self.text = b""
        self.length: i64 = 0
        self.at: i64 = 0
        self.mark: i64 = -1
        self.dimension: i64 = 0
        self.plane: int | None = None  # the z of a flat list of objects, if they have one
        self._lacks_z = False
        self._blocks = content.blocks()
        self._before = self._line = self._column = 0  # the position of the window in the file
        self._unpaid: i64 = 0  # squares and moves whose credit has not been added yet
        while self._before + self.length < start:
            self.at = self.length
            self._advance()
        self.at = start - self._before

    def _advance(self) -> bool:
        """Advance the window, and return whether there was more text."""
        self.content.earn(self._unpaid)
        self._unpaid = 0
        gone = self.mark if self.mark >= 0 else self.at
        blocks, size = [self.text[gone:]], 0
        for block in self._blocks:
            blocks.append(block)
            size += len(block)
            if size > len(blocks[0]):  # so that a long value is copied only a few times
                break
        if size == 0:
            return False
        self._line, self._column = self._place(gone)
        self._before += gone
        self.text = b"".join(blocks)
        self.length = len(self.text)
        self.at -= gone
        self.mark = min(self.mark, 0)
        return True

    def _place(self, at: i64) -> tuple[int, int]:
        """Return the line and column, counted from 0, of a position in the window."""
        end = self.text.rfind(b"\n", 0, at)
        if end < 0:
            return self._line, self._column + at
        return self._line + self.text.count(b"\n", 0, at), at - end - 1

    def fail(self, cause: str) -> NoReturn:
        line, column = self._place(self.at)
        raise InputError(f"line {line + 1:,}, column {column + 1:,}: {cause}")

    def peek(self) -> i64:
        """Skip white space, and return the next byte without consuming it, or END."""
        while self.at < self.length or self._advance():
            sign = i64(self.text[self.at])
            if sign > 0x20 or not (sign == 0x20 or sign == 0x0A or sign == 0x0D or sign == 0x09):
                return sign
            self.at += 1
        return END

    def expect(self, sign: i64, what: str) -> None:
        if self.peek() != sign:
            self._unexpected(what)
        self.at += 1

    def _unexpected(self, what: str) -> NoReturn:
        if self.peek() == END:
            self.fail(f"the JSON is truncated: expected {what}")
        found = self.text[self.at : self.at + 16].decode(errors="replace")
        if found.startswith(("//", "/*", "#")):
            self.fail("JSON has no comments; slidesq accepts them only above the first bracket")
        self.fail(f"expected {what}, found {found!r}")

    def enter(self, opening: i64, what: str) -> bool:
        """Consume the opening bracket of a list or an object, and return whether an item follows."""
        self.expect(opening, what)
        if self.peek() == opening + 2:  # in ASCII, ] and } come two places after [ and {
            self.at += 1
            return False
        return True

    def more(self, closing: i64) -> bool:
        """Consume the comma or closing bracket after an item, and return whether another item follows."""
        if self.peek() == _COMMA:
            self.at += 1
            return True
        self.expect(closing, "',' or ']'" if closing == CLOSE_LIST else "',' or '}'")
        return False

    def name(self) -> str:
        """Read the key of an object's member, and the colon after it."""
        if self.peek() != _QUOTE:
            self._unexpected("a name in double quotes")
        self.mark = self.at
        self._skip_string()
        raw = self.text[self.mark + 1 : self.at - 1]
        name = raw.decode() if raw.isalnum() else str(self._parsed(_DECODER))
        self.mark = -1
        self.expect(_COLON, "':'")
        return name

    def value(self, is_exact: bool = False) -> Any:
        """Read any JSON value.

        With `is_exact`, 3.0 becomes the integer 3, and a number that only rounds to an integer is
        refused.
        """
        self.peek()
        self.mark = self.at
        depth: i64 = 0
        cost: i64 = LINE_COST
        while True:
            sign = self.peek()
            if sign == END or (depth == 0 and _is_delimiter(sign)):
                self._unexpected("a value" if depth == 0 else "a closing bracket")
            if sign == _QUOTE:
                self._skip_string()
            elif sign == OPEN_LIST or sign == OPEN_OBJECT:
                depth += 1
                cost += _ITEM_COST
                if depth > MAX_NESTING:
                    self.fail(f"the JSON is nested too deeply: the limit is {MAX_NESTING} levels")
                self.at += 1
            elif _is_delimiter(sign):
                depth -= 1 if sign != _COMMA else 0
                cost += _ITEM_COST if sign == _COMMA else 0
                self.at += 1
            elif sign == _SLASH:
                self._unexpected("a value")
            else:
                self._skip_word()
            if depth == 0:
                self.content.spend(cost)
                return self._parsed(_EXACT_DECODER if is_exact else _DECODER)

    def _parsed(self, decoder: json.JSONDecoder) -> Any:
        start, self.mark = self.mark, -1
        try:
            return decoder.decode(self.text[start : self.at].decode())
        except json.JSONDecodeError as error:
            self.at = start + len(error.doc[: error.pos].encode())
            self.fail(f"not valid JSON: {error.msg}")
        except ValueError as error:
            self.at = start
            self.fail(f"not valid JSON: {str(error).split(';')[0]}")

    def _skip_string(self) -> None:
        self.at += 1
        is_escaped = False
        while self.at < self.length or self._advance():
            sign = i64(self.text[self.at])
            self.at += 1
            if sign == _QUOTE and not is_escaped:
                return
            is_escaped = sign == _BACKSLASH and not is_escaped
        self._unexpected("the end of a string")

    def _skip_word(self) -> None:
        self.at += 1
        while self.at < self.length or self._advance():
            sign = i64(self.text[self.at])
            if sign <= _QUOTE or _is_delimiter(sign) or sign == OPEN_LIST or sign == OPEN_OBJECT:
                break
            self.at += 1

    def coordinate(self, noun: str = "coordinate") -> i64:
        """Read a whole number. Plain integers of up to nine digits take a fast path."""
        sign: i64 = -1 if self.peek() == _MINUS else 1
        start = self.at
        first = at = start + 1 if sign < 0 else start
        number: i64 = 0
        while at < self.length and at < first + 9 and 0 <= i64(self.text[at]) - _ZERO <= 9:
            number = 10 * number + i64(self.text[at]) - _ZERO
            at += 1
        is_plain = at == first + 1 or (at > first and i64(self.text[first]) != _ZERO)
        if is_plain and at < self.length:
            following = i64(self.text[at])
            if _is_delimiter(following) or following <= 0x20:
                self.at = at
                return sign * number
        return self._unusual_coordinate(noun)

    def _unusual_coordinate(self, noun: str) -> i64:
        if self.peek() != _MINUS and not 0 <= self.peek() - _ZERO <= 9:
            place = self._before + self.at
            self.value()  # this raises a more precise error for deep nesting or truncation
            self.at = place - self._before
            self._unexpected("a whole number")
        self.mark = self.at
        self._skip_word()
        stop, word = self.at, self.text[self.mark : self.at].decode(errors="replace")
        self.at, self.mark = self.mark, -1
        if not _JSON_NUMBER.fullmatch(word):
            self._unexpected("a whole number")
        try:
            number = whole_number(word, noun)
        except InputError as error:
            self.fail(str(error))
        self.at = stop
        return number

    def _find_dimension(self, cells: i64) -> None:
        """Set `dimension` by looking ahead at the list that follows, which holds this many cells."""
        self.peek()
        self.mark = self.at
        commas: i64 = 0
        if self.peek() == OPEN_LIST:
            while commas < 3 * cells and self.peek() != END and self.peek() != CLOSE_LIST:
                commas += 1 if self.peek() == _COMMA else 0
                self.at += 1
        self.at, self.mark = self.mark, -1
        self.dimension = 3 if commas == 3 * cells - 1 else 2

    def _key(self, what: str) -> i64:
        """Read the coordinates of one cell, which is a part of `what`."""
        x = self.coordinate()
        self._within(_COMMA, what)
        y = self.coordinate()
        if self.dimension == 2:
            return key_of(x, y)
        self._within(_COMMA, what)
        z = self.coordinate()
        if not (fits_a_cube(x) and fits_a_cube(y) and fits_a_cube(z)):
            self.fail(str(too_far((int(x), int(y), int(z)))))
        return cube_key(x, y, z)

    def _within(self, sign: i64, what: str) -> None:
        """Consume a comma or the closing bracket of `what`, which is a cell or a move."""
        if self.peek() != sign:
            self._unexpected(what if sign == _COMMA else f"the end of {what}")
        self.at += 1

    def cell(self) -> i64:
        if self.dimension == 0:
            self._find_dimension(1)
        what = _CELL_OF_SQUARES if self.dimension == 2 else _CELL_OF_CUBES
        self.expect(OPEN_LIST, what)
        key = self._key(what)
        self._within(CLOSE_LIST, what)
        return key

    def cells(self) -> bytes:
        """Read [[x, y], …] or [[x, y, z], …] as a table of keys."""
        table = BytesWriter()
        going = self.enter(OPEN_LIST, "a list of cells")
        while going:
            key = self.cell()
            self._add_cell(table, key, key < 0)
            going = self.more(CLOSE_LIST)
        return table.getvalue()

    def moves(self) -> bytes:
        """Read [[x1, y1, x2, y2], …], or moves of six numbers, as a table with two keys per move."""
        table = BytesWriter()
        going = self.enter(OPEN_LIST, "a list of moves")
        if going and self.dimension == 0:
            self._find_dimension(2)
        what = _MOVE_OF_SQUARES if self.dimension == 2 else _MOVE_OF_CUBES
        while going:
            self.expect(OPEN_LIST, what)
            start = self._key(what)
            self._within(_COMMA, what)
            self._add_move(table, start, self._key(what), False)
            self._within(CLOSE_LIST, what)
            going = self.more(CLOSE_LIST)
        return table.getvalue()

    def counts(self) -> list[int]:
        """Read a list such as [3, 1, …], which gives the number of moves in each step."""
        counts: list[int] = []
        going = self.enter(OPEN_LIST, "a list that counts the moves of each step")
        while going:
            if len(counts) & 0x3FFFFF == 0:
                require_memory(16 * len(counts), "reading the file")
            if len(counts) == MAX_MOVES:
                self.fail(str(too_many("moves")))
            if self.peek() == OPEN_LIST:
                self.fail('a step is a count, and its moves belong in "moves"')
            counts.append(self.coordinate("count of a step"))
            self._unpaid += 1
            going = self.more(CLOSE_LIST)
        return counts

    def paths(self) -> bytes:
        """Read [[[x, y], [x, y], …], …] as the moves between consecutive cells of each path."""
        table = BytesWriter()
        going = self.enter(OPEN_LIST, "a list of paths")
        while going:
            self.expect(OPEN_LIST, "a path [[x1, y1], [x2, y2], …]")
            start = self.cell()
            self.expect(_COMMA, "a second cell: a path has two or more")
            while going:
                end = self.cell()
                self._add_move(table, start, end, True)
                start = end
                going = self.more(CLOSE_LIST)
            going = self.more(CLOSE_LIST)
        return table.getvalue()

    def cubes(self) -> bytes:
        """Read [{"x": 0, "y": 0, …}, …] as keys. If all have one z, they are squares in a `plane`."""
        table, layers = BytesWriter(), Layers()
        going = self.enter(OPEN_LIST, "a list of squares")
        while going:
            found: dict[str, int] = {}
            going = self.enter(OPEN_OBJECT, 'a square {"x": …, "y": …}')
            while going:
                name = self.name()
                if name in found:
                    self.fail(f'"{name}" appears twice in one square')
                if name in ("x", "y", "z"):
                    found[name] = self.coordinate()
                elif self.value() and name != "color":
                    self.content.remark(f"the modules' key {name[:20]!r} is ignored")
                going = self.more(CLOSE_OBJECT)
            if "x" not in found or "y" not in found:
                self.fail('a square needs both "x" and "y"')
            self.add_module(table, layers, found["x"], found["y"], found.get("z"), b'"x"')
            going = self.more(CLOSE_LIST)
        return layers.finished(table.getvalue())

    def add_module(
        self, table: BytesWriter, layers: Layers, x: i64, y: i64, z: int | None, name: bytes
    ) -> None:
        """Append the key of a module that is written as an object, and update `plane`.

        `name` is text that appears once in each module's object. Counting it lets the scanner refuse a
        small compressed file with too many modules early.
        """
        try:
            key = layers.key(x, y, 0 if z is None else z)
        except InputError as error:
            self.fail(str(error))
        if z is None:
            self._lacks_z = True
        else:
            self.plane = layers.plane
        if self._lacks_z and not layers.is_flat:
            self.fail("some cubes have a z, and others have none")
        if len(table) == 8 * _SQUARES_BEFORE_SURVEY:
            require_distinct(layers.finished(table.getvalue()))
            if self.content.holds_more(MAX_SQUARES, partial(_occurrences, name)):
                self.fail(str(too_many("squares" if z is None else "cubes")))
        self._add_cell(table, key, z is not None)

    def _add_cell(self, table: BytesWriter, key: i64, has_z: bool) -> None:
        if len(table) == 8 * MAX_SQUARES:
            self.fail(str(too_many("cubes" if has_z else "squares")))
        write_i64_le(table, key)
        self._unpaid += 1

    def _add_move(self, table: BytesWriter, start: i64, end: i64, is_path: bool) -> None:
        if len(table) == 16 * _MOVES_BEFORE_SURVEY:
            later = partial(_later_moves, self._before + self.at, self.dimension if is_path else 0)
            if self.content.holds_more(MAX_MOVES - _MOVES_BEFORE_SURVEY, later):
                self.fail(str(too_many("moves")))
        if len(table) == 16 * MAX_MOVES:
            self.fail(str(too_many("moves")))
        if len(table) & 0x3FFFFFF == 0:
            require_memory(len(table), "reading the file")
        write_i64_le(table, start)
        write_i64_le(table, end)
        self._unpaid += 1


def _occurrences(name: bytes, content: Content) -> Iterator[int]:
    for block in content.blocks():
        yield block.count(name)


def _later_moves(start: int, path_dimension: int, content: Content) -> Iterator[int]:
    """Yield estimates of the moves in each block after byte `start`, for `Content.holds_more`.

    The list of moves ends before the next quotation mark. In a plain list, each move has one opening
    bracket. In a list of paths of squares, each move adds one more comma than opening brackets. For
    cubes the estimate is lower than the truth. `path_dimension` is 0 for a plain list.
    """
    for block in content.blocks():
        if start >= len(block):
            start -= len(block)
            content.spend(-len(block))
            continue
        rest, quote, _ = block[start:].partition(b'"')
        start, brackets = 0, rest.count(b"[")
        if path_dimension:
            yield rest.count(b",") - (path_dimension - 1) * brackets - (2 if quote else 0)
        else:
            yield brackets
        if quote:
            return


def _is_delimiter(sign: i64) -> bool:
    return sign == _COMMA or sign == CLOSE_LIST or sign == CLOSE_OBJECT


def _without_repeats(members: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(members)
    if len(result) < len(members):
        raise ValueError("a key appears twice in one object")
    return result


def _exact(word: str) -> int | float:
    """Parse a JSON float, as an int if it is whole. Raise ValueError if it only rounds to an int."""
    rounded = float(word)
    if not rounded.is_integer():
        return rounded
    from decimal import Decimal  # few files need it

    if len(word) > 100 or len(word.lower().partition("e")[2]) > 5 or Decimal(word) != int(rounded):
        raise ValueError(
            f"{word[:30]} cannot be read exactly: it is too large, or too close to a whole number"
        )
    return int(rounded)


def _refuse_constant(word: str) -> NoReturn:
    raise ValueError(f"{word} is not a number")


_DECODER: Final = json.JSONDecoder(
    object_pairs_hook=_without_repeats, parse_constant=_refuse_constant
)
_EXACT_DECODER: Final = json.JSONDecoder(
    object_pairs_hook=_without_repeats, parse_constant=_refuse_constant, parse_float=_exact
)
_JSON_NUMBER: Final = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")
