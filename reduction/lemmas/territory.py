"""The checks `sharing`, `windows` and `margins`, which keep clauses away from all other gadgets.

A square is *high* if it lies at most 2 rows below the bottom of the windows, or further out. A group's
*home* consists of the cells within distance 2 of its high squares, from the bottom of the windows
outwards. Its *rim* consists of the cells in those rows that touch the home. A move is *charged* to a
group if it starts or ends in the home, or within distance 2 of the rim.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from slidesq.model.cells import BIAS, EAST, cell_of
from slidesq.model.lattice import Cell
from slidesq.model.moves import Move
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.lemmas.arrangement import (
    Arrangement,
    Keys,
    Prong,
    among,
    cells_of,
    keys_of,
    rows_of,
)
from slidesq.reduction.lemmas.deep import DEPTH
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.flow import SHARE
from slidesq.reduction.lemmas.variable import Variable

_NEAR = DEPTH - 1
# A move that is charged to a group starts or ends within this distance of the group.
_CLAIM = DEPTH + _NEAR
_APART = 2 * _CLAIM + 2


@dataclass(frozen=True)
class Window:
    """The squares of one window and of its stub, placed as if above a period at column 0."""

    source: frozenset[Cell]
    target: frozenset[Cell]
    stub: frozenset[Cell]
    rows: tuple[int, int, int, int]


Windows = dict[Window, Prong]  # each distinct window, with one prong at which it occurs


def flaw_in(prong: Prong, cause: str, cell: Cell, cheat: tuple[Move, ...] = ()) -> Flaw:
    """Return a Flaw, converting its cell and moves from window to instance coordinates."""
    x, side = prong.column, prong.side
    moves = tuple((x + x1, side * y1, x + x2, side * y2) for x1, y1, x2, y2 in cheat)
    return Flaw(cause, (x + cell[0], side * cell[1]), moves)


def _high(arrangement: Arrangement) -> tuple[Keys, Keys]:
    """Return the sorted keys of the high squares of source and target, and their owners."""
    lowest = arrangement.gadgets.window[0] - _NEAR
    for run in arrangement.runs:
        if max(abs(run.start[1]), abs(run.goal[1])) >= lowest:
            raise Flaw("a traveller starts or ends among the clauses", run.start)
    new = keys_of(group.new for group in arrangement.groups)
    order = np.argsort(new)
    places = np.searchsorted(arrangement.source, new[order])
    keys = np.insert(arrangement.source, places, new[order])
    is_high = abs(rows_of(keys)) >= lowest
    return keys[is_high], np.insert(arrangement.owners, places, order)[is_high]


def sharing(arrangement: Arrangement) -> str:
    """Raise Flaw unless high squares with different owners on one side lie at least 12 cells apart.

    No move can then be charged to two groups.
    """
    keys, owners = _high(arrangement)
    changes = np.cumsum(np.diff(owners, prepend=owners[:1]) != 0)  # changes of owner so far
    is_upper, reach = rows_of(keys) > 0, _APART - 1
    bottom = keys - np.where(is_upper, rows_of(keys).clip(max=reach), reach)
    top = keys + np.where(is_upper, reach, (-rows_of(keys)).clip(max=reach))
    for dx in range(_APART):
        report("checking sharing", dx, _APART)
        checkpoint()
        first = keys.searchsorted(bottom + dx * EAST)
        last = keys.searchsorted(top + dx * EAST, side="right") - 1
        some = np.flatnonzero(first <= last)
        first, last = first[some], last[some]
        if (is_mixed := (owners[first] != owners[some]) | (changes[first] != changes[last])).any():
            cause = f"a clause comes closer than {_APART} cells to another gadget"
            raise Flaw(cause, cell_of(int(keys[some[is_mixed.argmax()]])))
    return (
        f"except near the variables, each clause is at least {_APART} cells from all other squares"
    )


def windows_of(arrangement: Arrangement, variables: list[Variable]) -> Windows:
    """Return the distinct windows, or raise Flaw unless each group has one window per stub.

    Up to the top of the windows, each group must split into pieces whose homes do not touch.
    """
    rows, groups = arrangement.gadgets.window, arrangement.groups
    keys, owners = _high(arrangement)
    is_low = abs(rows_of(keys)) <= rows[-1] + _NEAR
    order = np.argsort(owners[is_low], kind="stable")
    keys, owners = keys[is_low][order], owners[is_low][order]
    starts = owners.searchsorted(np.arange(len(groups) + 1))
    found: Windows = {}
    for group, (first, end) in zip(groups, pairwise(starts), strict=True):
        own = keys[first:end]
        pieces = np.split(own, np.flatnonzero(np.diff(own // EAST) > 2 * _NEAR + 1) + 1)
        if len(pieces) != len(group.prongs):
            raise Flaw("this corner's clause does not have one window for each prong", group.gone)
        if not among(keys_of([group.gone, group.new]), pieces[-1]).all():
            raise Flaw("a corner lies outside its clause's last window", group.gone)
        for prong, piece in zip(group.prongs, pieces, strict=True):
            run, x, side = arrangement.runs[prong.run], prong.column, prong.side
            stub = variables[prong.run].stubs[x - run.periods.start, side]
            upright = piece - x * EAST + (side - 1) * rows_of(piece)
            gone, new = ((cell[0] - x, side * cell[1]) for cell in (group.gone, group.new))
            corner = (gone, new) if prong == group.prongs[-1] else None
            found.setdefault(_window(upright.tobytes(), corner, stub, rows), prong)
    for window, prong in found.items():
        if strays := {cell for cell in window.stub if cell[1] >= rows[0] - _NEAR} - window.source:
            raise flaw_in(prong, "a prong's free leg leaves its window", min(strays))
    return found


@lru_cache(maxsize=64)
def _window(
    table: bytes,
    corner: tuple[Cell, Cell] | None,
    stub: frozenset[Cell],
    rows: tuple[int, int, int, int],
) -> Window:
    cells = frozenset(cells_of(np.frombuffer(table, dtype=np.int64)))
    gone, new = ({corner[0]}, {corner[1]}) if corner else (set(), set())
    return Window(cells - new, cells - gone, stub, rows)


def margins(arrangement: Arrangement, windows: Windows) -> str:
    """Raise Flaw unless crossing all row gaps of a margin, or of a window, takes over 6 extra moves.

    Each column gap has at most one due move, so all other moves are extra.
    """
    bottom, low, high, top = arrangement.gadgets.window
    highest = np.full(len(arrangement.groups) + 1, -BIAS)
    np.maximum.at(highest, arrangement.owners, abs(rows_of(arrangement.source)))
    for group, row in zip(arrangement.groups, highest, strict=False):
        if not all(low <= group.prongs[0].side * y <= high for _, y in (group.gone, group.new)):
            raise Flaw("a clause's corner lies outside the core of its window", group.gone)
        if row <= top:
            raise Flaw("this corner's clause has no square above its windows", group.gone)
    costs = []
    for window, prong in windows.items():
        changed = sorted(y for _, y in window.source ^ window.target)
        turn = changed[-1] - changed[0] if changed else 0
        # Without net flow, a crossed gap is crossed twice. With net flow, every gap of the window
        # is crossed, except the gaps that the corner crosses.
        for first, last, crossings in (
            (bottom, low, 2 * (low - bottom)),
            (high, top, 2 * (top - high)),
            (bottom, top, top - bottom - turn),
        ):
            near = [
                c for c in window.source | window.target if first - _NEAR <= c[1] <= last + _NEAR
            ]
            columns = {x + dx for x, _ in near for dx in range(-_NEAR, _NEAR + 1)}
            costs.append(crossings - sum(x + 1 in columns for x in columns))
            if costs[-1] <= SHARE:
                cause = (
                    f"crossing rows {first} to {last} of a window "
                    f"may take only {costs[-1]} extra moves"
                )
                raise flaw_in(prong, cause, min(near))
    if not costs:
        return "the instance has no windows"
    return f"crossing a margin takes at least {min(costs)} moves beyond what the travellers need"
