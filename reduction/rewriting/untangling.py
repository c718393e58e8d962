"""Drawing a formula with few crossings, and with no crossings if the formula is planar.

The clauses are drawn one by one, each near the previous clauses. Simulated annealing then lifts and
reinserts random nodes. Effort is counted in operations and not in seconds, so the drawing is the same
on every machine.

The drawing with the fewest crossings often wraps parts of the formula around each other in many layers.
That makes the instance large, because each layer is a bar above everything inside it. To prevent this,
some variables are *tethered*: a strand connects them to a node that represents the outside. Crossings
with tethers count like any other crossings. The tethers are removed at the end.
"""

from collections import Counter
from collections.abc import Sequence

from slidesq.model.formula import Clause
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.rewriting.incidence import incidence_graph, nearby_clauses, planar_rings
from slidesq.reduction.rewriting.plane import CLAUSE, CROSSING, NONE, UNUSED, VARIABLE, Plane
from slidesq.reduction.rewriting.routing import UNIT, Router

_HEAT = 9 * UNIT  # the initial heat; less gets stuck early, and more wastes the first lifts
_TETHER = 0  # the value that a tether's edges have instead of a literal
_CLAUSES_PER_TETHER = 30  # a layer around this many clauses costs about as much as a crossing
_SETTLING = 400_000_000  # new clauses and their variables are lifted until the effort reaches this


class Drawing:
    """A drawing of a formula that is being built. Node i of `plane` is the variable `variables[i]`.

    `pending` lists the clauses that are not yet drawn. `clauses` maps nodes to the clauses already
    drawn.
    """

    def __init__(self, clauses: Sequence[Clause]) -> None:
        self.plane = plane = Plane()
        self._router = Router(plane, 0)
        self.clauses: dict[int, Clause] = {}
        self.variables = sorted({abs(literal) for clause in clauses for literal in clause})
        self._nodes = {variable: int(plane.add_node(VARIABLE)) for variable in self.variables}
        self._outside, self._tethered = int(plane.add_node(CLAUSE)), list[int]()
        self._left = Counter(self._nodes[abs(v)] for clause in clauses for v in clause)
        self._since_tether = 0  # the clauses drawn since a variable last kept its tether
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
        """Draw the next clause. A variable stays tethered at least until all its clauses are drawn."""
        report("drawing; crossings", int(self.plane.crossings))
        checkpoint()
        clause, plane, router = self.pending.pop(), self.plane, self._router
        node, variables = plane.add_node(CLAUSE), [self._nodes[abs(v)] for v in clause]
        self.clauses[int(node)] = clause
        new = [variable for variable in variables if plane.first.items[variable] == NONE]
        router.join(node, variables, list(clause))
        self._left.subtract(variables)
        self._since_tether += 1
        self._tether([variable for variable in new if self._left[variable]])
        for variable in variables:
            if not self._left[variable] and variable not in new:
                if self._since_tether < _CLAUSES_PER_TETHER:
                    self._untether(variable)
                else:
                    self._since_tether = 0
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
        """Reduce the crossings, until each node has had `lifts` lifts on average or `effort` is spent."""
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
