"""The search for one transfer: the moves by which a defect travels until it meets an opposite one.

The defect is full on its *own* side and empty on the *other*. It takes one king's step a move:

- its square *walks* on its own side;
- or the other side *fills* its cell, and the defect is where that square was. The square may come
  from afar: the search then follows its way backwards, as a *ghost* through empty cells;
- or a neighbour on its own side steps ahead and is replaced, which is a *relay* through a wall.

The search is best-first, and visits each cell once with the defect and once with the ghost. Both
shapes are really changed for the node at hand, so every move found is legal. Successive steps on
one side amount to one jump of a square, so going from node to node takes few changes.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, distance, place_of
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import CellSet, Heap
from slidesq.engine.grid.rings import ALLOWED, LOWEST
from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.direct.pairing import MOVE, Pairing
from slidesq.engine.planners.direct.sides import Side
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_START: Final = 0
_WALK: Final = 1
_RELAY: Final = 2
_FILL: Final = 3
_GHOST: Final = 4
_EFFORT_A_NODE: Final = 32
_LAST: Final = 1 << 40
_LEEWAY: Final = 4  # of regret, to look for other defects than the partner; more costs effort


@final
class _Node:
    """Where the defect or its ghost is. `via` is the square of a relay.

    `base` is the node before the present run of steps on one side, and `depth` counts those runs.
    For a ghost, `base` is the node that it left.
    """

    def __init__(self, parent: "_Node | None", kind: i64, cell: i64, via: i64, cost: i64) -> None:
        self.parent, self.kind, self.cell, self.via, self.cost = parent, kind, cell, via, cost
        self.is_end = False
        self.base: _Node | None = None
        self.depth: i64 = 0


@final
class Transfers:
    def __init__(
        self, first: Side, second: Side, pairing: Pairing, constraints: Constraints
    ) -> None:
        self.first, self.second, self.pairing, self.constraints = (
            first,
            second,
            pairing,
            constraints,
        )
        self.own, self.other = first, second
        self.effort: i64 = 0
        self.nodes: i64 = 0  # that the last search expanded
        self.could_do_more = False  # whether the last search left out nodes for their cost
        self.cancelled: i64 = 0  # the opposite defect of the last transfer
        self._defect: i64 = 0
        self._aim: i64 = 0
        self._limit: i64 = 0
        self._nodes = vec[_Node]()
        self._queue = Heap()
        self._visited, self._haunted = CellSet(), CellSet()
        self._root = self._shown = _Node(None, _START, 0, 0, 0)

    def is_defect(self, cell: i64) -> bool:
        return self.first.shape.is_full(cell) != self.second.shape.is_full(cell)

    def can_leave(self, cell: i64) -> bool:
        """Whether it is a defect, and its square can be lifted."""
        shape = self.first.shape if self.first.shape.is_full(cell) else self.second.shape
        return self.is_defect(cell) and shape.can_lift(cell)

    def cancel(self, defect: i64, regret: i64) -> bool:
        """Make the best transfer found that costs at most `regret` more than it saves."""
        is_first = self.first.shape.is_full(defect)
        self.own, self.other = (self.first, self.second) if is_first else (self.second, self.first)
        self._defect, self._aim, self._limit = defect, self.pairing.partner(defect), regret
        self._root = self._shown = _Node(None, _START, defect, 0, 0)
        self._nodes = vec[_Node]([self._root])
        self.could_do_more, self.nodes = False, 0
        self._visited.clear()
        self._haunted.clear()
        self._queue.clear()
        self._queue.push(0, _LAST)
        while not self._queue.is_empty():
            node = self._nodes[_LAST - self._queue.pop()]
            seen = self._haunted if node.kind == _GHOST else self._visited
            if seen.has(node.cell) or not self._reach(node):
                continue
            if node.is_end:
                self._commit(node)
                return True
            seen.add(node.cell)
            self.nodes += 1
            self.effort += _EFFORT_A_NODE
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
        """But for those to the places that the defect can walk to."""
        places = self.own.shape.steps(via)
        if places != 0 and self.own.shape.can_lift(via):
            while places != 0:
                ahead, places = via + AROUND[LOWEST[places]], places & (places - 1)
                if distance(ahead, node.cell) > 1 or walks >> place_of(ahead - node.cell) & 1 == 0:
                    self._offer(node, _RELAY, ahead, via, self.other.shape.is_full(ahead))

    def _offer(self, parent: _Node, kind: i64, cell: i64, via: i64, is_end: bool) -> None:
        seen = self._haunted if kind == _GHOST else self._visited
        if seen.has(cell):
            return
        cost = parent.cost + (2 * MOVE if kind == _RELAY else MOVE)
        pairing = self.pairing
        if is_end:
            regret = cost - pairing.saving(self._defect, cell)
            if kind == _FILL:
                regret += _grip(self.other.shape, cell) - _grip(
                    self.other.shape, self._real(parent).cell
                )
            else:
                regret += _grip(self.own.shape, parent.cell) - _grip(self.own.shape, cell)
        else:
            regret = cost + pairing.estimate(cell, self._aim) - _LEEWAY
            regret -= pairing.estimate(self._defect, self._aim)
        if regret > self._limit:
            self.could_do_more = True
            return
        node = _Node(parent, kind, cell, via, cost)
        node.is_end = is_end
        self._queue.push(regret, _LAST - len(self._nodes))  # of equals, the newest goes first
        self._nodes = append(self._nodes, node)

    def _real(self, node: _Node) -> _Node:
        """The node itself, or for a ghost, the node that it left."""
        base = node.base
        return base if node.kind == _GHOST and base is not None else node

    def _reach(self, node: _Node) -> bool:
        """Show a node, if the moves that were offered on credit turn out to be legal."""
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
        """Whether the ghost's way is still supported when its own square is gone."""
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
        """Change both shapes from the state of the node shown to that of this one."""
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
        """Take the defect from one cell to another."""
        if start == end:
            return
        if kind == _FILL:
            self.other.shape.shift(end, start)
        else:
            self.own.shape.shift(start, end)

    def _commit(self, last: _Node) -> None:
        """The shapes show the end already. Note the moves that lead there."""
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


def _grip(shape: Shape, cell: i64) -> i64:
    """What a square there does for the others. Cycles keep squares stable for later transfers."""
    return shape.degree(cell) + 2 * max(shape.gap_count(cell), i64(1))
