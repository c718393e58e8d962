"""Read a file in any known format, which is recognised by its content, and write documents."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from slidesq.formats import document_json
from slidesq.formats.streams.content import Content
from slidesq.formats.streams.file_names import note_misleading_name
from slidesq.formats.streams.io import FilePath, name_of, read_bytes, write_whole
from slidesq.formats.streams.signatures import refuse_known_format
from slidesq.formats.text import printed
from slidesq.formats.text.ambiguity import READINGS
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document, HasDocument, document_in
from slidesq.model.errors import InputError, cubes_refused, located, warn
from slidesq.model.formula import Formula
from slidesq.model.lattice import CUBES, lattice_of
from slidesq.model.moves import Moves
from slidesq.model.validation import choice


@dataclass(frozen=True, eq=False, repr=False)
class Reading:
    """The options for reading files and documents. The first four fields are the options of `read`.

    `to_be_judged` says that the caller will give a verdict. A lower bound is then kept, even if its
    proof relies on fixed squares that are ignored. `any_target` says that the caller handles a
    document's `unfit_target`, so no warning about that target is needed. A caller that cannot handle
    cubes gives its own name as `only_squares`, and cubes are then refused. `has_source` says that the
    source comes from another file, so that this file is expected to hold moves.
    """

    text_as: str | None = None
    ignore_fixed: bool = False
    in_turn: bool = False
    cubes: bool = False
    to_be_judged: bool = False
    any_target: bool = False
    only_squares: str | None = None
    has_source: bool = False

    def __post_init__(self) -> None:
        if self.text_as is not None:
            choice(self.text_as, "text_as", READINGS)

    def with_any_target(self) -> "Reading":
        return replace(self, any_target=True)

    def beside(self, source: object) -> "Reading":
        """Return the options for a file that starts from `source`, unless that is None."""
        return replace(self, has_source=source is not None)

    def applied(self, content: Document | Moves) -> Document | Moves:
        """Return the content without its fixed squares or its steps, or as cubes, if the options say so.

        Moves alone stay as they are, because their z depends on the configuration that they start from.
        """
        if self.only_squares:
            table = content.table if isinstance(content, Moves) else content.source.table
            if self.cubes or lattice_of(table) is CUBES:
                raise cubes_refused(self.only_squares)
        if self.cubes and isinstance(content, Document) and content.dimension == 2:
            from slidesq.model.certificates import Potential, kind_of  # rarely needed

            content = content.as_cubes()
            if kind_of(content.lower_bound or {}) is not Potential and not self.to_be_judged:
                warn("the lower bound is left out: its proof is about squares, and not about cubes")
                content = replace(content, lower_bound=None)
        if self.ignore_fixed and isinstance(content, Document) and content.fixed:
            from slidesq.model.certificates import SearchProof, Walls, kind_of  # rarely needed

            content = replace(content, fixed=None)
            if kind_of(content.lower_bound or {}) in (SearchProof, Walls) and not self.to_be_judged:
                warn("the lower bound is left out: its proof relies on the fixed squares")
                content = replace(content, lower_bound=None)
        if self.in_turn and isinstance(content, Document) and content.steps is not None:
            content = replace(content, steps=None)
        return content

    def read(self, path: FilePath) -> Document | Moves:
        with located(name_of(path)):
            return self.parse(read_bytes(path, self.text_as))

    def parse(self, data: bytes) -> Document | Moves:
        return self.applied(parse(data, self))


PLAIN = Reading()

# This matches the white space and comments that may precede JSON, XML or a printed array.
_ABOVE = re.compile(
    rb"(?:\s++|(?://|%|# (?=[^#\r\n]*[A-Za-z]{2}))[^\r\n]*+|/\*.*?\*/)*+", re.DOTALL
)
# A file that starts like this is not compared with the signatures, which are slow to compile.
_SURELY_JSON = (b"[", b'{"format"', b'{"source"', b'{"_version"')
_SMALL_FILE = 1 << 20  # bytes
_BITMAP = re.compile(rb"\x89PNG\r\n|P[14](?:\s++|#[^\r\n]*+)++\d++(?:\s++|#[^\r\n]*+)++\d")


def read(
    path: FilePath,
    *,
    text_as: str | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    cubes: bool = False,
) -> Document | Moves:
    """Read a file in any known format, or standard input if `path` is "-".

    A file with one configuration gives a `Document` that has only a source. A file with only moves
    gives `Moves`. `text_as` chooses how to read ambiguous text; docs/formats.md lists its values. With
    `ignore_fixed`, no square is fixed. With `in_turn`, parallel steps are ignored, and the moves are
    made one at a time. With `cubes`, even a flat file is read as cubes.
    """
    content = Reading(text_as, ignore_fixed, in_turn, cubes).read(path)
    return content.as_cubes() if cubes else content


def parse(data: bytes, reading: Reading = PLAIN) -> Document | Moves:
    """Recognise the format of a file's bytes, and read them. Most readers are imported only on demand."""
    content, text_as, any_target = Content(data), reading.text_as, reading.any_target
    # Rows of three or six numbers that are all 0 or 1 are a grid, unless the options suggest cubes.
    listed = (3,) * reading.cubes + (6,) * reading.has_source
    if content.signature.startswith(b"\x93NUMPY"):
        from slidesq.formats.foreign import npy

        return npy.parse(content, text_as)
    is_binary = bool(_BITMAP.match(content.signature))
    if not is_binary and not content.signature.startswith(_SURELY_JSON):
        refuse_known_format(content.signature)
    if is_binary or _BITMAP.match(content.head):
        from slidesq.formats.foreign import bitmaps

        return bitmaps.parse(content, is_binary)
    above = _ABOVE.match(content.head)
    start = above.end() if above else 0
    first = content.head[start : start + 100_000]
    if printed.is_printed(first):
        return printed.parse(content, start, text_as, listed)
    if re.match(rb"\{|\[\s*([\[\]{]|$)", first):
        return document_json.parse(content, start, text_as, any_target)
    if not content.head.strip():
        raise InputError("the file is empty")
    from slidesq.formats.foreign import scenario
    from slidesq.formats.text import detection

    if scenario.is_scenario(content.head):
        return scenario.parse(content, reading.in_turn)
    if re.match(rb"<[?!A-Za-z]", first) and re.search(rb"<[?!/]|/>|<world", first):
        from slidesq.formats.foreign import visiblesim

        world = visiblesim.parse(content)
        if world.unfit_target is not None and not any_target:
            warn(f"the target is left out: {world.unfit_target.reason}")
        return world
    if re.search(rb"(?m)^[ \t]*+p[ \t]+cnf", first):
        raise InputError("this is a formula in DIMACS form, which only `reduce` reads")
    return detection.parse(content, text_as, listed)


def read_formula(path: FilePath) -> Formula:
    """Read the formula in a DIMACS file, or in standard input if `path` is "-"."""
    with located(name_of(path)):
        return parse_formula(read_bytes(path))


def parse_formula(data: bytes) -> Formula:
    from slidesq.formats.foreign import dimacs

    content = Content(data)
    refuse_known_format(content.signature)
    try:
        return dimacs.parse(content)
    except InputError:
        if len(data) < _SMALL_FILE and _holds_cubes(data):
            cause = f"this is not a formula in DIMACS form, and {cubes_refused('`reduce`')}"
            raise InputError(cause) from None
        raise


def _holds_cubes(data: bytes) -> bool:
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        return isinstance(content := parse(data), Document) and content.dimension == 3
    return False


def write(document: Document | Configuration | HasDocument | Formula, path: FilePath) -> None:
    """Write a document as JSON, or a formula as DIMACS. The path "-" means standard output.

    A file is written completely or not at all.
    """
    if isinstance(document, Formula):
        from slidesq.formats.foreign import dimacs

        note_misleading_name(path, "dimacs")
        write_whole(path, dimacs.pieces(document))
        return
    if isinstance(document, Configuration):
        document = Document(document)
    elif isinstance(document, HasDocument):
        document = document_in(document)
    if not isinstance(document, Document):
        raise InputError(
            "`write` takes a Document, a Configuration or a Formula; for other input, use `convert`"
        )
    note_misleading_name(path, "slidesq")
    write_whole(path, document_json.pieces(document))


def write_lines(documents: Iterable[Document], path: FilePath) -> int:
    """Write one document per line, and return the number of documents."""
    count = 0

    def lines() -> Iterator[bytes]:
        nonlocal count
        for document in documents:
            count += 1
            yield b"".join(document_json.pieces(document)).replace(b",\n", b", ")

    note_misleading_name(path, "slidesq")
    write_whole(path, lines())
    return count
