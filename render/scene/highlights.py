"""Point out what a picture is too coarse to show: names, rings where two shapes differ, and close-ups."""

from collections.abc import Collection, Iterable
from string import ascii_lowercase

import numpy as np

from slidesq.model.configuration import Box, Cell
from slidesq.model.errors import InputError, warn
from slidesq.render import palette
from slidesq.render.options import MAX_CLOSE_UPS, CloseUp
from slidesq.render.scene.cell_arrays import NOTHING, cells_of, distinct, without
from slidesq.render.scene.colouring import Colouring, Layer
from slidesq.render.scene.panel import Name, Panel

_SIDE = 15  # cells of a close-up
_MOST_RINGS = 50_000
_RARE = 50  # times as many squares as differences, or these are seen without rings


class Pointing:
    """The names and the rings of every state. Variables have their values in the `true` literals."""

    def __init__(
        self, colouring: Colouring, true: Collection[int], hidden: Collection[str] = ()
    ) -> None:
        gadgets = colouring.gadgets.named if colouring.gadgets and "names" not in hidden else []
        self.names = [
            Name(
                *(each.place, each.reach, *each.words(true)),
                brief=each.words(true, is_brief=True),
                is_variable=each.kind == "variable",
            )
            for each in sorted(gadgets, key=lambda each: each.kind != "variable")
        ]
        self._source = colouring.source if self.names else NOTHING
        rings = _differences(colouring)
        count = sum(len(layer.cells) for layer in rings)
        are_rare = 0 < count <= min(_MOST_RINGS, len(colouring.target) // _RARE)
        self.rings = rings if are_rare and "rings" not in hidden else []

    def on(self, panel: Panel) -> Panel:
        return panel._replace(names=self.names, ringed=self.rings, outline=self._source)


def _differences(colouring: Colouring) -> list[Layer]:
    source, target = colouring.source, colouring.target
    if not len(target):
        return []
    return [
        Layer(palette.LEFT, without(source, target)),
        Layer(palette.FILLED, without(target, source)),
    ]


def close_ups(wanted: Iterable[CloseUp], panel: Panel, colouring: Colouring) -> list[Panel]:
    """Of that panel's state, each with a letter."""
    places = [place for each in wanted for place in _places(each, colouring)]
    if len(places) > MAX_CLOSE_UPS:
        warn(f"only the first {MAX_CLOSE_UPS} of {len(places):,} close-ups are drawn")
    return [
        Panel(
            Box(x - _SIDE // 2, y - _SIDE // 2, _SIDE, _SIDE),
            panel.layers,
            (f"{letter}: {name}", f"around ({x}, {y})")
            if name
            else (f"{letter}: around ({x}, {y})",),
            panel.motions,
            letter=letter,
            caption_math=tex and rf"\mbox{{{letter}: }}{tex}",
        )
        for letter, ((name, tex), (x, y)) in zip(
            ascii_lowercase[:MAX_CLOSE_UPS], places, strict=False
        )
    ]


def _places(wanted: CloseUp, colouring: Colouring) -> list[tuple[tuple[str, str], Cell]]:
    """The middle of each close-up, with the name of its gadget in plain text and in TeX."""
    if not isinstance(wanted, str):
        return [(("", ""), wanted)]
    named = colouring.gadgets.named if colouring.gadgets else []
    if wanted != "differences":
        if not (found := [each for each in named if each.key == wanted and each.changes]):
            raise InputError(
                f"there is no gadget {wanted} for a close-up: the file names none such"
            )
        return [(found[0].words(), _middle(group)) for group in _groups(found[0].changes)]
    keys = [layer.cells for layer in _differences(colouring)]
    if not any(map(len, keys)):
        raise InputError("there are no differences for a close-up: no target, or no square off it")
    cells = cells_of(distinct(np.concatenate(keys)))
    owners = {cell: each.words() for each in named for cell in each.changes}
    return [(owners.get(group[0], ("", "")), _middle(group)) for group in _groups(cells)]


def _groups(cells: Iterable[Cell]) -> list[list[Cell]]:
    """From west to east, each small enough for one close-up."""
    groups: list[list[Cell]] = []
    active: dict[
        int, list[Cell]
    ] = {}  # those that reach this far east, by the rows that they can take
    reach = _SIDE - 5
    for x, y in sorted(cells):
        group = active.get(y)
        if (
            group is None
            or x - group[0][0] > reach
            or any(abs(y - other) > reach for _, other in group)
        ):
            groups.append(group := [])
            active |= dict.fromkeys(range(y - reach, y + reach + 1), group)
        group.append((x, y))
    return groups


def _middle(cells: list[Cell]) -> Cell:
    xs, ys = zip(*cells, strict=True)
    return (min(xs) + max(xs)) // 2, (min(ys) + max(ys)) // 2
