"""What a search has shown so far, kept where it survives the search giving up."""

from dataclasses import dataclass

from slidesq.model.moves import Moves

UNBOUNDED = 1 << 60  # as an upper limit: more than any plan can have


@dataclass
class Bracket:
    """No plan has fewer than `lower` moves. Only plans of fewer than `upper` are of interest.

    A search raises the one and lowers the other until they meet. `plan` is the one that last
    lowered `upper`. `states` and `bytes` measure what the search stored.
    """

    lower: int
    upper: int
    plan: Moves | None = None
    states: int = 0
    bytes: int = 0

    def is_closed(self) -> bool:
        return self.lower >= self.upper

    def offer(self, plan: Moves) -> None:
        if len(plan) < self.upper:
            self.plan, self.upper = plan, len(plan)

    def rule_out_below(self, moves: int) -> None:
        self.lower = max(self.lower, min(moves, self.upper))
