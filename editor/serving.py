"""`slidesq edit`: assemble the page, start the server and open the browser."""

import webbrowser
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from importlib.resources import files
from string import Template
from threading import Thread

from slidesq.editor.examples import EXAMPLES
from slidesq.editor.file import File
from slidesq.editor.router import Router
from slidesq.editor.server import MAX_REQUEST_BYTES, Server
from slidesq.editor.wire import READING, routing_warnings
from slidesq.engine.portfolio.short_plan import PLANNERS
from slidesq.formats.streams.io import FilePath, refusing, write_to_stdout
from slidesq.formats.text.ambiguity import READINGS
from slidesq.formats.writers import FORMATS, ONLY_CUBES
from slidesq.model.errors import InputError, cubes_refused
from slidesq.model.limits import MAX_COORDINATE
from slidesq.model.validation import count
from slidesq.render import options, palette
from slidesq.render.backends import player

_SCRIPTS = (
    "work.js",
    "server.js",
    "scene.js",
    "state.js",
    "tools.js",
    "files.js",
    "jobs.js",
    "start.js",
)


def _print(address: str) -> None:
    write_to_stdout([f"{address}\n".encode()])


def edit(
    file: FilePath | None = None,
    *,
    port: int = 0,
    no_browser: bool = False,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
    announce: Callable[[str], None] = _print,
) -> None:
    """Serve the editor on 127.0.0.1 until Ctrl-C. `file` is the only file that it opens and saves.

    `announce` is called with the page's address, and by default prints it. Port 0 picks a free port.
    """
    if count(port, "the port") > 65535:
        raise InputError("the port must be from 0 to 65535")
    reading = replace(READING, text_as=text_as, ignore_fixed=ignore_fixed, in_turn=in_turn)
    if cubes:
        raise cubes_refused("the editor (`edit`)")
    with routing_warnings():
        router = Router(None if file is None else File(file, reading))
        with refusing(f"cannot listen on port {port}"):
            server = Server(port, _page().encode(), router)
        with server, closing(router), suppress(KeyboardInterrupt):
            announce(server.address)
            if not no_browser:
                Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
            server.serve_forever(0.2)


def _page() -> str:
    """Return the editor's HTML, with its styles, scripts and settings embedded."""

    def own(name: str) -> str:
        return (files("slidesq.editor") / "web" / name).read_text(encoding="utf-8")

    inks = {
        "square": palette.ON_TARGET,
        "astray": palette.OFF_TARGET,
        "vacant": palette.VACANT,
        "fixed": palette.FIXED,
        "holes": palette.HOLE,
        **palette.STRUCTURE,
    }
    data = {
        "inks": {name: ink._asdict() for name, ink in inks.items()},
        "colours": player.COLOURS,
        "formats": [name for name in FORMATS if name not in ONLY_CUBES],
        "pictures": options.FORMATS,
        "stills": options.STILLS,
        "planners": PLANNERS,
        "examples": list(EXAMPLES),
        "readings": READINGS,
        "mostBytes": MAX_REQUEST_BYTES,
        "largest": MAX_COORDINATE,
    }
    return Template(own("editor.html")).substitute(
        style=player.asset("player.css") + own("editor.css"),
        transport=player.transport(back="comma", play="K", forward="full stop"),
        data=player.embedded(data),
        script="\n".join([*map(player.asset, player.SHARED_SCRIPTS), *map(own, _SCRIPTS)]),
    )
