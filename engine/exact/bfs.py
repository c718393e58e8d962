"""Breadth-first search from both ends, with no heuristic.

Every move can be undone, so the backward side makes the same moves as the forward side.
"""

from mypy_extensions import i64

from slidesq.engine.exact.bracket import Bracket
from slidesq.engine.exact.states import BACKWARD, FAR, FORWARD, States, edge_of
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import Stack
from slidesq.model.configuration import Configuration
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


def search(
    source: Configuration,
    target: Configuration,
    constraints: Constraints,
    bracket: Bracket,
) -> None:
    """Search until the bracket is closed, always extending the side whose last layer is smaller."""
    states = States(source.table, target.table, constraints)
    layers = [Stack(), Stack()]
    layers[FORWARD].push(0)
    layers[BACKWARD].push(1)
    depths = 0
    try:
        while True:
            is_exhausted = layers[FORWARD].size == 0 or layers[BACKWARD].size == 0
            # A plan of at most `depths` moves would have made the two sides meet.
            bracket.rule_out_below(bracket.upper if is_exhausted else depths + 1)
            if bracket.is_closed():
                return
            side = FORWARD if layers[FORWARD].size <= layers[BACKWARD].size else BACKWARD
            layers[side] = _next_layer(states, layers[side], side, bracket)
            depths += 1
    finally:
        bracket.states, bracket.bytes = int(states.count), int(states.size_in_bytes())


def _next_layer(states: States, layer: Stack, side: i64, bracket: Bracket) -> Stack:
    """Return the new states one move from `layer`. If the sides meet, offer the plan and stop early."""
    found, move_ids = Stack(), states.generator.move_ids
    for place in range(layer.size):
        if place & 0x3FF == 0:
            report(f"bfs, at least {bracket.lower} moves; states", int(states.count))
            checkpoint()
            states.other_bytes = 24 * (layer.size + found.size)
        distance = states.distance(layer.items[place], side) + 1
        states.load(layer.items[place])
        states.generator.list_moves()
        for at in range(move_ids.size):
            state = states.after(edge_of(layer.items[place], move_ids.items[at]))
            if states.distance(state, side) == FAR:
                states.set_distance(state, side, distance)
                found.push(state)
                if states.distance(state, 1 - side) < FAR:
                    bracket.offer(
                        states.path(layer.items[place], move_ids.items[at], side, states.load)
                    )
                    return found
    return found
