"""Measure `slidesq plan --cover` on targets that have fewer squares than their source."""

from itertools import product
from pathlib import Path

from harness import command, row, scratch, table

import slidesq
from slidesq.model.lattice import Cell


def _block(x: int, y: int, width: int, height: int) -> set[Cell]:
    return set(product(range(x, x + width), range(y, y + height)))


def _random(density: int) -> set[Cell]:
    made = slidesq.generate("random", size=50, density=density, seed=density)
    assert isinstance(made, slidesq.Document)
    return set(made.source)


def measure(_: Path) -> None:
    table("Covering, whole process", "source", "target", "moves", "bound", "ratio", "seconds")
    pairs = {
        ("20 × 20", "a tower of 3 × 40 through it"): (_block(0, 0, 20, 20), _block(8, 0, 3, 40)),
        ("15 × 15", "8 × 8, 25 cells away"): (_block(0, 0, 15, 15), _block(40, 3, 8, 8)),
        ("40 × 40", "20 × 20 beside it"): (_block(0, 0, 40, 40), _block(40, 0, 20, 20)),
        ("50 × 50 at 70 %", "50 × 50 at 50 %"): (_random(70), _random(50)),
        ("30 × 30", "a frame of 50 × 50 around it"): (
            _block(10, 10, 30, 30),
            _block(0, 0, 50, 50) - _block(1, 1, 48, 48),
        ),
    }
    for names, (source, target) in pairs.items():
        slidesq.write(slidesq.Configuration(source), scratch("source"))
        slidesq.write(slidesq.Configuration(target), scratch("target"))
        run = command("plan", scratch("source"), scratch("target"), "--cover")
        moves, bound = run.fields["moves"], _matching(source - target, target - source)
        row(*names, f"{moves:,}", f"{bound:,}", f"{moves / bound:.2f}", f"{run.seconds:.1f}")


def _matching(spare: set[Cell], empty: set[Cell]) -> int:
    """Return the least total king's-move distance that brings a spare square to each empty cell."""
    import networkx as nx

    xs, ys = zip(*spare, *empty, strict=True)
    area = _block(min(xs), min(ys), max(xs) - min(xs) + 1, max(ys) - min(ys) + 1)
    graph: nx.DiGraph[object] = nx.DiGraph()
    graph.add_node("spare", demand=-len(empty))
    graph.add_nodes_from(empty, demand=1)
    graph.add_edges_from((("spare", cell) for cell in spare), capacity=1, weight=0)
    steps = (((x, y), near) for x, y in area for near in _block(x - 1, y - 1, 3, 3) - {(x, y)})
    graph.add_edges_from((step for step in steps if step[1] in area), weight=1)
    return int(nx.min_cost_flow_cost(graph))
