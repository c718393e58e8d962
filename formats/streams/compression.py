"""gzip, bzip2 and xz: told by their first bytes when read, and by the file's name when written.

A file may be several streams, one after the other. Python's own readers stop in silence at whatever
follows a stream and does not start well, so the streams are walked here, and only one at a time is
left to the library. Every byte is then part of a stream whose checksum holds, or a zero of padding.
"""

import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any

from slidesq.model.errors import InputError

SUFFIXES = ("gz", "bz2", "xz")

_STARTS = {"gzip": b"\x1f\x8b", "bzip2": b"BZh", "xz": b"\xfd7zXZ\0"}
_FEED = 1 << 13  # a decompressor copies what it does not use of this
_ZEROS = re.compile(rb"\0*")


def compression_of(data: bytes) -> str | None:
    name = next((name for name, start in _STARTS.items() if data.startswith(start)), None)
    is_a_title = name == "bzip2" and not re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", data)
    return None if is_a_title else name


def decompressed(
    data: bytes, size: int, remark: Callable[[str], None]
) -> Iterator[tuple[bytes, int]]:
    """Blocks of about `size` bytes, each with how much of `data` is read by then."""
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
            raise InputError(f"{place} does not start as one")
        decoder, fault = _decoder(name)
        piece = b""
        while not decoder.eof:
            is_hungry = len(piece) < size if name == "gzip" else decoder.needs_input
            feed = getattr(decoder, "unconsumed_tail", b"")
            if is_hungry and not feed:
                if at == len(data):
                    raise InputError(f"{place} has no end")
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
    """For one stream, and the error that it raises."""
    if name == "gzip":
        return zlib.decompressobj(wbits=31), zlib.error
    if name == "bzip2":
        return import_module("bz2").BZ2Decompressor(), OSError
    lzma = import_module("lzma")
    return lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError


def _after_padding(data: bytes, at: int, name: str, remark: Callable[[str], None]) -> int:
    """xz allows zeros in fours after any stream, and gzip any number at the very end."""
    zeros = _ZEROS.match(data, at)
    end = zeros.end() if zeros else at
    if name == "xz" and (end - at) % 4:
        raise InputError(
            f"the xz data is truncated or damaged: the padding at byte {at:,} is uneven"
        )
    if end > at and (name == "bzip2" or (name == "gzip" and end < len(data))):
        remark(f"zeros after a stream are passed over, where {name} itself would stop")
    return end


def compressed(pieces: Iterable[bytes], name: str) -> Iterator[bytes]:
    """The pieces as they are, unless the name ends in .gz, .bz2 or .xz."""
    suffix = name.lower().rpartition(".")[2]
    if "." not in name or suffix not in SUFFIXES:
        yield from pieces
        return
    if suffix == "gz":
        compressor = zlib.compressobj(wbits=31)  # a gzip header without a time
    else:
        compressor = (
            import_module("bz2").BZ2Compressor()
            if suffix == "bz2"
            else import_module("lzma").LZMACompressor()
        )
    yield from map(compressor.compress, pieces)
    yield compressor.flush()
