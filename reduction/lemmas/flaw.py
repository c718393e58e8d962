"""How a check says no."""

from slidesq.model.configuration import Cell
from slidesq.model.moves import Move


class Flaw(Exception):
    """A premise is false at `place`. `cheat` holds the moves that show it, if there are any."""

    def __init__(self, cause: str, place: Cell | None = None, cheat: tuple[Move, ...] = ()) -> None:
        super().__init__(cause)
        self.place, self.cheat = place, cheat
