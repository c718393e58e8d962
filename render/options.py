"""The options of a picture, which are checked before any file is read.

The command line imports this module for its help text, so it must import no large library.
"""

import re
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from typing import Any

from slidesq.model.box import Box
from slidesq.model.errors import InputError, cubes_refused, located
from slidesq.model.lattice import CUBES, Cell, Lattice
from slidesq.model.validation import choice, coordinate, count
from slidesq.render.palette import STRUCTURE
from slidesq.render.text import plain

FOR_PAPER = ("pdf", "tex", "tikz", "ipe")
STILLS = ("svg", "png", *FOR_PAPER)
FORMATS = (*STILLS, "gif", "html")
MARKS = (*STRUCTURE, "structure", "holes", "gadgets")
HIDDEN = ("legend", "captions", "dots", "paths", "names", "rings")
STYLES = ("colour", "print")
WIDTH, PAPER_WIDTH, GIF_WIDTH, FRAMES = 960, 656, 640, 150
MAX_TITLE, MAX_CLOSE_UPS, MAX_PANELS = 200, 24, 100

CloseUp = str | Cell  # "differences", a gadget such as "x3" or "c1", or a cell

# The direction from which cubes are seen, as azimuth and elevation in degrees. z is up. At azimuth 0
# the viewer is in the south (at -y), and at 90 in the east (at +x).
View = tuple[float, float]
# An axis from 0 to 2, and the least and the greatest coordinate that is kept along it.
Cut = tuple[int, int, int]

VIEW: View = 30, 25  # not isometric, because cubes on a diagonal would then hide each other exactly
VIEWS: dict[str, View] = {
    "south-east": VIEW,
    "north-east": (120, 25),
    "north-west": (210, 25),
    "south-west": (300, 25),
    "below": (30, -25),
    "front": (0, 0),
    "right": (90, 0),
    "back": (180, 0),
    "left": (270, 0),
    "top": (0, 90),
    "bottom": (0, -90),
}

# Pixels per unit, at 144 pixels per inch. TeX's point (pt) is slightly smaller than PostScript's (bp).
_UNITS = {"px": 1, "pt": 144 / 72.27, "bp": 2, "mm": 144 / 25.4, "cm": 144 / 2.54, "in": 144}
_RANGES = {
    "strip": (2, MAX_PANELS),
    "columns": (1, 100),
    "fold": (1, 100),
    "frames": (2, 1000),
    "width": (200, 8000),
}
# The formats to which each option applies. An option that is not listed applies to all formats.
_FORMATS_OF = {
    "at": STILLS,
    "strip": STILLS,
    "columns": STILLS,
    "fold": STILLS,
    "frames": ("gif",),
    "width": (*STILLS, "gif"),
    "axes": (*STILLS, "gif"),
    "hide": (*STILLS, "gif"),
    "close_up": STILLS,
    "style": (*STILLS, "gif"),
}


@dataclass(frozen=True)
class Options:
    """The validated options of `slidesq.draw`. None means that an option was not given.

    `is_measured` is true if the width was given as a length on paper. `true` holds the literals that the
    witness of a hardness instance makes true. `cut` has at most one entry for each axis.
    """

    format: str
    at: tuple[int | str, ...] | None = None
    strip: int | None = None
    columns: int | None = None
    fold: int | None = None
    frames: int | None = None
    width: int | None = None
    marks: frozenset[str] = frozenset()
    window: Box | None = None
    title: str = ""
    axes: bool | None = None
    hide: frozenset[str] | None = None
    close_up: tuple[CloseUp, ...] | None = None
    style: str | None = None
    view: View | None = None
    cut: tuple[Cut, ...] | None = None
    is_measured: bool = False
    true: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        choice(self.format, "--format", FORMATS)
        for name, formats in _FORMATS_OF.items():
            if getattr(self, name) is not None and self.format not in formats:
                raise InputError(
                    f"--{name.replace('_', '-')} is for {', '.join(formats)}, and not for {self.format}"
                )
        for name, (least, most) in _RANGES.items():
            if (value := getattr(self, name)) is not None:
                if not least <= count(value, f"--{name}") <= most:
                    raise InputError(f"--{name} must be from {least} to {most:,}")
                object.__setattr__(self, name, int(value))
        if self.style is not None:
            choice(self.style, "--style", STYLES)
        if self.at is not None and self.strip is not None:
            raise InputError("--at and --strip cannot be combined: choose one")
        if self.fold is not None and self.strip is not None:
            raise InputError("--fold cannot be combined with --strip: choose states with --at")
        if self.fold is not None and self.columns is not None and self.close_up is None:
            raise InputError("--fold cannot be combined with --columns, unless there are close-ups")

    def require_fit(self, lattice: Lattice) -> None:
        """Raise InputError if an option is only for squares and these are cubes, or the reverse."""
        if lattice is not CUBES:
            if name := "--view" if self.view else "--cut" if self.cut else "":
                raise InputError(
                    f"{name} works only on cubes, and these are squares: --cubes draws them as cubes"
                )
            return
        if self.window:
            raise InputError(f"{cubes_refused('--window')}: choose the cubes to show with --cut")
        if self.close_up:
            raise InputError(f"{cubes_refused('--close-up')}: choose the cubes to show with --cut")
        if self.fold:
            raise cubes_refused("--fold")
        if marks := sorted(self.marks - {"cut-squares"}):
            raise InputError(f"{cubes_refused(f'--mark {marks[0]}')}: cubes have only cut-squares")
        if "names" in (self.hide or ()):
            raise cubes_refused("--hide names")


def moments_of(given: Any) -> tuple[int | str, ...] | None:
    """Validate `--at`: one time or several, each a number of moves or steps, or "end"."""
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    times = [] if given is None else [given] if is_one else list(islice(given, MAX_PANELS + 1))
    if len(times) > MAX_PANELS:
        raise InputError(f"--at may name at most {MAX_PANELS} states")
    return (
        tuple(each if each == "end" else count(each, '--at, unless it is "end",') for each in times)
        or None
    )


def marks_of(given: str | Iterable[str]) -> frozenset[str]:
    """Validate `--mark` and expand "structure". Each string may hold several names, separated by commas.

    >>> sorted(marks_of("structure"))
    ['chunks', 'connectors', 'cut-squares', 'links']
    """
    marks = _names(given, "--mark", MARKS)
    if "structure" in marks:
        marks = marks - {"structure"} | set(STRUCTURE)
    if "gadgets" in marks and len(marks) > 1:
        raise InputError(
            "--mark gadgets cannot be combined with other marks: it colours every square"
        )
    return frozenset(marks)


def hidden_of(given: str | Iterable[str]) -> frozenset[str] | None:
    """Validate `--hide`. Return None if nothing is hidden."""
    return frozenset(_names(given, "--hide", HIDDEN)) or None


def _names(given: str | Iterable[str], what: str, known: tuple[str, ...]) -> set[str]:
    entries = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
    names = [name.strip() for entry in entries for name in str(entry).split(",")]
    for name in names:
        choice(name, what, known)
    return set(names)


def width_of(given: int | str | None) -> tuple[int | None, bool]:
    """Return the width in pixels, and whether it was given as a length on paper.

    >>> width_of("8cm"), width_of("500")
    ((453, True), (500, False))
    """
    if not isinstance(given, str):
        return given, False
    found = re.fullmatch(rf"\s*([0-9]{{1,9}}(?:\.[0-9]*)?)\s*({'|'.join(_UNITS)})?\s*", given)
    if not found:
        raise InputError(
            f"--width must be a number, with one of the units {', '.join(_UNITS)} or with none, "
            f"not {reprlib.repr(given)}"
        )
    unit, (least, most) = (
        found[2] or "px",
        (end / _UNITS[found[2] or "px"] for end in _RANGES["width"]),
    )
    if unit != "px" and not least <= float(found[1]) <= most:
        raise InputError(f"--width must be from {least:.4g} to {most:.4g} {unit}")
    return int(float(found[1]) * _UNITS[unit] + 1e-9), unit != "px"


def close_ups_of(given: Any) -> tuple[CloseUp, ...] | None:
    """Validate `--close-up`: one close-up or several. A cell may be a pair or the string "x,y"."""
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    entries = [given] if is_one else list(given)
    if entries and not any(isinstance(entry, Iterable) for entry in entries):
        entries = [entries]
    return tuple(map(_close_up, entries)) or None


def _close_up(given: Any) -> CloseUp:
    if isinstance(given, str) and re.fullmatch(
        r"differences|[xc][0-9]{1,18}", given.strip().lower()
    ):
        return given.strip().lower()
    if isinstance(given, str) and re.fullmatch(r"\s*-?[0-9]{1,18}\s*,\s*-?[0-9]{1,18}\s*", given):
        given = list(map(int, given.split(",")))
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise InputError(
            '--close-up must be a cell X,Y, a gadget such as x3 or c1, or "differences", '
            f"not {reprlib.repr(given)}"
        )
    with located("--close-up"):
        return coordinate(given[0]), coordinate(given[1])


def window_of(given: Any) -> Box | None:
    if given is None:
        return None
    if not isinstance(given, list | tuple) or len(given) != 4:
        raise InputError(
            f"--window must be four numbers (x, y, width, height), not {reprlib.repr(given)}"
        )
    with located("--window"):
        window = Box(*map(coordinate, given))
    if min(window.width, window.height) < 1:
        raise InputError("--window must have a width and a height of 1 or more")
    return window


def view_of(given: Any) -> View | None:
    """Validate `--view`: a name, a pair of angles, or the string "azimuth,elevation".

    >>> view_of("top"), view_of("-45, 10")
    ((0, 90), (315.0, 10.0))
    """
    if given is None:
        return None
    angles = given
    if isinstance(given, str):
        if (name := given.strip().lower()) in VIEWS:
            return VIEWS[name]
        number = r"\s*([-+]?[0-9]{1,9}(?:\.[0-9]*)?)\s*"
        found = re.fullmatch(f"{number},{number}", given)
        angles = found and list(map(float, found.groups()))
    if not (
        isinstance(angles, list | tuple)
        and len(angles) == 2
        and all(isinstance(each, Real) and not isinstance(each, bool) for each in angles)
    ):
        raise InputError(
            f"--view must be AZIMUTH,ELEVATION in degrees, or one of {', '.join(VIEWS)}, "
            f"not {reprlib.repr(given)}"
        )
    if not (abs(angles[0]) <= 360 and abs(angles[1]) <= 90):
        raise InputError(
            "--view needs an azimuth from -360 to 360 degrees, and an elevation from -90 to 90"
        )
    return float(angles[0]) % 360, float(angles[1])


def cuts_of(given: Any) -> tuple[Cut, ...] | None:
    """Validate `--cut`: one string or several, each of which may hold several ranges with commas between.

    >>> cuts_of(["z=..3", "x=2,z=1.."])
    ((0, 2, 2), (2, 1, 3))
    """
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    entries = [] if given is None else [given] if is_one else given
    kept: dict[int, tuple[int, int]] = {}
    number, limit = r"\s*([-+]?[0-9]{1,18})?\s*", CUBES.max_coordinate
    for word in (word for entry in entries for word in str(entry).split(",")):
        found = re.fullmatch(rf"([xyz])\s*={number}(\.\.{number})?", word.strip().lower())
        if not found or not (found[2] or found[4]):
            raise InputError(
                "--cut must name an axis and the coordinates to keep, such as z=2, z=..3 or x=1..4, "
                f"not {reprlib.repr(word)}"
            )
        with located("--cut"):
            least = coordinate(int(found[2] or -limit), CUBES)
            most = coordinate(int(found[4] or limit), CUBES) if found[3] else least
        low, high = kept.get(axis := "xyz".index(found[1]), (least, most))
        kept[axis] = max(low, least), min(high, most)
        if kept[axis][0] > kept[axis][1]:
            raise InputError(f"--cut {word.strip()} leaves no value of {found[1]} to show")
    return tuple((axis, *kept[axis]) for axis in sorted(kept)) or None


def title_of(given: str | None) -> str:
    if given is not None and not (isinstance(given, str) and len(given) <= MAX_TITLE):
        raise InputError(f"--title must be a text of at most {MAX_TITLE} characters")
    return plain(given or "")
