"""From a model of the formula to a sequence of exactly 66m + 24n moves."""

from collections.abc import Collection, Iterator
from itertools import pairwise

from slidesq.model.configuration import Cell
from slidesq.model.moves import Move
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import Fork, Leg


def witness(instance: Instance, model: Collection[int]) -> Iterator[Move]:
    """Each traveller makes its way, and waits under a prong while the clause there is served."""
    gadgets, layout = instance.gadgets, instance.layout
    waiting: dict[Cell, tuple[Fork, Leg]] = {}
    tip_x, tip_y = gadgets.period.mark("T")
    for fork in layout.forks:
        leg = next(leg for leg in fork.legs if fork.side * leg.variable in model)
        waiting[instance.place((tip_x, tip_y - 1), leg, fork.side)] = fork, leg
    for part in instance.parts:
        if part.kind == "variable":
            variable = part.owner["variable"]
            side = 1 if variable in model else -1
            lane = _lane(gadgets, layout.occurrences[variable])
            path = [instance.place(cell, Leg(variable, 0), side) for cell in lane]
            for move in relayed(path, part.cells()):
                yield move
                if move[2:] in waiting:
                    yield from _serve(instance, *waiting.pop(move[2:]))


def _lane(gadgets: Gadgets, k: int) -> list[Cell]:
    """Up the eastern stairs, along the row under the prongs' tips, and down the western stairs."""
    east = k * gadgets.period.width + gadgets.east_end.mark("x")[0]
    west, height = gadgets.west_end.mark("o")[0], gadgets.period.mark("T")[1] - 1
    return [(x, min(height, east - x, x - west)) for x in range(east, west - 1, -1)]


def relayed(path: list[Cell], squares: Collection[Cell]) -> Iterator[Move]:
    """A move for each step of the path. Squares that stand on it step ahead to make room."""
    held: list[Move] = []
    for here, ahead in pairwise(path):
        held.append((*here, *ahead))
        if ahead not in squares:
            yield from reversed(held)
            held = []


def _serve(instance: Instance, fork: Fork, leg: Leg) -> Iterator[Move]:
    gadgets = instance.gadgets
    a, b = gadgets.period.mark("A"), gadgets.wire.mark("B")
    opening = [(a, gadgets.wire.mark("a"), leg), (b, gadgets.wire.mark("b"), leg)]
    c, x, o = (gadgets.handle.mark(sign) for sign in "Cxo")
    turning = [(c, o, fork.legs[-1]), (x, c, fork.legs[-1])]
    closing = [(end, start, at) for start, end, at in reversed(opening)]
    for start, end, at in opening + turning + closing:
        yield (*instance.place(start, at, fork.side), *instance.place(end, at, fork.side))
