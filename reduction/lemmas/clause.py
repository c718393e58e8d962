"""The wire and clause lemmas: six moves are needed, and enough only with a prong on a cycle."""

from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.lemmas.finding import Finding
from slidesq.reduction.lemmas.region import Region, seals, undone


def wire(gadgets: Gadgets) -> Finding:
    """Joining a tine to its wire and undoing that takes 4 moves, and more if the prong is open."""
    states = 0
    for rows in seals(gadgets):
        for prong_closed, too_few in ((True, 1), (False, 2)):
            region = Region(
                gadgets, rows, has_handle=False, prong_closed=prong_closed, clause_open=True
            )
            routes = region.within(region.source, too_few)
            states += len(routes)
            for state, route in routes.items():
                if region.is_joined(state):
                    flaw = f"{2 * len(route)} moves join a tine and part it again{_prong(prong_closed)}"
                    return Finding(False, flaw, route + undone(route))
    return Finding(True, f"{states:,} states")


def handle(gadgets: Gadgets) -> Finding:
    """The handle's window takes 2 moves; 6 if no other tine is joined; more if its prong is open."""
    states = 0
    for rows in seals(gadgets):
        for prong_closed, clause_open, too_few in (
            (True, True, 1),
            (True, False, 5),
            (False, False, 6),
        ):
            region = Region(
                gadgets, rows, has_handle=True, prong_closed=prong_closed, clause_open=clause_open
            )
            route, seen = region.shortest(too_few)
            states += seen
            if route is not None:
                helped = " and another tine joined" if clause_open else ""
                flaw = f"{len(route)} moves turn the corner{_prong(prong_closed)}{helped}"
                return Finding(False, flaw, route)
    return Finding(True, f"{states:,} states")


def _prong(is_closed: bool) -> str:
    return f", with the prong {'on a cycle' if is_closed else 'open'}"
