"""Write a playback as one HTML file that contains the player's data, style sheet and scripts.

The data is JSON, which web/playback.js reads. The cells that moves leave or enter are numbered in
`cells`, and each move is a pair of such numbers. For a schedule, `steps` gives the number of moves made
before each time; otherwise it is null.

Squares that never move are stored as rectangles in `layers`. Their coordinates count from the top left
corner of the playback's box, and y grows downwards.

For cubes, `cells` also has the cubes that never move and the target, because turning and cutting can
uncover any of them. A row has x, y and z, counted from the lowest corner of the box, and then three
indexes into `layers`: for a cube in the cell, for a dot on that cube, and for the empty cell. The index
-1 means that nothing is drawn. The last number of a row is 1 if the cell is full at the start.
"""

import json
import zlib
from base64 import b64encode
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from slidesq.model.box import Box, spans
from slidesq.model.errors import InputError
from slidesq.render import palette
from slidesq.render.options import VIEW, Options
from slidesq.render.scene.cell_arrays import (
    Integers,
    Keys,
    among,
    distinct,
    points_of,
    rectangles,
    unit_rectangles,
    unpacked,
    without,
)
from slidesq.render.scene.colouring import Colouring
from slidesq.render.scene.highlights import Highlights
from slidesq.render.scene.playback import Playback

MAX_MOVES = 10_000_000
MAX_CELLS = 1_000_000  # for cubes: the cells of the source, of the target and of all moves
# The editor's page uses these scripts too.
SHARED_SCRIPTS = ("playback.js", "camera.js", "stage.js", "player.js", "page.js")
_OWN_SCRIPTS = {
    "square": ("notes.js", "squares.js"),
    "cube": (
        "cube-playback.js",
        "cube-cut.js",
        "cube-camera.js",
        "cube-raster.js",
        "cube-stage.js",
        "cubes.js",
    ),
}
COLOURS = {
    "paper": palette.PAPER,
    "backdrop": palette.BACKDROP,
    "arrow": palette.BLACK,
    "mover": palette.MOVER.colour,
    "illegal": palette.ILLEGAL.colour,
    "phases": palette.PHASES,
}


def html(
    playback: Playback, colouring: Colouring, highlights: Highlights, title: str, window: Box | None
) -> str:
    _require_playable(playback, colouring, "square")
    data = _squares(playback, colouring, window) | _notes(highlights, playback.box)
    return _page("square", title, data)


def cubes_html(playback: Playback, colouring: Colouring, options: Options) -> str:
    _require_playable(playback, colouring, "cube")
    data = _cubes(playback, colouring, options)
    return _page("cube", options.title, data, asset("cubes.css"), asset("cube-cut.html"))


def transport(*, back: str, play: str, forward: str, noun: str = "square") -> str:
    """Return the HTML of the timeline and its buttons. The arguments are words for the tooltips."""
    words = {"back": back, "play": play, "forward": forward, "noun": noun}
    return Template(asset("transport.html")).substitute(words)


def embedded(data: dict[str, Any]) -> str:
    """Return the data as JSON that is safe inside a script element, because "<" is escaped."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def asset(name: str) -> str:
    return (files("slidesq.render") / "web" / name).read_text(encoding="utf-8")


def _require_playable(playback: Playback, colouring: Colouring, noun: str) -> None:
    if (moves := playback.moves_before(playback.length)) > MAX_MOVES:
        raise InputError(f"the plan has {moves:,} moves, and the player's limit is {MAX_MOVES:,}")
    if colouring.structure and playback.length:
        raise InputError(
            f"the player cannot mark {colouring.structure[0]} while {noun}s move: "
            "write a strip or a GIF"
        )


def _page(noun: str, title: str, data: dict[str, Any], style: str = "", controls: str = "") -> str:
    """Fill in the page. `style` and `controls` are the CSS and the HTML that only this player has."""
    return Template(asset("player.html")).substitute(
        title=escape(title or "slidesq"),
        heading=escape(title),
        noun=noun,
        unit=data["unit"],
        style=asset("player.css") + style,
        keys=asset(f"{noun}-keys.html").rstrip(),
        controls=controls,
        transport=transport(back="←", play="Space", forward="→", noun=noun),
        data=embedded(data | {"noun": noun}),
        script="\n".join(map(asset, (*SHARED_SCRIPTS, "controls.js", *_OWN_SCRIPTS[noun]))),
    )


def _timeline(playback: Playback, numbered: Keys) -> dict[str, Any]:
    """Return the data that squares and cubes share. `numbered` has the keys of the rows of `cells`."""
    bounds = playback.bounds
    return {
        "modules": len(playback.source),
        "moves": _coded(np.searchsorted(numbered, playback.changes).reshape(-1, 2)),
        "steps": None if bounds is None else _coded(bounds[: playback.length + 1].reshape(-1, 1)),
        "unit": playback.unit,
        "total": playback.total,
        "phases": [phase._asdict() for phase in playback.phases],
        "complaint": playback.complaint,
        "colours": COLOURS,
    }


def _squares(playback: Playback, colouring: Colouring, window: Box | None) -> dict[str, Any]:
    box, touched = playback.box, playback.touched
    top = box.y + box.height - 1

    def local(rows: Integers) -> Integers:
        return np.column_stack([rows[:, 0] - box.x, top + 1 - rows[:, 1] - rows[:, 3], rows[:, 2:]])

    resting = colouring.layers(without(playback.source, touched))
    inks = np.zeros(len(touched), np.int64)
    for index, layer in enumerate(colouring.layers(touched) if len(touched) else ()):
        if layer.full:
            inks[among(touched, layer.cells)] = index
    layers = [
        {
            **ink._asdict(),
            "full": full,
            "used": bool(len(cells) or (inks == index).any()),
            "rectangles": _coded(local((unit_rectangles if ink.inset else rectangles)(cells))),
        }
        for index, (ink, cells, full) in enumerate(resting)
    ]
    xs, ys = unpacked(touched)
    illegal = [[[x - box.x, top - y] for x, y in move] for move in playback.illegal_moves]
    return _timeline(playback, touched) | {
        "corner": [box.x, top],
        "size": [box.width, box.height],
        "window": local(np.array([window or box], np.int64))[0].tolist(),
        "layers": layers,
        "cells": _coded(
            np.column_stack([xs - box.x, top - ys, inks, among(touched, playback.source)])
        ),
        "illegal": illegal or None,
    }


def _cubes(playback: Playback, colouring: Colouring, options: Options) -> dict[str, Any]:
    source, target, touched = playback.source, playback.target, playback.touched
    visited = distinct(np.concatenate([source, touched]))
    keys = distinct(np.concatenate([visited, target]))
    if len(keys) > MAX_CELLS:
        raise InputError(
            f"the cubes, their moves and the target cover {len(keys):,} cells, "
            f"and the player's limit is {MAX_CELLS:,}"
        )
    # Colour the visited cells as full, and the target's cells as empty if they ever are.
    layers = colouring.layers(visited)
    vacant = without(target, without(source, touched))
    inks, legend = np.full((len(keys), 3), -1), []
    for index, (ink, cells, full) in enumerate(layers):
        shown = cells if full else vacant
        inks[among(keys, shown), 2 if not full else 1 if ink.inset else 0] = index
        label = ink.label.replace("square", "cube")
        legend.append({**ink._asdict(), "label": label, "full": full, "used": bool(len(shown))})
    corner = playback.cuboid.origin
    return _timeline(playback, keys) | {
        "corner": corner,
        "size": playback.cuboid.size,
        "view": options.view or VIEW,
        "cut": _kept(spans(playback.cuboid), options),
        "layers": legend,
        "cells": _coded(np.column_stack([points_of(keys) - corner, inks, among(keys, source)])),
        "illegal": [np.subtract(move, corner).tolist() for move in playback.illegal_moves] or None,
    }


def _kept(box: list[range], options: Options) -> list[list[int]]:
    """Return the first and the last layer that `--cut` keeps along each axis, counted within the box."""
    kept = [[0, len(span) - 1] for span in box]
    for axis, least, most in options.cut or ():
        first, last = box[axis][0], box[axis][-1]
        if least > last or most < first:
            raise InputError(
                f"--cut leaves no cube to show: {'xyz'[axis]} runs from {first} to {last}"
            )
        kept[axis] = [max(least, first) - first, min(most, last) - first]
    return kept


def _notes(highlights: Highlights, box: Box) -> dict[str, Any]:
    """Return the gadget labels and the rings, in the form that web/notes.js reads."""
    top = box.y + box.height - 1
    names = [(x - box.x, top - y, reach, text) for (x, y), reach, text, *_ in highlights.names]
    rings = []
    for ink, cells, _ in highlights.rings:
        xs, ys = unpacked(cells)
        rings.append({**ink._asdict(), "cells": np.column_stack([xs - box.x, top - ys]).tolist()})
    return {"names": names, "rings": rings}


def _coded(rows: Integers) -> str:
    """Encode each row as its difference from the previous row, in 32 bits, then deflate and base64."""
    steps = np.diff(rows, axis=0, prepend=0).astype("<i4")
    return b64encode(zlib.compress(steps.tobytes())).decode()
