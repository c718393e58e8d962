"""The wire and clause lemmas: six moves are needed, and enough only if a stub is touched."""

from collections.abc import Iterator
from functools import lru_cache

from slidesq.model.moves import Move
from slidesq.reduction.lemmas.region import Region, seals
from slidesq.reduction.lemmas.territory import Window, Windows, flaw_in
from slidesq.reduction.routes import undone

Found = tuple[tuple[Move, ...] | None, int]  # a cheat if there is one, and the states seen


def wire(windows: Windows) -> str:
    """Joining a region's top to its bottom and undoing that takes 4 moves; more if left alone."""
    states = 0
    for window, prong in windows.items():
        for is_touched, too_few in ((True, 1), (False, 2)) * (window.source == window.target):
            for region in _regions(window, is_touched, is_held=True):
                cheat, seen = _joining(region, too_few)
                states += seen
                if cheat is not None:
                    cause = f"{len(cheat)} moves join a tine and part it again{_prong(is_touched)}"
                    raise flaw_in(prong, cause, min(region.source), cheat)
    return f"{states:,} states"


def handle(windows: Windows) -> str:
    """The corner's region takes 2 moves; 6 if no other is joined; more if also left alone."""
    states = 0
    cases = (True, True, 1), (False, False, 6), (True, False, 5)
    for window, prong in windows.items():
        for is_touched, is_held, too_few in cases * (window.source != window.target):
            for region in _regions(window, is_touched, is_held):
                cheat, seen = _turning(region, too_few)
                states += seen
                if cheat is not None:
                    helped = " and another tine joined" * is_held
                    cause = f"{len(cheat)} moves turn the corner{_prong(is_touched)}{helped}"
                    raise flaw_in(prong, cause, min(window.source - window.target), cheat)
    return f"{states:,} states"


def _regions(window: Window, is_touched: bool, is_held: bool) -> Iterator[Region]:
    for rows in seals(*window.rows[1:3]):
        source, target, stub = (
            frozenset(cell for cell in cells if cell[1] in within)
            for cells, within in (
                (window.source, rows),
                (window.target, rows),
                (window.stub, () if is_touched else range(rows[0] - 2, rows[0] + 1)),
            )
        )
        yield Region(rows, source, target, stub, is_held)


@lru_cache(maxsize=256)
def _joining(region: Region, most: int) -> Found:
    routes = region.within(region.source, most)
    cheats = (route + undone(route) for state, route in routes.items() if region.is_joined(state))
    return next(cheats, None), len(routes)


_turning = lru_cache(maxsize=256)(Region.shortest)


def _prong(is_touched: bool) -> str:
    return f", with the prong {'on a cycle' if is_touched else 'open'}"
