"""The document: one value that holds a configuration, an instance, a plan or a lower bound."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, NamedTuple, Protocol, runtime_checkable

from slidesq.model import display
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.display import Displayed
from slidesq.model.errors import InputError, located
from slidesq.model.lattice import CUBES, Cell, lattice_of
from slidesq.model.moves import Moves
from slidesq.model.validation import as_cubes, count, refuse_misspelt

ALIGNMENTS = ("given", "corner", "free")
PARTS = ("source", "target", "fixed", "moves", "steps", "budget", "lower_bound")
_OF_A_BOUND = ("value", "align", "in_place", "potential", "placements", "search", "walls")


class UnfitTarget(NamedTuple):
    """A file's target that cannot be the document's target, and the `reason` why not.

    It may have another number of squares than the source, or be disconnected. `table` has its
    sorted keys, or is None if they could not be read.
    """

    table: bytes | None
    reason: str


@dataclass(frozen=True, repr=False)
class Document(Displayed):
    """A source configuration, and claims about it that `slidesq.check` can judge.

    The claims are all optional. The `moves` are legal and end at `target`. There are at most
    `budget` moves. No plan is shorter than `lower_bound["value"]`. The `fixed` squares never move.
    `steps` gives the number of moves in each parallel step. `meta` holds notes, on which no verdict
    depends. The constructor also accepts plain lists of cells and of moves.

    Two attributes are for use within slidesq. `plane` is the z coordinate of a flat file that was
    read as squares. `unfit_target` holds a file's target that cannot be the `target`, so that no
    command overlooks it.
    """

    source: Configuration
    target: Configuration | None = None
    moves: Moves | None = None
    budget: int | None = None
    lower_bound: Mapping[str, Any] | None = field(default=None, hash=False)
    meta: Mapping[str, Any] = field(default_factory=dict, hash=False)
    fixed: Cells | None = field(default=None, kw_only=True)
    steps: tuple[int, ...] | None = field(default=None, kw_only=True)
    plane: int | None = field(default=None, compare=False, kw_only=True)
    unfit_target: UnfitTarget | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        for name, kind in (("source", Configuration), ("target", Configuration), ("moves", Moves)):
            value: Any = getattr(self, name)
            if not isinstance(value, kind) and (value is not None or name == "source"):
                object.__setattr__(self, name, kind(value))
        for name in ("target", "moves"):
            _require_lattice(self.source, getattr(self, name), f"the {name}")
        if self.target is not None:
            require_equal_counts(self.source, self.target)
        if self.fixed is not None:
            object.__setattr__(self, "fixed", _fixed_in(self.source, self.fixed))
        if self.steps is not None:
            object.__setattr__(self, "steps", _steps_of(self.moves, self.steps))
        if self.budget is not None:
            object.__setattr__(self, "budget", count(self.budget, "the budget"))
        if self.lower_bound is not None:
            if not isinstance(self.lower_bound, Mapping):
                raise InputError('"lower_bound" must be an object that holds a "value"')
            unknown_keys_of(self.lower_bound)
            count(self.lower_bound.get("value"), 'the "value" of the lower bound')
        if not isinstance(self.meta, Mapping):
            raise InputError('"meta" must be an object')

    @classmethod
    def from_picture(cls, picture: str, origin: Cell = (0, 0)) -> "Document":
        """Read a document from lines of text: # is a square, @ a fixed square, and . an empty cell."""
        document: Document = display.pictures.from_text(picture, origin)
        return document

    @property
    def dimension(self) -> int:
        """2 if the modules are squares, and 3 if they are cubes."""
        return self.source.dimension

    def as_cubes(self) -> "Document":
        """Return a document about squares as one about a flat layer of cubes, with the same claims.

        The layer has z = 0, unless the file gave another z. Cubes have more moves than squares, so a
        lower bound may stop being true, and `check` then rejects it.
        """
        if self.source.lattice is CUBES:
            return self
        z, unfit = self.plane or 0, self.unfit_target
        return replace(
            self,
            source=self.source.as_cubes(z),
            target=self.target and self.target.as_cubes(z),
            moves=self.moves and self.moves.as_cubes(z),
            fixed=self.fixed and self.fixed.as_cubes(z),
            lower_bound=self.lower_bound and _lifted(self.lower_bound, z),
            plane=None,
            unfit_target=unfit and unfit._replace(table=unfit.table and as_cubes(unfit.table, z)),
        )

    @property
    def fixed_table(self) -> bytes:
        """For use within slidesq: the sorted keys of the fixed squares, if there are any."""
        return self.fixed.table if self.fixed else b""

    def step_of(self, move: int) -> tuple[int, range]:
        """For use within slidesq: return the index of a move's step, and the indexes of its moves."""
        if self.steps is None:
            return move, range(move, move + 1)
        step, stop = next(pair for pair in enumerate(accumulate(self.steps)) if pair[1] > move)
        return step, range(stop - self.steps[step], stop)

    def before_move(self, move: int) -> "Document":
        """For use within slidesq: return a document with only the steps before this move's step."""
        step, together = self.step_of(move)
        moves, steps = (self.moves or Moves())[: together.start], self.steps and self.steps[:step]
        return Document(self.source, moves=moves, fixed=self.fixed, steps=steps)

    def __repr__(self) -> str:
        """Show the lower bound by its value alone, because a certificate can be very long."""
        shown = [
            f"{name}={getattr(self, name)!r}" for name in ("source", "target", "moves", "budget")
        ]
        if self.fixed is not None:
            shown.append(f"fixed={self.fixed!r}")
        if self.steps is not None:
            shown.append(
                f"steps={self.steps if len(self.steps) <= 12 else f'<{len(self.steps):,}>'}"
            )
        if self.lower_bound is not None:
            scope = " in place" if self.lower_bound.get("in_place") else ""
            shown.append(f"lower_bound={self.lower_bound['value']}{scope}")
        return f"Document({', '.join(shown)})"


def unknown_keys_of(bound: Mapping[str, Any]) -> list[str]:
    """List the keys of a lower bound that claim nothing, and refuse one that is a misspelt claim."""
    unknown = [str(name) for name in bound if name not in (*_OF_A_BOUND, "tight")]
    with located('"lower_bound"'):
        refuse_misspelt(unknown, [claim for claim in _OF_A_BOUND if claim not in bound])
    return unknown


def _lifted(bound: Mapping[str, Any], z: int) -> Mapping[str, Any]:
    """Return a lower bound in which the cells of the potential have this z."""
    rows = bound.get("potential")
    if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple) for row in rows):
        return bound
    return {**bound, "potential": [[*row[:2], z, *row[2:]] for row in rows]}


def _require_lattice(source: Configuration, part: Cells | Moves | None, name: str) -> None:
    if part and (lattice := lattice_of(part.table)) is not source.lattice:
        raise InputError(
            f"the source has {source.dimension} coordinates for each {source.lattice.noun}, "
            f"but there are {lattice.dimension} for each cell in {name}"
        )


def _fixed_in(source: Configuration, given: Any) -> Cells | None:
    """Check that the fixed squares are squares of the source. An empty list is stored as None."""
    with located('"fixed"'):
        fixed = given if type(given) is Cells else Cells(given)
        _require_lattice(source, fixed, "this list")
        if stray := fixed.first_outside(source):
            raise InputError(f"the source has no {source.lattice.noun} at {stray}")
    return fixed or None


def _steps_of(moves: Moves | None, given: Any) -> tuple[int, ...]:
    if moves is None:
        raise InputError('there are "steps", but no "moves"')
    if not isinstance(given, Iterable) or isinstance(given, str | bytes | Mapping):
        raise InputError('"steps" must be a list that counts the moves of each step')
    steps = tuple(given)
    if set(map(type, steps)) - {int} or min(steps, default=1) < 1:
        steps = tuple(count(each, f"step {at:,}", 1) for at, each in enumerate(steps, 1))
    if (total := sum(steps)) != len(moves):
        raise InputError(f'the "steps" add up to {total:,} moves, and there are {len(moves):,}')
    return steps


@runtime_checkable
class HasDocument(Protocol):
    """A value that is accepted in place of its document: an `Optimum` or a `Simulation`."""

    @property
    def document(self) -> Document | Callable[[], Document]: ...


def document_in(value: HasDocument) -> Document:
    held = value.document
    return held if isinstance(held, Document) else held()


def require_equal_counts(source: Cells, target: Cells) -> None:
    if len(source) != len(target):
        raise InputError(
            f"unequal counts: the source has {len(source):,} {source.lattice.noun}s "
            f"and the target {len(target):,}"
            + "; `plan --cover` fills such a target, and leaves the spare squares anywhere"
            * (len(target) < len(source) and source.lattice is not CUBES)
        )
