"""The moves that a planner has made so far."""

from typing import final

from librt.strings import BytesWriter, write_i64_le
from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.errors import SizeLimitError
from slidesq.model.limits import MAX_MOVES, require_room_for_moves
from slidesq.model.moves import Moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


@final
class Journal:
    """A list of moves in named phases.

    Recording raises SizeLimitError soon after the number of moves exceeds `most_moves`.
    """

    def __init__(self, most_moves: int = MAX_MOVES) -> None:
        self.most_moves = i64(most_moves)
        self.table = BytesWriter()
        self.count: i64 = 0
        self.starts: list[tuple[str, int]] = []

    def begin(self, phase: str) -> None:
        self.starts.append((phase, int(self.count)))

    def record(self, start: i64, end: i64) -> None:
        write_i64_le(self.table, start)
        write_i64_le(self.table, end)
        self.count += 1
        if self.count & 0xFFFFF == 0 or self.count > MAX_MOVES:
            require_room_for_moves(int(self.count))
        if self.count & 0x3FFF == 0:
            report(self.starts[-1][0], int(self.count))
            checkpoint()
            if self.count > self.most_moves:
                raise SizeLimitError("the planner stopped, because a shorter plan is already known")

    def record_walk(self, path: vec[i64]) -> None:
        for at in range(1, len(path)):
            self.record(path[at - 1], path[at])

    def phases(self) -> list[tuple[str, Moves]]:
        """Return the name and the moves of each phase."""
        moves = Moves.from_table(self.table.getvalue())
        stops = [start for _, start in self.starts[1:]] + [int(self.count)]
        return [(name, moves[start : stops[at]]) for at, (name, start) in enumerate(self.starts)]
