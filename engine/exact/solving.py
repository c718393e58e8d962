"""The fewest moves between two configurations: bounds from both sides, and a method between them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

from slidesq.engine.exact.astar import AStar, Proof
from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.grid.constraints import Constraints, are_apart
from slidesq.model.configuration import Cell, Configuration
from slidesq.model.errors import InternalError, LimitError
from slidesq.model.limits import MAX_COORDINATE, MAX_MOVES
from slidesq.model.limits.allowance import Allowance, enforcing
from slidesq.model.moves import Moves

if TYPE_CHECKING:
    from slidesq.engine.bounds.translations import Translations

_MODULES = {"bfs": "bfs", "sat": "sat.search"}
_MOST_FOR_ASTAR = 200  # squares; beyond, listing every move of every state is the greater cost
_FIXED_AS_ONE = 100  # so many fixed squares count as one of those


@dataclass
class Search:
    """The state of one question. `end` is the target, placed where `bracket.plan` ends.

    `stopped` names the limit that left the bracket open.
    """

    source: Configuration
    end: Configuration
    is_free: bool
    bracket: Bracket
    in_place: bool = False
    stopped: str | None = None
    fixed: bytes = b""
    _astars: dict[Cell, AStar] = field(default_factory=dict)  # by the origin of the target

    def run(self, method: str, allowance: Allowance) -> None:
        try:
            with enforcing(allowance):
                if self.is_free:
                    self._over_translations(method, allowance)
                else:
                    self._close(self.end, self.bracket, method, allowance)
        except (LimitError, MemoryError) as error:
            self.stopped = str(error) or "out of memory"

    def settle_existence(self, allowance: Allowance) -> None:
        """Have A* look for any plan, or show that there is none, which no formula for K moves can."""
        trial = Bracket(0, UNBOUNDED)
        with suppress(LimitError), enforcing(allowance):
            self._close(self.end, trial, "astar", allowance)
        if trial.plan is not None:
            self.bracket.offer(trial.plan)
        elif trial.is_closed():
            self.bracket.rule_out_below(UNBOUNDED)

    def constraints(self, target: Configuration) -> Constraints:
        return Constraints([self.source.box, target.box] if self.in_place else [], self.fixed)

    @cached_property
    def _translations(self) -> "Translations":
        from slidesq.engine.bounds.translations import Translations  # numpy is slow to load

        return Translations(self.source, self.end)

    def _placements(self, limit: int) -> Iterator[tuple[int, Configuration]]:
        """Those that shadows do not put at `limit` or more, with their matching bounds."""
        xs, ys, bounds = self._translations.window(limit)
        for _, x, y in sorted(zip(bounds.tolist(), xs.tolist(), ys.tolist(), strict=True)):
            if not self._translations.is_in_range((x, y)):
                raise LimitError(f"a plan may pass the largest coordinate, ±{MAX_COORDINATE:,}")
            yield self._translations.matching((x, y)).cost, self.end.placed_at(x, y)

    def _over_translations(self, method: str, allowance: Allowance) -> None:
        """Search each placement whose bound is below the best plan, the most promising first.

        The limit on plans rises step by step, so that no placement is searched much beyond the
        optimum, and the lower bound grows meanwhile.
        """
        whole = self.bracket
        while not whole.is_closed():
            limit = whole.lower + (2 if method == "bfs" else 1)
            for bound, placed in self._placements(min(limit, whole.upper)):
                allowance.check()
                part = Bracket(max(bound, whole.lower), min(limit, whole.upper))
                try:
                    self._close(placed, part, method, allowance)
                finally:
                    whole.states, whole.bytes = max(
                        (whole.states, whole.bytes), (part.states, part.bytes)
                    )
                    if part.plan is not None:
                        whole.offer(part.plan)
                        self.end = placed
            whole.rule_out_below(limit)

    def _close(
        self, target: Configuration, bracket: Bracket, method: str, allowance: Allowance
    ) -> None:
        if self.source == target:
            bracket.offer(Moves())
        elif len(self.source) == 1 or (self.in_place and are_apart(self.source.box, target.box)):
            bracket.rule_out_below(bracket.upper)
        elif not bracket.is_closed():
            if bracket.lower > MAX_MOVES:
                raise LimitError(f"every plan is longer than the limit of {MAX_MOVES:,} moves")
            if method == "astar":
                self._astar(target).close(bracket, allowance)
            else:
                module = import_module(f"slidesq.engine.exact.{_MODULES[method]}")
                module.search(self.source, target, self.constraints(target), bracket, allowance)

    def _astar(self, target: Configuration) -> AStar:
        if (origin := target.box[:2]) not in self._astars:
            self._astars[origin] = AStar(self.source, target, self.constraints(target))
        return self._astars[origin]

    def seconds_at_stake(self) -> float:
        """What the searches took whose proofs would be handed in on giving up."""
        return sum(astar.seconds_at_stake() for astar in self._astars.values())

    def _to_be_searched(self, value: int) -> list[Configuration]:
        if not self.is_free:
            return [self.end]
        return [placed for bound, placed in self._placements(value) if bound < value]

    def prove(self, value: int, allowance: Allowance) -> None:
        """Find the proofs that are missing for a bound, whichever method has found it."""
        for target in self._to_be_searched(value):
            if self._astar(target).proof_of(value) is None:
                bracket = Bracket(0, value)
                with enforcing(allowance):
                    self._astar(target).close(bracket, allowance)
                if bracket.plan is not None:
                    raise InternalError(
                        f"the methods disagree: one has ruled out plans of fewer than {value} moves, "
                        f"and astar finds one of {len(bracket.plan)}"
                    )

    def certificates(self, most: int) -> Iterator[tuple[dict[str, Any], float]]:
        """Those at hand, from `most` down, each with the seconds that its searches took."""
        proved = {proof.value for astar in self._astars.values() for proof in astar.proofs}
        for value in sorted({most, *(value for value in proved if value < most)}, reverse=True):
            found = {
                target.box[:2]: self._astar(target).proof_of(value)
                for target in self._to_be_searched(value)
            }
            proofs = {origin: proof for origin, proof in found.items() if proof is not None}
            if len(proofs) == len(found):
                yield (
                    self._certificate(value, proofs),
                    sum(each.seconds for each in proofs.values()),
                )

    def _certificate(self, value: int, proofs: dict[Cell, Proof]) -> dict[str, Any]:
        head = {"value": value, "align": "free" if self.is_free else "given"}
        head |= {"in_place": True} if self.in_place and proofs else {}
        if not self.is_free:
            return head | {"search": proofs[self.end.box[:2]].as_json(value)}
        placements = []
        for _, placed in self._placements(value):
            origin = placed.box[:2]
            evidence: dict[str, Any] = {"potential": self._translations.matching(origin).rows()}
            if origin in proofs:
                evidence = {"search": proofs[origin].as_json(value)}
            placements.append({"origin": list(origin)} | evidence)
        return head | {"placements": placements}


def best_method(squares: int, fixed: int = 0) -> str:
    return "astar" if squares - fixed + fixed // _FIXED_AS_ONE <= _MOST_FOR_ASTAR else "sat"


def methods_that_apply(squares: int, bound: int, moves: int) -> list[str]:
    """Those that can be expected to confirm a known optimum of so many free squares in a minute or so."""
    applies = {
        "astar": squares <= _MOST_FOR_ASTAR or moves - bound < 2,
        "bfs": squares <= 10 or moves <= (6 if squares <= 30 else 2),
        "sat": moves - bound <= (4 if moves <= 14 else 1),
    }
    return [method for method, is_apt in applies.items() if is_apt]
