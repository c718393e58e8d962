"""The stated limits, and the memory at hand."""

import sys
from contextvars import ContextVar
from typing import Final

from slidesq.model.errors import SizeLimitError, TooLargeError

MAX_SQUARES: Final = 10_000_000
MAX_MOVES: Final = 100_000_000
MAX_COORDINATE: Final = 1_000_000_000
MAX_NESTING: Final = 64
MAX_FILE_BYTES: Final = 8 << 30

_ALWAYS_AT_HAND: Final = 16 << 20

# The bytes that a cluster allows this process, where the system does not know of that.
memory_share: ContextVar[int | None] = ContextVar("memory_share", default=None)


def address_caps() -> list[int]:
    """The limits that `ulimit -v` and `-d` have set, in bytes."""
    if sys.platform == "win32":
        return []
    import resource

    caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return [cap for cap in caps if cap != resource.RLIM_INFINITY]


def memory_at_hand() -> int:
    """The bytes that this process can still take, under its own and its container's limits."""
    import psutil

    from slidesq.model.limits.cgroups import room_in_cgroups

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available, *(cap - used.vms for cap in address_caps())]
    if (share := memory_share.get()) is not None:
        room.append(share - used.rss)
    return max(0, min([*room, *room_in_cgroups()]))


def require_memory(size: int, purpose: str) -> None:
    """Refuse work that needs `size` more bytes than there are."""
    if size > _ALWAYS_AT_HAND and size > (room := memory_at_hand()):
        raise SizeLimitError(
            f"{purpose} needs about {size >> 20:,} MiB of memory; {room >> 20:,} MiB are at hand"
        )


def require_room_for_moves(count: int) -> None:
    """Refuse a plan that is known to have `count` moves or more, if that is too many."""
    if count > MAX_MOVES:
        raise SizeLimitError(f"the plan needs at least {count:,} moves; the limit is {MAX_MOVES:,}")
    # A move takes 16 bytes, and stands twice while a growing sequence is copied.
    require_memory(32 * count, f"a plan of at least {count:,} moves")


def too_many(noun: str) -> TooLargeError:
    """The refusal of an input with too many "squares" or "moves"."""
    limit = MAX_MOVES if noun == "moves" else MAX_SQUARES
    return TooLargeError(f"more than {limit:,} {noun}, which is the limit")
