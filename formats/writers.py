"""The formats that slidesq can write, and the parts of a document that each format holds."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain

from slidesq.formats import document_json
from slidesq.formats.foreign import pathfinder, scenario
from slidesq.formats.syntax.tables import json_list
from slidesq.formats.text import lists, picture
from slidesq.model.document import PARTS, Document
from slidesq.model.moves import Moves


@dataclass(frozen=True)
class Writer:
    """An output format. `pieces` yields a document's bytes, and `holds` names the parts that are kept."""

    pieces: Callable[[Document], Iterable[bytes]]
    holds: tuple[str, ...] = ("source",)


def _squares(version: int, key: bytes, colour: bytes) -> Writer:
    """Return the writer for a JSON list of coloured squares, as the paper's tools read it."""
    row = b'{"x":%,"y":%,"color":[' + colour + b"]}"
    head = b'{"_version":%d,"%s":' % (version, key)
    return Writer(lambda document: chain([head], json_list(document.source.table, row), [b"}\n"]))


def _paths(moves: Moves) -> Iterable[bytes]:
    return chain([b'{"movepaths":'], json_list(moves.table, b"[[%,%],[%,%]]"), [b"}\n"])


def _listed(moves: Moves) -> Iterable[bytes]:
    return chain(json_list(moves.table, b"[%,%,%,%]"), [b"\n"])


DOCUMENT_WRITERS = {
    "slidesq": Writer(document_json.pieces, PARTS),
    "picture": Writer(picture.pieces, ("source", "fixed")),
    "csv": Writer(lists.cell_pieces),
    "authors": _squares(1, b"cubes", b"230,230,230"),
    "squareslider": _squares(2, b"squares", b"68,187,248"),
    "pathfinder": Writer(pathfinder.pieces, ("source", "fixed")),
    "scen": Writer(scenario.pieces, ("source", "moves", "steps")),
}
MOVE_WRITERS: dict[str, Callable[[Moves], Iterable[bytes]]] = {
    "authors-moves": _paths,
    "squareslider-moves": _listed,
    "csv-moves": lists.move_pieces,
}
FORMATS = (*DOCUMENT_WRITERS, *MOVE_WRITERS)
