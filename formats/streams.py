"""Bytes from and to files and the standard streams. A file is written whole or not at all."""

import codecs
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from slidesq.formats.compression import compressed, decompressed
from slidesq.model.errors import InputError
from slidesq.model.limits import MAX_FILE_BYTES, require_memory

FilePath = str | os.PathLike[str]

# A byte-order mark, or without one, the zero bytes of plain characters.
_ENCODINGS = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"[^\0]\0[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]\0[^\0]", "utf-16-be"),
)
_BLOCK = 4 << 20


def name_of(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def read_utf8(path: FilePath) -> bytes:
    """The text of a file, or of standard input for "-", as UTF-8 without a byte-order mark."""
    with (
        refusing("cannot read it"),
        nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream,
    ):
        size = 0 if path == "-" else os.fstat(stream.fileno()).st_size
        _admit(size)
        blocks = [stream.read(size or _BLOCK)]
        while blocks[-1] and (block := stream.read(_BLOCK)):
            blocks.append(block)
            _admit(sum(map(len, blocks)))
    data = decompressed(b"".join(blocks), _admit)
    for start, encoding in _ENCODINGS:
        if re.match(start, data):
            try:
                return data.decode(encoding).encode()
            except UnicodeError as error:
                raise InputError(f"it starts as {encoding.upper()}, but: {error}") from None
    return data.removeprefix(codecs.BOM_UTF8)


def as_text(data: bytes) -> str:
    """With every kind of line end as \\n. Bytes that are not UTF-8 become U+FFFD."""
    return data.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n")


def _admit(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"it is larger than {MAX_FILE_BYTES >> 30} GiB, which is the limit")
    require_memory(2 * size, "reading the file")


def require_writable(path: FilePath) -> None:
    """Refuse, before long work starts, a path that its result could not be written to."""
    if path == "-":
        return
    file = Path(os.path.realpath(path))
    with refusing(f"cannot write {os.fspath(path)}"):
        if file.is_dir():
            raise OSError("it is a folder")
        if not file.parent.is_dir():
            raise OSError("its folder does not exist")
        if not os.access(file if file.exists() else file.parent, os.W_OK):
            raise OSError("permission denied")


def write_whole(path: FilePath, pieces: Iterable[bytes]) -> None:
    """Write beside the file, then take its name. Devices and pipes are written directly."""
    if path == "-":
        sys.stdout.flush()
        with refusing("cannot write to standard output"):
            sys.stdout.buffer.writelines(pieces)
            sys.stdout.buffer.flush()
        return
    pieces = compressed(pieces, os.path.basename(path))
    with refusing(f"cannot write {os.fspath(path)}"):
        old = os.stat(path).st_mode if os.path.exists(path) else None
        if old is not None and not stat.S_ISREG(old):
            with open(path, "wb") as stream:
                stream.writelines(pieces)
            return
        require_writable(path)
        file = Path(os.path.realpath(path))
        draft = file.with_name(f".slidesq-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("xb") as stream:
                stream.writelines(pieces)
                stream.flush()
                os.fsync(stream.fileno())
            if old is not None:
                draft.chmod(stat.S_IMODE(old))
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def refusing(what: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{what}: {error.strerror or error}") from None
