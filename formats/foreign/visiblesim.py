"""Read VisibleSim's XML worlds: the blocks of a `<blockList>`, and a target as a grid or a list.

A world is read as squares if its blocks and its target all have one z, and else as cubes.
Its target often has fewer modules than its source. The document then holds the target as its
`unfit_target`, so that the source can still be used.
"""

import re
from array import array
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from operator import ge
from typing import NoReturn
from xml.parsers import expat

from slidesq.formats.streams.content import LINE_COST, Content
from slidesq.formats.syntax.numbers import whole_number
from slidesq.model.cells import EAST, cell_of, extent, key_of
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document, UnfitTarget
from slidesq.model.errors import InputError, located, warn
from slidesq.model.limits import MAX_COORDINATE, MAX_NESTING, MAX_SQUARES, too_many
from slidesq.model.validation import as_cubes, checked_cube_key

Attributes = dict[str, str]

_OTHER_ROOTS = {
    "svg": "an SVG picture",
    "ipe": "an Ipe drawing",
    "html": "an HTML page",
    "graphml": "a GraphML graph",
    "gexf": "a GEXF graph",
    "robot": "a URDF robot",
    "workbook": "a spreadsheet in XML",
}
_TARGETS = ("targetgrid", "target")
_TOP = "all-elements-at-the-top"  # a root that we add, since XML allows only one top-level element
_DOCTYPE = re.compile(r"<!DOCTYPE[^>]*>")
# VisibleSim's own parser allows "--" in a comment, and text before the declaration.
_IGNORED = re.compile(r"<!--.*?(?:-->|(\Z))|<\?xml\s.*?(?:\?>|(\Z))", re.DOTALL)


def parse(content: Content) -> Document:
    text = content.text()
    content.spend(LINE_COST * text.count("<") + text.count("1"))
    world = _world(text)
    for message, line in world.remarks.items():
        warn(f"line {line}: {message}")
    if world.size is None:
        raise InputError("this is XML, but not a VisibleSim file: it has no <world>")
    start, targets = world.start, world.targets
    with located("<blockList>"):
        part = "source" if targets else None
        source = Configuration.from_file(start.table(world.size), plane=start.plane, part=part)
    document = Document(source, plane=start.plane)
    if not targets:
        return document
    if len(targets) > 1:
        warn(f"only the first of {len(targets)} targets is read")
    table = None
    try:
        cells = targets[0].table(world.size)
        if start.plane is None or start.plane != targets[0].plane:
            document, cells = document.as_cubes(), as_cubes(cells, targets[0].plane or 0)
        table = cells
        return replace(document, target=Configuration.from_table(table))
    except InputError as error:
        return replace(document, unfit_target=UnfitTarget(table, str(error)))


def _world(text: str) -> "_World":
    """Parse the text as XML. If that fails, parse it as leniently as VisibleSim does.

    VisibleSim's parser accepts any comment, and several elements at the top level.
    """
    with suppress(expat.ExpatError):
        return _World(text)
    text = _IGNORED.sub(_line_ends, text)
    try:
        try:
            return _World(text)
        except expat.ExpatError as error:
            if error.code != expat.errors.codes[expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT]:
                raise
        return _World(f"<{_TOP}>{_DOCTYPE.sub(_blank, text, 1)}</{_TOP}>")
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {error.lineno}: not valid XML: {cause}") from None


def _blank(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")


def _line_ends(found: re.Match[str]) -> str:
    """Replace a comment or declaration by its line breaks. Keep it if it is not closed."""
    is_unclosed = found[1] is not None or found[2] is not None
    return found[0] if is_unclosed else _blank(found)


class _Cells:
    """The cells of a source or a target, collected while the XML is parsed.

    They are squares as long as they all have one z, which is their `plane`, and after that cubes.
    `flaw` is the first reason, if any, why they cannot be read.
    """

    def __init__(self) -> None:
        self.keys = array("q")
        self.plane: int | None = None
        self.flaw: str | None = None
        self.plane_of_lines = 0  # a line without a plane keeps the previous line's plane

    def add(self, columns: Sequence[int], rows: range, planes: range) -> None:
        """Add the cells in all of these columns, rows and planes."""
        if not (columns and rows and planes):
            return
        self.plane = self.plane if self.keys else planes[0]
        is_flat = len(planes) == 1 and planes[0] == self.plane
        if len(self.keys) + len(columns) * len(rows) * len(planes) > MAX_SQUARES:
            raise too_many("squares" if is_flat else "cubes")
        if not is_flat:
            self._add_cubes(columns, rows, planes)
        elif isinstance(columns, range) and len(columns) > len(rows):
            for y in rows:
                self.keys.extend(range(key_of(columns[0], y), key_of(columns[-1], y) + 1, EAST))
        else:
            for x in columns:
                self.keys.extend(range(key_of(x, rows[0]), key_of(x, rows[-1]) + 1))

    def _add_cubes(self, columns: Sequence[int], rows: range, planes: range) -> None:
        if self.plane is not None:
            squares = map(cell_of, self.keys)
            self.keys = array("q", (checked_cube_key(x, y, self.plane) for x, y in squares))
            self.plane = None
        checked_cube_key(columns[-1], rows[-1], planes[-1])
        for x, y in product(columns, rows):
            lowest = checked_cube_key(x, y, planes[0])
            self.keys.extend(range(lowest, lowest + len(planes)))

    def table(self, size: list[int]) -> bytes:
        """Return the sorted keys without repeats. Warn if a cell lies outside a world of this `size`."""
        import numpy as np

        if self.flaw is not None:
            raise InputError(self.flaw)
        keys = np.sort(np.frombuffer(self.keys, np.int64))
        is_new = np.concatenate([[True], keys[1:] != keys[:-1]])[: len(keys)]
        if not is_new.all():
            warn(f"{len(keys) - is_new.sum():,} repeated cells are ignored")
        table: bytes = keys[is_new].astype("<i8", copy=False).tobytes()
        del keys
        if not table:
            raise InputError("the configuration is empty: it needs at least one square")
        ends = extent(table)
        if size and (min(ends) < 0 or any(map(ge, ends[len(ends) // 2 :], size))):
            warn("some cells lie outside the world's gridSize, but are still read")
        return table


class _World:
    """A parsed VisibleSim file: its size, its source (`start`), its targets and any warnings."""

    def __init__(self, text: str) -> None:
        self.size: list[int] | None = None  # empty if the world does not say
        self.start = _Cells()
        self.targets: list[_Cells] = []
        self._path: list[str] = []
        self.remarks: dict[str, int] = {}  # each warning, with the first line that causes it
        self._has_entities = bool(re.search("&(?!(amp|lt|gt|quot|apos);|#)", text))
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._enter
        self.parser.EndElementHandler = lambda _: self._path.pop()
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.CharacterDataHandler = self._text
        self.parser.Parse(text, True)

    def _fail(self, cause: str) -> NoReturn:
        raise InputError(f"line {self.parser.CurrentLineNumber}: {cause}")

    def _doctype(self, name: str, _system: str | None, _public: str | None, has_own: int) -> None:
        _refuse_other_root(name.lower())
        if has_own or self._has_entities:
            self._fail("a DOCTYPE with entities or other declarations is not supported")

    def _text(self, text: str) -> None:
        if self._path == [_TOP] and text.strip():
            self._fail("not valid XML: there is text outside all elements")

    def _remark(self, message: str) -> None:
        self.remarks.setdefault(message, self.parser.CurrentLineNumber)

    def _enter(self, tag: str, attributes: Attributes) -> None:
        name, path = tag.lower(), self._path
        attributes = {key.lower(): value for key, value in attributes.items()}
        if path in ([], [_TOP]):
            _refuse_other_root(name)
        if len(path) == MAX_NESTING:
            self._fail(f"the XML is nested too deeply: the limit is {MAX_NESTING} levels")
        parent = path[-1] if path else None
        path.append(name)
        if name == "world":
            if self.size is not None:
                self._fail("there is a second <world>")
            with located(f"line {self.parser.CurrentLineNumber}"):
                self.size = _numbers(attributes, "gridsize", 1) if "gridsize" in attributes else []
        elif name in _TARGETS and parent not in _TARGETS:
            self.targets.append(_Cells())
            if len(self.targets) > 1:
                self.targets[-1].flaw = "it is not the first"
            elif (kind := attributes.get("format", "grid")) != "grid":
                self.targets[-1].flaw = f"its format is {kind[:20]!r}, and only 'grid' is read"
        elif parent == "blocklist" or parent in _TARGETS:
            self._note(self.start if parent == "blocklist" else self.targets[-1], tag, attributes)
        elif name in ("block", "blocksline", "blockbox", "targetline", "cell"):
            self._remark(f"<{tag}> is ignored, because it is outside a <blockList> or a target")
        if name.startswith("obstacle") or attributes.get("obstacle", "0") not in ("0", "false"):
            self._remark("obstacles are ignored: they neither fix a square nor block a move")

    def _note(self, cells: _Cells, tag: str, attributes: Attributes) -> None:
        """Add an element's cells, or record the error as the `flaw` of `cells`."""
        if cells.flaw is None:
            try:
                self._add(cells, tag, attributes)
            except InputError as error:
                cells.flaw = f"line {self.parser.CurrentLineNumber}: {error}"

    def _add(self, cells: _Cells, tag: str, attributes: Attributes) -> None:
        name = tag.lower()
        if name in ("block", "cell"):
            x, y, z = _numbers(attributes, "position", 0)
            cells.add([x], range(y, y + 1), range(z, z + 1))
        elif name in ("blocksline", "targetline"):
            if "line" not in attributes or "values" not in attributes:
                raise InputError(f'<{tag}> needs a "line" and its "values"')
            if "plane" in attributes:
                cells.plane_of_lines = whole_number(attributes["plane"].strip())
            y, z = whole_number(attributes["line"].strip()), cells.plane_of_lines
            values = attributes["values"].rstrip()
            if other := re.search("[^01]", values):
                raise InputError(f'the "values" hold {other[0]!r}, which is neither 0 nor 1')
            if values.count("1") > MAX_SQUARES:
                raise too_many("squares")
            columns = array("q", (one.start() for one in re.finditer("1", values)))
            cells.add(columns, range(y, y + 1), range(z, z + 1))
        elif name == "blockbox":
            cells.add(*self._box(attributes))
        else:
            raise InputError(f"<{tag[:20]}> describes blocks in a way that slidesq does not read")

    def _box(self, attributes: Attributes) -> list[range]:
        """Return the ranges of x, y and z of a `<blockBox>`. By default it is as large as the world.

        VisibleSim moves a negative origin to 0, and ends a box one cell short of the world's size. That
        rule would leave nothing of a world that is one cell thick, so such a world keeps its layer.
        """
        origin = _numbers({"boxorigin": "0,0"} | attributes, "boxorigin", 0)
        is_sized = "boxsize" in attributes or not self.size
        sizes = _numbers(attributes, "boxsize", 1) if is_sized else self.size or []
        written = [range(low, low + size) for low, size in zip(origin, sizes, strict=True)]
        if not self.size:
            return [range(each.start, min(each.stop, MAX_COORDINATE)) for each in written]
        read = [
            range(max(low, 0), min(max(low, 0) + size, max(world - 1, 1)))
            for low, size, world in zip(origin, sizes, self.size, strict=True)
        ]
        if read != written:
            self._remark(
                f"a <blockBox> is written as {_describe(written)}, and is read as {_describe(read)}: "
                "VisibleSim moves a negative origin to 0, and ends a box one cell short of gridSize"
            )
        return read


def _describe(box: list[range]) -> str:
    sides = " x ".join(f"{len(side):,}" for side in box)
    return f"{sides} cells from {tuple(side.start for side in box)}"


def _refuse_other_root(name: str) -> None:
    if name in _OTHER_ROOTS:
        raise InputError(f"this is {_OTHER_ROOTS[name]}, which slidesq does not read")


def _numbers(attributes: Attributes, name: str, third: int) -> list[int]:
    """Return an attribute "x,y,z" as three numbers. If z is missing, it is `third`."""
    words = attributes.get(name, "").split(",")
    if len(words) not in (2, 3):
        raise InputError(f'expected {name}="x,y" or "x,y,z"')
    return [*(whole_number(word.strip()) for word in words), third][:3]
