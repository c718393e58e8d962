"""`slidesq convert`."""

import os
from collections.abc import Iterable

from slidesq.formats.backups import guarding_inputs
from slidesq.formats.files import PLAIN, Reading
from slidesq.formats.streams.file_names import format_for, note_misleading_name
from slidesq.formats.streams.io import FilePath, write_whole
from slidesq.formats.writers import (
    DOCUMENT_WRITERS,
    FORMATS,
    MOVE_WRITERS,
    ONLY_CUBES,
    ONLY_SQUARES,
)
from slidesq.model.cells import extent
from slidesq.model.document import PARTS, Document
from slidesq.model.errors import InputError, warn
from slidesq.model.lattice import CUBES, lattice_of
from slidesq.model.moves import Moves
from slidesq.model.validation import choice
from slidesq.support.inputs import Given, content_of, started
from slidesq.support.serialise import serialised
from slidesq.support.targets import connected, own_target, with_target


@guarding_inputs()
def convert(
    document: Given,
    output: FilePath,
    *,
    to: str | None = None,
    source: Given | None = None,
    target: Given | None = None,
    part: str | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> str:
    """Write a document to the file `output`, and return the name of the format that was used.

    The format is `to`, or else the one that the file's extension names. `source` and `target` are
    put into the document first. With `part`, which is "source" or "target", only that configuration
    is written. A warning names anything that the format cannot hold. Moves are not judged, except
    for parallel steps that the format needs as single moves.
    """
    reading = Reading(text_as, ignore_fixed, in_turn, cubes, any_target=part is not None)
    content = content_of(document, reading.beside(source))
    if to is None:
        to = format_for(os.path.basename(output))
        if to == "csv" and isinstance(content, Moves) and source is None:
            to = "csv-moves"
        if to == "slidesq":
            note_misleading_name(output, to)
    write_whole(output, converted(content, to, source, target, part, reading))
    return to


def converted(
    content: Document | Moves,
    to: str,
    source: Given | None = None,
    target: Given | None = None,
    part: str | None = None,
    reading: Reading = PLAIN,
) -> Iterable[bytes]:
    """Return the bytes of the file in the format `to`, in pieces."""
    choice(to, "the format", FORMATS)
    if to in MOVE_WRITERS:
        moves = content if isinstance(content, Moves) else content.moves
        if moves is None:
            raise InputError(f"the format {to} holds moves, and the document has none")
        if source is not None or target is not None or part is not None:
            raise InputError(f"the format {to} holds moves alone, and no source, target or part")
        if isinstance(content, Document):
            moves = serialised(content, keeps_all=True).moves or Moves()
            _note_losses(content.as_cubes() if to in ONLY_CUBES else content, to, ("moves",))
        if reading.cubes or to in ONLY_CUBES:
            moves = moves.as_cubes(content.plane or 0 if isinstance(content, Document) else 0)
        _refuse_cubes(moves.table, to)
        return MOVE_WRITERS[to](moves)
    whole = started(content, source, reading)
    if target is not None:
        whole = with_target(whole, target, reading=reading, cover=part is not None)
    if part is not None:
        choice(part, "part", ("source", "target"))
        if (cells := whole.source if part == "source" else own_target(whole)) is None:
            raise InputError("the document has no target")
        if whole.fixed and (lost := whole.fixed.first_outside(cells)):
            raise InputError(
                f"the target lacks the fixed {cells.lattice.noun} {lost}; --ignore-fixed writes it so"
            )
        whole = Document(connected(cells), fixed=whole.fixed, plane=whole.plane)
    _refuse_cubes(whole.source.table, to)
    writer = DOCUMENT_WRITERS[to]
    if not writer.keeps_dimension and whole.dimension == 3 and _is_flat(whole, writer.holds):
        warn(
            "the cubes lie in one plane, so slidesq reads this file as squares unless given --cubes"
        )
    whole = whole.as_cubes() if to in ONLY_CUBES else whole
    _note_losses(whole, to, writer.holds)
    return writer.pieces(whole)


def _refuse_cubes(table: bytes, to: str) -> None:
    if to in ONLY_SQUARES and lattice_of(table) is CUBES:
        raise InputError(f"the format {to} holds only squares; {ONLY_SQUARES[to]} holds cubes")


def _is_flat(cubes: Document, held: tuple[str, ...]) -> bool:
    """Return whether all cubes, and their moves if these are among the `held` parts, have one z."""
    moves = cubes.moves.table if cubes.moves and "moves" in held else b""
    _, _, lowest, _, _, highest = extent(cubes.source.table + moves)
    return lowest == highest


def _note_losses(document: Document, to: str, held: tuple[str, ...]) -> None:
    if lost := [name for name in PARTS if getattr(document, name) is not None and name not in held]:
        warn(f"left out, as the format {to} cannot hold it: {', '.join(lost)}")
    if document.plane:
        warn(f"the plane of the cubes, z = {document.plane}, is not kept")
