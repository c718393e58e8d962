"""Every format that can be written, and what of a document it holds."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain

from slidesq.formats import document_json, lists, pathfinder, picture, scenario
from slidesq.formats.compression import SUFFIXES
from slidesq.formats.tables import json_list
from slidesq.model.document import Document
from slidesq.model.moves import Moves

PARTS = ("source", "target", "moves", "budget", "lower_bound")


@dataclass(frozen=True)
class Writer:
    pieces: Callable[[Document], Iterable[bytes]]
    holds: tuple[str, ...] = ("source",)


def _squares(version: int, key: bytes, colour: bytes) -> Writer:
    row = b'{"x":%,"y":%,"color":[' + colour + b"]}"
    head = b'{"_version":%d,"%s":' % (version, key)
    return Writer(lambda document: chain([head], json_list(document.source.table, row), [b"}\n"]))


def _paths(moves: Moves) -> Iterable[bytes]:
    return chain([b'{"movepaths":'], json_list(moves.table, b"[[%,%],[%,%]]"), [b"}\n"])


def _steps(moves: Moves) -> Iterable[bytes]:
    return chain(json_list(moves.table, b"[%,%,%,%]"), [b"\n"])


DOCUMENT_WRITERS = {
    "slidesq": Writer(document_json.pieces, PARTS),
    "picture": Writer(picture.pieces),
    "csv": Writer(lists.cell_pieces),
    "authors": _squares(1, b"cubes", b"230,230,230"),
    "squareslider": _squares(2, b"squares", b"68,187,248"),
    "pathfinder": Writer(pathfinder.pieces),
    "scen": Writer(scenario.pieces, ("source", "moves")),
}
MOVE_WRITERS: dict[str, Callable[[Moves], Iterable[bytes]]] = {
    "authors-moves": _paths,
    "squareslider-moves": _steps,
    "csv-moves": lists.move_pieces,
}
FORMATS = (*DOCUMENT_WRITERS, *MOVE_WRITERS)


def format_for(name: str) -> str:
    """By the extension, behind any that asks for compression."""
    extensions = [part for part in name.lower().split(".")[1:] if part not in SUFFIXES]
    return {"txt": "picture", "csv": "csv", "scen": "scen"}.get("".join(extensions[-1:]), "slidesq")
