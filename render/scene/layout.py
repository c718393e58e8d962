"""Lay out a figure from top to bottom: title, rows of panels, close-ups, legend and error message."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from slidesq.model.box import Box
from slidesq.model.errors import warn
from slidesq.render import palette
from slidesq.render.figure import Figure, Group, Item, Label, Ring, box
from slidesq.render.palette import Ink
from slidesq.render.scene import annotations, labels
from slidesq.render.scene.panel import DISTINCT, LEGIBLE, Panel, Placed
from slidesq.render.scene.views import around_the_fault
from slidesq.render.text import breadth, wrapped

_MARGIN, _GAP = 14, 16
_TITLE, _TEXT, _LEADING = 19, 14, 1.35
_LARGEST_CELL, _CLOSE_CELL = 36, 20
_NARROWEST_PANEL, _NARROWEST_CLOSE_UP = 130, 190


class Page(NamedTuple):
    """The settings for a figure's layout.

    The figure is at most `width` pixels wide, or exactly that wide if `is_measured`. `complaint` is the
    error message to show below the panels, if any.
    """

    width: int
    title: str = ""
    complaint: str = ""
    columns: int | None = None
    has_axes: bool = False
    hidden: frozenset[str] = frozenset()
    is_measured: bool = False
    fold: int | None = None
    is_for_print: bool = False


def still(panels: Sequence[Panel], page: Page, close_ups: Sequence[Panel] = ()) -> Figure:
    """Lay out panels of equal size, and add a close-up if an illegal move would be hard to see."""
    sheet = _Sheet(page)
    scale = sheet.add_panels(
        [piece for panel in panels for piece in panel.folded(page.fold or 1)],
        1 if page.fold else page.columns,
        math.inf if page.is_measured else _LARGEST_CELL,
    )
    near = next(filter(None, map(around_the_fault, panels)), None)
    if near and (scale < LEGIBLE or not _overlap(near.box, panels[-1].box)):
        sheet.add_panels([near], 1, _CLOSE_CELL)
    if close_ups:
        columns = page.columns or sheet.most_columns(_NARROWEST_CLOSE_UP)
        sheet.add_panels(close_ups, columns, _CLOSE_CELL)
    sheet.warn_of_the_unnamed()
    return sheet.finished(sorted(sheet.inks, key=sheet.inks.__getitem__))


def frame(panel: Panel, page: Page, legend: Sequence[Ink], warns: bool = False) -> Figure:
    """Lay out one frame of an animation. The figure's size does not depend on the state shown."""
    sheet = _Sheet(page)
    sheet.add_panels([panel], 1, _LARGEST_CELL, least_room=min(sheet.room, 360))
    if warns:
        sheet.warn_of_the_unnamed()
    rings = [ink for ink, is_ring in sheet.inks.items() if is_ring]
    return sheet.finished([*(ink for ink in legend if ink not in sheet.left_out), *rings])


class _Sheet:
    """A figure under construction, which is filled from the top down as far as `right` and `bottom`."""

    def __init__(self, page: Page) -> None:
        self.page, self.room = page, page.width - 2 * _MARGIN
        self.parts: list[Item | Group] = []
        self.right: float = _MARGIN
        self.bottom: float = _MARGIN
        self.captions: list[str] = []
        self.shows_insets = False
        self.inks: dict[Ink, bool] = {}  # the colours in use, and whether each is a ring's
        self.left_out: set[Ink] = set()
        self.names: set[str] = set()  # the labels of the gadgets in view
        self.written: set[str] = set()  # the labels for which there was room
        self._add_paragraph(page.title, _TITLE, "title")

    def most_columns(self, narrowest: int) -> int:
        return max(1, (self.room + _GAP) // (narrowest + _GAP))

    def add_panels(
        self, panels: Sequence[Panel], columns: int | None, largest: float, least_room: int = 0
    ) -> float:
        """Add rows of panels, and return their scale, which is at most `largest` pixels per cell.

        If the page allows it, a column is wide enough for its captions. If `least_room` is given, that
        width is reserved for the captions instead.
        """
        cells, most = panels[0].box, self.most_columns(_NARROWEST_PANEL)
        axis = max(annotations.axis_width(each.box) for each in panels) if self.page.has_axes else 0
        wanted = min(columns or _columns(len(panels), cells, most), len(panels))
        columns = min(wanted, 2 * most, self.most_columns(axis + 40))
        if self.page.columns and columns < wanted:
            warn(f"there is room for only {columns} of the {wanted} columns at this width")
        room = (self.room + _GAP) // columns - _GAP - axis
        height = self.room * (1.5 if self.page.is_measured else 0.75)
        scale = min(room / cells.width, height / cells.height, largest)
        if scale >= DISTINCT:  # whole pixels keep the grid even
            scale, self.shows_insets = scale if self.page.is_measured else math.floor(scale), True
        if not annotations.have_room_for_rings(panels, scale):
            panels = [each._replace(ringed=()) for each in panels]
        if "captions" in self.page.hidden:
            panels, least_room = (
                [each._replace(caption=tuple(each.letter), caption_math="") for each in panels],
                0,
            )
        needed = max((breadth(line, _TEXT) for each in panels for line in each.caption), default=0)
        pitch = min(room, math.ceil(max(cells.width * scale, least_room or needed)))
        for first in range(0, len(panels), columns):
            top = self.bottom
            for column, panel in enumerate(panels[first : first + columns]):
                left = _MARGIN + axis + column * (axis + pitch + _GAP)
                self._add_panel(Placed(panel, left, top, scale, self.page.is_for_print), pitch)
            self.bottom += _GAP * 0.75
        return scale

    def _add_panel(self, placed: Placed, room: int) -> None:
        circled = annotations.ringed(placed)
        rings = [layer.ink for layer, _ in circled]
        if rings and placed.scale < DISTINCT:  # at this scale, a dot would look like a square
            dots = {each.ink for each in placed.panel.layers if each.ink.inset and not each.full}
            self.left_out |= dots
            layers = [layer for layer in placed.panel.layers if layer.ink not in dots]
            placed = placed._replace(panel=placed.panel._replace(layers=layers))
        self.inks |= dict.fromkeys(placed.panel.inks(), False) | dict.fromkeys(rings, True)
        under, over, names = annotations.notes(placed, circled)
        items, y = list(placed.items(under, over)), placed.y + math.ceil(placed.height) + 2
        if self.page.has_axes:
            items += annotations.axes(placed)
            y += annotations.AXIS_HEIGHT - 2
        variables = [name for name in names if name.is_variable]
        below, height = labels.names_of_variables(placed, variables, y + 3)
        items, y = items + below, y + height
        self.names.update(name.text for name in names)
        self.written.update(item.text for item in (*over, *below) if isinstance(item, Label))
        looks = (
            (palette.BLACK, "caption", 0, placed.panel.caption_math),
            (palette.FAINT, "subcaption", 0, ""),
        )
        for line, look in zip(placed.panel.caption, looks, strict=False):
            y += round(_TEXT * _LEADING)
            if line:
                size = max(8, min(_TEXT, int(room / breadth(line, 1))))
                items.append(Label(placed.x, y - 3, wrapped(line, size, room)[0], size, *look))
        self.parts.append(Group(placed.x, placed.y, placed.scale, placed.panel.box, items))
        self.captions += placed.panel.caption[:1]
        self.right, self.bottom = max(self.right, placed.x + room), max(self.bottom, y)

    def warn_of_the_unnamed(self) -> None:
        if unnamed := len(self.names - self.written):
            warn(
                f"there is no room for {unnamed:,} of {len(self.names):,} gadget labels: "
                "use --fold, --window, a greater --width or the player"
            )

    def finished(self, inks: Sequence[Ink]) -> Figure:
        page = self.page
        if set(inks) - {palette.SQUARE} and "legend" not in page.hidden:
            self._add_legend(list(dict.fromkeys(inks)))
        self._add_paragraph(page.complaint, _TEXT, "complaint")
        words = page.title or "; ".join(self.captions) or "A configuration of squares"
        width = page.width if page.is_measured else min(page.width, math.ceil(self.right) + _MARGIN)
        parts = list(map(_in_grey, self.parts)) if page.is_for_print else self.parts
        return Figure(width, math.ceil(self.bottom), parts, words, page.is_measured)

    def _add_legend(self, inks: list[Ink]) -> None:
        x, side = _MARGIN, _TEXT
        for ink in inks:
            length = math.ceil(side + 6 + breadth(ink.label, _TEXT))
            if x > _MARGIN and x + length > _MARGIN + self.room:
                x, self.bottom = _MARGIN, self.bottom + side + 8
            y, inset = self.bottom, round(ink.inset * side) if self.shows_insets else 0
            if inset:
                self.parts.append(box(x, y, side, side, palette.BACKDROP, "backdrop"))
            is_moving = ink in (palette.MOVER, palette.ILLEGAL)
            if not (inset or self.inks.get(ink)) and (self.page.is_for_print or is_moving):
                self.parts.append(box(x, y, side, side, palette.BLACK, "outline"))
                inset = 1
            self.parts += [
                Ring(
                    (x + side / 2, y + side / 2), side / 2 - 1, ink.colour, f"{ink.label} ring", 1.5
                )
                if self.inks.get(ink)
                else box(
                    x + inset, y + inset, side - 2 * inset, side - 2 * inset, ink.colour, ink.label
                ),
                Label(x + side + 6, y + side - 2, ink.label, _TEXT, palette.BLACK, "legend"),
            ]
            self.right = max(self.right, x + length)
            x += length + _GAP
        self.bottom += side + _MARGIN

    def _add_paragraph(self, text: str, size: int, style: str) -> None:
        room = min(self.room, max(self.right - _MARGIN, 30 * size))
        for line in wrapped(text, size, self.room if size == _TITLE else room):
            self.parts.append(
                Label(_MARGIN, self.bottom + size - 2, line, size, palette.BLACK, style)
            )
            self.right = max(self.right, _MARGIN + breadth(line, size))
            self.bottom += round(size * _LEADING)
        self.bottom += 8 if text else 0


def _in_grey(part: Any) -> Any:
    if isinstance(part, Group):
        return part._replace(items=list(map(_in_grey, part.items)))
    return part._replace(colour=palette.in_grey(part.style, part.colour))


def _columns(count: int, cells: Box, most: int) -> int:
    """Return the number of columns: 1 for long, flat panels, and otherwise enough to fill rows evenly."""
    if cells.width > max(3 * cells.height, 24):
        return 1
    return math.ceil(count / math.ceil(count / most))


def _overlap(near: Box, whole: Box) -> bool:
    """Return whether the centre of the box `near` lies in the box `whole`."""
    x, y = near.x + near.width // 2 - whole.x, near.y + near.height // 2 - whole.y
    return 0 <= x < whole.width and 0 <= y < whole.height
