"""The stated limits on the size of inputs and plans, and the memory that is available."""

import sys
from contextvars import ContextVar
from typing import Final

from slidesq.model.errors import SizeLimitError, TooLargeError

MAX_SQUARES: Final = 10_000_000  # or cubes
MAX_MOVES: Final = 100_000_000
MAX_COORDINATE: Final = 1_000_000_000
MAX_CUBE_COORDINATE: Final = 1_000_000
MAX_NESTING: Final = 64
MAX_FILE_BYTES: Final = 8 << 30

_ALWAYS_AT_HAND: Final = 16 << 20

# The bytes that a Dask worker allows this process. The operating system does not know this limit.
memory_share: ContextVar[int | None] = ContextVar("memory_share", default=None)


def address_caps() -> list[int]:
    """Return the limits that `ulimit -v` and `ulimit -d` have set, in bytes."""
    if sys.platform == "win32":
        return []
    import resource

    caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return [cap for cap in caps if cap != resource.RLIM_INFINITY]


def memory_at_hand() -> int:
    """Return the bytes that this process can still take, under its own and its container's limits."""
    import psutil

    from slidesq.model.limits.cgroups import room_in_cgroups

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available, *(cap - used.vms for cap in address_caps())]
    if (share := memory_share.get()) is not None:
        room.append(share - used.rss)
    return max(0, min([*room, *room_in_cgroups()]))


def memory_for_a_search(wanted: int) -> int:
    """Return the `wanted` bytes, or fewer if they would not leave a quarter of the available memory."""
    return min(wanted, memory_at_hand() * 3 // 4)


def require_memory(size: int, purpose: str) -> None:
    """Raise SizeLimitError unless `size` more bytes are available. The message names the `purpose`."""
    if size > _ALWAYS_AT_HAND and size > (room := memory_at_hand()):
        raise SizeLimitError(
            f"{purpose} needs about {size >> 20:,} MiB of memory; {room >> 20:,} MiB are available"
        )


def require_room_for_moves(count: int) -> None:
    """Raise SizeLimitError if a plan of `count` moves would pass the limit, or not fit in memory."""
    if count > MAX_MOVES:
        raise SizeLimitError(f"the plan needs at least {count:,} moves; the limit is {MAX_MOVES:,}")
    # A move takes 16 bytes, and is held twice while a growing sequence is copied.
    require_memory(32 * count, f"a plan of at least {count:,} moves")


def too_many(noun: str) -> TooLargeError:
    """Return the error for an input that has too many "squares", "cubes" or "moves"."""
    limit = MAX_MOVES if noun == "moves" else MAX_SQUARES
    return TooLargeError(f"more than {limit:,} {noun}, which is the limit")
