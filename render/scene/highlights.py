"""Point out details that are too small to see: gadget labels, rings around differences, and close-ups."""

from collections.abc import Collection, Iterable
from string import ascii_lowercase

import numpy as np

from slidesq.model.box import Box
from slidesq.model.errors import InputError, warn
from slidesq.model.lattice import Cell
from slidesq.render import palette
from slidesq.render.options import MAX_CLOSE_UPS, CloseUp
from slidesq.render.scene.cell_arrays import NOTHING, cells_of, distinct, without
from slidesq.render.scene.colouring import Colouring, Layer
from slidesq.render.scene.panel import Name, Panel

_SIDE = 15  # the width and height of a close-up, in cells
_MOST_RINGS = 50_000
_RARE = 50  # rings are drawn only if there are at least this many squares per differing cell


class Highlights:
    """The gadget labels (`names`) and the `rings`, which are the same in every state.

    `true` holds the true literals, from which the labels of variables get their values.
    """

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
        """Return the panel with the labels and rings added."""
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
    """Return the wanted close-ups of the state in `panel`, lettered a, b, c and so on."""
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
    """Return, for each close-up, its gadget's label (as plain text and as TeX) and its centre."""
    if not isinstance(wanted, str):
        return [(("", ""), wanted)]
    named = colouring.gadgets.named if colouring.gadgets else []
    if wanted != "differences":
        if not (found := [each for each in named if each.key == wanted and each.changes]):
            raise InputError(
                f"there is no gadget {wanted} in the file, so --close-up cannot show it"
            )
        return [(found[0].words(), _middle(group)) for group in _groups(found[0].changes)]
    keys = [layer.cells for layer in _differences(colouring)]
    if not any(map(len, keys)):
        raise InputError("--close-up differences needs a target that differs from the source")
    cells = cells_of(distinct(np.concatenate(keys)))
    owners = {cell: each.words() for each in named for cell in each.changes}
    return [(owners.get(group[0], ("", "")), _middle(group)) for group in _groups(cells)]


def _groups(cells: Iterable[Cell]) -> list[list[Cell]]:
    """Group the cells from west to east, so that each group fits into one close-up."""
    groups: list[list[Cell]] = []
    active: dict[int, list[Cell]] = {}  # for each row, the latest group that starts near it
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
