"""Lay out a figure from top to bottom: title, rows of panels, close-ups, legend and error message."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from slidesq.model.errors import InputError, warn
from slidesq.render import palette
from slidesq.render.figure import Faces, Figure, Group, Item, Label, Ring, box
from slidesq.render.palette import Ink
from slidesq.render.scene import annotations, cube_axes, labels
from slidesq.render.scene.camera import Camera
from slidesq.render.scene.cube_panel import PlacedCubes, for_cubes, swatch
from slidesq.render.scene.panel import DISTINCT, Panel, Placed
from slidesq.render.scene.views import around_the_fault
from slidesq.render.text import breadth, wrapped

_MARGIN, _GAP = 14, 16
_TITLE, _TEXT, _LEADING = 19, 14, 1.35
_LARGEST_CELL, _CLOSE_CELL = 36, 20
_NARROWEST_PANEL, _NARROWEST_CLOSE_UP = 130, 190
_CLOSE_CUBE = 30  # pixels per edge in a close-up
_NARROWEST_CUBE, _ROOMY_PANEL = 20, 280  # a panel is not narrowed below both, unless --columns asks
MAX_FACES = 500_000  # in all panels together


class Page(NamedTuple):
    """The settings for a figure's layout.

    The figure is at most `width` pixels wide, or exactly that wide if `is_measured`. `complaint` is the
    error message to show below the panels, if any. Cubes need a `camera`, and `note` says which of them
    are cut away.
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
    camera: Camera | None = None
    note: str = ""

    def placed(self, panel: Panel, x: float = 0, y: float = 0, scale: float = 1) -> Placed:
        if self.camera is None:
            return Placed(panel, x, y, scale, self.is_for_print)
        return PlacedCubes(
            panel, x, y, scale, self.is_for_print, camera=self.camera, has_walls=self.has_axes
        )


def still(panels: Sequence[Panel], page: Page, close_ups: Sequence[Panel] = ()) -> Figure:
    """Lay out panels of equal size, and add a close-up if an illegal move would be hard to see."""
    sheet = _Sheet(page)
    sheet.add_panels(
        [piece for panel in panels for piece in panel.folded(page.fold or 1)],
        1 if page.fold else page.columns,
        math.inf if page.is_measured else _LARGEST_CELL,
    )
    near = next(filter(None, (around_the_fault(each, page.camera) for each in panels)), None)
    if near and (sheet.obscures_fault or not panels[-1].shows(near.motions[0].paths[0][0])):
        sheet.add_panels([near], 1, _CLOSE_CUBE if page.camera else _CLOSE_CELL)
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
        self.shows_insets = self.obscures_fault = False
        self.faces = 0
        self.inks: dict[Ink, bool] = {}  # the colours in use, and whether each is a ring's
        self.left_out: set[Ink] = set()
        self.names: set[str] = set()  # the labels of the gadgets in view
        self.written: set[str] = set()  # the labels for which there was room
        self._add_paragraph(page.title, _TITLE, "title")

    def most_columns(self, narrowest: int) -> int:
        return max(1, (self.room + _GAP) // (narrowest + _GAP))

    def add_panels(
        self, panels: Sequence[Panel], columns: int | None, largest: float, least_room: int = 0
    ) -> None:
        """Add rows of panels, at one scale of at most `largest` pixels per cell.

        If the page allows it, a column is wide enough for its captions. If `least_room` is given, that
        width is reserved for the captions instead.
        """
        page, most = self.page, self.most_columns(_NARROWEST_PANEL)
        units = [page.placed(each) for each in panels]
        wide, high = max(each.width for each in units), max(each.height for each in units)
        axis = after = 0  # the room for the axes' numbers, to the left and right of each panel
        if page.has_axes and page.camera:
            axis = after = max(cube_axes.margin(each.box) for each in panels)
        elif page.has_axes:
            axis = max(annotations.axis_width(each.box) for each in panels)
        usual = most
        if page.camera:
            narrowest = math.ceil(min(wide * _NARROWEST_CUBE, _ROOMY_PANEL))
            usual = min(most, self.most_columns(axis + narrowest + after))
        wanted = min(columns or _columns(len(panels), wide, high, usual), len(panels))
        columns = min(wanted, 2 * most, self.most_columns(axis + 40 + after))
        if self.page.columns and columns < wanted:
            warn(f"there is room for only {columns} of the {wanted} columns at this width")
        room = (self.room + _GAP) // columns - _GAP - axis - after
        height = self.room * (1.5 if self.page.is_measured else 0.75)
        scale = min(room / wide, height / high, largest)
        if scale >= DISTINCT:  # whole pixels keep the grid even
            scale, self.shows_insets = scale if self.page.is_measured else math.floor(scale), True
        if not annotations.have_room_for_rings([replace(each, scale=scale) for each in units]):
            panels = [each._replace(ringed=()) for each in panels]
        if "captions" in self.page.hidden:
            panels, least_room = (
                [each._replace(caption=tuple(each.letter), caption_math="") for each in panels],
                0,
            )
        needed = max((breadth(line, _TEXT) for each in panels for line in each.caption), default=0)
        pitch = min(room, math.ceil(max(wide * scale, least_room or needed)))
        for first in range(0, len(panels), columns):
            top = self.bottom
            for column, panel in enumerate(panels[first : first + columns]):
                left = _MARGIN + axis + column * (axis + pitch + after + _GAP)
                self._add_panel(page.placed(panel, left, top, scale), pitch)
                self.right = max(self.right, left + pitch + after)
            self.bottom += _GAP * 0.75

    def _add_panel(self, placed: Placed, room: int) -> None:
        circled = annotations.ringed(placed)
        rings = [layer.ink for layer, _ in circled]
        if rings and placed.scale < DISTINCT:  # at this scale, a dot would look like a square
            dots = {each.ink for each in placed.panel.layers if each.ink.inset and not each.full}
            self.left_out |= dots
            layers = [layer for layer in placed.panel.layers if layer.ink not in dots]
            placed = replace(placed, panel=placed.panel._replace(layers=layers))
        self.inks |= dict.fromkeys(placed.panel.inks(), False) | dict.fromkeys(rings, True)
        under, over, names = annotations.notes(placed, circled)
        items, y = list(placed.items(under, over)), placed.y + math.ceil(placed.height) + 2
        for fault in (each for each in placed.panel.motions if each.ink == palette.ILLEGAL):
            self.obscures_fault |= any(placed.is_obscure(at) for move in fault.paths for at in move)
        self.faces += sum(len(item.rows) for item in items if isinstance(item, Faces))
        if self.faces > MAX_FACES:
            raise InputError(
                f"the picture would show more faces than the limit of {MAX_FACES:,}: "
                "choose a smaller --width or fewer panels, or show less with --cut"
            )
        if self.page.has_axes and isinstance(placed, PlacedCubes):
            items += cube_axes.axes(placed)
            y = max([y, *(math.ceil(item.y) for item in items if isinstance(item, Label))])
        elif self.page.has_axes:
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
        self.parts.append(placed.group(items))
        self.captions += placed.panel.caption[:1]
        self.bottom = max(self.bottom, y)

    def warn_of_the_unnamed(self) -> None:
        if unnamed := len(self.names - self.written):
            warn(
                f"there is no room for {unnamed:,} of {len(self.names):,} gadget labels: "
                "use --fold, --window, a greater --width or the player"
            )

    def finished(self, inks: Sequence[Ink]) -> Figure:
        page = self.page
        if "legend" not in page.hidden:
            self._add_key(list(dict.fromkeys(inks)))
        self._add_paragraph(page.note, _TEXT, "note")
        self._add_paragraph(page.complaint, _TEXT, "complaint")
        modules = "cubes" if page.camera else "squares"
        words = page.title or "; ".join(self.captions) or f"A configuration of {modules}"
        width = page.width if page.is_measured else min(page.width, math.ceil(self.right) + _MARGIN)
        parts = list(map(_in_grey, self.parts)) if page.is_for_print else self.parts
        return Figure(width, math.ceil(self.bottom), parts, words, page.is_measured)

    def _add_key(self, inks: list[Ink]) -> None:
        """Add the legend. Cubes without numbered axes also get an indicator of the axes."""
        left, least_bottom = _MARGIN, self.bottom
        if self.page.camera and not self.page.has_axes:
            items, width, height = cube_axes.indicator(self.page.camera, left, self.bottom)
            self.parts += items
            self.right = max(self.right, left + width)
            least_bottom += height + 8
            if self.room >= 2 * _NARROWEST_PANEL:
                left, self.bottom = left + width + _GAP, self.bottom + (height - _TEXT) // 2
            else:
                self.bottom = least_bottom
        if set(inks) - {palette.SQUARE}:
            self._add_legend(inks, left)
        self.bottom = max(self.bottom, least_bottom)

    def _add_legend(self, inks: list[Ink], left: int) -> None:
        x, side = left, _TEXT
        room = self.room
        if self.page.camera and not self.page.is_measured:  # do not widen the figure much
            room = min(room, max(math.ceil(self.right), 34 * _TEXT))
        for ink in inks:
            label = for_cubes(ink.label) if self.page.camera else ink.label
            length = math.ceil(side + 6 + breadth(label, _TEXT))
            if x > left and x + length > _MARGIN + room:
                x, self.bottom = left, self.bottom + side + 8
            self.parts += self._swatch(ink, x, self.bottom, side)
            self.parts.append(
                Label(x + side + 6, self.bottom + side - 2, label, _TEXT, palette.BLACK, "legend")
            )
            self.right = max(self.right, x + length)
            x += length + _GAP
        self.bottom += side + _MARGIN

    def _swatch(self, ink: Ink, x: float, y: float, side: int) -> list[Item]:
        """Return the sample of a colour in the legend, with its top left corner at (x, y)."""
        centre, is_ring = (x + side / 2, y + side / 2), self.inks.get(ink)
        if self.page.camera and not is_ring:
            return swatch(
                ink, centre, side, self.page.camera, self.page.is_for_print, self.shows_insets
            )
        items: list[Item] = []
        if inset := round(ink.inset * side) if self.shows_insets else 0:
            items.append(box(x, y, side, side, palette.BACKDROP, "backdrop"))
        if is_ring:
            return [*items, Ring(centre, side / 2 - 1, ink.colour, f"{ink.label} ring", 1.5)]
        if not inset and (self.page.is_for_print or ink in (palette.MOVER, palette.ILLEGAL)):
            items.append(box(x, y, side, side, palette.BLACK, "outline"))
            inset = 1
        inner = side - 2 * inset
        return [*items, box(x + inset, y + inset, inner, inner, ink.colour, ink.label)]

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
    if isinstance(part, Faces):  # these are grey already, because they are shaded afterwards
        return part
    return part._replace(colour=palette.in_grey(part.style, part.colour))


def _columns(count: int, width: float, height: float, most: int) -> int:
    """Return the number of columns: 1 for long, flat panels, and otherwise enough to fill rows evenly."""
    if width > max(3 * height, 24):
        return 1
    return math.ceil(count / math.ceil(count / most))
