"""gzip, bzip2 and xz: told by their first bytes when read, and by the file's name when written."""

import io
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module

from slidesq.model.errors import InputError
from slidesq.model.progress import report

SUFFIXES = ("gz", "bz2", "xz")

_STARTS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}
_BLOCK = 16 << 20


def decompressed(data: bytes, admit: Callable[[int], None]) -> bytes:
    """`data` as it is, unless it is compressed. `admit` hears of the size as it grows."""
    name = next((name for name, start in _STARTS.items() if re.match(start, data)), None)
    if name is None:
        return data
    module, result = import_module(name), io.BytesIO()
    try:
        with module.open(io.BytesIO(data)) as stream:
            while block := stream.read(_BLOCK):
                result.write(block)
                admit(result.tell())
                report("decompressing; MiB", result.tell() >> 20)
    except (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
        raise InputError(f"the compressed data is truncated or damaged: {error}") from None
    return result.getvalue()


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
