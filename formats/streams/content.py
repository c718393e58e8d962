"""The content of a file, which is decompressed, decoded and split into lines on demand.

Data is unpacked only as the reader needs it, so a file is refused as soon as its fault is reached. A
small compressed file could still keep a reader busy with gigabytes of blanks or comments. So it has a
*credit* in bytes. Every unpacked byte spends credit, and every square or move earns some. The file is
refused when the credit runs out. An uncompressed file needs no such limit, because the work is
proportional to its size.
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

Line = tuple[int, str]  # a line's number and its text

MAX_LINE_BYTES = 1 << 27
FREE_BYTES = 32 << 20  # the credit with which every file starts
BYTES_A_BYTE = 16  # further credit per byte of the compressed file
BYTES_A_ROW = 256  # further credit per square, move or clause
LINE_COST = 64  # the credit that a line costs, in addition to its bytes
FIELD_COST = 8  # the credit that a field costs; in a long line, every byte counts as a field
LONG_LINE = 1 << 16

_BLOCK = 1 << 18
_HEAD = 100_000
# `holds_more` skips a file of more bytes, where reading up to a limit takes a time that fits its size.
_MOST_SURVEYED = 16 << 20
# An encoding is recognised by its byte-order mark, or else by the zero bytes in ASCII characters.
_ENCODINGS = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"[^\0]\0[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]\0[^\0]", "utf-16-be"),
)


class Content:
    """The bytes of a file, with iterators over its blocks and lines.

    Each iterator starts at the beginning of the file, and resets the credit.
    """

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.compression = compression_of(data)
        self.extra = 0  # further credit, which a reader grants for its format
        self._credit = 0
        self._said: set[str] = set()

    def remark(self, message: str, line: int | None = None) -> None:
        """Give a warning, unless it was given before. "line N" is put directly before the message."""
        if message not in self._said:
            self._said.add(message)
            warn(message if line is None else f"line {line}{message}")

    def earn(self, rows: int) -> None:
        """Add the credit for this many squares, moves or clauses."""
        self._credit += BYTES_A_ROW * rows

    def spend(self, size: int) -> None:
        """Subtract `size` from the bytes that the file may still unpack, which are its credit.

        Raise TooLargeError if the file is compressed and the credit falls below zero.
        """
        self._credit -= size
        if self._credit < 0 and self.compression:
            raise TooLargeError(
                "the file unpacks to far more data than its squares and moves need, which exceeds the "
                "limit for a compressed file; to read it anyway, decompress it first"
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
        """Yield the text in blocks of UTF-8, without a byte-order mark."""
        blocks = self.raw_blocks()
        first = next(blocks, b"")
        encoding = next((name for start, name in _ENCODINGS if re.match(start, first)), None)
        if encoding is None:
            yield from chain([first.removeprefix(codecs.BOM_UTF8)], blocks)
            return
        try:
            yield from map(str.encode, codecs.iterdecode(chain([first], blocks), encoding))
        except UnicodeError as error:
            raise InputError(
                f"the file starts as {encoding.upper()} text, but cannot be decoded: {error}"
            ) from None

    @cached_property
    def signature(self) -> bytes:
        """The first 512 bytes, decompressed but not decoded."""
        return next(self.raw_blocks(), b"")[:512]

    @cached_property
    def head(self) -> bytes:
        """The start of the text, long enough to recognise the format."""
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
        """Yield batches of whole lines from line `start` on, each with the number of its first line."""
        number = 1
        for batch in self.whole_lines(True):
            if b"\r" in batch:
                batch = batch.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if (zero := batch.find(0)) >= 0:
                number += batch.count(b"\n", 0, zero)
                raise InputError(
                    f"line {number}: there is a zero byte, so the file is damaged or is not text"
                )
            count = batch.count(b"\n")
            if number >= start:
                yield number, batch
            elif number + count > start:
                yield start, batch.split(b"\n", start - number)[-1]
            number += count

    def whole_lines(self, returns_end: bool = False) -> Iterator[bytes]:
        """Yield batches of lines that end at a \\n, or also at a \\r if `returns_end` is true."""
        pending: list[bytes] = []
        size = 0
        for block in self.blocks():
            # Do not cut after a final \r, which may be the first half of \r\n.
            if cut := max(block.rfind(b"\n"), block.rfind(b"\r", 0, -1 if returns_end else 0)) + 1:
                pending[:], size = [b"".join([*pending, block[:cut]])], 0
                yield pending.pop()
            pending.append(block[cut:])
            size += len(block) - cut
            if size > MAX_LINE_BYTES:
                raise TooLargeError(
                    f"a line is longer than {MAX_LINE_BYTES >> 20} MiB, which is the limit"
                )
        if size:
            pending[:] = [b"".join([*pending, b"\n"])]
            yield pending.pop()

    def lines(self, shortens_pictures: bool = False) -> Iterator[Line]:
        """Yield each line with its number. Bytes that are not UTF-8 become U+FFFD.

        With `shortens_pictures`, a line that has only #, @ and . is cut to `LONG_LINE` characters.
        """
        for first, batch in self.batches():
            for number, line in enumerate(batch.split(b"\n")[:-1], first):
                self.spend(LINE_COST)
                if len(line) > LONG_LINE:
                    if shortens_pictures and not line.translate(None, b"#@."):
                        line = line[:LONG_LINE]
                    self.spend(FIELD_COST * len(line))
                yield number, line.decode(errors="replace")

    def holds_more(self, limit: int, counts: Callable[["Content"], Iterator[int]]) -> bool:
        """Look ahead in a small compressed file, and return whether it has more than `limit` rows.

        `counts` yields the number of rows in each part of the file. Counting characters is many times
        faster than parsing, and stores nothing. For any other file, return False.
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
    """Decode UTF-8, and turn every line ending into \\n. Invalid bytes become U+FFFD."""
    return data.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n")


def require_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise TooLargeError(
            f"the file is larger than {MAX_FILE_BYTES >> 30} GiB, which is the limit"
        )
