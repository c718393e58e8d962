"""Run one exact method on a question, at one or at all translations, and collect its proofs."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from slidesq.engine.exact import bfs, tuning
from slidesq.engine.exact.astar import AStar, Proof
from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.grid.constraints import are_apart, constraints_of
from slidesq.model.certificates import LowerBound, Placements, Potential, SearchProof
from slidesq.model.configuration import Configuration
from slidesq.model.errors import InternalError, SizeLimitError
from slidesq.model.lattice import Cell
from slidesq.model.limits import MAX_MOVES
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.model.stopping import checkpoint

if TYPE_CHECKING:
    from slidesq.engine.bounds.translations import Translations


class Search:
    """The state of the exact search on one question.

    `bracket` holds the best plan and the best lower bound so far, and keeps them if a limit ends the
    search with a LimitError. `end` is the target, at the place where that plan ends.
    """

    def __init__(self, question: Question, bracket: Bracket) -> None:
        self.question, self.bracket, self.end = question, bracket, question.required_target()
        self._astars: dict[Cell, AStar] = {}  # by the origin of the target

    def run(self, method: str) -> None:
        """Search with "astar", "bfs" or "sat" until the bracket is closed."""
        if self.question.is_free:
            self._over_translations(method)
        else:
            self._close(self.end, self.bracket, method)

    def settle_existence(self) -> None:
        """Let A* find any plan, or show that there is none. SAT only rules out plans up to a length."""
        trial = Bracket(0, UNBOUNDED)
        try:
            self._close(self.end, trial, "astar")
        finally:
            if trial.plan is not None:
                self.bracket.offer(trial.plan)
            elif trial.is_closed():
                self.bracket.rule_out_below(UNBOUNDED)

    @cached_property
    def _translations(self) -> "Translations":
        from slidesq.engine.bounds.translations import Translations  # numpy is slow to load

        return Translations(self.question.source, self.end)

    def _placements(self, limit: int) -> Iterator[tuple[int, Configuration]]:
        """Yield the translations of the target whose bound by projection is below `limit`, lowest first.

        Each item is a matching bound and the translated target that it belongs to.
        """
        origins, bounds = self._translations.window(limit)
        for _, origin in sorted(zip(bounds.tolist(), map(tuple, origins.tolist()), strict=True)):
            if not self._translations.is_in_range(origin):
                largest = self.end.lattice.max_coordinate
                raise SizeLimitError(f"a plan may pass the largest coordinate, ±{largest:,}")
            yield self._translations.matching(origin).cost, self.end.placed_at(*origin)

    def _over_translations(self, method: str) -> None:
        """Search each translation whose matching bound is below the length of the best plan.

        The allowed length rises a little with each pass. So no translation is searched much beyond the
        optimum, and the lower bound grows meanwhile.
        """
        whole = self.bracket
        while not whole.is_closed():
            limit = whole.lower + (tuning.BFS_MOVES_PER_PASS if method == "bfs" else 1)
            for bound, placed in self._placements(min(limit, whole.upper)):
                checkpoint()
                part = Bracket(max(bound, whole.lower), min(limit, whole.upper))
                try:
                    self._close(placed, part, method)
                finally:
                    whole.states, whole.bytes = max(
                        (whole.states, whole.bytes), (part.states, part.bytes)
                    )
                    if part.plan is not None:
                        whole.offer(part.plan)
                        self.end = placed
            whole.rule_out_below(limit)

    def _close(self, target: Configuration, bracket: Bracket, method: str) -> None:
        """Close a bracket for one translation of the target. Trivial cases need no search."""
        source, question = self.question.source, self.question.ending_at(target)
        if source == target:
            bracket.offer(Moves())
        elif len(source) == 1 or (question.in_place and are_apart(source.box, target.box)):
            bracket.rule_out_below(bracket.upper)
        elif bracket.is_closed():
            return
        elif bracket.lower > MAX_MOVES:
            raise SizeLimitError(f"every plan is longer than the limit of {MAX_MOVES:,} moves")
        elif method == "astar":
            self._astar(target).close(bracket)
        elif method == "bfs":
            bfs.search(source, target, constraints_of(question), bracket)
        else:
            from slidesq.engine.exact.sat import search as sat  # z3 is slow to load

            sat.search(source, target, constraints_of(question), bracket)

    def _astar(self, target: Configuration) -> AStar:
        if (origin := target.box.origin) not in self._astars:
            constraints = constraints_of(self.question.ending_at(target))
            self._astars[origin] = AStar(self.question.source, target, constraints)
        return self._astars[origin]

    def seconds_at_stake(self) -> float:
        """Return the time spent on the searches whose proofs would be returned on giving up now."""
        return sum(astar.seconds_at_stake() for astar in self._astars.values())

    def _needing_a_search(self, value: int) -> list[Configuration]:
        """Return the translations of the target for which only a search can prove this bound."""
        if not self.question.is_free:
            return [self.end]
        return [placed for bound, placed in self._placements(value) if bound < value]

    def prove(self, value: int) -> None:
        """Let A* find the proofs that the bound `value` still lacks, whichever method found it."""
        for target in self._needing_a_search(value):
            if self._astar(target).proof_of(value) is None:
                bracket = Bracket(0, value)
                self._astar(target).close(bracket)
                if bracket.plan is not None:
                    raise InternalError(
                        f"the methods disagree: one has ruled out plans of fewer than {value} moves, "
                        f"and astar finds one of {len(bracket.plan)}"
                    )

    def proved_bounds(self, most: int) -> Iterator[tuple[LowerBound, float]]:
        """Yield the bounds that have proofs, from `most` down, each with the seconds of its search."""
        proved = {proof.value for astar in self._astars.values() for proof in astar.proofs}
        for value in sorted({most, *(value for value in proved if value < most)}, reverse=True):
            found = {
                target.box.origin: self._astar(target).proof_of(value)
                for target in self._needing_a_search(value)
            }
            proofs = {origin: proof for origin, proof in found.items() if proof is not None}
            if len(proofs) == len(found):
                yield self._bound(value, proofs), sum(each.seconds for each in proofs.values())

    def _bound(self, value: int, proofs: dict[Cell, Proof]) -> LowerBound:
        def certificate(origin: Cell) -> Potential | SearchProof:
            if origin in proofs:
                return proofs[origin].certificate(value)
            return self._translations.matching(origin).certificate()

        in_place = self.question.in_place and bool(proofs)
        if not self.question.is_free:
            return LowerBound(value, certificate(self.end.box.origin), in_place)
        origins = [placed.box.origin for _, placed in self._placements(value)]
        return LowerBound(value, Placements([(at, certificate(at)) for at in origins]), in_place)


def best_method(question: Question) -> str:
    """Return the default method for a question. SAT handles only squares."""
    fixed = len(question.fixed or ())
    size = len(question.source) - fixed + fixed // tuning.FIXED_SQUARES_PER_FREE_SQUARE
    is_for_sat = size > tuning.MOST_SQUARES_FOR_ASTAR and question.source.dimension == 2
    return "sat" if is_for_sat else "astar"


def methods_that_apply(question: Question, bound: int, moves: int) -> list[str]:
    """Return the methods that are likely to confirm an optimum of `moves` in about a minute.

    `bound` is the matching bound.
    """
    squares = len(question.source) - len(question.fixed or ())
    if question.source.dimension == 3:
        is_small = squares * moves <= tuning.CROSS_CHECK_BFS_CUBES_TIMES_MOVES
        return (
            ["astar", "bfs"]
            if is_small or moves <= tuning.CROSS_CHECK_BFS_LARGE_MOVES
            else ["astar"]
        )
    gap = moves - bound
    is_gap_small = gap <= tuning.CROSS_CHECK_SMALL_GAP
    is_medium = squares <= tuning.CROSS_CHECK_BFS_MEDIUM_SQUARES
    depth = tuning.CROSS_CHECK_BFS_MEDIUM_MOVES if is_medium else tuning.CROSS_CHECK_BFS_LARGE_MOVES
    is_short = gap <= tuning.CROSS_CHECK_SAT_GAP and moves <= tuning.CROSS_CHECK_SAT_MOVES
    applies = {
        "astar": squares <= tuning.MOST_SQUARES_FOR_ASTAR or is_gap_small,
        "bfs": squares <= tuning.CROSS_CHECK_BFS_SMALL_SQUARES or moves <= depth,
        "sat": is_gap_small or is_short,
    }
    return [method for method, is_apt in applies.items() if is_apt]
