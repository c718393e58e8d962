"""Choose the colour of each cell."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import nullcontext, suppress
from typing import NamedTuple

import numpy as np

from slidesq.model.cells import key_of_cell
from slidesq.model.configuration import Configuration
from slidesq.model.errors import InputError
from slidesq.model.lattice import CUBES, Cell
from slidesq.model.limits import MAX_SQUARES
from slidesq.model.wellformed import pieces_of
from slidesq.render import palette
from slidesq.render.palette import Ink
from slidesq.render.scene.cell_arrays import (
    Keys,
    among,
    covered,
    distinct,
    keys_of,
    packed,
    without,
)
from slidesq.render.scene.gadgets import Gadgets
from slidesq.render.scene.playback import Playback


class Layer(NamedTuple):
    """A set of cells in one colour. Later layers cover earlier layers.

    `full` is true if the cells hold squares, and false for empty cells such as holes.
    """

    ink: Ink
    cells: Keys
    full: bool = True


class Colouring:
    """The rule that colours a playback's states: by the marks, or else by which squares are on target.

    `gadgets` holds the gadgets of a hardness instance even if they are not marked, and is otherwise
    None.
    """

    def __init__(
        self, playback: Playback, marks: Collection[str] = (), has_dots: bool = True
    ) -> None:
        self.source, self.target = playback.source, playback.target
        self.fixed = keys_of(playback.document.fixed_table)
        self.marks_gadgets, self.has_dots = "gadgets" in marks, has_dots
        self.gadgets: Gadgets | None = None
        self._are_cubes = playback.lattice is CUBES
        if not self._are_cubes:
            with nullcontext() if self.marks_gadgets else suppress(InputError):
                self.gadgets = Gadgets(playback.document)
        self.structure = [name for name in (*palette.STRUCTURE, "holes") if name in marks]
        # These two marks recolour no square: a cut square gets a dot, and a hole is empty.
        self._keeps_colours = set(marks) <= {"cut-squares", "holes"}

    def layers(self, squares: Keys) -> list[Layer]:
        """Return the layers that show these squares.

        Every state gets the same colours in the same order, so some layers may be empty. Colours that
        are usually rare come last, so that they stay visible at a small scale.
        """
        layers = self._by_structure(squares) if self.structure else self._by_place(squares)
        if not len(self.fixed):
            return layers
        fixed = self.fixed[among(self.fixed, squares)]
        if not self._keeps_colours:
            return [*layers, Layer(palette.PINNED, fixed)]
        free = [
            each if each.ink.inset else each._replace(cells=without(each.cells, fixed))
            for each in layers
        ]
        return [Layer(palette.FIXED, fixed), *free]

    def _by_place(self, squares: Keys) -> list[Layer]:
        common = (
            self._by_gadget(squares, self.gadgets) if self.gadgets and self.marks_gadgets else []
        )
        if not len(self.target):
            return common or [Layer(palette.SQUARE, squares)]
        empty, surplus = (
            (palette.MISSING, palette.SURPLUS) if common else (palette.VACANT, palette.OFF_TARGET)
        )
        astray = without(squares, self.target)
        dots = [Layer(empty, without(self.target, squares), False)] if self.has_dots else []
        common = common or [Layer(palette.ON_TARGET, without(squares, astray))]
        return [*common, *dots, Layer(surplus, astray)]

    def _by_gadget(self, squares: Keys, gadgets: Gadgets) -> list[Layer]:
        layers = [
            Layer(palette.GADGETS[kind], cells[among(cells, squares)])
            for kind, cells in gadgets.cells.items()
        ]
        on_target = squares[among(squares, self.target)] if len(self.target) else squares
        return [_rest(on_target, layers), *layers]

    def _by_structure(self, squares: Keys) -> list[Layer]:
        from slidesq.engine.structure.anatomy import anatomy_of
        from slidesq.engine.structure.cubes import cut_cubes

        shape = Configuration.from_table(squares.astype("<i8").tobytes())
        if self._are_cubes:  # cut cubes are their only mark
            cut = np.array([key_of_cell(cell) for cell in cut_cubes(shape)], np.int64)
            return [*self._by_place(squares), Layer(palette.STRUCTURE["cut-squares"], cut)]
        found = anatomy_of(shape)
        cells: dict[str, Iterable[Cell]] = {
            "chunks": (cell for part in found.chunks for cell in part.squares),
            "links": (cell for part in found.links for cell in part.squares),
            "connectors": found.connectors,
            "cut-squares": found.cut_squares,
        }
        parts = (name for name in self.structure if name != "holes")
        layers = [Layer(palette.STRUCTURE[name], _keys(cells[name])) for name in parts]
        holes = [_holes(found.hole_runs)] if "holes" in self.structure else []
        return [
            *holes,
            *(self._by_place(squares) if self._keeps_colours else [_rest(squares, layers)]),
            *layers,
        ]


def by_piece(table: bytes) -> list[Layer]:
    """Return layers for a sorted table of disconnected cells. Each large piece has its own colour."""
    keys, leaders = keys_of(table), np.fromiter(pieces_of(table), np.int32)
    pieces, sizes = np.unique(leaders, return_counts=True)
    largest = np.argsort(-sizes, kind="stable")
    layers = [
        Layer(Ink(f"piece of {sizes[at]:,}", colour), keys[leaders == pieces[at]])
        for at, colour in zip(largest, palette.PHASES, strict=False)
    ]
    others = palette.UNMARKED._replace(label=f"{len(pieces) - len(layers):,} more")
    return [_rest(keys, layers)._replace(ink=others), *layers]


def _holes(runs: Sequence[tuple[int, int, int]]) -> Layer:
    """Return the layer of holes, from vertical runs (x, y, height) of empty cells."""
    if (area := sum(height for _, _, height in runs)) > MAX_SQUARES:
        raise InputError(
            f"the holes have {area:,} cells, and at most {MAX_SQUARES:,} can be marked"
        )
    rows = np.array([(x, y, 1, height) for x, y, height in runs], np.int64).reshape(-1, 4)
    return Layer(palette.HOLE, covered(rows), False)


def _rest(squares: Keys, layers: list[Layer]) -> Layer:
    """Return the layer of the squares that none of the layers fills. A dot does not fill its square."""
    for layer in layers:
        if not layer.ink.inset:
            squares = without(squares, layer.cells)
    return Layer(palette.UNMARKED, squares)


def _keys(cells: Iterable[Cell]) -> Keys:
    rows = np.array(list(cells), np.int64).reshape(-1, 2)
    return distinct(packed(rows[:, 0], rows[:, 1]))
