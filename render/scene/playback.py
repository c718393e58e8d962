"""A document and the checker's verdict on it: the states that there are to show."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from slidesq.model.configuration import Box, Cell
from slidesq.model.document import Document
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.render.scene.cell_arrays import NOTHING, Keys, box_of, distinct, keys_of, toggled
from slidesq.render.scene.meta import phases_of
from slidesq.verify.claims import judge
from slidesq.verify.verdict import Failure


class Playback:
    """Time counts steps, and in a document without any, moves: `unit` says which.

    The playback ends before the first `illegal` step, after `length` of the `total`. Legal moves only
    toggle their two cells, so no rule of the model is needed here.
    """

    def __init__(
        self, document: Document, align: str = "given", as_written: Document | None = None
    ) -> None:
        """`as_written` is the user's file, if other files have changed its source or its target."""
        self.document = document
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
            box = box_of(self.state(self.length if align == "free" else 0))
            target = target.placed_at(box.x, box.y)
        self.target = NOTHING if target is None else keys_of(target.table)

    @cached_property
    def touched(self) -> Keys:
        """The cells that a legal move leaves or enters."""
        return distinct(self.changes)

    @cached_property
    def box(self) -> Box:
        """The box around all states and the target."""
        return box_of(self.source, self.target, self.touched)

    @property
    def complaint(self) -> str:
        """The false claim in words, if there is one."""
        failure = None if self.verdict is None else self.verdict.error
        return f"Invalid ({failure.reason}): {failure.message}" if failure else ""

    @property
    def illegal_moves(self) -> tuple[tuple[Cell, Cell], ...]:
        """The ends of the illegal move, and of those that share its fault."""
        fault = self.illegal
        return (fault.cells, *fault.others) if fault and fault.cells else ()

    def moves_before(self, time: int) -> int:
        return time if self.bounds is None else int(self.bounds[time])

    def between(self, start: int, stop: int) -> Keys:
        """The cells that the moves between two times leave and enter, in turn."""
        return self.changes[2 * self.moves_before(start) : 2 * self.moves_before(stop)]

    def state(self, time: int) -> Keys:
        return toggled(self.source, self.between(0, time))

    def states(self, times: Iterable[int]) -> Iterator[tuple[int, Keys]]:
        """The same for ascending times, in one pass over the moves."""
        squares, done = self.source, 0
        for time in times:
            squares, done = toggled(squares, self.between(done, time)), time
            yield time, squares

    def samples(self, count: int) -> list[int]:
        """Up to `count` times, evenly spread from the start to the end. `count` is 2 or more."""
        return sorted({self.length * index // (count - 1) for index in range(count)})

    def phase(self, time: int) -> str:
        """The name of the phase of the move that ends at `time`, if it has one."""
        return next((name for name, start, moves in self.phases if 0 < time - start <= moves), "")
