"""Between the page and the package. Nothing that the page sends is ever taken for a file's name."""

import json
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from slidesq.formats.files import parse
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.context import setting
from slidesq.model.document import PARTS, Document
from slidesq.model.errors import InputError, InputWarning
from slidesq.model.moves import Moves

Answer = dict[str, Any]

MAX_SQUARES, MAX_MOVES = 250_000, 500_000

_OF_THE_MOVES = ("planner", "phases", "parts", "search", "shortened_from", "repair", "spare")
_heard: ContextVar[list[str] | None] = ContextVar("heard", default=None)


class BadRequest(Exception):
    """The page never sends such a thing."""


class Request:
    """A line of JSON, and after it the `data` of a file, if there is one."""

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

    def option(self, name: str, default: Any, *kinds: type) -> Any:
        """A field that may be left out. It has the type of its default, or one of the `kinds`."""
        value = self.field(name, type(None), type(default), *kinds)
        return default if value is None else value

    def document(self) -> Document:
        content = parse(self.field("document", str).encode(errors="replace"))
        if isinstance(content, Moves):
            raise BadRequest("the document has no source")
        return content


def flat(rows: Cells | Moves | None) -> list[int]:
    return [] if rows is None else list(map(int, rows.to_numpy().ravel().tolist()))


def lasting(meta: Mapping[str, Any]) -> dict[str, Any]:
    """The notes that still hold when the moves change."""
    return {name: value for name, value in meta.items() if name not in _OF_THE_MOVES}


def for_the_page(document: Document) -> Answer:
    return _parts({name: getattr(document, name) for name in (*PARTS, "meta")})


def unfinished(data: bytes) -> Answer | None:
    """What the page has saved as it stood, if the file is that: its parts need not fit together."""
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
    """What the page only hands back goes as text, so that JavaScript rounds none of its numbers."""
    squares, moves, meta = len(parts["source"]), parts["moves"], parts.get("meta") or None
    if squares > MAX_SQUARES or len(moves or ()) > MAX_MOVES:
        raise InputError(
            f"the editor takes {MAX_SQUARES:,} squares and {MAX_MOVES:,} moves at most, and this has "
            f"{squares:,} and {len(moves or ()):,}; the commands take more"
        )
    notes = lasting(meta or {}) or None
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


def loose(cells: Cells) -> Answer:
    """Work that is these cells alone."""
    return _parts({"source": cells, "moves": None})


@contextmanager
def hearing() -> Iterator[list[str]]:
    """The warnings of this thread, inside a block that is `routing_warnings`."""
    with setting(_heard, heard := list[str]()):
        yield heard


@contextmanager
def routing_warnings() -> Iterator[None]:
    """Python's own way to catch them is for one thread only."""
    usual = warnings.showwarning

    def show(message: Any, *arguments: Any, **options: Any) -> None:
        if (heard := _heard.get()) is None:
            usual(message, *arguments, **options)
        else:
            heard.append(str(message))

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        yield
