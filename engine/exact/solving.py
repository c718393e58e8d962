"""The fewest moves between two configurations: bounds from both sides, and a method between them."""

from dataclasses import dataclass
from importlib import import_module

from slidesq.engine.exact.bracket import Bracket
from slidesq.model.configuration import Configuration
from slidesq.model.errors import LimitError
from slidesq.model.limits import MAX_COORDINATE, MAX_MOVES
from slidesq.model.limits.allowance import Allowance, enforcing
from slidesq.model.moves import Moves

_MODULES = {"astar": "astar", "bfs": "bfs", "sat": "sat.search"}
_MOST_FOR_ASTAR = 200  # squares; beyond, listing every move of every state is the greater cost


@dataclass
class Search:
    """The state of one question. `end` is the target, placed where `bracket.plan` ends.

    `stopped` names the limit that left the bracket open.
    """

    source: Configuration
    end: Configuration
    is_free: bool
    bracket: Bracket
    stopped: str | None = None

    def run(self, method: str, allowance: Allowance) -> None:
        try:
            with enforcing(allowance):
                if self.is_free:
                    self._over_translations(method, allowance)
                else:
                    _close(self.source, self.end, self.bracket, method, allowance)
        except (LimitError, MemoryError) as error:
            self.stopped = str(error) or "out of memory"

    def _over_translations(self, method: str, allowance: Allowance) -> None:
        """Search each placement whose bound is below the best plan, the most promising first.

        The limit on plans rises step by step, so that no placement is searched much beyond the
        optimum, and the lower bound grows meanwhile.
        """
        from slidesq.engine.bounds.translations import Translations

        whole, translations = self.bracket, Translations(self.source, self.end)
        shown: dict[tuple[int, int], int] = {}
        while not whole.is_closed():
            limit = whole.lower + (1 if method == "sat" else 2)
            xs, ys, bounds = translations.window(min(limit, whole.upper))
            for bound, x, y in sorted(zip(bounds.tolist(), xs.tolist(), ys.tolist(), strict=True)):
                allowance.check()
                if not translations.is_in_range((x, y)):
                    raise LimitError(f"a plan may pass the largest coordinate, ±{MAX_COORDINATE:,}")
                lower = max(
                    bound, whole.lower, shown.get((x, y)) or translations.matching((x, y)).cost
                )
                part, placed = Bracket(lower, min(limit, whole.upper)), self.end.placed_at(x, y)
                try:
                    _close(self.source, placed, part, method, allowance)
                finally:
                    whole.states, whole.bytes = max(
                        (whole.states, whole.bytes), (part.states, part.bytes)
                    )
                    if part.plan is not None:
                        whole.offer(part.plan)
                        self.end = placed
                shown[x, y] = part.lower
            whole.rule_out_below(limit)


def _close(
    source: Configuration,
    target: Configuration,
    bracket: Bracket,
    method: str,
    allowance: Allowance,
) -> None:
    if source == target:
        bracket.offer(Moves())
    elif len(source) == 1:  # it has nothing to move on
        bracket.rule_out_below(bracket.upper)
    elif not bracket.is_closed():
        if bracket.lower > MAX_MOVES:
            raise LimitError(f"every plan is longer than the limit of {MAX_MOVES:,} moves")
        module = import_module(f"slidesq.engine.exact.{_MODULES[method]}")
        module.search(source, target, bracket, allowance)


def best_method(squares: int) -> str:
    return "astar" if squares <= _MOST_FOR_ASTAR else "sat"


def methods_that_apply(squares: int, bound: int, moves: int) -> list[str]:
    """Those that can be expected to confirm a known optimum within a minute or so."""
    applies = {
        "astar": squares <= _MOST_FOR_ASTAR or moves - bound < 2,
        "bfs": squares <= 10 or moves <= (6 if squares <= 30 else 2),
        "sat": moves - bound <= (4 if moves <= 14 else 1),
    }
    return [method for method, is_apt in applies.items() if is_apt]
