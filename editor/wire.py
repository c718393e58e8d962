"""The data that the page and the server exchange: requests, work, errors and warnings.

Text from the page is always parsed as content, and never used as a file name.
"""

import json
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from slidesq.formats.files import Reading
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.context import setting
from slidesq.model.document import PARTS, Document
from slidesq.model.errors import ImpossibleError, InputError, InputWarning, LimitError
from slidesq.model.moves import Moves

READING = Reading(only_squares="the editor (`edit`)")

Answer = dict[str, Any]

MAX_SQUARES, MAX_MOVES = 250_000, 500_000

# The keys of `meta` that describe one particular plan.
_PLAN_NOTES = ("planner", "phases", "parts", "search", "shortened_from", "repair", "spare")
_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


class BadRequest(Exception):
    """A malformed request, which the editor's own page never sends."""


class Request:
    """A request's body: one line of JSON fields, followed by the `data` of an uploaded file, if any."""

    def __init__(self, body: bytes) -> None:
        line, _, self.data = body.partition(b"\n")
        try:
            self._fields = json.loads(line)
        except (ValueError, RecursionError):
            raise BadRequest("its first line is not JSON") from None

    def field(self, name: str, *kinds: type) -> Any:
        value = self._fields.get(name) if isinstance(self._fields, dict) else None
        if type(value) not in kinds:
            raise BadRequest(f"{name!r} is missing, or of the wrong type")
        return value

    def option(self, name: str, default: Any) -> Any:
        """Return an optional field, which must have the type of its default."""
        value = self.field(name, type(None), type(default))
        return default if value is None else value

    def document(self) -> Document:
        content = READING.parse(self.field("document", str).encode(errors="replace"))
        if isinstance(content, Moves):
            raise BadRequest("the document has no source")
        return content


def flat(rows: Cells | Moves | None) -> list[int]:
    """Return the coordinates of the cells or moves as one flat list."""
    return [] if rows is None else list(map(int, rows.to_numpy().ravel().tolist()))


def without_plan_notes(meta: Mapping[str, Any]) -> dict[str, Any]:
    """Return the entries of `meta` that remain true when the moves change."""
    return {name: value for name, value in meta.items() if name not in _PLAN_NOTES}


def for_the_page(document: Document) -> Answer:
    """Return a document as work, in the form that `Work.of` in web/work.js reads."""
    return _parts({name: getattr(document, name) for name in (*PARTS, "meta")})


def unfinished(data: bytes) -> Answer | None:
    """Return the work in a file that the editor saved unfinished, or None for any other file.

    Such a file is recognised by its first bytes. Its parts must be well formed, but need not fit
    together.
    """
    try:
        members = json.loads(data) if data.startswith(b'{"format": "slidesq",\n"version": ') else {}
        if members.keys() - {"format", "version", "meta", *PARTS} or "source" not in members:
            return None
        shapes = {name: Cells(members.get(name, ())) for name in ("source", "target", "fixed")}
        moves = Moves(members["moves"]) if "moves" in members else None
        Document(
            Configuration([(0, 0)]),
            moves=moves,
            steps=members.get("steps"),
            meta=members.get("meta", {}),
        )
    except (ValueError, RecursionError):
        return None
    return _parts(members | shapes | {"moves": moves})


def _parts(parts: dict[str, Any]) -> Answer:
    """Return a document's parts as *work*, the JSON object that the editor's page holds and edits.

    Raise InputError if there are too many squares or moves for the editor. The budget, the lower
    bound, `meta` and `notes` (`meta` without its notes on the plan) are sent as JSON text, because
    JavaScript would round their large integers.
    """
    squares, moves, meta = len(parts["source"]), parts["moves"], parts.get("meta") or None
    if squares > MAX_SQUARES or len(moves or ()) > MAX_MOVES:
        raise InputError(
            f"the editor accepts at most {MAX_SQUARES:,} squares and {MAX_MOVES:,} moves, but there are "
            f"{squares:,} squares and {len(moves or ()):,} moves; the other commands accept more"
        )
    notes = without_plan_notes(meta or {}) or None
    texts = {
        "budget": parts.get("budget"),
        "bound": parts.get("lower_bound"),
        "meta": meta,
        "notes": notes,
    }
    return {
        **{name: flat(parts.get(name)) for name in ("source", "target", "fixed")},
        "moves": None if moves is None else flat(moves),
        "steps": parts.get("steps"),
        **{name: None if value is None else json.dumps(value) for name, value in texts.items()},
    }


def work_from_cells(cells: Cells) -> Answer:
    """Return work that has only a source, which may be disconnected."""
    return _parts({"source": cells, "moves": None})


def answered(work: Callable[[], Answer]) -> Answer:
    """Return the answer of `work` with its warnings. If it fails, the answer is an error message."""
    with collecting_warnings() as warned:
        try:
            answer = work()
        except BadRequest:
            raise
        except Exception as error:
            answer = {"error": _explained(error)}
    return {"warnings": warned, **answer}


def _explained(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, ImpossibleError):
        return f"impossible: {error}"
    if isinstance(error, LimitError | MemoryError):
        return f"gave up: {str(error) or 'out of memory'}"
    traceback.print_exception(error)
    return f"internal fault, please report it with the input: {error!r}"


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Collect this thread's warnings in a list. This works only while `routing_warnings` is active."""
    with setting(_collected, warned := list[str]()):
        yield warned


@contextmanager
def routing_warnings() -> Iterator[None]:
    """Send each warning to the `collecting_warnings` block of its own thread, if there is one.

    `warnings.catch_warnings(record=True)` cannot do this, because it is not thread-safe.
    """
    usual = warnings.showwarning

    def show(message: Any, *arguments: Any, **options: Any) -> None:
        if (warned := _collected.get()) is None:
            usual(message, *arguments, **options)
        else:
            warned.append(str(message))

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        yield
