"""Handle the lines of a picture or a table: find comments, split fields, and convert whole batches."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from slidesq.formats.streams.content import FIELD_COST, LINE_COST, LONG_LINE, Content
from slidesq.formats.syntax.tables import count_numbered
from slidesq.model.errors import InputError

Row = tuple[int, list[str]]  # the number of a line, and its fields

PADDING = ' \t,;|"'
SEPARATORS = "\t;|,"
SURVEY_FROM = 1 << 16  # after this many rows, a reader looks ahead with `Content.holds_more`

_LOOKALIKES = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2212": "-"})


def tidy(line: str) -> str:
    """Clean a line: strip trailing space, and any byte-order mark or Ctrl-Z left by joining files.

    Non-breaking spaces and the Unicode minus sign become their ASCII forms.
    """
    if not line.isascii():
        line = line.lstrip("\ufeff").translate(_LOOKALIKES)
    return line.strip("\x1a").rstrip()


def is_blank(line: str) -> bool:
    return not line.strip().strip(PADDING)


def is_comment(line: str) -> bool:
    """Return whether a line is a comment, which starts with //, % or #.

    Picture rows and spreadsheet errors also start with #. So after its leading # characters, a comment
    must have a space, a word, and no further #.
    """
    line = line.lstrip()
    rest = line.lstrip("#")
    is_marked = rest != line and rest.startswith(" ") and "#" not in rest and has_word(rest)
    return is_marked or line.startswith(("//", "%"))


def has_word(line: str) -> bool:
    """Return whether the line has two or more letters in a row that are not all X or O."""
    return any(word.strip("XxOo") for word in re.findall(r"[^\W\d_]{2,}", line))


def is_separator_hint(line: str) -> bool:
    """Return whether the line declares a separator, as Excel's `sep=;` does."""
    return len(line) < 8 and bool(re.fullmatch(r'"?sep=."?', line))


@dataclass(frozen=True)
class Layout:
    """How the rows of a table are written.

    The rows start on line `start`. If there is no `separator`, white space separates the fields. If
    `is_indexed` is true, the first field is a row number, as pandas writes it.
    """

    start: int
    separator: str | None = None
    is_indexed: bool = False

    def fields(self, number: int, line: str) -> list[str]:
        """Split a line into fields, without its brackets, its row number and any empty last fields."""
        if ")" in line or "]" in line:
            line = re.sub(r"^\s*[(\[](.*)[)\]],?$", r"\1", line)
        if '"' not in line or self.separator is None:
            fields = [field.strip() for field in line.split(self.separator)]
        elif line.count('"') % 2 and re.search(rf'(^|[{self.separator}]) *+"([^"]|"")*+$', line):
            raise InputError(f"line {number}: a quotation mark is not closed")
        else:
            import csv  # few files need it

            try:
                reader = csv.reader([line], delimiter=self.separator, skipinitialspace=True)
                fields = [field.strip() for field in next(reader)]
            except csv.Error as error:
                raise InputError(f"line {number}: {error}") from None
        while fields and not fields[-1]:
            fields.pop()
        if self.is_indexed and fields and not (fields.pop(0).isdigit() and fields):
            raise InputError(
                f"line {number}: expected the row's number and then its values, not {line[:40]!r}"
            )
        return fields


def converted(
    content: Content, first: int, batch: bytes, convert: Callable[[int, str], bytes]
) -> bytes:
    """Apply `convert` to each line of a batch except comments, and join the results.

    `first` is the number of the batch's first line. Equal lines are converted only once.
    """
    lines = batch.split(b"\n")[:-1]
    numbers = dict(zip(reversed(lines), range(first + len(lines) - 1, -1, -1), strict=False))
    gaps = len(b"".join(numbers).translate(None, b"0123456789.+-eE#"))
    gaps += len(batch) if gaps > 16 * LONG_LINE else 0  # all fields of a line are in memory at once
    content.spend(4 * len(lines) + LINE_COST * len(numbers) + FIELD_COST * gaps)
    results = {}
    for raw in sorted(numbers, key=numbers.__getitem__):
        line = tidy(raw.decode(errors="replace"))
        if line[:1].isdigit() or not (is_comment(line) or is_separator_hint(line)):
            results[raw] = convert(numbers[raw], line)
        else:
            results[raw] = b""
            remark = " is read as a comment, and any rows below it continue the same data"
            content.remark(remark, numbers[raw])
    return b"".join(map(results.__getitem__, lines))


def numbered_lines(content: Content, start: int) -> Iterator[int]:
    """Yield how many lines of each batch start with a number, for `Content.holds_more`."""
    for _, batch in content.batches(start):
        yield count_numbered(batch)
