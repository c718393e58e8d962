"""Turning a satisfying assignment into a plan of exactly 66m + 24n moves."""

from collections.abc import Collection, Iterator

from slidesq.model.lattice import Cell
from slidesq.model.moves import Move
from slidesq.reduction.instance import Instance
from slidesq.reduction.routes import lane, relayed, service, under_tip


def witness(instance: Instance, model: Collection[int]) -> Iterator[Move]:
    """Yield the moves of a plan that meets the budget, given the true literals of a model.

    The travellers move one after another. For each clause, the traveller of its first true literal
    waits under that literal's prong while the clause is finished.
    """
    gadgets, layout = instance.gadgets, instance.layout
    waiting: dict[Cell, list[Move]] = {}
    for fork in layout.forks:
        leg = next(leg for leg in fork.legs if fork.side * leg.variable in model)
        wire, handle = instance.column(leg), instance.column(fork.legs[-1])
        waiting[under_tip(gadgets, wire, fork.side)] = service(gadgets, wire, handle, fork.side)
    for part in instance.parts:
        if part.kind == "variable":
            variable = part.owner["variable"]
            side = 1 if variable in model else -1
            path = lane(gadgets, instance.starts[variable], layout.occurrences[variable], side)
            for move in relayed(path, part.cells()):
                yield move
                yield from waiting.pop(move[2:], ())
