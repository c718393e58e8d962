"""The options of a picture, checked before any file is read. This module imports nothing heavy."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from slidesq.model.configuration import Box
from slidesq.model.errors import InputError, located
from slidesq.model.rows import choice, coordinate, count
from slidesq.render.palette import STRUCTURE
from slidesq.render.text import plain

STILLS = ("svg", "png", "tex", "tikz")
FORMATS = (*STILLS, "gif", "html")
MARKS = (*STRUCTURE, "structure", "gadgets")
WIDTH, GIF_WIDTH, FRAMES = 960, 640, 150
MAX_TITLE = 200

_RANGES = {"strip": (2, 100), "columns": (1, 100), "frames": (2, 1000), "width": (200, 8000)}
_FORMATS_OF = {
    "at": STILLS,
    "strip": STILLS,
    "columns": STILLS,
    "frames": ("gif",),
    "width": (*STILLS, "gif"),
}


@dataclass(frozen=True)
class Options:
    """Those of `slidesq.draw`. A number that is None was not given."""

    format: str
    at: int | str | None = None
    strip: int | None = None
    columns: int | None = None
    frames: int | None = None
    width: int | None = None
    marks: frozenset[str] = frozenset()
    window: Box | None = None
    title: str = ""

    def __post_init__(self) -> None:
        choice(self.format, "the format", FORMATS)
        for name, formats in _FORMATS_OF.items():
            if getattr(self, name) is not None and self.format not in formats:
                raise InputError(f"{name} is for {', '.join(formats)}, and not for {self.format}")
        for name, (least, most) in _RANGES.items():
            if (value := getattr(self, name)) is not None:
                if not least <= count(value, name) <= most:
                    raise InputError(f"{name} must be from {least} to {most:,}")
                object.__setattr__(self, name, int(value))
        if self.at is not None and self.at != "end":
            object.__setattr__(self, "at", count(self.at, 'at, unless it is "end",'))
        if self.at is not None and self.strip is not None:
            raise InputError("at and strip are two views: choose one")


def marks_of(given: str | Iterable[str]) -> frozenset[str]:
    """From names, each of which may be several with commas between.

    >>> sorted(marks_of("structure"))
    ['chunks', 'connectors', 'cut-squares', 'links']
    """
    marks = set()
    for entry in [given] if isinstance(given, str) or not isinstance(given, Iterable) else given:
        for name in map(str.strip, str(entry).split(",")):
            choice(name, "a mark", MARKS)
            marks |= set(STRUCTURE) if name == "structure" else {name}
    if "gadgets" in marks and len(marks) > 1:
        raise InputError("gadgets colour every square, so no other mark goes with them")
    return frozenset(marks)


def window_of(given: Any) -> Box | None:
    if given is None:
        return None
    if not isinstance(given, list | tuple) or len(given) != 4:
        raise InputError(f"the window is x, y, width, height, not {reprlib.repr(given)}")
    with located("the window"):
        window = Box(*map(coordinate, given))
    if min(window.width, window.height) < 1:
        raise InputError("the window's width and height must be 1 or more")
    return window


def title_of(given: str | None) -> str:
    if given is not None and not (isinstance(given, str) and len(given) <= MAX_TITLE):
        raise InputError(f"the title must be a text of at most {MAX_TITLE} characters")
    return plain(given or "")
