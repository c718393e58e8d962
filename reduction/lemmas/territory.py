"""The geometry that keeps clauses apart from one another, and from the travellers.

A group's *home* is the cells within 2 of its squares, from the bottom of the windows outwards. Only
squares from 2 rows below that count, and are called *high*. The *rim* is the cells that touch the
home in those rows. A move is charged to a group if it has an end in the home, or within 2 of the rim.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from slidesq.model.cells import BIAS, EAST, cell_of
from slidesq.model.configuration import Cell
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
_CLAIM = DEPTH + _NEAR  # from a square to the rim, and on to the end of a move that is charged
_APART = 2 * _CLAIM + 2


@dataclass(frozen=True)
class Window:
    """The squares that make one window, and its prong's stub, as if over a period at column 0."""

    source: frozenset[Cell]
    target: frozenset[Cell]
    stub: frozenset[Cell]
    rows: tuple[int, int, int, int]


Windows = dict[Window, Prong]  # each that occurs, with one of its places


def flaw_in(prong: Prong, cause: str, cell: Cell, cheat: tuple[Move, ...] = ()) -> Flaw:
    """From a window's coordinates to the instance's."""
    x, side = prong.column, prong.side
    moves = tuple((x + x1, side * y1, x + x2, side * y2) for x1, y1, x2, y2 in cheat)
    return Flaw(cause, (x + cell[0], side * cell[1]), moves)


def _high(arrangement: Arrangement) -> tuple[Keys, Keys]:
    """The high squares of source and target in sorted order, and their owners."""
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
    """High squares with different owners lie 12 or more apart, so no move is charged to two."""
    keys, owners = _high(arrangement)
    changes = np.cumsum(np.diff(owners, prepend=owners[:1]) != 0)  # up to each square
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
            cause = f"a clause comes closer than {_APART} cells to another part"
            raise Flaw(cause, cell_of(int(keys[some[is_mixed.argmax()]])))
    return f"{len(arrangement.groups):,} clauses, each {_APART} cells or more from all else"


def windows_of(arrangement: Arrangement, variables: list[Variable]) -> Windows:
    """Up to the windows' top a group falls into pieces whose homes do not touch, one for each stub."""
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
    """Crossing every gap between the rows of a margin, or of a window, costs more than 6.

    Of the moves between two columns only one can be due.
    """
    bottom, low, high, top = arrangement.gadgets.window
    highest = np.full(len(arrangement.groups) + 1, -BIAS)
    np.maximum.at(highest, arrangement.owners, abs(rows_of(arrangement.source)))
    for group, row in zip(arrangement.groups, highest, strict=False):
        if not all(low <= group.prongs[0].side * y <= high for _, y in (group.gone, group.new)):
            raise Flaw("a corner lies outside the core", group.gone)
        if row <= top:
            raise Flaw("this corner's clause has no square above its windows", group.gone)
    costs = []
    for window, prong in windows.items():
        changed = sorted(y for _, y in window.source ^ window.target)
        turn = changed[-1] - changed[0] if changed else 0
        # With no net flow a gap is crossed twice. With one, each is crossed, but for the corner's.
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
                    f"rows {first} to {last} of a window are crossed for {costs[-1]} extra moves"
                )
                raise flaw_in(prong, cause, min(near))
    return f"crossing one costs {min(costs)} extra moves or more" if costs else "there is no window"
