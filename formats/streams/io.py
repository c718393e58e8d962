"""Read and write the bytes of files and standard streams. A file is written completely or not at all."""

import io
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar

from slidesq.formats.streams.compression import compressed
from slidesq.formats.streams.content import require_file_size
from slidesq.model.errors import InputError
from slidesq.model.limits import require_memory
from slidesq.model.progress import make_way

FilePath = str | os.PathLike[str]

_BLOCK = 4 << 20


class Guard:
    """A record of the files that a command has read, each with its `text_as` option.

    Before an output replaces such a file, `save` is called with the file's name, the name of the draft
    (the temporary file that holds the output), and the `text_as` option.
    """

    def __init__(self, save: Callable[[str, str, str | None], None]) -> None:
        self.inputs: list[tuple[os.stat_result, str | None]] = []
        self.save = save


guard: ContextVar[Guard | None] = ContextVar("guard", default=None)


def name_of(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def is_standard_output(path: FilePath) -> bool:
    """Return whether the path is a link to this process's standard output, as /dev/stdout is."""
    with suppress(OSError, ValueError):
        is_alias = os.path.islink(path) or os.fspath(path).startswith("/dev/fd/")
        return is_alias and os.path.samestat(os.stat(path), os.fstat(1))
    return False


def read_bytes(path: FilePath, text_as: str | None = None) -> bytes:
    """Return the raw bytes of a file, or of standard input for "-". `text_as` is only for the `Guard`."""
    if path == "-" and not hasattr(sys.stdin, "buffer"):  # closed, or replaced by a text stream
        return sys.stdin.read().encode(errors="replace") if sys.stdin else b""
    with (
        refusing("cannot read it"),
        nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream,
    ):
        size = 0
        with suppress(io.UnsupportedOperation):
            status = os.fstat(stream.fileno())
            size = status.st_size
            if watching := guard.get():
                watching.inputs.append((status, text_as))
        _admit(size)
        blocks = [stream.read(size or _BLOCK)]
        while blocks[-1] and (block := stream.read(_BLOCK)):
            blocks.append(block)
            _admit(sum(map(len, blocks)))
    return b"".join(blocks)


def _admit(size: int) -> None:
    require_file_size(size)
    require_memory(2 * size, "reading the file")


def write_to_stdout(pieces: Iterable[bytes]) -> None:
    """Write to standard output, even if a notebook or `redirect_stdout` has made it a text stream."""
    with refusing("cannot write to standard output"):
        if sys.stdout is None:
            raise OSError("it is closed")
        sys.stdout.flush()
        if hasattr(sys.stdout, "buffer"):
            for piece in pieces:
                make_way()
                sys.stdout.buffer.write(piece)
        else:
            try:
                sys.stdout.write(b"".join(pieces).decode())
            except UnicodeDecodeError:
                raise OSError("it accepts only text here, but this format is binary") from None
        sys.stdout.flush()


def require_writable(path: FilePath) -> None:
    """Raise InputError unless the path can be written. Commands call this before long work starts."""
    if path == "-":
        return
    file = os.path.realpath(path)
    with refusing(f"cannot write {os.fspath(path)}"):
        if os.path.isdir(file):
            raise OSError("it is a folder")
        if not os.path.isdir(folder := os.path.dirname(file)):
            raise OSError("its folder does not exist")
        if not os.access(file if os.path.exists(file) else folder, os.W_OK):
            raise OSError("permission denied")


def write_whole(path: FilePath, pieces: Iterable[bytes]) -> None:
    """Write the pieces to a temporary file in the same folder, and then rename it to `path`.

    The output is compressed if the name asks for it. Devices and pipes are written directly.
    """
    if path == "-":
        write_to_stdout(pieces)
        return
    pieces = compressed(pieces, os.path.basename(path))
    with refusing(f"cannot write {os.fspath(path)}"):
        old = os.stat(path) if os.path.exists(path) else None
        if old is not None and (not stat.S_ISREG(old.st_mode) or is_standard_output(path)):
            with open(path, "ab") as stream:
                stream.writelines(pieces)
            return
        require_writable(path)
        file = os.path.realpath(path)
        draft = os.path.join(os.path.dirname(file), f".slidesq-{os.urandom(6).hex()}.tmp")
        try:
            with open(draft, "xb") as stream:
                stream.writelines(pieces)
                stream.flush()
                os.fsync(stream.fileno())
            if old is not None:
                os.chmod(draft, stat.S_IMODE(old.st_mode))
                if watching := guard.get():
                    ways = [how for status, how in watching.inputs if os.path.samestat(old, status)]
                    if ways:
                        watching.save(file, draft, ways[-1])
            os.replace(draft, file)
        finally:
            with suppress(FileNotFoundError):
                os.unlink(draft)


@contextmanager
def refusing(what: str) -> Iterator[None]:
    """Turn an OSError into an InputError whose message starts with `what`. Let a broken pipe through."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{what}: {error.strerror or error}") from None
