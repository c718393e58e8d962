"""Measure the checker's speed on plans in memory, and the time of one small `slidesq verify`."""

import random
from pathlib import Path

from harness import command, fastest, instance, row, scratch, table

import slidesq


def measure(data: Path) -> None:
    table("Checking, reading apart", "sequence", "squares", "moves", "million moves a second")
    documents = {
        f"compaction, 100 × 100 at {density} %": slidesq.plan(instance(data, 100, density))
        for density in (50, 85)
    }
    for trace in ("gridsize_55x55_filledpercentage_50_id_0", "spiral"):
        if (file := data / "traces" / f"{trace}.moves.json").exists():
            source, moves = slidesq.read(data / "instances" / f"{trace}.json"), slidesq.read(file)
            assert isinstance(source, slidesq.Document) and isinstance(moves, slidesq.Moves)
            name = "the authors' " + ("spiral" if trace == "spiral" else "55 × 55 at 50 %")
            documents[name] = slidesq.Document(source.source, moves=moves)
    documents["ring, squares in turn"] = ring(shuffled=False)
    documents["ring, squares at random"] = ring(shuffled=True)
    for name, document in documents.items():
        assert slidesq.check(document).valid
        count = len(document.moves or ())
        rate = count / fastest(slidesq.check, document) / 1e6
        row(name, f"{len(document.source):,}", f"{count:,}", f"{rate:.2f}")

    slidesq.write(slidesq.plan(instance(data, 10, 50)), scratch("plan"))
    seconds = command("verify", scratch("plan"), repeats=5).seconds
    print(f"\nA whole `slidesq verify` of a 10 × 10 plan takes {seconds:.2f} s.")


def ring(shuffled: bool, side: int = 100_001, trips: int = 1_000_000) -> slidesq.Document:
    """Return a ring in which squares step out and back, `trips` times in all.

    Each move out is legal only because the far side of the ring keeps the other squares connected.
    """
    edge = range(side - 1)
    cells = [cell for k in edge for cell in ((k, 0), (side - 1, k), (k + 1, side - 1), (0, k + 1))]
    rng = random.Random(0)
    xs = (rng.randrange(2, side - 2) if shuffled else 2 + k % (side - 4) for k in range(trips))
    moves = (move for x in xs for move in ((x, 0, x + 1, -1), (x + 1, -1, x, 0)))
    return slidesq.Document(slidesq.Configuration(cells), moves=slidesq.Moves(moves))
