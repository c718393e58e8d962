"""gzip, bzip2 and xz: told by their first bytes when read, and by the file's name when written."""

import io
import re
import zlib
from collections.abc import Callable
from importlib import import_module

from slidesq.model.errors import InputError
from slidesq.model.progress import report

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
