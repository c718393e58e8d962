"""Find the shortest walk of one square while all other squares stay where they are."""

import slidesq
from slidesq.model.document import Document
from slidesq.model.lattice import Cell
from slidesq.model.moves import Move


def shortest_walk(document: Document, start: Cell, end: Cell) -> list[Move] | None:
    """Return the fewest legal moves that take the square at `start` to `end`, or None if it cannot go."""
    onward, arrivals, queue = _moves_by_cell(document, start), dict[Cell, Move](), [start]
    for cell in queue:
        for move in onward[cell]:
            if move[2:] not in arrivals and move[2:] != start:
                arrivals[move[2:]] = move
                queue.append(move[2:])
    if end not in arrivals:
        return None
    walk = [arrivals[end]]
    while walk[-1][:2] != start:
        walk.append(arrivals[walk[-1][:2]])
    return walk[::-1]


def _moves_by_cell(document: Document, start: Cell) -> dict[Cell, list[Move]]:
    """Return the square's legal moves from each cell that it can reach, by a depth-first walk."""
    sim = slidesq.Simulation(document)
    onward = {start: sim.moves_from(start)}
    untried = [iter(onward[start])]
    while untried:
        if move := next((move for move in untried[-1] if move[2:] not in onward), None):
            sim.move(move)
            onward[move[2:]] = sim.moves_from(move[2:])
            untried.append(iter(onward[move[2:]]))
        else:
            untried.pop()
            if untried:
                sim.undo()
    return onward
