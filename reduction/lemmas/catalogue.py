"""All checks, each with its statement and the ways of failing that it rules out."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from slidesq.model.moves import Move
from slidesq.model.progress import report
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.lemmas import clause, completeness, deep, territory, variable
from slidesq.reduction.lemmas.finding import Finding

CHECKS: dict[str, tuple[Callable[[Gadgets], Finding], str]] = {
    "distance": (variable.distance, "a variable needs 20k + 24 moves"),
    "one-side": (
        variable.one_side,
        "those close the prongs of one side only, even with cycles from outside and relays out of order",
    ),
    "any-k": (variable.any_k, "the same holds for every k"),
    "wire": (clause.wire, "no free end joins a tine at the price that a true literal pays"),
    "handle": (clause.handle, "a clause needs 6 moves, and more unless a prong is on a cycle"),
    "deep-cell": (lambda _: deep.deep_cell(), "reaching 3 cells into the open costs more than 6"),
    "margins": (territory.margins, "no traveller or other outsider helps a clause for 6 or less"),
    "sharing": (territory.sharing, "no move and no cycle serves two clauses"),
    "witnesses": (completeness.witnesses, "a true literal serves its clause in exactly 6 moves"),
}


@dataclass(frozen=True)
class Lemma:
    """`detail` says what was searched or what went wrong, and `cheat` holds the moves that show it."""

    name: str
    statement: str
    holds: bool
    detail: str
    cheat: tuple[Move, ...]


@dataclass(frozen=True)
class Lemmas:
    """The outcome of each of the `checks`. It is true, as a condition, exactly if all hold."""

    checks: tuple[Lemma, ...]

    @property
    def holds(self) -> bool:
        return all(lemma.holds for lemma in self.checks)

    def __bool__(self) -> bool:
        return self.holds

    def to_json(self) -> dict[str, Any]:
        """The object that `slidesq lemmas --json` prints."""
        return {"holds": self.holds, **asdict(self)}


def check_all(gadgets: Gadgets) -> Lemmas:
    checks = []
    for done, (name, (check, statement)) in enumerate(CHECKS.items()):
        report(f"checking {name}", done, len(CHECKS))
        checks.append(Lemma(name, statement, **vars(check(gadgets))))
    return Lemmas(tuple(checks))
