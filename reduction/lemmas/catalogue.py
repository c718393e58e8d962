"""All checks, each with its statement, and what follows if they hold."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from slidesq.model.configuration import Cell
from slidesq.model.document import Document
from slidesq.model.moves import Move
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.lemmas import flow, territory, variable
from slidesq.reduction.lemmas.arrangement import Arrangement
from slidesq.reduction.lemmas.completeness import witnesses
from slidesq.reduction.lemmas.deep import deep_cell
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.recognition import Recognition


@dataclass(frozen=True)
class Lemma:
    """`detail` says what was searched, or what went wrong at `place`. `cheat` may show it in moves."""

    name: str
    statement: str
    holds: bool
    detail: str
    cheat: tuple[Move, ...]
    place: Cell | None = None


@dataclass(frozen=True)
class Lemmas:
    """The outcome of each of the `checks`. It is true, as a condition, exactly if all hold.

    For an instance, `clauses` is the formula that its cells spell. If all checks hold, no plan is
    shorter than the `budget`, and `optimal` says whether the document's moves, if any, are such a plan.
    """

    checks: tuple[Lemma, ...]
    clauses: tuple[tuple[int, ...], ...] | None = None
    budget: int | None = None
    optimal: bool | None = None

    @property
    def holds(self) -> bool:
        return all(lemma.holds for lemma in self.checks)

    def __bool__(self) -> bool:
        return self.holds

    def to_json(self) -> dict[str, Any]:
        """The object that `slidesq lemmas --json` prints."""
        return {"holds": self.holds, **asdict(self)}


class Premises:
    """Those of one instance. What several checks need is worked out once."""

    def __init__(self, document: Document, gadgets: Gadgets) -> None:
        self.gadgets, self._recognition = gadgets, Recognition(document, gadgets)

    @cached_property
    def arrangement(self) -> Arrangement:
        return self._recognition.arrangement()

    @cached_property
    def variables(self) -> list[variable.Variable]:
        return variable.variables_of(self.arrangement)

    @cached_property
    def windows(self) -> territory.Windows:
        return territory.windows_of(self.arrangement, self.variables)

    def check(self, names: Collection[str]) -> Iterator[Lemma]:
        """In the order of `CHECKS`. Nothing follows a check that fails and that others build on."""
        for done, name in enumerate(name for name in CHECKS if name in names):
            report(f"checking {name}", done, len(names))
            checkpoint()
            check, statement = CHECKS[name]
            try:
                yield Lemma(name, statement, True, check(self), ())
            except Flaw as flaw:
                axis = self._recognition.axis
                place = flaw.place and (flaw.place[0], flaw.place[1] + axis)
                cheat = tuple((x1, y1 + axis, x2, y2 + axis) for x1, y1, x2, y2 in flaw.cheat)
                detail = f"at {place}: {flaw}" if place else str(flaw)
                yield Lemma(name, statement, False, detail, cheat, place)
                if name in ("arrangement", "open", "windows"):
                    return


def _arrangement(premises: Premises) -> str:
    found = premises.arrangement
    return f"{len(found.source):,} squares: n = {len(found.runs):,}, m = {len(found.groups):,}"


def _open(premises: Premises) -> str:
    return f"{sum(len(each.stubs) for each in premises.variables):,} prongs"


def _search(name: str) -> Callable[[Premises], str]:
    def search(premises: Premises) -> str:
        from slidesq.reduction.lemmas import clause  # it brings networkx, which `reduce` can spare

        return {"wire": clause.wire, "handle": clause.handle}[name](premises.windows)

    return search


CHECKS: dict[str, tuple[Callable[[Premises], str], str]] = {
    "arrangement": (_arrangement, "the cells are the gadgets, and nothing else"),
    "distance": (
        lambda premises: flow.distance(premises.arrangement),
        "the budget is the columns that the variables' squares must cross, and 6 for each clause",
    ),
    "pinned": (
        lambda premises: flow.pinned(premises.arrangement),
        "no shift of the target comes within the budget",
    ),
    "sharing": (
        lambda premises: territory.sharing(premises.arrangement),
        "no move and no cycle serves two clauses",
    ),
    "open": (_open, "every prong starts open"),
    "windows": (
        lambda premises: f"{len(premises.windows)} shapes of window occur",
        "a clause meets the rest in one window for each of its prongs",
    ),
    "margins": (
        lambda premises: territory.margins(premises.arrangement, premises.windows),
        "no traveller or other outsider helps a clause for 6 or less",
    ),
    "one-side": (
        lambda premises: variable.one_side(premises.variables),
        "a traveller with no detour stays low, and closes the prongs of one side only",
    ),
    "any-k": (lambda premises: variable.any_k(premises.gadgets), "the same holds for every k"),
    "witnesses": (
        lambda premises: witnesses(premises.arrangement),
        "a true literal serves its clause in exactly 6 moves",
    ),
    "deep-cell": (lambda _: deep_cell(), "reaching 3 cells into the open costs more than 6"),
    "wire": (_search("wire"), "no free end joins a tine at the price that a true literal pays"),
    "handle": (_search("handle"), "a clause needs 6 moves, and more unless a prong is on a cycle"),
}
# What depends on how the gadgets are placed. The other checks are searches within them.
LAYOUT = ("arrangement", "distance", "pinned", "sharing", "open", "windows", "margins")
