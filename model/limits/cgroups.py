"""Read the memory limits of Linux's control groups, which a container or a Slurm job sets."""

from collections.abc import Iterator
from pathlib import Path

# By the type of the file system: the limit, what is used, and the part of that which is only cache.
_FILES = {
    "cgroup2": ("memory.max", "memory.current", ("active_file", "inactive_file")),
    "cgroup": (
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
}


def room_in_cgroups(root: Path = Path("/")) -> Iterator[int]:
    """Yield the free bytes under the limit of this process's group, and of each enclosing group."""
    for kind, folder in _groups(root):
        limit, usage, cache = _FILES[kind]
        most, used = (_text(folder / name).strip() for name in (limit, usage))
        if most.isdigit():
            counts = (line.partition(" ") for line in _text(folder / "memory.stat").splitlines())
            cached = sum(int(count) for name, _, count in counts if name in cache)
            yield int(most) - max(0, int(used or 0) - cached)


def _groups(root: Path) -> Iterator[tuple[str, Path]]:
    own = {}
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = Path(path)
    for line in _text(root / "proc/self/mountinfo").splitlines():
        mount, _, system = (part.split() for part in line.partition(" - "))
        kind = system[0]
        if kind in own and (kind == "cgroup2" or "memory" in system[-1].split(",")):
            # In a container the mount may start at our own group, or below what we are told of it.
            is_within = own[kind].is_relative_to(mount[3])
            below = own[kind].relative_to(mount[3]) if is_within else Path()
            yield from ((kind, root / mount[4][1:] / each) for each in (below, *below.parents))


def _text(file: Path) -> str:
    """Return the text of a system file, or an empty string if it is missing or cannot be read."""
    try:
        return file.read_text(errors="replace")
    except OSError:
        return ""
