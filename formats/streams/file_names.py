"""Choose an output format from a file's name, and warn if a name suggests the wrong format."""

import os

from slidesq.formats.streams.compression import SUFFIXES
from slidesq.formats.streams.io import FilePath
from slidesq.model.errors import warn

_BY_EXTENSION = {"txt": "picture", "csv": "csv", "scen": "scen"}
_PICTURES = ("svg", "png", "gif", "html", "htm", "tex", "tikz", "pdf", "ipe")
_NOT_WRITTEN = ("eps", "jpg", "jpeg", "pbm", "xml", "xlsx", "npy", "zip", "zst")


def _extension(name: str) -> str:
    """Return the last extension in lower case, not counting gz, bz2 and xz."""
    return "".join([part for part in name.lower().split(".")[1:] if part not in SUFFIXES][-1:])


def format_for(name: str) -> str:
    return _BY_EXTENSION.get(_extension(name), "slidesq")


def note_misleading_name(path: FilePath, written: str) -> None:
    """Warn if the name suggests another format than `written`, which is "slidesq" or "dimacs"."""
    extension = _extension(os.path.basename(path))
    if written == "dimacs":
        is_wrong = extension in (*_PICTURES, *_NOT_WRITTEN, "json", "csv", "scen")
        advice = "`slidesq reduce` turns the formula into an instance" if is_wrong else None
    elif extension in _PICTURES:
        advice = f"`slidesq render FILE -o OUT.{extension}` draws a picture"
    elif extension in _BY_EXTENSION:
        advice = f"`slidesq convert FILE -o OUT.{extension}` writes that format"
    elif extension in (*_NOT_WRITTEN, "cnf"):
        advice = "`slidesq convert` and `slidesq render` write the other supported formats"
    else:
        advice = None
    if advice:
        kind = "a formula in DIMACS form" if written == "dimacs" else "a JSON document"
        warn(f"{os.fspath(path)} is written as {kind}, despite its name; {advice}")
