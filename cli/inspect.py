"""`slidesq inspect`."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer
from slidesq.engine.structure.anatomy import Anatomy
from slidesq.engine.structure.cubes import CubeAnatomy
from slidesq.support.messages import counted

_MOST_COMPONENTS = 40


@click.command("inspect")
@click.argument("file", type=option.FILE)
@option.as_json
def command(file: str, as_json: bool, **reading: Any) -> None:
    """Describe the structure of a configuration.

    It lists the bounding box, holes, cut squares, chunks and links, as the paper defines them.
    For cubes, it lists the bounding box, cavities and cut cubes.

    \b
    Example:
      slidesq inspect examples/chunks.txt
    """
    found = slidesq.inspect(file, **reading)
    lines = _about_cubes(found) if isinstance(found, CubeAnatomy) else _about_squares(found)
    answer(found.to_json(), "\n".join(lines), as_json)


def _table(facts: dict[str, str]) -> list[str]:
    return [f"{name:<13}{value}" for name, value in facts.items()]


def _about_cubes(found: CubeAnatomy) -> list[str]:
    facts = {
        "cubes": f"{found.squares:,}",
        **({"fixed": f"{len(found.fixed):,}"} if found.fixed else {}),
        "box": " x ".join(f"{side:,}" for side in found.box.size) + f" from {found.box.origin}",
        "cavities": f"{found.cavities:,}",
        "cut cubes": f"{len(found.cut_squares):,}",
    }
    return _table(facts)


def _about_squares(found: Anatomy) -> list[str]:
    box = found.box
    facts = {
        "squares": f"{found.squares:,}"
        + (" (light: fewer than the perimeter P)" if found.light else ""),
        **({"fixed": f"{len(found.fixed):,}"} if found.fixed else {}),
        "box": f"{box.width:,} x {box.height:,} from {box[:2]}, perimeter P = {found.perimeter:,}",
        "xy-monotone": "yes" if found.xy_monotone else "no",
        "holes": f"{found.holes:,}",
        "cut squares": f"{len(found.cut_squares):,}",
        "chunks": f"{len(found.chunks):,}",
        "links": f"{len(found.links):,}",
        "connectors": f"{len(found.connectors):,}",
    }
    lines = _table(facts)
    lines += [f"component tree, from the root square {found.root}:"]
    lines += islice(_tree(found), _MOST_COMPONENTS)
    if (rest := len(found.components) - _MOST_COMPONENTS) > 0:
        lines.append(f"  and {rest:,} more; --json lists them all")
    return lines


def _tree(found: Anatomy) -> Iterator[str]:
    children = defaultdict(list)
    for index, part in enumerate(found.components):
        children[part.parent].append(index)
    pending = [(0, 1)]
    while pending:
        index, depth = pending.pop()
        part = found.components[index]
        kind = "link" if part.kind == "link" else "fragile chunk" if part.fragile else "solid chunk"
        yield f"{'  ' * depth}{kind} of {counted(len(part.squares), 'square')} at {part.squares[0]}"
        pending += [(child, depth + 1) for child in reversed(children[index])]
