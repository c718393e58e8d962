"""The result of one check."""

from dataclasses import dataclass

from slidesq.model.moves import Move


@dataclass(frozen=True)
class Finding:
    """`detail` says what was searched, or what went wrong. `cheat` then holds the moves."""

    holds: bool
    detail: str
    cheat: tuple[Move, ...] = ()
