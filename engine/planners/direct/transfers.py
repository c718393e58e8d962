"""The search for one transfer, in which a defect travels until it meets a defect of the other side.

The defect's cell is full on its *own* side and empty on the *other* side. The defect can travel in
three ways:

- *Walk*: its square makes a move on its own side.
- *Fill*: a square of the other side moves into the defect's cell. The defect is then in the cell that
  this square left. The square may come from far away. The search then traces the square's path
  backwards through empty cells, and calls its position on that path a *ghost*.
- *Relay*: a neighbour on its own side moves ahead, and the defect's square takes the neighbour's cell.
  This takes the defect through a wall.

The search is best-first by regret. It visits each cell at most once with the defect and once with a
ghost. Before it expands a node, it *shows* the node: it changes both shapes to that node's state. So
every move that it finds is legal. A run of consecutive moves on one side has the effect of one jump of
a square, so few changes lead from one node to the next.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, distance, place_of
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import CellSet, Heap
from slidesq.engine.grid.rings import ALLOWED, LOWEST
from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.pairing import MOVE, Pairing
from slidesq.engine.planners.direct.sides import Side
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

# The kinds of node.
_START: Final = 0
_WALK: Final = 1
_RELAY: Final = 2
_FILL: Final = 3
_GHOST: Final = 4

_EFFORT_PER_NODE: Final = 32
_LAST: Final = 1 << 40  # the queue holds this minus a node's index, so the newest node wins a tie


@final
class _Node:
    """A position of the defect or of a ghost in the search tree.

    `via` is the cell of the neighbour in a relay. `base` is the last node before the current run of
    moves on one side, and `depth` counts such runs. For a ghost, `base` is the node at which the ghost
    started.
    """

    def __init__(self, parent: "_Node | None", kind: i64, cell: i64, via: i64, cost: i64) -> None:
        self.parent, self.kind, self.cell, self.via, self.cost = parent, kind, cell, via, cost
        self.is_end = False
        self.base: _Node | None = None
        self.depth: i64 = 0


@final
class Transfers:
    """The search for transfers between two sides. Its buffers are reused from search to search."""

    def __init__(
        self, first: Side, second: Side, pairing: Pairing, constraints: Constraints
    ) -> None:
        self.first, self.second = first, second
        self.pairing, self.constraints = pairing, constraints
        self.own, self.other = first, second
        self.effort: i64 = 0
        self.nodes: i64 = 0  # expanded by the last search
        self.could_do_more = False  # whether the last search skipped nodes for their regret
        self.cancelled: i64 = 0  # the other defect that the last transfer cancelled
        self._defect: i64 = 0
        self._aim: i64 = 0
        self._limit: i64 = 0
        self._nodes = vec[_Node]()
        self._queue = Heap()
        self._visited, self._visited_by_ghost = CellSet(), CellSet()
        self._root = self._shown = _Node(None, _START, 0, 0, 0)

    def is_defect(self, cell: i64) -> bool:
        return self.first.shape.is_full(cell) != self.second.shape.is_full(cell)

    def can_leave(self, cell: i64) -> bool:
        """Return whether a cell is a defect whose square is stable and not fixed."""
        shape = self.first.shape if self.first.shape.is_full(cell) else self.second.shape
        return self.is_defect(cell) and shape.can_lift(cell)

    def cancel(self, defect: i64, regret: i64) -> bool:
        """Search for a transfer of the defect with at most this regret. Make it, or return False."""
        is_first = self.first.shape.is_full(defect)
        self.own, self.other = (self.first, self.second) if is_first else (self.second, self.first)
        self._defect, self._aim, self._limit = defect, self.pairing.partner(defect), regret
        self._root = self._shown = _Node(None, _START, defect, 0, 0)
        self._nodes = vec[_Node]([self._root])
        self.could_do_more, self.nodes = False, 0
        self._visited.clear()
        self._visited_by_ghost.clear()
        self._queue.clear()
        self._queue.push(0, _LAST)
        while not self._queue.is_empty():
            node = self._nodes[_LAST - self._queue.pop()]
            seen = self._visited_by_ghost if node.kind == _GHOST else self._visited
            if seen.has(node.cell) or not self._reach(node):
                continue
            if node.is_end:
                self._commit(node)
                return True
            seen.add(node.cell)
            self.nodes += 1
            self.effort += _EFFORT_PER_NODE
            if self.effort & 0x3FFF == 0:
                report("transferring; moves", int(self.first.count() + self.second.count()))
                checkpoint()
            self._expand(node)
        self._show(self._root)
        return False

    def _expand(self, node: _Node) -> None:
        own, other, cell = self.own.shape, self.other.shape, node.cell
        is_ghost = node.kind == _GHOST
        own_ring, other_ring = own.rings.get(cell), other.rings.get(cell)
        walks = ALLOWED[own_ring] if not is_ghost and own.can_lift(cell) else i64(0)
        places = walks
        while places != 0:
            place, places = LOWEST[places], places & (places - 1)
            self._offer(node, _WALK, cell + AROUND[place], 0, other_ring >> place & 1 != 0)
        if not (is_ghost or self.constraints.holds(cell)):
            return
        places = ALLOWED[other_ring] | other_ring
        while places != 0:
            place, places = LOWEST[places], places & (places - 1)
            ahead = cell + AROUND[place]
            if other_ring >> place & 1 == 0:
                self._offer(node, _GHOST, ahead, 0, False)
            elif other.steps(ahead) >> (place ^ 4) & 1 != 0 and other.can_lift(ahead):
                self._offer(node, _FILL, ahead, 0, not own.is_full(ahead))
        places = i64(0) if is_ghost else own_ring
        while places != 0:
            self._offer_relays(node, cell + AROUND[LOWEST[places]], walks)
            places &= places - 1

    def _offer_relays(self, node: _Node, via: i64, walks: i64) -> None:
        """Queue the relays through `via`, except those to cells that the defect can walk to directly."""
        places = self.own.shape.steps(via)
        if places != 0 and self.own.shape.can_lift(via):
            while places != 0:
                ahead, places = via + AROUND[LOWEST[places]], places & (places - 1)
                if distance(ahead, node.cell) > 1 or walks >> place_of(ahead - node.cell) & 1 == 0:
                    self._offer(node, _RELAY, ahead, via, self.other.shape.is_full(ahead))

    def _offer(self, parent: _Node, kind: i64, cell: i64, via: i64, is_end: bool) -> None:
        """Queue a child of `parent`, unless its cell has been visited or its regret is too high."""
        seen = self._visited_by_ghost if kind == _GHOST else self._visited
        if seen.has(cell):
            return
        cost = parent.cost + (2 * MOVE if kind == _RELAY else MOVE)
        pairing = self.pairing
        if is_end:
            regret = cost - pairing.saving(self._defect, cell)
            if kind == _FILL:
                shape, start, end = self.other.shape, cell, self._real(parent).cell
            else:
                shape, start, end = self.own.shape, parent.cell, cell
            regret += _support_value(shape, start) - _support_value(shape, end)
        else:
            regret = cost + pairing.estimate(cell, self._aim) - tuning.SEARCH_LEEWAY
            regret -= pairing.estimate(self._defect, self._aim)
        if regret > self._limit:
            self.could_do_more = True
            return
        node = _Node(parent, kind, cell, via, cost)
        node.is_end = is_end
        self._queue.push(regret, _LAST - len(self._nodes))
        self._nodes = append(self._nodes, node)

    def _real(self, node: _Node) -> _Node:
        """Return the node itself or, for a ghost, the node at which the ghost started."""
        base = node.base
        return base if node.kind == _GHOST and base is not None else node

    def _reach(self, node: _Node) -> bool:
        """Show a node and return True, unless the moves that lead to it turn out to be illegal."""
        parent = node.parent
        if parent is None:
            return True
        before = self._real(parent)
        if node.kind == _GHOST:
            node.base = before
            self._show(before)
            return True
        if node.kind == _RELAY or parent.kind == _GHOST:
            self._show(before)
            if not (self._can_relay(node, before) if node.kind == _RELAY else self._can_come(node)):
                return False
        same_side = before.kind != _START and (before.kind == _FILL) == (node.kind == _FILL)
        node.base = before.base if same_side else before
        node.depth = before.depth if same_side else before.depth + 1
        self._show(node)
        return True

    def _can_relay(self, node: _Node, before: _Node) -> bool:
        own = self.own.shape
        own.shift(node.via, node.cell)
        is_legal = own.can_lift(before.cell) and own.allows(before.cell, node.via - before.cell)
        own.shift(node.cell, node.via)
        return is_legal

    def _can_come(self, node: _Node) -> bool:
        """Return whether the ghost's path is still supported without the square that is to walk it."""
        other = self.other.shape
        other.lift(node.cell)
        ghost = node.parent
        while ghost is not None and ghost.kind == _GHOST:
            onward = ghost.parent
            if onward is None or not other.allows(ghost.cell, onward.cell - ghost.cell):
                break
            ghost = onward
        other.place(node.cell)
        return ghost is not None and ghost.kind != _GHOST

    def _show(self, node: _Node) -> None:
        """Change both shapes from the state of the node last shown to the state of `node`."""
        shown, goal = self._shown, node
        descent = vec[_Node]()
        while shown is not goal:
            up, down = shown.base, goal.base
            if up is down and (shown.kind == _FILL) == (goal.kind == _FILL):
                self._jump(goal.kind, shown.cell, goal.cell)
                break
            if up is not None and shown.depth >= goal.depth:
                self._jump(shown.kind, shown.cell, up.cell)
                shown = up
            elif down is not None:
                descent, goal = append(descent, goal), down
        for at in range(len(descent) - 1, -1, -1):
            self._jump(descent[at].kind, goal.cell, descent[at].cell)
            goal = descent[at]
        self._shown = node

    def _jump(self, kind: i64, start: i64, end: i64) -> None:
        """Move the defect from `start` to `end`, by changing the side on which this kind of node acts."""
        if start == end:
            return
        if kind == _FILL:
            self.other.shape.shift(end, start)
        else:
            self.own.shape.shift(start, end)

    def _commit(self, last: _Node) -> None:
        """Record the moves that lead to the node `last`. The shapes are already in that node's state."""
        path = [last]
        while (parent := path[-1].parent) is not None:
            path.append(parent)
        for at in range(len(path) - 2, -1, -1):
            node, before = path[at], path[at + 1]
            if node.kind == _WALK:
                self.own.note(before.cell, node.cell)
            elif node.kind == _RELAY:
                self.own.note(node.via, node.cell)
                self.own.note(before.cell, node.via)
            elif node.kind == _FILL:
                back = at
                while back == at or path[back].kind == _GHOST:
                    self.other.note(path[back].cell, path[back + 1].cell)
                    back += 1
        self.pairing.cancel(self._defect, last.cell)
        self.cancelled = last.cell


def _support_value(shape: Shape, cell: i64) -> i64:
    """Return how much a square in this cell helps the other squares, in eighths of a move.

    Neighbours and cycles both count. Cycles keep squares stable for later transfers.
    """
    return shape.degree(cell) + tuning.CYCLE_WEIGHT * max(shape.gap_count(cell), i64(1))
