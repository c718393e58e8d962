"""Read the arguments of the public functions: files, documents, lists of cells or moves, and limits."""

import math
import os
from collections.abc import Iterable, Mapping, Sized
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from slidesq.formats.files import PLAIN, Reading, read_formula
from slidesq.formats.streams.io import FilePath, name_of
from slidesq.model.box import Cuboid
from slidesq.model.cells import difference, extent
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.document import (
    Document,
    HasDocument,
    document_in,
)
from slidesq.model.errors import InputError, located, warn
from slidesq.model.formula import Formula
from slidesq.model.lattice import CUBES, lattice_of
from slidesq.model.limits import memory_for_a_search
from slidesq.model.moves import Moves
from slidesq.model.stopping import Limits
from slidesq.model.validation import count, note_labels
from slidesq.verify.claims import end_of, judge

Given = Document | Configuration | Moves | HasDocument | FilePath | Iterable[Iterable[int]]
GivenFormula = Formula | FilePath | Iterable[Iterable[int]]

FLAT_AS_CUBES = "one input holds cubes, so the squares of the other are read as cubes with z = 0"


def formula_of(given: GivenFormula) -> Formula:
    if isinstance(given, str | os.PathLike):
        return read_formula(given)
    return given if isinstance(given, Formula) else Formula(given)  # type: ignore[arg-type]


def content_of(given: Given, reading: Reading = PLAIN) -> Document | Moves:
    """Read an argument, which may hold a document or moves alone."""
    if isinstance(given, str | os.PathLike):
        return reading.read(given)
    if isinstance(given, Document | Moves):
        return reading.applied(given)
    if isinstance(given, Configuration):
        return reading.applied(Document(given))
    if isinstance(given, HasDocument):
        return reading.applied(document_in(given))
    return reading.applied(_listed(given))


def _listed(rows: Any) -> Document | Moves:
    """Read a list as moves if it is empty or starts with a move, and else as cells."""
    if isinstance(rows, Iterable) and not isinstance(rows, bytes):
        note_labels(rows)
        rest = iter(rows)
        first = list(islice(rest, 1))
        rows = chain(first, rest)
        if not first or _length(first[0]) in (4, 6):
            return Moves(rows)
        if _are_ends(first[0]):
            return Moves(chain.from_iterable(row) if _are_ends(row) else row for row in rows)
    return Document(Configuration(rows))


def _length(row: Any) -> int | None:
    return len(row) if isinstance(row, Sized) and not isinstance(row, str | bytes) else None


def _are_ends(row: Any) -> bool:
    return _length(row) == 2 and {_length(end) for end in row} in ({2}, {3})


def document_of(given: Given, reading: Reading = PLAIN) -> Document:
    content = content_of(given, reading)
    if isinstance(content, Moves):
        with located(name_of(given) if isinstance(given, str | os.PathLike) else "the argument"):
            if not content:
                raise InputError(
                    "it is empty, or holds moves alone, where a configuration is needed"
                )
            is_bits = len(content[0]) == 4 and set(extent(content.table)) <= {0, 1}
            raise InputError(
                "it holds moves alone, where a configuration is needed"
                + "; a grid of 0 and 1 with four columns needs --text-as grid" * is_bits
            )
    return content


def started(given: Given, source: Given | None, reading: Reading = PLAIN) -> Document:
    """Read a document or moves alone, and let them start from `source` if that is given.

    A square is fixed in the result if either of the two arguments says so.
    """
    content = content_of(given, reading.beside(source))
    if source is None:
        if isinstance(content, Moves):
            raise InputError(
                "these are moves alone: name the configuration that they start from with --source"
            )
        return content
    start = document_of(source, reading)
    if isinstance(content, Moves):
        return _with_moves(start, content)
    if start.dimension != content.dimension:
        start, content = as_cubes(start, reading), as_cubes(content, reading)
    require_one_plane(start.plane, content.plane)
    fixed = start.fixed_table + difference(content.fixed_table, start.fixed_table)
    fixed_cells = Cells.from_table(fixed)
    content = without_false_bound(content, fixed_cells, reading)
    plane = content.plane if start.plane is None else start.plane
    return replace(content, source=start.source, fixed=fixed_cells, plane=plane)


def _with_moves(start: Document, moves: Moves) -> Document:
    """Return a document with these moves, and with the source and the fixed squares of `start`."""
    bare = Document(start.source, fixed=start.fixed, plane=start.plane)
    if lattice_of(moves.table) is CUBES:
        bare = as_cubes(bare, PLAIN)
    elif moves and isinstance(box := bare.source.box, Cuboid):
        if box.depth > 1:
            raise InputError(
                "the source has cubes in several layers, so a move needs six numbers, and not four"
            )
        moves = moves.as_cubes(box.z)
    return replace(bare, moves=moves)


def as_cubes(document: Document, reading: Reading) -> Document:
    """Return a document as cubes, because another file holds cubes. Warn if its z has to be guessed."""
    if document.dimension == 2 and document.plane is None:
        warn(FLAT_AS_CUBES)
    return document_of(document, replace(reading, cubes=True))


def without_false_bound(document: Document, fixed: Cells | None, reading: Reading) -> Document:
    """Prepare a document to take over these fixed squares from another file.

    More fixed squares could make a false lower bound true, so a bound that fails without them is left
    out. A caller that gives a verdict keeps the bound, and reports it as false.
    """
    is_at_stake = len(fixed or ()) > len(document.fixed or ()) and document.lower_bound is not None
    if not is_at_stake or reading.to_be_judged:
        return document
    if document.target is None and document.moves is None:
        return document
    end = document.target or end_of(document)
    claim = Document(document.source, end, lower_bound=document.lower_bound, fixed=document.fixed)
    if (error := judge(claim).error) is None:
        return document
    warn(f"the lower bound is left out, as it fails in its own file: {error.message}")
    return replace(document, lower_bound=None)


def note_flat_cubes(document: Document) -> None:
    """If the file gave all its modules the same z, warn that the answer is about squares."""
    if document.plane is not None:
        warn(
            f"all modules have z = {document.plane}, so they are read as squares; "
            "cubes might need fewer moves, so add --cubes if you mean cubes"
        )


def require_one_plane(one: int | None, other: int | None) -> None:
    if None not in (one, other) and one != other:
        raise InputError(
            f"the files lie in different planes, z = {one} and z = {other}, "
            "and no move of a square leaves its plane; --cubes reads them as cubes"
        )


def sequence_of(given: Given, source: Given | None, reading: Reading) -> tuple[Document, Moves]:
    """Read a document that must have moves, and return it with its moves."""
    document = started(given, source, reading)
    if document.moves is None:
        raise InputError("the document has no moves")
    return document, document.moves


def require_one_stdin(*given: object) -> None:
    if sum(isinstance(each, str) and each == "-" for each in given) > 1:
        raise InputError("standard input (-) can be used for only one file")


def limits_of(time_limit: float | None, memory_limit: int | None = None) -> Limits:
    """Check limits in seconds and MiB. A memory limit is lowered to fit the available memory."""
    is_number = isinstance(time_limit, int | float) and not isinstance(time_limit, bool)
    if time_limit is not None and not (is_number and 0 <= time_limit < math.inf):
        raise InputError(f"the time limit must be a number of seconds, not {time_limit!r}")
    if memory_limit is None:
        return Limits(time_limit)
    memory = count(memory_limit, "the memory limit") << 20
    return Limits(time_limit, memory_for_a_search(memory))


def without_phases(meta: Mapping[str, Any]) -> dict[str, Any]:
    """Return the notes that still hold once a document's moves have changed."""
    return {
        name: value for name, value in meta.items() if name not in ("phases", "parts", "search")
    }
