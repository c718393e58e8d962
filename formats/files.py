"""Read a file of any known format, told by its content, and write a document."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from slidesq.formats import document_json
from slidesq.formats.streams.content import Content
from slidesq.formats.streams.file_names import note_misleading_name
from slidesq.formats.streams.io import FilePath, name_of, read_bytes, write_whole
from slidesq.formats.streams.signatures import refuse_known_format
from slidesq.formats.text import printed
from slidesq.formats.text.ambiguity import READINGS
from slidesq.model.certificates import SearchProof, Walls, kind_of
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document, HasDocument, document_in
from slidesq.model.errors import InputError, located, warn
from slidesq.model.formula import Formula
from slidesq.model.moves import Moves
from slidesq.model.validation import choice


@dataclass(frozen=True)
class Reading:
    """How files and documents are read. The first three fields are the options of `read`.

    With `to_be_judged`, the caller gives a verdict, so a bound that has become doubtful is kept.
    With `any_target`, the caller looks at a document's `unfit_target`, so no warning about it is needed.
    """

    text_as: str | None = None
    ignore_fixed: bool = False
    in_turn: bool = False
    to_be_judged: bool = False
    any_target: bool = False

    def __post_init__(self) -> None:
        if self.text_as is not None:
            choice(self.text_as, "text_as", READINGS)

    def with_any_target(self) -> "Reading":
        return replace(self, any_target=True)

    def applied(self, content: Document | Moves) -> Document | Moves:
        """Return the content without its fixed squares or its steps, if the options say so."""
        if self.ignore_fixed and isinstance(content, Document) and content.fixed:
            content = replace(content, fixed=None)
            if kind_of(content.lower_bound or {}) in (SearchProof, Walls) and not self.to_be_judged:
                warn("the lower bound is left out: its proof counts on the fixed squares")
                content = replace(content, lower_bound=None)
        if self.in_turn and isinstance(content, Document) and content.steps is not None:
            content = replace(content, steps=None)
        return content

    def read(self, path: FilePath) -> Document | Moves:
        with located(name_of(path)):
            return self.parse(read_bytes(path, self.text_as))

    def parse(self, data: bytes) -> Document | Moves:
        return self.applied(parse(data, self.text_as, self.in_turn, self.any_target))


PLAIN = Reading()

# Space and comments, where a bracket follows them.
_ABOVE = re.compile(
    rb"(?:\s++|(?://|%|# (?=[^#\r\n]*[A-Za-z]{2}))[^\r\n]*+|/\*.*?\*/)*+", re.DOTALL
)
_SURELY_JSON = (b"[", b'{"format"', b'{"source"', b'{"_version"')  # spares compiling the signatures
_BITMAP = re.compile(rb"\x89PNG\r\n|P[14](?:\s++|#[^\r\n]*+)++\d++(?:\s++|#[^\r\n]*+)++\d")


def read(
    path: FilePath, *, text_as: str | None = None, ignore_fixed: bool = False, in_turn: bool = False
) -> Document | Moves:
    """The document in a file of any known format, or in standard input for "-".

    A configuration gives a document with a source alone; a file of moves alone gives `Moves`.
    `text_as` settles text that can be read in two ways; docs/formats.md lists the readings.
    With `ignore_fixed` all squares are free, and with `in_turn` each move is a step of its own.
    """
    return Reading(text_as, ignore_fixed, in_turn).read(path)


def parse(
    data: bytes, text_as: str | None = None, in_turn: bool = False, any_target: bool = False
) -> Document | Moves:
    """From the bytes of a file. Readers other than JSON's are loaded when they are needed."""
    content = Content(data)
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
        return printed.parse(content, start, text_as)
    if re.match(rb"\{|\[\s*([\[\]{]|$)", first):
        return document_json.parse(content, start, text_as, any_target)
    if not content.head.strip():
        raise InputError("the file is empty")
    from slidesq.formats.foreign import scenario
    from slidesq.formats.text import detection

    if scenario.is_scenario(content.head):
        return scenario.parse(content, in_turn)
    if re.match(rb"<[?!A-Za-z]", first) and re.search(rb"<[?!/]|/>|<world", first):
        from slidesq.formats.foreign import visiblesim

        world = visiblesim.parse(content)
        if world.unfit_target is not None and not any_target:
            warn(f"the target is left out: {world.unfit_target.reason}")
        return world
    if re.search(rb"(?m)^[ \t]*+p[ \t]+cnf", first):
        raise InputError("this is a formula in DIMACS form, which only `reduce` reads")
    return detection.parse(content, text_as)


def read_formula(path: FilePath) -> Formula:
    """The formula in a DIMACS file, or in standard input for "-"."""
    with located(name_of(path)):
        return parse_formula(read_bytes(path))


def parse_formula(data: bytes) -> Formula:
    from slidesq.formats.foreign import dimacs

    content = Content(data)
    refuse_known_format(content.signature)
    return dimacs.parse(content)


def write(document: Document | Configuration | HasDocument | Formula, path: FilePath) -> None:
    """Write a document, or a formula as DIMACS: whole or not at all. "-" is standard output."""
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
            "`write` takes a Document, a Configuration or a Formula; `convert` takes more"
        )
    note_misleading_name(path, "slidesq")
    write_whole(path, document_json.pieces(document))


def write_lines(documents: Iterable[Document], path: FilePath) -> int:
    """Write one document a line, and count them."""
    count = 0

    def lines() -> Iterator[bytes]:
        nonlocal count
        for document in documents:
            count += 1
            yield b"".join(document_json.pieces(document)).replace(b",\n", b", ")

    note_misleading_name(path, "slidesq")
    write_whole(path, lines())
    return count
