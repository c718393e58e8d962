"""What a file holds: decompressed, decoded and cut into lines as a reader asks for it.

Nothing is unpacked ahead of the reader, so a refusal comes as soon as its cause. A compressed file
can still keep a reader busy with gigabytes of blanks or comments. So it has a *credit* in bytes,
which all that is unpacked uses up, and to which each square and move adds. A plain file needs none:
the work on it follows its size.
"""

import codecs
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain

from slidesq.formats.streams.compression import compression_of, decompressed
from slidesq.model.errors import InputError, TooLargeError, warn
from slidesq.model.limits import MAX_FILE_BYTES
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

Line = tuple[int, str]  # with its number

MAX_LINE_BYTES = 1 << 27
FREE_BYTES = 32 << 20  # the credit of any file,
BYTES_A_BYTE = 16  # and for each of its own bytes,
BYTES_A_ROW = 256  # and for each square or move
LINE_COST = 64  # what looking at a line counts for, beside its bytes,
FIELD_COST = 8  # and a field; in a long line, any byte may be one
LONG_LINE = 1 << 16

_BLOCK = 1 << 18
_HEAD = 100_000
_MOST_SURVEYED = 16 << 20  # bytes; in a larger file the reader meets a limit in fair time itself
# A byte-order mark, or without one, the zero bytes of plain characters.
_ENCODINGS = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"[^\0]\0[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]\0[^\0]", "utf-16-be"),
)


class Content:
    """Each of the iterators starts at the beginning, with a fresh credit."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.compression = compression_of(data)
        self.extra = 0  # credit that the kind of file is due
        self._credit = 0
        self._said: set[str] = set()

    def remark(self, message: str, line: int | None = None) -> None:
        """Warn, once for each message."""
        if message not in self._said:
            self._said.add(message)
            warn(message if line is None else f"line {line}{message}")

    def earn(self, rows: int) -> None:
        self._credit += BYTES_A_ROW * rows

    def spend(self, size: int) -> None:
        self._credit -= size
        if self._credit < 0 and self.compression:
            raise TooLargeError(
                "it unpacks to far more than its squares and moves need, which is past the limit "
                "for a compressed file; if all of it is meant, decompress it first"
            )

    def raw_blocks(self) -> Iterator[bytes]:
        self._credit = FREE_BYTES + BYTES_A_BYTE * len(self.data) + self.extra
        size = 0
        for block, done in decompressed(self.data, _BLOCK, self.remark):
            size += len(block)
            require_file_size(size)
            self.spend(len(block))
            report("reading; bytes", done, len(self.data))
            checkpoint()
            yield block

    def blocks(self) -> Iterator[bytes]:
        """As UTF-8, without a byte-order mark."""
        blocks = self.raw_blocks()
        first = next(blocks, b"")
        encoding = next((name for start, name in _ENCODINGS if re.match(start, first)), None)
        if encoding is None:
            yield from chain([first.removeprefix(codecs.BOM_UTF8)], blocks)
            return
        try:
            yield from map(str.encode, codecs.iterdecode(chain([first], blocks), encoding))
        except UnicodeError as error:
            raise InputError(f"it starts as {encoding.upper()}, but: {error}") from None

    @cached_property
    def signature(self) -> bytes:
        """The first bytes, not decoded."""
        return next(self.raw_blocks(), b"")[:512]

    @cached_property
    def head(self) -> bytes:
        """Enough of the text to tell its format by."""
        blocks, size = [], 0
        for block in self.blocks():
            blocks.append(block)
            size += len(block if size else block.lstrip())
            if size > _HEAD:
                break
        return b"".join(blocks)

    def text(self) -> str:
        return as_text(b"".join(self.blocks()))

    def batches(self, start: int = 1) -> Iterator[tuple[int, bytes]]:
        """Runs of whole lines from line `start` on, each with the number of its first."""
        number = 1
        for batch in self.whole_lines(True):
            if b"\r" in batch:
                batch = batch.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if (zero := batch.find(0)) >= 0:
                number += batch.count(b"\n", 0, zero)
                raise InputError(f"line {number}: a zero byte, so this is no text, or is damaged")
            count = batch.count(b"\n")
            if number >= start:
                yield number, batch
            elif number + count > start:
                yield start, batch.split(b"\n", start - number)[-1]
            number += count

    def whole_lines(self, returns_end: bool = False) -> Iterator[bytes]:
        """Runs of lines as they are, each up to a \\n or, if `returns_end` lines, a \\r."""
        pending: list[bytes] = []
        size = 0
        for block in self.blocks():
            # A last \r may be half of a line's end.
            if cut := max(block.rfind(b"\n"), block.rfind(b"\r", 0, -1 if returns_end else 0)) + 1:
                pending[:], size = [b"".join([*pending, block[:cut]])], 0
                yield pending.pop()
            pending.append(block[cut:])
            size += len(block) - cut
            if size > MAX_LINE_BYTES:
                raise TooLargeError(f"a line is longer than {MAX_LINE_BYTES >> 20} MiB, the limit")
        if size:
            pending[:] = [b"".join([*pending, b"\n"])]
            yield pending.pop()

    def lines(self, shortens_pictures: bool = False) -> Iterator[Line]:
        """Bytes that are not UTF-8 become U+FFFD. On request, a long line of # and . alone is cut."""
        for first, batch in self.batches():
            for number, line in enumerate(batch.split(b"\n")[:-1], first):
                self.spend(LINE_COST)
                if len(line) > LONG_LINE:
                    if shortens_pictures and not line.translate(None, b"#@."):
                        line = line[:LONG_LINE]
                    self.spend(FIELD_COST * len(line))
                yield number, line.decode(errors="replace")

    def holds_more(self, limit: int, counts: Callable[["Content"], Iterator[int]]) -> bool:
        """Look ahead in a small compressed file: whether the `counts` of rows pass the limit.

        Counting signs is many times faster than reading, and keeps nothing.
        """
        if not self.compression or len(self.data) > _MOST_SURVEYED:
            return False
        twin, total = Content(self.data), 0
        twin.extra, twin._said = self._credit + self.extra, self._said
        for count in counts(twin):
            twin.earn(count)
            total += count
            if total > limit:
                return True
        return False


def as_text(data: bytes) -> str:
    """With every kind of line end as \\n. Bytes that are not UTF-8 become U+FFFD."""
    return data.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n")


def require_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise TooLargeError(f"it is larger than {MAX_FILE_BYTES >> 30} GiB, which is the limit")
