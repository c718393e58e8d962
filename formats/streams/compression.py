"""Read and write gzip, bzip2 and xz. Input is recognised by its first bytes, output by its name.

A file may consist of several streams. Python's own readers silently stop if a stream is followed by
anything but the valid start of another. So this module steps through the streams itself, and gives the
library one stream at a time. Every byte is then either part of a stream with a correct checksum, or a
zero of padding.
"""

import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any

from slidesq.model.errors import InputError

SUFFIXES = ("gz", "bz2", "xz")

_STARTS = {"gzip": b"\x1f\x8b", "bzip2": b"BZh", "xz": b"\xfd7zXZ\0"}
_FEED = 1 << 13  # bytes per call; kept small, because a decompressor copies its unused input
_ZEROS = re.compile(rb"\0*")


def compression_of(data: bytes) -> str | None:
    """Return "gzip", "bzip2", "xz" or None. Text that merely starts with "BZh" is not compressed."""
    name = next((name for name, start in _STARTS.items() if data.startswith(start)), None)
    is_a_title = name == "bzip2" and not re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", data)
    return None if is_a_title else name


def decompressed(
    data: bytes, size: int, remark: Callable[[str], None]
) -> Iterator[tuple[bytes, int]]:
    """Yield blocks of about `size` bytes, each with the number of bytes of `data` consumed so far."""
    name = compression_of(data)
    if name is None:
        yield from ((data[at : at + size], at) for at in range(0, len(data), size))
        return
    block = bytearray()
    for piece, done in _streams(data, name, size, remark):
        block += piece
        if len(block) >= size:
            yield bytes(block), done
            block.clear()
    yield bytes(block), len(data)


def _streams(
    data: bytes, name: str, size: int, remark: Callable[[str], None]
) -> Iterator[tuple[bytes, int]]:
    at, count = 0, 0
    while at < len(data):
        count += 1
        place = f"the {name} data is truncated or damaged: stream {count}, from byte {at:,},"
        if not data.startswith(_STARTS[name], at):
            raise InputError(f"{place} has no valid header")
        decoder, fault = _decoder(name)
        piece = b""
        while not decoder.eof:
            is_hungry = len(piece) < size if name == "gzip" else decoder.needs_input
            feed = getattr(decoder, "unconsumed_tail", b"")
            if is_hungry and not feed:
                if at == len(data):
                    raise InputError(f"{place} is incomplete")
                feed = data[at : at + _FEED]
                at += len(feed)
            try:
                piece = decoder.decompress(feed, size)
            except fault as error:
                raise InputError(f"{place} cannot be unpacked ({error})") from None
            yield piece, at
        if name == "xz" and not import_module("lzma").is_check_supported(decoder.check):
            raise InputError(f"{place} has a checksum of an unknown kind")
        at = _after_padding(data, at - len(decoder.unused_data), name, remark)


def _decoder(name: str) -> tuple[Any, type[Exception]]:
    """Return a decompressor for one stream, and the type of error that it raises."""
    if name == "gzip":
        return zlib.decompressobj(wbits=31), zlib.error
    if name == "bzip2":
        return import_module("bz2").BZ2Decompressor(), OSError
    lzma = import_module("lzma")
    return lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError


def _after_padding(data: bytes, at: int, name: str, remark: Callable[[str], None]) -> int:
    """Return the position after the zeros that follow a stream.

    xz allows a multiple of four zeros after any stream, and other counts are refused. gzip allows any
    number of zeros at the end of the file. All other padding gets a warning.
    """
    zeros = _ZEROS.match(data, at)
    end = zeros.end() if zeros else at
    if name == "xz" and (end - at) % 4:
        raise InputError(
            f"the xz data is truncated or damaged: the padding at byte {at:,} "
            "is not a multiple of four bytes"
        )
    if end > at and (name == "bzip2" or (name == "gzip" and end < len(data))):
        remark(f"zeros after a compressed stream are ignored, but {name} itself would stop there")
    return end


def compressed(pieces: Iterable[bytes], name: str) -> Iterator[bytes]:
    """Yield the pieces compressed if `name` ends in .gz, .bz2 or .xz, and otherwise unchanged."""
    suffix = name.lower().rpartition(".")[2]
    if "." not in name or suffix not in SUFFIXES:
        yield from pieces
        return
    if suffix == "gz":
        compressor = zlib.compressobj(wbits=31)  # a gzip header without a timestamp
    else:
        compressor = (
            import_module("bz2").BZ2Compressor()
            if suffix == "bz2"
            else import_module("lzma").LZMACompressor()
        )
    yield from map(compressor.compress, pieces)
    yield compressor.flush()
