"""The families of instances. Each function is a family, and its parameters are its options."""

import random
from collections.abc import Iterator

from slidesq.engine.grid.compass import SIDES
from slidesq.experiments.erosion import eroded_grid
from slidesq.model.cells import cell_of, key_of
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, InternalError
from slidesq.model.lattice import Cell
from slidesq.model.limits import MAX_SQUARES, require_memory
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


def random_grid(size: int, density: float = 50, seed: int = 0, pair: bool = False) -> Document:
    """Generate the paper's random instance, with `density` per cent of a `size` × `size` grid full."""
    _require_size(size * size)
    squares = int(size * size * density / 100) if 0 < density <= 100 else 0
    if squares == 0:
        raise InputError(
            f"the density must be at most 100 per cent and leave at least one square, but is {density:g}"
        )
    grids = (eroded_grid(size, size, squares, 2 * seed + end) for end in range(1 + pair))
    return Document(*grids)  # type: ignore[arg-type]


def tree(size: int, seed: int = 0, pair: bool = False) -> Document:
    """Generate a random shape of `size` squares without a cycle, with its origin at (0, 0)."""
    _require_size(size)
    rng = random.Random(seed)
    return Document(_tree(size, rng), _tree(size, rng) if pair else None)


def _tree(size: int, rng: random.Random) -> Configuration:
    sides, squares, candidates = list(SIDES), set[int](), [key_of(0, 0)]
    while len(squares) < size:
        place = int(rng.random() * len(candidates))
        candidates[place], candidates[-1] = candidates[-1], candidates[place]
        cell = candidates.pop()
        if cell not in squares and sum(cell + side in squares for side in sides) <= 1:
            squares.add(cell)
            candidates += (cell + side for side in sides if cell + side not in squares)
    return Configuration(map(cell_of, squares)).placed_at(0, 0)


def spiral(size: int = 40, pair: bool = False) -> Document:
    """Generate the paper's spiral in a `size` × `size` box. With `pair`, the target is its transpose.

    The spiral starts at the origin and winds anticlockwise. Its walls are two cells apart.
    """
    _require_size(size * size // 3 + size)
    (x, y), (dx, dy) = (0, 0), (1, 0)
    cells = [(x, y)]
    lengths = [size - 1] * 2 + [n - less for n in range(size - 3, 0, -3) for less in (0, 1)]
    for length in lengths:
        for _ in range(length):
            x, y = x + dx, y + dy
            cells.append((x, y))
        dx, dy = -dy, dx
    return Document(Configuration(cells), Configuration((y, x) for x, y in cells) if pair else None)


def lintel(size: int, squares: int | None = None) -> Document:
    """Generate the pair from the paper's lower bound, in a `size` × `size` box.

    Half of the `squares` form a lintel along the top. The other half form a pillar, which is at the
    western wall in the source and at the eastern wall in the target. By default the squares fill a
    sixth of the box.
    """
    squares = size * size // 6 if squares is None else squares
    if not (size >= 7 and 2 * size <= squares <= size * size // 6):
        raise InputError(
            "the lintel family needs 2 × size ≤ squares ≤ size² / 6, and so a size of 12 or more"
        )
    _require_size(squares)
    top = {(at % size, size - 1 - at // size) for at in range(squares // 2)}

    def with_pillar(columns: range) -> Configuration:
        free = ((x, y) for x in columns for y in reversed(range(size)) if (x, y) not in top)
        return Configuration([*top, *(next(free) for _ in range(squares - len(top)))])

    return Document(with_pillar(range(size)), with_pillar(range(size)[::-1]))


def row(size: int, pair: bool = False) -> Document:
    """Generate a row of `size` squares. With `pair`, the target is a column."""
    _require_size(size)
    return Document(
        Configuration((x, 0) for x in range(size)), column(size).source if pair else None
    )


def column(size: int, pair: bool = False) -> Document:
    """Generate a column of `size` squares. With `pair`, the target is a row."""
    _require_size(size)
    return Document(Configuration((0, y) for y in range(size)), row(size).source if pair else None)


# The numbers of polyominoes of 1, 2, … squares, up to translation: sequence A001168 of the OEIS.
POLYOMINO_COUNTS = (1, 2, 6, 19, 63, 216, 760, 2725, 9910, 36446, 135268, 505861)


def polyominoes(size: int) -> Iterator[Document]:
    """List every polyomino of `size` squares once, up to translation, by Redelmeier's method."""
    if not 1 <= size <= len(POLYOMINO_COUNTS):
        raise InputError(f"polyominoes are listed for sizes 1 to {len(POLYOMINO_COUNTS)}")

    def grow(shape: list[Cell], untried: list[Cell], seen: set[Cell]) -> Iterator[list[Cell]]:
        while untried:
            x, y = untried.pop()
            if len(shape) + 1 == size:
                yield [*shape, (x, y)]
                continue
            beside = ((x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1))
            new = [cell for cell in beside if cell > (0, 0) and cell not in seen]
            yield from grow([*shape, (x, y)], untried + new, seen.union(new))

    def documents() -> Iterator[Document]:
        count, known = 0, POLYOMINO_COUNTS[size - 1]
        for count, shape in enumerate(grow([], [(0, 0)], set()), 1):
            report("listing polyominoes", count, known)
            checkpoint()
            bottom = min(y for _, y in shape)
            yield Document(Configuration((x, y - bottom) for x, y in shape))
        if count != known:
            raise InternalError(f"{count} polyominoes were listed, and {known} are known")

    return documents()


def _require_size(squares: int) -> None:
    if squares < 1:
        raise InputError("the size must be 1 or more")
    if squares > MAX_SQUARES:
        raise InputError(f"this size needs {squares:,} squares; the limit is {MAX_SQUARES:,}")
    require_memory(150 * squares, f"making {squares:,} squares")
