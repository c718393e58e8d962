"""Every format that can be written, and what of a document it holds."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain

from slidesq.formats import document_json, lists, pathfinder, picture, scenario
from slidesq.formats.compression import SUFFIXES
from slidesq.formats.streams import FilePath
from slidesq.formats.tables import json_list
from slidesq.model.document import Document
from slidesq.model.errors import warn
from slidesq.model.moves import Moves

PARTS = ("source", "target", "fixed", "moves", "steps", "budget", "lower_bound")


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


_BY_EXTENSION = {"txt": "picture", "csv": "csv", "scen": "scen"}
_PICTURES = ("svg", "png", "gif", "html", "htm", "tex", "tikz", "pdf", "ipe")
_NOT_WRITTEN = ("eps", "jpg", "jpeg", "pbm", "xml", "xlsx", "npy", "zip", "zst")


def _extension(name: str) -> str:
    """The last one, but for any that ask for compression."""
    return "".join([part for part in name.lower().split(".")[1:] if part not in SUFFIXES][-1:])


def format_for(name: str) -> str:
    return _BY_EXTENSION.get(_extension(name), "slidesq")


def note_misleading_name(path: FilePath, written: str) -> None:
    """Warn if a file is `written` as "slidesq" or "dimacs" under the name of something else."""
    extension = _extension(os.path.basename(path))
    if written == "dimacs":
        is_wrong = extension in (*_PICTURES, *_NOT_WRITTEN, "json", "csv", "scen")
        advice = "`slidesq reduce` makes an instance of it" if is_wrong else None
    elif extension in _PICTURES:
        advice = f"`slidesq render FILE -o OUT.{extension}` draws it"
    elif extension in _BY_EXTENSION:
        advice = f"`slidesq convert FILE -o OUT.{extension}` writes that format"
    elif extension in (*_NOT_WRITTEN, "cnf"):
        advice = "`slidesq convert` and `slidesq render` write the other formats that there are"
    else:
        advice = None
    if advice:
        kind = "a formula in DIMACS form" if written == "dimacs" else "a JSON document"
        warn(f"{os.fspath(path)} gets {kind}, in spite of its name; {advice}")
