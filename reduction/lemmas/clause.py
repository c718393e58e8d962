"""The checks `wire` and `handle`: a clause needs 6 moves, and more unless one of its stubs is touched."""

from collections.abc import Iterator
from functools import lru_cache

from slidesq.model.moves import Move
from slidesq.reduction.lemmas.region import Region, seals
from slidesq.reduction.lemmas.territory import Window, Windows, flaw_in
from slidesq.reduction.routes import undone

Found = tuple[tuple[Move, ...] | None, int]  # a cheat or None, and the number of states seen


def wire(windows: Windows) -> str:
    """Raise Flaw if a region without the corner can be joined from top to bottom too cheaply.

    Joining it and undoing that must take at least 4 moves, and more if the stub is left alone.
    """
    states = 0
    for window, prong in windows.items():
        for is_touched, too_few in ((True, 1), (False, 2)) * (window.source == window.target):
            for region in _regions(window, is_touched, is_held=True):
                cheat, seen = _joining(region, too_few)
                states += seen
                if cheat is not None:
                    cause = f"{len(cheat)} moves join a wire to its clause and undo that"
                    cause += _prong(is_touched)
                    raise flaw_in(prong, cause, min(region.source), cheat)
    return f"searched {states:,} states"


def handle(windows: Windows) -> str:
    """Raise Flaw if the corner can reach its new cell too cheaply.

    The corner's region must take at least 2 moves. If no other region joins the clause to the rest, it
    must take at least 6 moves, and more if the stub is also left alone.
    """
    states = 0
    cases = (True, True, 1), (False, False, 6), (True, False, 5)
    for window, prong in windows.items():
        for is_touched, is_held, too_few in cases * (window.source != window.target):
            for region in _regions(window, is_touched, is_held):
                cheat, seen = _turning(region, too_few)
                states += seen
                if cheat is not None:
                    helped = " and another wire joined to the clause" * is_held
                    cause = (
                        f"{len(cheat)} moves shift the clause's corner{_prong(is_touched)}{helped}"
                    )
                    raise flaw_in(prong, cause, min(window.source - window.target), cheat)
    return f"searched {states:,} states"


def _regions(window: Window, is_touched: bool, is_held: bool) -> Iterator[Region]:
    """Yield each region of the window that a plan with 6 moves for this clause could have."""
    for rows in seals(*window.rows[1:3]):
        source = frozenset(cell for cell in window.source if cell[1] in rows)
        target = frozenset(cell for cell in window.target if cell[1] in rows)
        stub_rows = () if is_touched else range(rows[0] - 2, rows[0] + 1)
        stub = frozenset(cell for cell in window.stub if cell[1] in stub_rows)
        yield Region(rows, source, target, stub, is_held)


@lru_cache(maxsize=256)
def _joining(region: Region, most: int) -> Found:
    """Search for at most `most` moves that join the region's top to its bottom, and add their undoing."""
    routes = region.within(region.source, most)
    cheats = (route + undone(route) for state, route in routes.items() if region.is_joined(state))
    return next(cheats, None), len(routes)


_turning = lru_cache(maxsize=256)(Region.shortest)


def _prong(is_touched: bool) -> str:
    return f", with the prong {'on a cycle' if is_touched else 'open'}"
