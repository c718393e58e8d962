"""The geometry that keeps clauses apart from one another, and from the travellers.

A clause's *home* is the connected set of cells that are not deep, from the bottom of its windows
outwards. Its *rim* is the deep cells that touch the home in those rows.
"""

from itertools import combinations, pairwise

from slidesq.model.configuration import Cell
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import Fork
from slidesq.reduction.lemmas.cheats import cheap_cycle, traveller_in_a_core
from slidesq.reduction.lemmas.deep import DEPTH
from slidesq.reduction.lemmas.finding import Finding
from slidesq.reduction.lemmas.region import Region
from slidesq.reduction.lemmas.rules import around, flood
from slidesq.reduction.lemmas.samples import crowded, single

_SHARE = 6


def _near(cells: set[Cell], distance: int) -> set[Cell]:
    span = range(-distance, distance + 1)
    wide = {(x + dx, y) for x, y in cells for dx in span}
    return {(x, y + dy) for x, y in wide for dy in span}


class Territories:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.window = instance, instance.gadgets.window
        self.source = set(instance.ends[0])
        self.shallow = _near(self.source | set(instance.ends[1]), DEPTH - 1)

    def home(self, fork: Fork) -> set[Cell]:
        corner = self.instance.place(
            self.instance.gadgets.handle.mark("x"), fork.legs[-1], fork.side
        )
        return flood(
            {corner}, lambda c: c in self.shallow and fork.side * c[1] >= self.window[0], around
        )

    def rim(self, fork: Fork, home: set[Cell]) -> set[Cell]:
        return {cell for cell in _near(home, 1) - home if fork.side * cell[1] >= self.window[0]}

    def windows(self, fork: Fork, home: set[Cell]) -> list[set[Cell]]:
        """The home's cells in the rows of the windows, by leg, in the drawings' coordinates."""
        width, columns = self.instance.gadgets.period.width, map(self.instance.column, fork.legs)
        low = {(x, fork.side * y) for x, y in home if fork.side * y <= self.window[-1]}
        return [{(x - column, y) for x, y in low if 0 <= x - column < width} for column in columns]

    def flaw(self) -> str | None:
        """Why the homes are not what the argument takes them for, or None."""
        gadgets = self.instance.gadgets
        rows = range(self.window[0], self.window[-1] + 1)
        homes = {fork: self.home(fork) for fork in self.instance.layout.forks}
        for fork, home in homes.items():
            name = f"clause {fork.index + 1}"
            windows = self.windows(fork, home)
            if sum(map(len, windows)) != sum(abs(y) in rows for _, y in home):
                return f"the home of {name} reaches beyond its three periods"
            for leg, window in zip(fork.legs, windows, strict=True):
                model = Region(
                    gadgets,
                    rows,
                    has_handle=leg == fork.legs[-1],
                    prong_closed=True,
                    clause_open=True,
                )
                there = {
                    cell
                    for cell in window
                    if self.instance.place(cell, leg, fork.side) in self.source
                }
                if there != model.source or not all(
                    0 < x < gadgets.period.width - 1 for x, _ in window
                ):
                    return f"a window of {name} is not the one that the clause lemmas search"
        # A move that is charged to a clause has an end among its claims.
        claims = {
            fork: home | _near(self.rim(fork, home), DEPTH - 1) for fork, home in homes.items()
        }
        reach = {fork: _near(cells, 1) for fork, cells in claims.items()}
        for one, other in combinations(claims, 2):
            if not reach[one].isdisjoint(claims[other]):
                return f"one move could be charged to clauses {one.index + 1} and {other.index + 1}"
        return None


def sharing(gadgets: Gadgets) -> Finding:
    instance = crowded(gadgets)
    if flaw := Territories(instance).flaw():
        return Finding(False, flaw, cheap_cycle(instance))
    return Finding(True, f"{len(instance.layout.forks)} clauses, nested and side by side")


def margins(gadgets: Gadgets) -> Finding:
    """Crossing every gap between the rows of a margin, or of a window, costs more than 6.

    Of the moves between two columns only one can be the traveller's own.
    """
    instance = single(gadgets)
    land, (fork,) = Territories(instance), instance.layout.forks
    bottom, low, high, top = gadgets.window
    costs = []
    for window in land.windows(fork, land.home(fork)):
        # With no net flow a gap is crossed twice. With one, each is crossed, but for the corner's.
        for first, last, crossings in (
            (bottom, low, 2 * (low - bottom)),
            (high, top, 2 * (top - high)),
            (bottom, top, top - bottom - 1),
        ):
            columns = sorted({x for x, y in window if first <= y <= last})
            costs.append(crossings - sum(east == west + 1 for west, east in pairwise(columns)))
    corner = [gadgets.handle.mark(sign)[1] for sign in "xo"]
    detour, cheat = traveller_in_a_core(instance)
    if detour <= _SHARE:
        return Finding(False, f"a traveller reaches a core with a detour of {detour} moves", cheat)
    if min(costs) <= _SHARE or not low <= min(corner) <= max(corner) <= high:
        return Finding(
            False, f"the margins do not seal the core: one costs only {min(costs)} moves"
        )
    return Finding(True, f"crossing one costs {min(costs)} extra moves or more")
