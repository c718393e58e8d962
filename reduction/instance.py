"""Placing the gadgets according to a layout, which gives the source and target of an instance."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from slidesq.model.cells import EAST, key_of
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import LimitError
from slidesq.model.lattice import Cell
from slidesq.model.limits import MAX_SQUARES, require_memory
from slidesq.reduction.gadgets import GADGETS, Drawing, Gadgets, mirrored
from slidesq.reduction.layout import Fork, Layout, Leg

Rectangle = tuple[int, int, int, int]  # x, y, width, height

SPACINGS = ("tight", "paper")
_BYTES_PER_SQUARE = 250  # the memory needed to build, check and write an instance


@dataclass(frozen=True)
class Part:
    """The squares of one gadget, or of the line between two variables, as disjoint rectangles.

    `owner` names the variable, clause or literal that the gadget represents. The cell `gone` is full
    only in the source, and the cell `new` is full only in the target.
    """

    kind: str
    owner: dict[str, int]
    rectangles: list[Rectangle]
    gone: Cell | None = None
    new: Cell | None = None

    def to_json(self) -> dict[str, Any]:
        change = {"source_only": self.gone, "target_only": self.new} if self.gone else {}
        return {"kind": self.kind, **self.owner, **change, "rectangles": self.rectangles}

    def cells(self) -> set[Cell]:
        return {
            (x + dx, y + dy)
            for x, y, width, height in self.rectangles
            for dx in range(width)
            for dy in range(height)
        }


class Instance:
    """A hardness instance, stored as a list of placed gadgets.

    Row 0 is the axis of the variables. `starts` maps each variable to the first column of its periods.
    """

    def __init__(self, layout: Layout, spacing: str = "tight", gadgets: Gadgets = GADGETS) -> None:
        self.layout, self.spacing, self.gadgets = layout, spacing, gadgets
        self.starts: dict[int, int] = {}
        self.parts: list[Part] = []
        self._runs: dict[tuple[Drawing, int], list[Rectangle]] = {}
        self._place_variables()
        for fork in layout.forks:
            self._place_clause(fork)
        self.squares = sum(w * h for part in self.parts for _, _, w, h in part.rectangles)

    def column(self, leg: Leg) -> int:
        """Return the first column of the leg's period."""
        return self.starts[leg.variable] + leg.period * self.gadgets.period.width

    def place(self, cell: Cell, leg: Leg, side: int) -> Cell:
        """Return the position of a drawing's cell when the drawing is placed at `leg` on `side`."""
        return self.column(leg) + cell[0], side * cell[1]

    def _stamp(self, drawing: Drawing, column: int, side: int) -> list[Rectangle]:
        """Return the drawing's rectangles above the axis (`side` 1), below it (−1), or both (0)."""
        if (drawing, side) not in self._runs:
            half: set[Cell] = {(x, side * y) for x, y in drawing.squares}
            self._runs[drawing, side] = rectangles(half if side else mirrored(drawing.squares))
        return [(column + x, y, w, h) for x, y, w, h in self._runs[drawing, side]]

    def _place_variables(self) -> None:
        gadgets, occurrences = self.gadgets, self.layout.occurrences
        x = 0
        for number, (variable, k) in enumerate(occurrences.items()):
            if number > 0:
                wide = 100 * len(self.layout.forks) + number * len(occurrences)
                gap = wide if self.spacing == "paper" else 1
                self.parts.append(Part("line", {}, [(x, 0, gap, 1)]))
                x += gap
            start = self.starts[variable] = x + gadgets.west_end.width
            end = start + k * gadgets.period.width
            runs = self._stamp(gadgets.west_end, start, 0) + self._stamp(gadgets.east_end, end, 0)
            for column in range(start, end, gadgets.period.width):
                runs += self._stamp(gadgets.period, column, 0)
            gone = self.place(gadgets.east_end.mark("x"), Leg(variable, k), 1)
            new = self.place(gadgets.west_end.mark("o"), Leg(variable, 0), 1)
            self.parts.append(Part("variable", {"variable": variable}, runs, gone, new))
            x = end + gadgets.east_end.width

    def _place_clause(self, fork: Fork) -> None:
        gadgets, side, last = self.gadgets, fork.side, fork.legs[-1]
        pitch = 100 * len(self.layout.forks) if self.spacing == "paper" else 0
        bar = max(gadgets.lowest_bar, pitch) + fork.level * max(gadgets.bar_pitch, pitch)
        runs, columns = [], []
        for drawing, leg in [*((gadgets.tine, leg) for leg in fork.legs), (gadgets.handle, last)]:
            x, y = drawing.summit
            columns.append(self.column(leg) + x)
            runs += self._stamp(drawing, self.column(leg), side)
            runs.append((columns[-1], y + 1 if side > 0 else 1 - bar, 1, bar - y - 1))
        runs.append((columns[0], side * bar, columns[-1] - columns[0] + 1, 1))
        owner = {"clause": fork.index + 1}
        gone, new = (self.place(gadgets.handle.mark(sign), last, side) for sign in "xo")
        self.parts.append(Part("clause", owner, runs, gone, new))
        for leg in fork.legs:
            wire = self._stamp(gadgets.wire, self.column(leg), side)
            self.parts.append(Part("wire", owner | {"literal": side * leg.variable}, wire))

    @cached_property
    def ends(self) -> tuple[Configuration, Configuration]:
        """The source and the target. If they would be too large, LimitError is raised first."""
        require_room(self.squares)
        runs = np.array([run for part in self.parts for run in part.rectangles], dtype=np.int64)
        lengths = runs[:, 2] * runs[:, 3]
        along = np.arange(self.squares) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        corners = np.repeat(key_of(0, 0) + runs[:, 0] * EAST + runs[:, 1], lengths)
        source = np.sort(corners + along * np.repeat(np.where(runs[:, 2] > 1, EAST, 1), lengths))
        target = source.copy()
        changes = [(key_of(*p.gone), key_of(*p.new)) for p in self.parts if p.gone and p.new]
        places = np.searchsorted(source, [int(gone) for gone, _ in changes])
        target[places] = [new for _, new in changes]
        first, second = (keys.astype("<i8").tobytes() for keys in (source, np.sort(target)))
        return Configuration.from_table(first), Configuration.from_table(second)

    def document(self) -> Document:
        source, target = self.ends
        record = {
            "formula": self.layout.formula.clauses,
            "order": list(self.layout.occurrences),
            "spacing": self.spacing,
            "variables": len(self.layout.occurrences),
            "clauses": len(self.layout.forks),
            "gadgets": [part.to_json() for part in self.parts],
        }
        return Document(source, target, budget=self.layout.budget, meta={"reduction": record})


def require_room(squares: int) -> None:
    """Raise LimitError if an instance of this many squares exceeds the size limit or the memory."""
    if squares > MAX_SQUARES:
        raise LimitError(
            f"the instance would have {squares:,} squares; the limit is {MAX_SQUARES:,}"
        )
    require_memory(_BYTES_PER_SQUARE * squares, f"an instance of {squares:,} squares")


def rectangles(cells: set[Cell]) -> list[Rectangle]:
    """Split the cells into disjoint rectangles: first rows of three or more cells, then columns."""
    found, left = [], set(cells)
    for (dx, dy), shortest in (((1, 0), 3), ((0, 1), 1)):
        for x, y in sorted(left):
            run: list[Cell] = []
            while (cell := (x + dx * len(run), y + dy * len(run))) in left:
                run.append(cell)
            if len(run) >= shortest:
                left.difference_update(run)
                found.append((x, y, len(run), 1) if dx else (x, y, 1, len(run)))
    return found
