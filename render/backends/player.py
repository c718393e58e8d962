"""Write a playback as one HTML file that contains the player's data, style sheet and scripts.

The data is JSON, which web/playback.js reads. Squares that never move are stored as rectangles in
`layers`. The cells that moves leave or enter are numbered in `cells`, and each move is a pair of such
numbers. For a schedule, `steps` gives the number of moves made before each time; otherwise it is null.
Coordinates count from the top left corner of the playback's box, and y grows downwards.
"""

import json
import zlib
from base64 import b64encode
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from slidesq.model.box import Box
from slidesq.model.errors import InputError, cubes_refused
from slidesq.render import palette
from slidesq.render.options import Options
from slidesq.render.scene.cell_arrays import (
    Integers,
    among,
    rectangles,
    unit_rectangles,
    unpacked,
    without,
)
from slidesq.render.scene.colouring import Colouring
from slidesq.render.scene.highlights import Highlights
from slidesq.render.scene.playback import Playback

MAX_MOVES = 10_000_000
# The editor's page uses these scripts too.
SHARED_SCRIPTS = ("playback.js", "camera.js", "stage.js", "player.js", "page.js")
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
    if (moves := playback.moves_before(playback.length)) > MAX_MOVES:
        raise InputError(f"the plan has {moves:,} moves, and the player's limit is {MAX_MOVES:,}")
    if colouring.structure and playback.length:
        raise InputError(
            f"the player cannot mark {colouring.structure[0]} while squares move: "
            "write a strip or a GIF"
        )
    return Template(asset("player.html")).substitute(
        title=escape(title or "slidesq"),
        heading=escape(title),
        unit=playback.unit,
        style=asset("player.css"),
        transport=transport(back="←", play="Space", forward="→"),
        data=embedded(_data(playback, colouring, window) | _notes(highlights, playback.box)),
        script="\n".join(map(asset, (*SHARED_SCRIPTS, "notes.js", "controls.js"))),
    )


def cubes_html(playback: Playback, colouring: Colouring, options: Options) -> str:
    raise cubes_refused("the player")


def transport(*, back: str, play: str, forward: str) -> str:
    """Return the HTML of the timeline and its buttons. The arguments name the keys for the tooltips."""
    return Template(asset("transport.html")).substitute(back=back, play=play, forward=forward)


def embedded(data: dict[str, Any]) -> str:
    """Return the data as JSON that is safe inside a script element, because "<" is escaped."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def asset(name: str) -> str:
    return (files("slidesq.render") / "web" / name).read_text(encoding="utf-8")


def _data(playback: Playback, colouring: Colouring, window: Box | None) -> dict[str, Any]:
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
    bounds = playback.bounds
    return {
        "corner": [box.x, top],
        "size": [box.width, box.height],
        "window": local(np.array([window or box], np.int64))[0].tolist(),
        "squares": len(playback.source),
        "layers": layers,
        "cells": _coded(
            np.column_stack([xs - box.x, top - ys, inks, among(touched, playback.source)])
        ),
        "moves": _coded(np.searchsorted(touched, playback.changes).reshape(-1, 2)),
        "steps": None if bounds is None else _coded(bounds[: playback.length + 1].reshape(-1, 1)),
        "unit": playback.unit,
        "total": playback.total,
        "phases": [phase._asdict() for phase in playback.phases],
        "illegal": illegal or None,
        "complaint": playback.complaint,
        "colours": COLOURS,
    }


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
