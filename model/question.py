"""The question that a plan answers, and that a lower bound is about."""

from dataclasses import dataclass, replace
from typing import Any

from slidesq.model.configuration import Cells, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Question:
    """How can the `source` be moved to the `target`, while the `fixed` squares stay where they are?

    With `in_place`, only plans count in which at most one square at a time is outside the bounding
    boxes of source and target. `align` says where the target lies: "given" at its own coordinates,
    "corner" with the lower left corners of the two boxes together, or "free" at any translation.
    Fixed squares pin the target, so with them the alignment is always "given".

    `cover` takes the place of the target if there are squares to spare: a plan has to fill these
    cells, and may leave the other squares anywhere. If there is neither a target nor a cover,
    the moves may end anywhere.
    """

    source: Configuration
    target: Configuration | None = None
    fixed: Cells | None = None
    in_place: bool = False
    align: str = "given"
    cover: Cells | None = None

    def __post_init__(self) -> None:
        if self.fixed:
            object.__setattr__(self, "align", "given")
        if self.target is not None:
            object.__setattr__(self, "target", self.aligned(self.target))

    @classmethod
    def of(cls, document: Document, **conditions: Any) -> "Question":
        """Return the question about a document's own source, target and fixed squares."""
        return cls(document.source, document.target, document.fixed, **conditions)

    @property
    def is_free(self) -> bool:
        return self.align == "free"

    @property
    def fixed_table(self) -> bytes:
        """The sorted keys of the fixed squares."""
        return self.fixed.table if self.fixed else b""

    def required_target(self) -> Configuration:
        if self.target is None:
            raise InputError("a target is needed: name one, or a document that holds both ends")
        return self.target

    def aligned(self, target: Configuration) -> Configuration:
        """Shift a target to the source's corner, if the alignment asks for that."""
        return target.placed_at(*self.source.box.origin) if self.align == "corner" else target

    def ending_at(self, target: Configuration) -> "Question":
        """Return the same question for one target at its own coordinates."""
        return replace(self, target=target, align="given", cover=None)

    def document(self, **claims: Any) -> Document:
        """Return a document with this source, target and fixed squares, and further claims."""
        return Document(self.source, self.target, fixed=self.fixed, **claims)
