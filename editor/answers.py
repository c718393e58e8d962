"""Answers to the page's quick questions. Each answer comes from the package's public functions."""

from base64 import b64encode
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import slidesq
from slidesq.commands.convert import converted
from slidesq.editor.examples import EXAMPLES
from slidesq.editor.walking import shortest_walk
from slidesq.editor.wire import (
    READING,
    Answer,
    Request,
    flat,
    for_the_page,
    unfinished,
    work_from_cells,
)
from slidesq.engine.structure.anatomy import anatomy_of
from slidesq.formats.files import Reading
from slidesq.formats.writers import FORMATS
from slidesq.model.configuration import Cells, DisconnectedError
from slidesq.model.document import Document
from slidesq.model.errors import InputError, LimitError, warn
from slidesq.model.lattice import Cell
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.model.validation import choice
from slidesq.render.options import STILLS
from slidesq.render.scene.cell_arrays import unit_rectangles
from slidesq.render.scene.colouring import by_piece
from slidesq.support.inputs import started
from slidesq.support.messages import approval, counted
from slidesq.support.targets import with_target
from slidesq.verify.explain import cause_of

_SECONDS_FOR_A_BOUND = 1.0
_AROUND = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if dx or dy]


def look(request: Request) -> Answer:
    """Return a shape's holes, chunks and other marks, or its pieces if it is disconnected."""
    try:
        found = anatomy_of(request.document().source)
    except DisconnectedError as error:
        pieces = [
            {"colour": ink.colour, "cells": unit_rectangles(cells)[:, :2].ravel().tolist()}
            for ink, cells, _ in by_piece(error.table)
        ]
        return {"problem": error.cause or str(error), "pieces": pieces}
    counts = {"hole": found.holes, "chunk": len(found.chunks), "cut square": len(found.cut_squares)}
    marks = {
        "chunks": (cell for part in found.chunks for cell in part.squares),
        "links": (cell for part in found.links for cell in part.squares),
        "connectors": found.connectors,
        "cut-squares": found.cut_squares,
        "holes": found.hole_runs,
    }
    return {
        "facts": ", ".join(counted(count, noun) for noun, count in counts.items()),
        "marks": {name: list(chain.from_iterable(rows)) for name, rows in marks.items()},
    }


def reach(request: Request) -> Answer:
    """Return the cells to which the square at `from` can move, or the reason why it cannot move."""
    document, (x, y) = request.document(), _cell(request, "from")
    ends = [move[2:] for move in slidesq.Simulation(document).moves_from((x, y))]
    if ends:
        return {"ends": ends}
    for dx, dy in _AROUND:
        error = _error(document, (x, y), (x + dx, y + dy))
        if error and error[0] in ("fixed-square", "disconnects"):
            return {"ends": [], "why": error[1]}
    return {"ends": [], "why": "it has no slide and no convex transition into an empty cell"}


def move(request: Request) -> Answer:
    """Return the move between the cells `from` and `to`, or the reason why it is illegal.

    If `to` is more than one move away, return the moves of a shortest walk.
    """
    document, start, end = request.document(), _cell(request, "from"), _cell(request, "to")
    if max(abs(start[0] - end[0]), abs(start[1] - end[1])) > 1:
        if walk := shortest_walk(document, start, end):
            return {"moves": flat(Moves(walk))}
        raise InputError(f"This square cannot walk to {end} unless other squares move.")
    if error := _error(document, start, end):
        return {"why": f"({error[0]}): {error[1]}"}
    return {"why": None, "moves": [*start, *end]}


def example(request: Request) -> Answer:
    choice(name := request.field("name", str), "the example", tuple(EXAMPLES))
    return {"work": for_the_page(EXAMPLES[name]())}


def _cell(request: Request, name: str) -> Cell:
    return next(iter(Cells([request.field(name, list)])))


def _error(document: Document, start: Cell, end: Cell) -> tuple[str, str] | None:
    """Return the checker's reason word and an explanation if the move is illegal, or else None."""
    error = slidesq.check([(*start, *end)], source=document).error
    if error is None:
        return None
    return error.reason, cause_of(document.source, start, end, error.reason, Moves())[1]


def judge(request: Request) -> Answer:
    """Return the verdict quickly. A lower bound that is slow to check is left to the Verify button."""
    document = request.document()
    with suppress(LimitError):
        return verdict_of(slidesq.check(document, time_limit=_SECONDS_FOR_A_BOUND))
    quick: Answer = {"words": ""}
    if document.moves is not None:
        quick = verdict_of(slidesq.check(replace(document, lower_bound=None)))
    note = "The lower bound takes longer to check: press Verify."
    return quick | {"words": f"{quick['words']}\n{note}".strip()}


def verdict_of(verdict: slidesq.Verdict) -> Answer:
    """Return a verdict in the page's form, with its message in `words`.

    If a step is illegal, `illegal` lists the moves involved, and `legal` counts the steps before it.
    """
    error = verdict.error
    if error is None:
        return {"words": approval(verdict)}
    if error.reason == "wrong-target":
        return {"words": f"{counted(verdict.moves or 0, 'legal move')}, but {error.message}"}
    answer: Answer = {"words": f"INVALID ({error.reason}): {error.message}", "isBad": True}
    if error.step:
        answer |= {"legal": error.step - 1, "illegal": [error.cells, *error.others]}
    return answer


def opened(request: Request) -> Answer:
    """Return the work that results from opening an uploaded file.

    With `asTarget`, the file becomes the target of the current work. Otherwise see `work_in`.
    """
    reading = replace(READING, text_as=request.field("textAs", str) or None)
    if not request.field("asTarget", bool):
        return {"work": work_in(request.data, reading, request)}
    try:
        pair = with_target(request.document(), lambda: reading.parse(request.data))
        return {"work": for_the_page(pair)}
    except InputError as error:
        other = work_in(request.data, reading)
        warn(f"the target was opened, but it does not fit the source: {error}")
        return {"work": {"target": other["target"] or other["source"]}}


def work_in(data: bytes, reading: Reading, request: Request | None = None) -> Answer:
    """Return the work in a file. A file of moves alone starts from the source in `request`.

    Unfinished work and disconnected cells are accepted too, so that the user can repair them.
    """
    try:
        content = reading.parse(data)
    except InputError as error:
        if (work := unfinished(data)) is not None:
            return work
        if not isinstance(error, DisconnectedError) or error.part == "target":
            raise
        warn(f"{error}; only these cells are opened")
        return work_from_cells(Cells.from_table(error.table))
    if isinstance(content, Moves):
        try:
            if request is None:
                raise InputError("no source is open")
            given = request.document()
        except InputError as error:
            raise InputError(
                f"the file holds only moves, which need a source to start from: {error}"
            ) from None
        content = replace(started(content, given), target=given.target)
    return for_the_page(content)


def written(request: Request) -> Answer:
    """Return the document for download, in a format of `convert` or of `draw`.

    A still, or a format that holds one shape, gets what is on the screen. That is the target if
    `asTarget` is set, and otherwise the state after `time` moves or steps. Pictures also get the ticked
    `marks`.
    """
    document, name = request.document(), request.field("format", str)
    time, marks = request.option("time", 0), request.option("marks", [])
    if request.field("asTarget", bool):
        document = Document(Question.of(document).required_target(), fixed=document.fixed)
    if name in FORMATS:
        if time:
            done = sum(document.steps[:time]) if document.steps else time
            document = Document(slidesq.state_after(document, done), fixed=document.fixed)
        data = b"".join(converted(document, name))
    elif name in STILLS:
        hidden = ["captions"] * (document.moves is None)
        data = slidesq.draw(document, format=name, at=time, mark=marks, hide=hidden).data
    else:
        if name == "html" and marks and document.moves:
            marks = []
            warn("the marks are left out: the player cannot show them while squares move")
        data = slidesq.draw(document, format=name, mark=marks).data
    return {"data": b64encode(data).decode()}
