"""The lower and upper bound of a search, stored outside the search so that they outlast giving up."""

from dataclasses import dataclass

from slidesq.model.moves import Moves

UNBOUNDED = 1 << 60  # more moves than any plan can have


@dataclass
class Bracket:
    """A range of plan lengths. No plan has fewer than `lower` moves, and only plans below `upper` matter.

    A search raises `lower` and lowers `upper` until they meet. The bracket is then *closed*. `plan` is
    the shortest plan that was accepted, and has `upper` moves. `states` and `bytes` measure what the
    search stored.
    """

    lower: int
    upper: int
    plan: Moves | None = None
    states: int = 0
    bytes: int = 0

    def is_closed(self) -> bool:
        return self.lower >= self.upper

    def offer(self, plan: Moves) -> None:
        """Accept the plan if it has fewer than `upper` moves."""
        if len(plan) < self.upper:
            self.plan, self.upper = plan, len(plan)

    def rule_out_below(self, moves: int) -> None:
        """Record that no plan has fewer than this many moves."""
        self.lower = max(self.lower, min(moves, self.upper))
