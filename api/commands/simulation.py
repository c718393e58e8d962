"""A configuration that the caller's own code changes move by move."""

import reprlib
from dataclasses import replace
from itertools import product
from typing import Any

from slidesq.engine.grid.robot import Robot
from slidesq.formats.files import Reading
from slidesq.model.cells import cell_of, difference, key_at, key_count, key_of, key_of_cell
from slidesq.model.configuration import Configuration
from slidesq.model.display import Displayed
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InputError, warn
from slidesq.model.lattice import Cell
from slidesq.model.limits import require_memory
from slidesq.model.moves import Move, Moves
from slidesq.model.validation import checked_cube_key, coordinate
from slidesq.support.checking import certified
from slidesq.support.inputs import Given, document_of
from slidesq.support.targets import paired
from slidesq.verify.explain import illegal_move
from slidesq.verify.reference import why_impossible


class Simulation(Displayed):
    """A configuration that your own code changes move by move. Only legal moves are accepted.

    It starts at a configuration, or at the source of a document. A move is given as two cells, or
    as one tuple (x1, y1, x2, y2) as `legal_moves` returns it. A document's fixed squares cannot
    move. The simulation remembers the document's target, or the `target` that you give.

    It works on cubes in the same way, with cells (x, y, z). With `cubes`, even a flat start is read
    as cubes.

    >>> sim = Simulation(Configuration.from_picture("##.\\n###"))
    >>> sim.moves_from((1, 1))
    [(1, 1, 0, 2), (1, 1, 2, 1)]
    >>> sim.move((1, 1), (2, 1))
    >>> print(sim.configuration.to_picture())
    #.#
    ###
    >>> sim.is_stable((2, 0)), sim.undo()
    (False, (1, 1, 2, 1))
    """

    def __init__(
        self,
        start: Given,
        target: Given | None = None,
        *,
        ignore_fixed: bool = False,
        cubes: bool = False,
    ) -> None:
        reading = Reading(ignore_fixed=ignore_fixed, cubes=cubes)
        document = (
            document_of(start, reading)
            if target is None
            else paired(start, target, "given", reading)
        )
        self._source, self._target, self._fixed = document.source, document.target, document.fixed
        require_memory(100 * len(self._source), "the simulation")
        self._robot = Robot(self._source.table, document.fixed_table)
        self._key = _cube_key if document.dimension == 3 else _square_key
        self._configuration: Configuration | None = self._source
        self._next_to_check = 0  # the index of a cell of the target that was last found empty

    @property
    def target(self) -> Configuration | None:
        """The configuration that the moves should reach, if the simulation was given one."""
        return self._target

    @property
    def is_at_target(self) -> bool:
        """Whether there is a target, and the squares are on it now."""
        if self._target is None:
            return False
        table, size = self._target.table, len(self._target)
        for _ in range(size):
            if not self._robot.is_full(key_at(table, self._next_to_check)):
                return False
            self._next_to_check = (self._next_to_check + 1) % size
        return True

    @property
    def configuration(self) -> Configuration:
        """The current configuration. The first use after a move takes time in proportion to its size."""
        if self._configuration is None:
            self._configuration = Configuration.from_table(self._robot.table())
        return self._configuration

    @property
    def moves(self) -> Moves:
        """The moves that were made and not undone."""
        return Moves.from_table(self._robot.moves())

    def document(self) -> Document:
        """Return a document with the start, the checked moves and the target.

        Without a target, the current configuration takes its place. If the target is not reached
        yet, this method warns, and `check` finds the document invalid.
        """
        made = certified(Document(self._source, self.configuration, self.moves, fixed=self._fixed))
        if self._target is None or self.is_at_target:
            return made
        empty = key_count(difference(self._target.table, self.configuration.table))
        warn(
            f"the simulation has not reached its target, which has {empty:,} of its "
            f"{len(self):,} cells empty: the document will be judged as wrong-target"
        )
        return replace(made, target=self._target)

    def legal_moves(self) -> list[Move]:
        """Return every move that is legal now, in sorted order."""
        return sorted(self._robot.legal_moves())

    def moves_from(self, cell: Cell) -> list[Move]:
        """Return the legal moves of the square at this cell, in sorted order. An empty cell has none."""
        found: list[Move] = []
        self._robot.add_moves_from(self._key(cell), found)
        return sorted(found)

    def is_stable(self, cell: Cell) -> bool:
        """Return whether the cell holds a square without which the others are still connected."""
        return self._robot.is_stable(self._key(cell))

    def can_move(self, *move: Cell | Move | int) -> bool:
        """Return whether the move is legal now."""
        return self._robot.can_move(*self._keys(move))

    def move(self, *move: Cell | Move | int) -> None:
        """Make a move. An illegal move changes nothing, and raises ImpossibleError with its `reason`."""
        start, end = self._keys(move)
        if not self._robot.move(start, end):
            raise self._refusal(cell_of(start), cell_of(end))
        self._configuration = None

    def undo(self) -> Move:
        """Take the last move back, and return it."""
        if self._robot.log.size == 0:
            raise ImpossibleError("there is no move to undo")
        self._configuration = None
        return self._robot.undo()

    def _keys(self, move: Any) -> tuple[int, int]:
        if len(move) == 1 and hasattr(move[0], "__len__"):
            move = tuple(move[0])
        if len(move) == 2:
            return self._key(move[0]), self._key(move[1])
        if len(move) in (4, 6):
            return self._key(move[: len(move) // 2]), self._key(move[len(move) // 2 :])
        numbers = "x1, y1, x2, y2" if self._source.dimension == 2 else "x1, y1, z1, x2, y2, z2"
        raise InputError(f"expected two cells, or ({numbers}), not {reprlib.repr(move)}")

    def _refusal(self, a: Cell, b: Cell) -> ImpossibleError:
        """Explain an illegal move. If the cells around it allow it, it must disconnect the squares."""
        around = product(*(range(at - 1, at + 2) for at in a))
        near = {cell for cell in around if self._robot.is_full(key_of_cell(cell))}
        reason = why_impossible(near, a, b, self._fixed or ()) or "disconnects"
        failure = illegal_move(near, Moves([(*a, *b)]), 0, reason, self._robot.log.size // 2)
        return ImpossibleError(f"illegal ({reason}): {failure.message}", reason=reason)

    def __len__(self) -> int:
        return len(self._source)

    def __contains__(self, cell: Cell) -> bool:
        return self._robot.is_full(self._key(cell))

    def __reduce__(self) -> tuple[Any, ...]:
        """Copy or pickle a simulation as its start and its moves, which are then replayed."""
        return (
            Simulation,
            (Document(self._source, self._target, fixed=self._fixed),),
            self.moves.table,
        )

    def __setstate__(self, moves: bytes) -> None:
        for move in Moves.from_table(moves):
            self.move(move)

    def __repr__(self) -> str:
        noun = self._source.lattice.noun
        return f"<Simulation of {len(self):,} {noun}s, after {self._robot.log.size // 2:,} moves>"


def _square_key(cell: Any) -> int:
    try:
        x, y = cell
    except (TypeError, ValueError):
        raise InputError(f"expected a cell (x, y), not {reprlib.repr(cell)}") from None
    return key_of(coordinate(x), coordinate(y))


def _cube_key(cell: Any) -> int:
    try:
        x, y, z = cell
    except (TypeError, ValueError):
        raise InputError(f"expected a cell (x, y, z), not {reprlib.repr(cell)}") from None
    return checked_cube_key(x, y, z)
