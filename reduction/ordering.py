"""Finding an order of the variables in which no two clauses cross, or the reason why none exists."""

from collections.abc import Callable, Iterable
from itertools import combinations, permutations
from typing import Any

import networkx as nx

from slidesq.engine.exact.sat.clauses import Clauses
from slidesq.engine.exact.sat.solver import Solver
from slidesq.model.errors import InputError
from slidesq.model.formula import Formula
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.layout import distinct_clauses

Literals = dict[int, frozenset[int]]  # by the index of the clause


def find_order(formula: Formula, explains: bool = True) -> list[int]:
    """Return an order of the variables without crossings, or raise InputError if there is none.

    Each 2-connected block of the formula is ordered separately, and the orders are spliced at the
    variables that the blocks share. With `explains`, the error names a minimal set of clauses that
    cannot be drawn. Finding that set takes extra time.
    """
    clauses = distinct_clauses(formula)
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(formula.variables)
    for literals in clauses.values():
        graph.add_edges_from(combinations(sorted(map(abs, literals)), 2))
    found: Iterable[Any] = nx.biconnected_components(graph)
    blocks: list[list[int]] = sorted(map(sorted, found))
    blocks_at: dict[int, set[int]] = {variable: set() for variable in formula.variables}
    for number, block in enumerate(blocks):
        for variable in block:
            blocks_at[variable].add(number)
    parts: list[Literals] = [{} for _ in blocks]
    for index, literals in clauses.items():
        if len(literals) > 1:
            (number,) = set.intersection(*(blocks_at[abs(literal)] for literal in literals))
            parts[number][index] = literals
    for part in parts:
        _require_planar(formula, part, explains)
    cycles = {n: _order_block(formula, b, parts[n], explains) for n, b in enumerate(blocks)}

    order: dict[int, None] = {}
    pending = formula.variables[::-1]
    while pending:
        variable = pending.pop()
        order[variable] = None
        for number in sorted(blocks_at[variable] & cycles.keys()):
            cycle = cycles.pop(number)
            at = cycle.index(variable)
            pending += reversed(cycle[at + 1 :] + cycle[:at])
    return list(order)


def _require_planar(formula: Formula, part: Literals, explains: bool) -> None:
    """Raise InputError unless the incidence graph of the clauses in `part` is planar."""

    def incidence(indices: Iterable[int]) -> "nx.Graph[int]":
        """Return the incidence graph of these clauses, in which clause i is the node −1 − i."""
        return nx.Graph(
            [(-1 - index, abs(literal)) for index in indices for literal in part[index]]
        )

    def is_not_planar(indices: list[int]) -> bool:
        checkpoint()
        return not nx.check_planarity(incidence(indices))[0]

    if len(part) < 3 or not is_not_planar(list(part)):
        return
    if not explains:
        raise InputError("the formula is not planar")
    culprits = _minimal(list(part), is_not_planar)
    witness = nx.check_planarity(incidence(culprits), counterexample=True)[1]
    branches = sorted(node for node in witness if witness.degree[node] > 2)
    names = [f"variable {node}" if node > 0 else f"clause {-node}" for node in branches]
    raise InputError(
        "the formula is not planar: its incidence graph has a Kuratowski subgraph, a subdivided "
        f"{'K5' if len(branches) == 5 else 'K3,3'} on {', '.join(names)}, made of "
        + ", ".join(map(formula.name, culprits))
    )


def _order_block(formula: Formula, block: list[int], part: Literals, explains: bool) -> list[int]:
    """Order the variables of one block with a SAT solver, or raise InputError if no order works."""
    if len(block) < 4:
        return block
    cnf = Clauses()

    def before(u: int, v: int) -> int:
        return cnf.var("before", u, v) if u < v else -cnf.var("before", v, u)

    # A cyclic shift of the order creates no crossing, so we may choose the first variable.
    for other in block[1:]:
        cnf.add(before(block[0], other))
    for u, v, w in combinations(block[1:], 3):
        cnf.add(-before(u, v), -before(v, w), before(u, w))
        cnf.add(before(u, v), before(v, w), -before(u, w))
    chords: dict[tuple[bool, int, int], int] = {}
    for index, literals in part.items():
        for u, v in combinations(sorted(map(abs, literals)), 2):
            chords[min(literals) > 0, u, v] = drawn = cnf.var("chord", min(literals) > 0, u, v)
            cnf.add(-cnf.var("clause", index), drawn)
    for (one, is_drawn), (two, is_also_drawn) in combinations(chords.items(), 2):
        if one[0] == two[0] and len({*one[1:], *two[1:]}) == 4:
            for first, second in permutations((one[1:], two[1:])):
                for a, c in permutations(first):
                    for b, d in permutations(second):
                        cnf.add(
                            -is_drawn, -is_also_drawn, -before(a, b), -before(b, c), -before(c, d)
                        )
    solver = Solver("".join(cnf.dimacs()))

    def switches(indices: Iterable[int]) -> list[int]:
        return [cnf.var("clause", index) for index in indices]

    model = solver.model(switches(part))
    if model is None and not explains:
        raise InputError("the formula has no rectilinear drawing")
    if model is None:
        core = solver.core()
        suspects = [index for index in part if cnf.var("clause", index) in core]
        culprits = _minimal(suspects, lambda indices: solver.model(switches(indices)) is None)
        raise InputError(
            "the formula has no rectilinear drawing: in every order of the variables, two of these "
            "clauses must cross: " + ", ".join(map(formula.name, culprits))
        )
    earlier = dict.fromkeys(block, 0)
    for u, v in combinations(block, 2):
        earlier[v if before(u, v) in model else u] += 1
    return sorted(block, key=earlier.__getitem__)


def _minimal(items: list[int], still_fails: Callable[[list[int]], bool]) -> list[int]:
    """Return a minimal subset of `items` that still fails. Long runs of items are dropped first."""
    size = len(items)
    while size > 1:
        size, at = (size + 1) // 2, 0
        while at < len(items):
            report("finding the cause; clauses", len(items))
            checkpoint()
            rest = items[:at] + items[at + size :]
            if still_fails(rest):
                items = rest
            else:
                at += size
    return items
