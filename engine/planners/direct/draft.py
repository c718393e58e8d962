"""An unfinished or unpolished direct plan, with the number of moves that each part made."""

from typing import NamedTuple

from slidesq.engine.planners.gather_compact.algorithm import reconfigure
from slidesq.engine.planners.phases import Phases, length
from slidesq.model.configuration import Configuration
from slidesq.model.moves import Moves

PARTS = ("approach", "repairs", "helpers", "search", "gather-compact", "polishing")


class Outcome(NamedTuple):
    """A finished plan, as its phases.

    `shares` gives the number of moves that each of `PARTS` made. The share of polishing is negative.
    """

    phases: Phases
    shares: dict[str, int]

    @classmethod
    def of_search(cls, moves: Moves) -> "Outcome":
        return cls([("search", moves)], dict.fromkeys(PARTS, 0) | {"search": len(moves)})


class Draft(NamedTuple):
    """The moves that the source (`there`) and the target (`back`) have made towards each other.

    `approached` counts the moves of the approach, and `helped` counts the moves of helpers. If the
    sides have not met, `apart` holds the tables of their two shapes. `closed` replaces `apart` by
    `rest`, which is Gather&Compact's plan between these shapes.
    """

    there: Moves
    back: Moves
    approached: int = 0
    helped: int = 0
    apart: tuple[bytes, bytes] | None = None
    rest: Phases = []  # noqa: RUF012 (it is never changed)

    def moves(self) -> int:
        return len(self.there) + length(self.rest) + len(self.back)

    def closed(self) -> "Draft":
        """Return a complete draft, in which Gather&Compact joins the sides if they have not met."""
        if self.apart is None:
            return self
        first, second = map(Configuration.from_table, self.apart)
        return self._replace(apart=None, rest=reconfigure(first, second))

    def outcome(self, polished: Moves | None = None) -> Outcome:
        """Return the plan of a complete draft, or the `polished` moves if they are fewer."""
        approach, transfers = self.there[: self.approached], self.there[self.approached :]
        phases = [("approach", approach), ("repair", transfers), *self.rest]
        phases.append(("undo-repair", self.back.undone()))
        if polished is not None and len(polished) < self.moves():
            phases = [("polished", polished)]
        transferred = len(transfers) + len(self.back) - self.helped
        saved = self.moves() - length(phases)
        shares = self.approached, transferred, self.helped, 0, length(self.rest), -saved
        phases = [phase for phase in phases if phase[1]]
        return Outcome(phases, dict(zip(PARTS, shares, strict=True)))
