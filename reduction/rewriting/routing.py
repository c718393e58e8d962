"""The operation that improves a drawing: *lift* a node out with its strands, and reinsert it.

The node's *goals* are what its strands led to. A goal is either a single node, or the tree of one
literal, which a new strand may join anywhere. A breadth-first search through the faces counts the edges
between a goal and each face. The node goes into the face with the smallest sum of these counts, after
random noise has been added. `heat` sets the amount of noise.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.containers import Stack
from slidesq.reduction.rewriting.plane import CLAUSE, CROSSING, FORK, NONE, VARIABLE, Plane

UNIT: Final = 16  # the amount of heat that equals one crossing


@final
class Goal:
    """A destination for a strand: the edges with this `tag`, and the corners of `node` if not NONE."""

    def __init__(self, literal: i64, tag: i64) -> None:
        self.literal, self.tag = literal, tag
        self.node: i64 = NONE


@final
class Router:
    """An editor that routes strands in a plane map. `effort` counts the halves that it has examined."""

    def __init__(self, plane: Plane, seed: int) -> None:
        self.plane = plane
        self.effort: i64 = 0
        self.heat: i64 = 0
        self._random: i64 = 1 + seed
        self._tags: i64 = 0
        self._entries = Stack()  # the halves by which the last search entered faces
        self._distance = vec[i64]()  # each half's distance from the goal, or NONE if not reached
        self._entry = vec[i64]()  # for each half, the half by which its face was entered

    def below(self, bound: i64) -> i64:
        """Return a random number below `bound`. The sequence is the same on every machine."""
        self._random = self._random * 48271 % 2147483647
        return self._random % bound

    def join(self, clause: i64, variables: list[int], literals: list[int]) -> None:
        """Route strands from the node `clause` to `literals`, whose variables' nodes are `variables`."""
        goals = []
        for variable, literal in zip(variables, literals, strict=True):
            goals.append(self._new_goal(literal))
            self._tag_from(variable, NONE, goals[-1])
        self._place(clause, goals)

    def lift(self, node: i64) -> None:
        """Remove the node's strands, and route them again from a newly chosen face."""
        plane, goals, ring = self.plane, [], self.plane.ring(node)
        for half in ring:
            end = plane.end_of(half)
            goals.append(self._new_goal(plane.literal.items[half]))
            if plane.kind.items[plane.node.items[end]] == CLAUSE:
                goals[-1].node = plane.node.items[end]
            else:
                self._tag_from(plane.node.items[end], end, goals[-1])
        plane.remove_strands(ring)
        self._place(node, goals)

    def _new_goal(self, literal: i64) -> Goal:
        self._tags += 1
        return Goal(literal, self._tags)

    def _tag_from(self, node: i64, arrival: i64, goal: Goal) -> None:
        """Tag the literal's tree from a fork or a variable onwards, but not back along `arrival`."""
        plane, pending = self.plane, [(node, arrival)]
        while pending:
            node, arrival = pending.pop()
            if plane.kind.items[node] == VARIABLE:
                goal.node = node
            for start in plane.ring(node):
                half = i64(start)
                if half != arrival and plane.literal.items[half] == goal.literal:
                    end = plane.end_of(half)
                    if plane.kind.items[plane.node.items[end]] != CLAUSE:
                        pending.append((plane.node.items[end], end))
                    while half != NONE:
                        plane.tag.items[half] = plane.tag.items[half ^ 1] = goal.tag
                        half = plane.along_strand(half)

    def _place(self, node: i64, goals: list[Goal]) -> None:
        while goals:
            goal = goals.pop(self.below(len(goals)))
            corner = face = self._search(goal, node)
            if corner == NONE:  # the node is not yet in the goal's component
                face = self._best_face(goals)
            self._lay(node, corner, face, goal)

    def _search(self, goal: Goal, node: i64) -> i64:
        """Search from the goal, and return the nearest corner of `node`, or NONE if none is reached."""
        plane, entries, size = self.plane, self._entries, self.plane.node.size
        distance, entry = vec[i64]([NONE] * size), vec[i64]([NONE] * size)
        self._distance, self._entry = distance, entry
        self.effort += size
        nodes, tags, after = plane.node.items, plane.tag.items, plane.after.items
        entries.clear()
        for half in range(size):
            if (tags[half] == goal.tag or nodes[half] == goal.node) and nodes[half] != NONE:
                entries.push(half)
        at, level, level_end = i64(0), i64(0), entries.size
        while at < entries.size:
            if at == level_end:
                level, level_end = level + 1, entries.size
            other = at + self.below(level_end - at)  # equally short ways are chosen at random
            first = half = entries.items[other]
            entries.items[other] = entries.items[at]
            at += 1
            while distance[half] == NONE:
                distance[half], entry[half] = level, first
                if nodes[half] == node:
                    return half
                if distance[half ^ 1] == NONE:
                    entries.push(half ^ 1)
                half = after[half ^ 1]
        return NONE

    def _best_face(self, others: list[Goal]) -> i64:
        """Return the face nearest to all goals, up to noise, among those that the last search reached.

        Return NONE if the goal of that search is a node without edges.
        """
        distance, entry, size = self._distance, self._entry, self.plane.node.size
        total = distance[:]
        for other in others:
            self._search(other, NONE - 1)
            for half in range(size):
                if self._distance[half] > 0:
                    total[half] += self._distance[half]
        self._distance, self._entry = distance, entry
        best, least = i64(NONE), i64(0)
        for half in range(size):
            if entry[half] == half:
                cost = total[half] * UNIT + self.below(self.heat + UNIT)
                if best == NONE or cost < least:
                    best, least = half, cost
        return best

    def _lay(self, node: i64, corner: i64, face: i64, goal: Goal) -> None:
        """Add a strand from a corner of `node` to the goal, by the last search's path from `face`."""
        plane = self.plane
        half = plane.add_edge(goal.literal, 0)
        if face == NONE:
            plane.attach(half, node, corner)
            plane.attach(half ^ 1, goal.node, NONE)
            return
        way = Stack()
        way.push(self._entry[face])
        while self._distance[way.items[way.size - 1]] > 0:
            way.push(self._entry[way.items[way.size - 1] ^ 1])
        last = way.pop()
        plane.attach(half, node, corner)
        is_at_node = plane.node.items[last] == goal.node
        arrival = last if is_at_node else plane.split(last, FORK)
        end = plane.node.items[arrival]
        for at in range(way.size - 1, -1, -1):  # from the goal towards the node
            near = plane.split(way.items[at], CROSSING)
            crossing, edge = plane.node.items[near], plane.add_edge(goal.literal, 0)
            plane.attach(edge, end, arrival)
            plane.attach(edge ^ 1, crossing, plane.after.items[near])
            end, arrival = crossing, near
        plane.attach(half ^ 1, end, arrival)
