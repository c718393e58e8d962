"""A cursor over JSON text that reads long tables of cells straight into packed keys.

The standard parser would make a Python list of every move, some 200 bytes against 16, and cannot
say where a wrong number stands. It still parses every value that is not such a table.
"""

import json
import re
from typing import Any, Final, NoReturn, final

from librt.strings import BytesWriter, write_i64_le
from mypy_extensions import i64

from slidesq.formats.numbers import whole_number
from slidesq.model.cells import key_of
from slidesq.model.errors import InputError
from slidesq.model.limits import MAX_MOVES, MAX_NESTING, MAX_SQUARES
from slidesq.model.progress import report

END: Final = -1
OPEN_LIST: Final = 0x5B
CLOSE_LIST: Final = 0x5D
OPEN_OBJECT: Final = 0x7B
CLOSE_OBJECT: Final = 0x7D
_QUOTE: Final = 0x22
_COMMA: Final = 0x2C
_MINUS: Final = 0x2D
_ZERO: Final = 0x30
_COLON: Final = 0x3A
_BACKSLASH: Final = 0x5C


@final
class Scanner:
    def __init__(self, text: bytes) -> None:
        self.text = text
        self.length = i64(len(text))
        self.at: i64 = 0

    def fail(self, cause: str) -> NoReturn:
        line = self.text.count(b"\n", 0, self.at) + 1
        column = self.at - self.text.rfind(b"\n", 0, self.at)
        raise InputError(f"line {line:,}, column {column:,}: {cause}")

    def peek(self) -> i64:
        """The next character that is not white space, or END."""
        while self.at < self.length:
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
        self.fail(f"expected {what}, found {found!r}")

    def enter(self, opening: i64, what: str) -> bool:
        """Step into a list or an object, and say whether it has a first item."""
        self.expect(opening, what)
        if self.peek() == opening + 2:  # each closing bracket is two after its opening one
            self.at += 1
            return False
        return True

    def more(self, closing: i64) -> bool:
        """After an item, say whether another follows."""
        if self.peek() == _COMMA:
            self.at += 1
            return True
        self.expect(closing, "',' or ']'" if closing == CLOSE_LIST else "',' or '}'")
        return False

    def name(self) -> str:
        """The name of an object's member, with its colon."""
        if self.peek() != _QUOTE:
            self._unexpected("a name in double quotes")
        start = self.at
        self._skip_string()
        raw = self.text[start + 1 : self.at - 1]
        name = raw.decode() if raw.isalnum() else str(self._parsed(start))
        self.expect(_COLON, "':'")
        return name

    def value(self) -> Any:
        """Any JSON value."""
        self.peek()
        start = self.at
        depth: i64 = 0
        while True:
            sign = self.peek()
            if sign == END or (depth == 0 and _is_delimiter(sign)):
                self._unexpected("a value" if depth == 0 else "a closing bracket")
            if sign == _QUOTE:
                self._skip_string()
            elif sign == OPEN_LIST or sign == OPEN_OBJECT:
                depth += 1
                if depth > MAX_NESTING:
                    self.fail(f"the JSON is nested too deeply: the limit is {MAX_NESTING} levels")
                self.at += 1
            elif _is_delimiter(sign):
                depth -= 1 if sign != _COMMA else 0
                self.at += 1
            else:
                self._skip_word()
            if depth == 0:
                return self._parsed(start)

    def _parsed(self, start: i64) -> Any:
        try:
            return _DECODER.decode(self.text[start : self.at].decode())
        except json.JSONDecodeError as error:
            self.at = start + len(error.doc[: error.pos].encode())
            self.fail(f"not valid JSON: {error.msg}")
        except ValueError as error:
            self.at = start
            self.fail(f"not valid JSON: {str(error).split(';')[0]}")

    def _skip_string(self) -> None:
        self.at += 1
        while self.at < self.length and i64(self.text[self.at]) != _QUOTE:
            self.at += 2 if i64(self.text[self.at]) == _BACKSLASH else 1
        if self.at >= self.length:
            self.at = self.length
            self._unexpected("the end of a string")
        self.at += 1

    def _skip_word(self) -> None:
        self.at += 1
        while self.at < self.length:
            sign = i64(self.text[self.at])
            if sign <= _QUOTE or _is_delimiter(sign) or sign == OPEN_LIST or sign == OPEN_OBJECT:
                break
            self.at += 1

    def coordinate(self) -> i64:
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
        return self._unusual_coordinate()

    def _unusual_coordinate(self) -> i64:
        start = self.at
        if self.peek() != _MINUS and not 0 <= self.peek() - _ZERO <= 9:
            self.value()  # names a deep nesting, or a truncation, as such
            self.at = start
            self._unexpected("a whole number")
        self._skip_word()
        stop, word = self.at, self.text[start : self.at].decode(errors="replace")
        self.at = start
        if not _JSON_NUMBER.fullmatch(word):
            self._unexpected("a whole number")
        try:
            number = whole_number(word)
        except InputError as error:
            self.fail(str(error))
        self.at = stop
        return number

    def _pair(self, what: str) -> i64:
        x = self.coordinate()
        self.expect(_COMMA, what)
        return key_of(x, self.coordinate())

    def cell(self) -> i64:
        self.expect(OPEN_LIST, "a cell [x, y]")
        key = self._pair("a cell [x, y]")
        self.expect(CLOSE_LIST, "the end of a cell [x, y]")
        return key

    def cells(self) -> bytes:
        """[[x, y], …]"""
        table = BytesWriter()
        going = self.enter(OPEN_LIST, "a list of cells")
        while going:
            self._add_square(table, self.cell())
            going = self.more(CLOSE_LIST)
        return table.getvalue()

    def moves(self) -> bytes:
        """[[x1, y1, x2, y2], …]"""
        table, what = BytesWriter(), "a move [x1, y1, x2, y2]"
        going = self.enter(OPEN_LIST, "a list of moves")
        while going:
            self.expect(OPEN_LIST, what)
            start = self._pair(what)
            self.expect(_COMMA, what)
            self._add_move(table, start, self._pair(what))
            self.expect(CLOSE_LIST, "the end of a move [x1, y1, x2, y2]")
            going = self.more(CLOSE_LIST)
        return table.getvalue()

    def paths(self) -> bytes:
        """[[[x, y], [x, y], …], …], as the moves between consecutive cells of each path."""
        table = BytesWriter()
        going = self.enter(OPEN_LIST, "a list of paths")
        while going:
            self.expect(OPEN_LIST, "a path [[x1, y1], [x2, y2], …]")
            start = self.cell()
            self.expect(_COMMA, "a second cell: a path has two or more")
            while going:
                end = self.cell()
                self._add_move(table, start, end)
                start = end
                going = self.more(CLOSE_LIST)
            going = self.more(CLOSE_LIST)
        return table.getvalue()

    def cubes(self) -> bytes:
        """[{"x": 0, "y": 0, …}, …]"""
        table = BytesWriter()
        planes: dict[str, int] = {}
        going = self.enter(OPEN_LIST, "a list of squares")
        while going:
            found: dict[str, int] = {}
            going = self.enter(OPEN_OBJECT, 'a square {"x": …, "y": …}')
            while going:
                name = self.name()
                if name in found:
                    self.fail(f'"{name}" stands twice in one square')
                if name in ("x", "y", "z"):
                    found[name] = self.coordinate()
                else:
                    self.value()
                going = self.more(CLOSE_OBJECT)
            if "x" not in found or "y" not in found:
                self.fail('a square needs both "x" and "y"')
            if planes.setdefault("z", found.get("z", 0)) != found.get("z", 0):
                self.fail("the cubes do not lie in one plane of constant z, and this model is flat")
            self._add_square(table, key_of(found["x"], found["y"]))
            going = self.more(CLOSE_LIST)
        return table.getvalue()

    def _add_square(self, table: BytesWriter, key: i64) -> None:
        if len(table) == 8 * MAX_SQUARES:
            self.fail(f"more than {MAX_SQUARES:,} squares, which is the limit")
        self._add(table, key)

    def _add_move(self, table: BytesWriter, start: i64, end: i64) -> None:
        if len(table) == 16 * MAX_MOVES:
            self.fail(f"more than {MAX_MOVES:,} moves, which is the limit")
        self._add(table, start)
        self._add(table, end)

    def _add(self, table: BytesWriter, key: i64) -> None:
        write_i64_le(table, key)
        if len(table) & 0xFFFFF == 0:
            report("reading", int(self.at), int(self.length))


def _is_delimiter(sign: i64) -> bool:
    return sign == _COMMA or sign == CLOSE_LIST or sign == CLOSE_OBJECT


def _without_repeats(members: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(members)
    if len(result) < len(members):
        raise ValueError("a name stands twice in one object")
    return result


def _refuse_constant(word: str) -> NoReturn:
    raise ValueError(f"{word} is not a number")


_DECODER: Final = json.JSONDecoder(
    object_pairs_hook=_without_repeats, parse_constant=_refuse_constant
)
_JSON_NUMBER: Final = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")
