"""A drawing of a formula with few crossings, and with none if the formula is planar.

The clauses are drawn one by one, each near those before it. Then random nodes are lifted and put
back, while the heat falls. Effort is counted in steps, so the drawing is the same on every machine.

The fewest crossings are often had by wrapping one part of a formula in another, and that in the next.
Each such layer is a bar over the whole inside. So some variables are *tethered* to a node that stands
for the outside, by strands that count like any other, and are taken out in the end.
"""

from collections import Counter
from collections.abc import Sequence

from slidesq.model.formula import Clause
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.rewriting.incidence import incidence_graph, nearby_clauses, planar_rings
from slidesq.reduction.rewriting.plane import CLAUSE, CROSSING, NONE, UNUSED, VARIABLE, Plane
from slidesq.reduction.rewriting.routing import UNIT, Router

_HEAT = 9 * UNIT  # at the start; less freezes early, and more only wastes the first lifts
_TETHER = 0  # in the place of a literal
_CLAUSES_A_TETHER = 30  # a layer around so many costs about as much as a crossing
_SETTLING = 400_000_000  # the effort, at most, for lifting each new clause and its variables


class Drawing:
    """Node i of the `plane` is the i-th of the `variables`. `pending` clauses are not yet drawn.

    `clauses` has the others by their nodes.
    """

    def __init__(self, clauses: Sequence[Clause]) -> None:
        self.plane = plane = Plane()
        self._router = Router(plane, 0)
        self.clauses: dict[int, Clause] = {}
        self.variables = sorted({abs(literal) for clause in clauses for literal in clause})
        self._nodes = {variable: int(plane.add_node(VARIABLE)) for variable in self.variables}
        self._outside, self._tethered = int(plane.add_node(CLAUSE)), list[int]()
        self._left = Counter(self._nodes[abs(v)] for clause in clauses for v in clause)
        self._unpaid = 0  # clauses, since the last variable that stays tethered
        graph = incidence_graph(clauses)
        rings = planar_rings(graph)
        self.pending = [] if rings else [clauses[at] for at in reversed(nearby_clauses(graph))]
        if rings:
            self._embed(clauses, rings)

    def _embed(self, clauses: Sequence[Clause], rings: dict[int, list[int]]) -> None:
        plane, halves = self.plane, {}
        nodes = self._nodes | {~at: int(plane.add_node(CLAUSE)) for at in range(len(clauses))}
        for at, clause in enumerate(clauses):
            self.clauses[nodes[~at]] = clause
            for literal in clause:
                half = plane.add_edge(literal, 0)
                halves[~at, abs(literal)], halves[abs(literal), ~at] = half, half ^ 1
        for name, ring in rings.items():
            for other in ring:
                plane.attach(halves[name, other], nodes[name], NONE)

    def draw_next(self) -> None:
        """Each variable is tethered for as long as it has clauses to come."""
        report("drawing; crossings", int(self.plane.crossings))
        checkpoint()
        clause, plane, router = self.pending.pop(), self.plane, self._router
        node, variables = plane.add_node(CLAUSE), [self._nodes[abs(v)] for v in clause]
        self.clauses[int(node)] = clause
        new = [variable for variable in variables if plane.first.items[variable] == NONE]
        router.join(node, variables, list(clause))
        self._left.subtract(variables)
        self._unpaid += 1
        self._tether([variable for variable in new if self._left[variable]])
        for variable in variables:
            if not self._left[variable] and variable not in new:
                if self._unpaid < _CLAUSES_A_TETHER:
                    self._untether(variable)
                else:
                    self._unpaid = 0
                    self._tethered.append(variable)
        if router.effort < _SETTLING:
            for each in (*variables, node) * 2:
                router.lift(each)

    def _tether(self, variables: list[int]) -> None:
        self._router.join(self._outside, variables, [_TETHER] * len(variables))

    def _untether(self, node: int) -> None:
        plane = self.plane
        plane.remove_strands([h for h in plane.ring(node) if plane.literal.items[h] == _TETHER])

    def anneal(self, lifts: int, effort: int) -> None:
        """So many lifts for each node, or so much effort, whichever ends first."""
        plane, router = self.plane, self._router
        if plane.first.items[self._outside] == NONE:
            self._tether(self._tethered)
        start, lifts, done, share = int(router.effort), lifts * int(plane.kind.size), 0, 0.0
        while share < 1 and plane.crossings > 0:
            router.heat = max(0, round(_HEAT * (1 - share / 0.9)))
            node, done = router.below(plane.kind.size), done + 1
            if plane.kind.items[node] not in (UNUSED, CROSSING):
                router.lift(node)
            share = max(done / lifts, (router.effort - start) / effort)
            report("untangling; crossings", int(plane.crossings))
            checkpoint()
        router.heat = 0
        self._untether(self._outside)
        while sum(map(self._untwist, range(plane.kind.size))):
            pass

    def _untwist(self, node: int) -> bool:
        report("untangling; crossings", int(self.plane.crossings))
        checkpoint()
        return self.plane.kind.items[node] == CROSSING and self.plane.untwist(node)
