"""The formats that slidesq can write, and the parts of a document that each format holds."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain

from slidesq.formats import document_json
from slidesq.formats.foreign import pathfinder, scenario
from slidesq.formats.syntax.tables import json_list, template
from slidesq.formats.text import lists, picture
from slidesq.model.document import PARTS, Document
from slidesq.model.moves import Moves


@dataclass(frozen=True)
class Writer:
    """An output format. `pieces` yields a document's bytes, and `holds` names the parts that are kept.

    If `keeps_dimension` is false, a flat layer of cubes is read back as squares.
    """

    pieces: Callable[[Document], Iterable[bytes]]
    holds: tuple[str, ...] = ("source",)
    keeps_dimension: bool = False


def _objects(version: int, key: bytes, row: bytes) -> Writer:
    """Return the writer for a JSON list with one object for each module. `row` is its template."""
    head = b'{"_version":%d,"%s":' % (version, key)
    return Writer(lambda document: chain([head], json_list(document.source.table, row), [b"}\n"]))


def _paths(moves: Moves) -> Iterable[bytes]:
    return chain([b'{"movepaths":'], json_list(moves.table, b"[[%,%],[%,%]]"), [b"}\n"])


def _listed(moves: Moves) -> Iterable[bytes]:
    return chain(json_list(moves.table, b"[%s]" % template(moves.table, 2)), [b"\n"])


DOCUMENT_WRITERS = {
    "slidesq": Writer(document_json.pieces, PARTS, keeps_dimension=True),
    "picture": Writer(picture.pieces, ("source", "fixed"), keeps_dimension=True),
    "csv": Writer(lambda document: lists.pieces(document.source.table, 1)),
    "authors": _objects(1, b"cubes", b'{"x":%,"y":%,"color":[230,230,230]}'),
    "squareslider": _objects(2, b"squares", b'{"x":%,"y":%,"color":[68,187,248]}'),
    "cubeslider": _objects(1, b"cubes", b'{"x":%,"y":%,"z":%,"color":[68,187,248]}'),
    "pathfinder": Writer(pathfinder.pieces, ("source", "fixed")),
    "scen": Writer(scenario.pieces, ("source", "moves", "steps")),
}
MOVE_WRITERS: dict[str, Callable[[Moves], Iterable[bytes]]] = {
    "authors-moves": _paths,
    "squareslider-moves": _listed,
    "cubeslider-moves": _listed,
    "csv-moves": lambda moves: lists.pieces(moves.table, 2),
}
ONLY_CUBES = ("cubeslider", "cubeslider-moves")  # squares are written as a flat layer of cubes
# Each format that cannot hold cubes, with the closest one that can.
ONLY_SQUARES = {
    "authors": "cubeslider",
    "squareslider": "cubeslider",
    "authors-moves": "cubeslider-moves",
    "squareslider-moves": "cubeslider-moves",
}
FORMATS = (*DOCUMENT_WRITERS, *MOVE_WRITERS)
