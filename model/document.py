"""The document: a configuration, an instance, a plan or a certificate, by what it holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol, runtime_checkable

from slidesq.model.configuration import Configuration
from slidesq.model.display import Displayed
from slidesq.model.errors import InputError
from slidesq.model.moves import Moves
from slidesq.model.rows import count

ALIGNMENTS = ("given", "corner", "free")


@dataclass(frozen=True, repr=False)
class Document(Displayed):
    """A source, and claims about it that `slidesq.check` judges.

    The `moves` are legal and end at `target`; there are at most `budget` of them; no sequence is
    shorter than `lower_bound["value"]`. `meta` is informative, and never trusted. Plain lists of
    cells and of moves are accepted, and converted. `plane`, for use within slidesq, is the z of the
    cubes in the file that was read.
    """

    source: Configuration
    target: Configuration | None = None
    moves: Moves | None = None
    budget: int | None = None
    lower_bound: Mapping[str, Any] | None = field(default=None, hash=False)
    meta: Mapping[str, Any] = field(default_factory=dict, hash=False)
    plane: int | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        for name, kind in (("source", Configuration), ("target", Configuration), ("moves", Moves)):
            value: Any = getattr(self, name)
            if not isinstance(value, kind) and (value is not None or name == "source"):
                object.__setattr__(self, name, kind(value))
        if self.target is not None:
            require_equal_counts(self.source, self.target)
        if self.budget is not None:
            object.__setattr__(self, "budget", count(self.budget, "the budget"))
        if self.lower_bound is not None:
            if not isinstance(self.lower_bound, Mapping):
                raise InputError('"lower_bound" must be an object that holds a "value"')
            count(self.lower_bound.get("value"), 'the "value" of the lower bound')
        if not isinstance(self.meta, Mapping):
            raise InputError('"meta" must be an object')

    def __repr__(self) -> str:
        """The bound stands by its value, without its certificate."""
        shown = [
            f"{name}={getattr(self, name)!r}" for name in ("source", "target", "moves", "budget")
        ]
        if self.lower_bound is not None:
            scope = " in place" if self.lower_bound.get("in_place") else ""
            shown.append(f"lower_bound={self.lower_bound['value']}{scope}")
        return f"Document({', '.join(shown)})"


@runtime_checkable
class HasDocument(Protocol):
    """An `Optimum` has one, and a `Simulation` makes one. Each stands for it where one is expected."""

    @property
    def document(self) -> Document | Callable[[], Document]: ...


def document_in(value: HasDocument) -> Document:
    held = value.document
    return held if isinstance(held, Document) else held()


def require_equal_counts(source: Configuration, target: Configuration) -> None:
    if len(source) != len(target):
        raise InputError(
            f"unequal counts: the source has {len(source):,} squares and the target {len(target):,}"
        )
