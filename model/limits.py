"""The stated limits, and the memory at hand."""

import sys
from pathlib import Path
from typing import Final

from slidesq.model.errors import LimitError

MAX_SQUARES: Final = 10_000_000
MAX_MOVES: Final = 100_000_000
MAX_COORDINATE: Final = 1_000_000_000
MAX_NESTING: Final = 64
MAX_FILE_BYTES: Final = 8 << 30

_ALWAYS_AT_HAND: Final = 16 << 20


def memory_at_hand() -> int:
    """The bytes that this process can still take, under its own and its container's limits."""
    import psutil

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    if sys.platform != "win32":
        import resource

        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            cap = resource.getrlimit(kind)[0]
            if cap != resource.RLIM_INFINITY:
                room.append(cap - used.vms)
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        file = Path("/sys/fs/cgroup", name)
        if file.is_file() and (text := file.read_text().strip()).isdigit():
            room.append(int(text) - used.rss)
    return max(0, min(room))


def require_memory(size: int, purpose: str) -> None:
    """Refuse work that needs `size` more bytes than there are."""
    if size > _ALWAYS_AT_HAND and size > (room := memory_at_hand()):
        raise LimitError(
            f"{purpose} needs about {size >> 20:,} MiB of memory; {room >> 20:,} MiB are at hand"
        )


def require_room_for_moves(count: int) -> None:
    """Refuse a plan that is known to have `count` moves or more, if that is too many."""
    if count > MAX_MOVES:
        raise LimitError(f"the plan needs at least {count:,} moves; the limit is {MAX_MOVES:,}")
    # A move takes 16 bytes, and stands twice while a growing sequence is copied.
    require_memory(32 * count, f"a plan of at least {count:,} moves")
