"""The states of a document that a picture can show, and the checker's verdict on its moves."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from slidesq.model.box import Box, Cuboid
from slidesq.model.document import Document
from slidesq.model.lattice import Cell
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.render.scene.cell_arrays import (
    NOTHING,
    Keys,
    bounds_of,
    box_of,
    cuboid_of,
    distinct,
    keys_of,
    toggled,
)
from slidesq.render.scene.meta import phases_of
from slidesq.verify.claims import judge
from slidesq.verify.verdict import Failure


class Playback:
    """A checked document, from which the state at any time can be computed.

    Time counts steps in a schedule, and otherwise moves; `unit` says which. The document has `total`
    time units. The playback has only the first `length`, because it stops before an `illegal` step. A
    legal move just toggles its two cells, so this class needs none of the move rules.
    """

    def __init__(
        self, document: Document, align: str = "given", as_written: Document | None = None
    ) -> None:
        """Check the moves. `as_written` is the user's own file, if its source or target was replaced."""
        self.document, self.lattice = document, document.source.lattice
        self.moves = document.moves or Moves()
        question = Question.of(document, align=align)
        self.verdict = None if document.moves is None else judge(as_written or document, question)
        failure = None if self.verdict is None else self.verdict.error
        self.illegal: Failure | None = failure if failure and failure.step else None
        self.unit = "move" if document.steps is None else "step"
        self.bounds = None if document.steps is None else np.cumsum([0, *document.steps])
        self.total = len(self.moves if document.steps is None else document.steps)
        self.length = self.illegal.step - 1 if self.illegal and self.illegal.step else self.total
        self.changes = keys_of(self.moves.table)[: 2 * self.moves_before(self.length)]
        self.phases = phases_of(document) if document.steps is None else []
        self.source = keys_of(document.source.table)
        target = document.target
        if target is not None and align != "given":
            state = self.state(self.length if align == "free" else 0)
            target = target.placed_at(*bounds_of(state).origin)
        self.target = NOTHING if target is None else keys_of(target.table)

    @cached_property
    def touched(self) -> Keys:
        """The cells that a legal move leaves or enters."""
        return distinct(self.changes)

    @cached_property
    def box(self) -> Box:
        """The bounding box of all states and the target, for squares."""
        return box_of(self.source, self.target, self.touched)

    @cached_property
    def cuboid(self) -> Cuboid:
        """The bounding box of all states and the target, for cubes."""
        return cuboid_of(self.source, self.target, self.touched)

    @property
    def complaint(self) -> str:
        """The message about the claim that the checker rejected, or "" if there is none."""
        failure = None if self.verdict is None else self.verdict.error
        return f"Invalid ({failure.reason}): {failure.message}" if failure else ""

    @property
    def illegal_moves(self) -> tuple[tuple[Cell, Cell], ...]:
        """The start and end cells of the illegal move, and of other moves involved in the error."""
        fault = self.illegal
        return (fault.cells, *fault.others) if fault and fault.cells else ()

    def moves_before(self, time: int) -> int:
        return time if self.bounds is None else int(self.bounds[time])

    def between(self, start: int, stop: int) -> Keys:
        """Return the start and end cell of each move between two times, as one flat array."""
        return self.changes[2 * self.moves_before(start) : 2 * self.moves_before(stop)]

    def state(self, time: int) -> Keys:
        return toggled(self.source, self.between(0, time))

    def states(self, times: Iterable[int]) -> Iterator[tuple[int, Keys]]:
        """Yield each of the ascending `times` with its state, in one pass over the moves."""
        squares, done = self.source, 0
        for time in times:
            squares, done = toggled(squares, self.between(done, time)), time
            yield time, squares

    def samples(self, count: int) -> list[int]:
        """Return up to `count` evenly spaced times, including both ends. `count` must be at least 2."""
        return sorted({self.length * index // (count - 1) for index in range(count)})

    def phase(self, time: int) -> str:
        """Return the name of the phase that contains the move ending at `time`, or ""."""
        return next((name for name, start, moves in self.phases if 0 < time - start <= moves), "")
