"""The exception that a failed check raises."""

from slidesq.model.lattice import Cell
from slidesq.model.moves import Move


class Flaw(Exception):
    """A premise is false at the cell `place`. `cheat` holds moves that demonstrate this, if any."""

    def __init__(self, cause: str, place: Cell | None = None, cheat: tuple[Move, ...] = ()) -> None:
        super().__init__(cause)
        self.place, self.cheat = place, cheat
