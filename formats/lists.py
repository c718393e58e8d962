"""Lists of cells (x, y) or of moves (x1, y1, x2, y2), one in a row, as in a CSV file."""

import re
from collections.abc import Iterator

from slidesq.formats.numbers import whole_number
from slidesq.formats.tables import rows as table_rows
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.moves import Moves

_HEADERS = (("x1", "y1", "x2", "y2"), ("x", "y"))


def columns_of(fields: list[str]) -> list[int]:
    """If this row is a header, the places of the coordinates in their usual order."""
    names = [field.lower() for field in fields]
    is_a_grid_row = set(names) <= {"x", "", "0", "."}
    for header in () if is_a_grid_row else _HEADERS:
        if all(names.count(name) == 1 for name in header):
            return [names.index(name) for name in header]
    return []


def parse(rows: list[tuple[int, list[str]]], comma_separates: bool) -> Document | Moves:
    number, first = rows[0]
    places, plane = columns_of(first), None
    if places:
        names = [field.lower() for field in first]
        plane = names.index("z") if "z" in names else None
        if others := [name for at, name in enumerate(first) if name and at not in (*places, plane)]:
            warn(f"line {number}: columns that are passed over: {', '.join(map(repr, others[:5]))}")
        for again in [number for number, fields in rows[1:] if fields == first][:1]:
            warn(
                f"line {again}: the header stands again, and what follows is read as more of the same"
            )
        rows = [row for row in rows if row[1] != first]
    else:
        places = [at for at, field in enumerate(first) if field]
        if len(places) not in (2, 4):
            raise InputError(
                f"line {number}: expected x, y or x1, y1, x2, y2, or a header that names those, "
                f"or a grid of 0 and 1; found {len(places)} fields"
            )
        for later, fields in rows:
            if any(field and at not in places for at, field in enumerate(fields[: len(first)])):
                raise InputError(
                    f"line {later}: it fills other columns than line {number}; add a header 'x,y'"
                )
    coordinates = _coordinates(rows, places, plane, len(first), comma_separates)
    return Moves(coordinates) if len(places) == 4 else Document(Configuration(coordinates))


def _coordinates(
    rows: list[tuple[int, list[str]]],
    places: list[int],
    plane: int | None,
    width: int,
    comma_separates: bool,
) -> Iterator[list[int]]:
    heights = set()
    wanted = places if plane is None else [*places, plane]
    for number, fields in rows:
        with located(f"line {number}"):
            if not max(wanted) < len(fields) <= width:
                raise InputError(f"expected {width} fields, found {len(fields)}")
            values = [_number(fields[at], comma_separates) for at in wanted]
            heights.update(values[len(places) :])
            if len(heights) > 1:
                raise InputError("a cube outside the plane of the first; this model is flat")
        yield values[: len(places)]


def _number(field: str, comma_separates: bool) -> int:
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}[.,]000", field):
        raise InputError(
            f"{field} can be read in two ways: write it without a separator or decimals"
        )
    return whole_number(field if comma_separates else field.replace(",", "."))


def cell_pieces(document: Document) -> Iterator[bytes]:
    yield b"x,y\n"
    yield from table_rows(document.source.table, b"%,%\n")


def move_pieces(moves: Moves) -> Iterator[bytes]:
    yield b"x1,y1,x2,y2\n"
    yield from table_rows(moves.table, b"%,%,%,%\n")
