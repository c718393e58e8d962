"""Breadth-first search from both ends, with no heuristic. Moves can be undone, so both are alike."""

from mypy_extensions import i64

from slidesq.engine.exact.bracket import Bracket
from slidesq.engine.exact.states import BACKWARD, FAR, FORWARD, States
from slidesq.engine.grid.containers import Stack
from slidesq.model.configuration import Configuration
from slidesq.model.limits.allowance import Allowance
from slidesq.model.progress import report


def search(
    source: Configuration, target: Configuration, bracket: Bracket, allowance: Allowance
) -> None:
    """Close the bracket. Each round adds a layer to the side whose last layer is smaller."""
    states = States(source.table, target.table, allowance)
    layers = [Stack(), Stack()]
    layers[FORWARD].push(0)
    layers[BACKWARD].push(1)
    depths = 0
    try:
        while True:
            bracket.rule_out_below(depths + 1)  # the two balls do not meet
            if bracket.is_closed():
                return
            side = FORWARD if layers[FORWARD].size <= layers[BACKWARD].size else BACKWARD
            layers[side] = _next_layer(states, layers[side], side, bracket)
            depths += 1
    finally:
        bracket.states, bracket.bytes = int(states.count), int(states.size_in_bytes())


def _next_layer(states: States, layer: Stack, side: i64, bracket: Bracket) -> Stack:
    found, moves = Stack(), states.arena.moves
    for place in range(layer.size):
        if place & 0x3FF == 0:
            report(f"bfs, at least {bracket.lower} moves; states", int(states.count))
            states.other_bytes = 24 * (layer.size + found.size)
            states.allowance.check()
        distance = states.distance(layer.items[place], side) + 1
        states.load(layer.items[place])
        states.arena.list_moves()
        for at in range(0, moves.size, 2):
            state = states.after(moves.items[at], moves.items[at + 1])
            if states.distance(state, side) == FAR:
                states.set_distance(state, side, distance)
                found.push(state)
                if states.distance(state, 1 - side) < FAR:
                    states.offer_path_through(state, bracket)
                    return found
    return found
