"""From a model of the formula to a sequence of exactly 66m + 24n moves."""

from collections.abc import Collection, Iterator

from slidesq.model.configuration import Cell
from slidesq.model.moves import Move
from slidesq.reduction.instance import Instance
from slidesq.reduction.routes import lane, relayed, service, under_tip


def witness(instance: Instance, model: Collection[int]) -> Iterator[Move]:
    """Each traveller makes its way, and waits under a prong while the clause there is served."""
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
