"""The page: a title, panels in rows with their captions, a legend, and a complaint."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from slidesq.model.configuration import Box
from slidesq.render import palette
from slidesq.render.figure import Figure, Item, Label, box
from slidesq.render.palette import Ink
from slidesq.render.panel import DISTINCT, LEGIBLE, Panel, Placed
from slidesq.render.text import breadth, wrapped
from slidesq.render.views import close_up

_MARGIN, _GAP = 14, 16
_TITLE, _TEXT, _LEADING = 19, 14, 1.35
_LARGEST_CELL, _CLOSE_CELL = 36, 20
_NARROWEST_PANEL = 130


class Page(NamedTuple):
    """What surrounds the panels. The figure is at most `width` wide."""

    width: int
    title: str = ""
    complaint: str = ""
    columns: int | None = None


def still(panels: Sequence[Panel], page: Page) -> Figure:
    """Panels of one size. An illegal move that is too small to see gets a close-up."""
    sheet = _Sheet(page)
    scale = sheet.add_panels(panels, page.columns)
    near = close_up(panels[-1])
    if near and (scale < LEGIBLE or not _overlap(near.box, panels[-1].box)):
        sheet.add_panels([near], 1, _CLOSE_CELL)
    return sheet.finished([ink for panel in panels for ink in panel.inks()])


def frame(panel: Panel, page: Page, legend: Sequence[Ink]) -> Figure:
    """One panel of an animation. The figure's size does not depend on the state."""
    sheet = _Sheet(page)
    sheet.add_panels([panel], 1, least_room=min(sheet.room, 360))
    return sheet.finished(legend)


class _Sheet:
    """Filled from the top down. It has been used as far as `right` and `bottom`."""

    def __init__(self, page: Page) -> None:
        self.page, self.room = page, page.width - 2 * _MARGIN
        self.items: list[Item] = []
        self.right: float = _MARGIN
        self.bottom: float = _MARGIN
        self.captions: list[str] = []
        self.shows_insets = False
        self._add_paragraph(page.title, _TITLE)

    def add_panels(
        self,
        panels: Sequence[Panel],
        columns: int | None,
        largest: int = _LARGEST_CELL,
        least_room: int = 0,
    ) -> float:
        """Returns the scale. Captions get the room that they need, or else `least_room`."""
        cells = panels[0].box
        most = max(1, (self.room + _GAP) // (_NARROWEST_PANEL + _GAP))
        columns = min(columns or _columns(len(panels), cells, most), len(panels), 2 * most)
        room = (self.room + _GAP) // columns - _GAP
        scale = min(room / cells.width, self.room * 0.75 / cells.height, largest)
        if scale >= DISTINCT:  # whole pixels keep the grid even
            scale, self.shows_insets = math.floor(scale), True
        needed = max((breadth(line, _TEXT) for each in panels for line in each.caption), default=0)
        pitch = min(room, math.ceil(max(cells.width * scale, least_room or needed)))
        for first in range(0, len(panels), columns):
            top = self.bottom
            for column, panel in enumerate(panels[first : first + columns]):
                self._add_panel(Placed(panel, _MARGIN + column * (pitch + _GAP), top, scale), pitch)
            self.bottom += _GAP * 0.75
        return scale

    def _add_panel(self, placed: Placed, room: int) -> None:
        self.items += placed.items()
        y = placed.y + placed.height + 2
        for line, colour in zip(placed.panel.caption, (palette.BLACK, palette.FAINT), strict=False):
            y += round(_TEXT * _LEADING)
            if line:
                size = max(8, min(_TEXT, int(room / breadth(line, 1))))
                self.items.append(
                    Label(placed.x, y - 3, wrapped(line, size, room)[0], size, colour)
                )
        self.captions += placed.panel.caption[:1]
        self.right, self.bottom = max(self.right, placed.x + room), max(self.bottom, y)

    def finished(self, inks: Sequence[Ink]) -> Figure:
        if set(inks) != {palette.SQUARE}:
            self._add_legend(list(dict.fromkeys(inks)))
        self._add_paragraph(self.page.complaint, _TEXT)
        words = self.page.title or "; ".join(self.captions) or "A configuration of squares"
        width = min(self.page.width, math.ceil(self.right) + _MARGIN)
        return Figure(width, math.ceil(self.bottom), self.items, words)

    def _add_legend(self, inks: list[Ink]) -> None:
        x, side = _MARGIN, _TEXT
        for ink in inks:
            length = math.ceil(side + 6 + breadth(ink.label, _TEXT))
            if x > _MARGIN and x + length > _MARGIN + self.room:
                x, self.bottom = _MARGIN, self.bottom + side + 8
            y, inset = self.bottom, round(ink.inset * side) if self.shows_insets else 0
            if inset:
                self.items.append(box(x, y, side, side, palette.BACKDROP))
            self.items += [
                box(x + inset, y + inset, side - 2 * inset, side - 2 * inset, ink.colour),
                Label(x + side + 6, y + side - 2, ink.label, _TEXT, palette.BLACK),
            ]
            self.right = max(self.right, x + length)
            x += length + _GAP
        self.bottom += side + _MARGIN

    def _add_paragraph(self, text: str, size: int) -> None:
        room = min(self.room, max(self.right - _MARGIN, 30 * size))
        for line in wrapped(text, size, self.room if size == _TITLE else room):
            self.items.append(Label(_MARGIN, self.bottom + size - 2, line, size, palette.BLACK))
            self.right = max(self.right, _MARGIN + breadth(line, size))
            self.bottom += round(size * _LEADING)
        self.bottom += 8 if text else 0


def _columns(count: int, cells: Box, most: int) -> int:
    """Long, flat panels go one below the other, and others in rows that are evenly filled."""
    if cells.width > max(3 * cells.height, 24):
        return 1
    return math.ceil(count / math.ceil(count / most))


def _overlap(near: Box, whole: Box) -> bool:
    """Whether the middle of a close-up lies in the whole."""
    x, y = near.x + near.width // 2 - whole.x, near.y + near.height // 2 - whole.y
    return 0 <= x < whole.width and 0 <= y < whole.height
