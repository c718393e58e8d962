"""Turn a playback and options into the bytes of a file, by choosing the view and the back end."""

from collections.abc import Sequence

import numpy as np

from slidesq.model.box import AnyBox, Box, spans
from slidesq.model.configuration import DisconnectedError
from slidesq.model.errors import InputError, warn
from slidesq.model.lattice import CUBES, Lattice, lattice_of
from slidesq.render import palette
from slidesq.render.backends import ipe, player, svg, tikz
from slidesq.render.figure import Figure
from slidesq.render.options import (
    FOR_PAPER,
    FRAMES,
    GIF_WIDTH,
    PAPER_WIDTH,
    STILLS,
    VIEW,
    WIDTH,
    Cut,
    Options,
)
from slidesq.render.rendering import Rendering
from slidesq.render.scene.animation import Animation
from slidesq.render.scene.camera import Camera
from slidesq.render.scene.cell_arrays import bounds_of, keys_of
from slidesq.render.scene.colouring import Colouring, Layer, by_piece
from slidesq.render.scene.highlights import Highlights, close_ups
from slidesq.render.scene.layout import Page, still
from slidesq.render.scene.panel import Panel
from slidesq.render.scene.playback import Playback
from slidesq.render.scene.views import Views, clipped
from slidesq.render.text import plain
from slidesq.verify.verdict import Verdict

_WIDTHS = {"gif": GIF_WIDTH} | dict.fromkeys(FOR_PAPER, PAPER_WIDTH)
_TEXTS = {"svg": svg.svg, "tex": tikz.document, "tikz": tikz.picture, "ipe": ipe.ipe}


def rendered(playback: Playback, options: Options) -> Rendering:
    """Draw the playback as the still, the GIF or the player that the options ask for."""
    options.require_fit(playback.lattice)
    hidden = options.hide or frozenset()
    colouring = Colouring(playback, options.marks, "dots" not in hidden)
    if playback.lattice is CUBES and options.format == "html":
        page = player.cubes_html(playback, colouring, options)
        return Rendering("html", page.encode(), playback.verdict)
    # If a move is illegal, hide the other rings, so that the ring around that move is easy to find.
    highlights = Highlights(
        colouring, options.true, hidden | {"rings"} if playback.illegal else hidden
    )
    if options.format == "html":
        page = player.html(playback, colouring, highlights, options.title, options.window)
        return Rendering("html", page.encode(), playback.verdict)
    views = Views(playback, colouring, options.window, "paths" not in hidden, options.cut or ())
    if options.cut:
        _warn_of_an_empty_cut(playback.cuboid, options.cut)
    if options.format == "gif":
        return _animated(views, highlights, options)
    panels = list(map(highlights.on, _panels(views, options)))
    near = close_ups(options.close_up or (), panels[0], colouring)
    insets = [(each.letter, Box(*each.box.origin, *each.box.size)) for each in near]
    for box in filter(None, [options.window, *(box for _, box in insets)]):
        if not playback.box.overlaps(box):
            warn(f"nothing lies in {_words(box)}: the squares are in {_words(playback.box)}")
    if options.window and (
        lost := [name for name, box in insets if not options.window.overlaps(box)]
    ):
        warn(f"close-up {lost[0]} lies outside the window, so no frame marks its place")
    panels[0] = panels[0]._replace(insets=insets)
    figure = still(panels, _page(options, playback.lattice, playback.complaint), near)
    return _written(figure, options, playback.verdict, len(panels))


def pieces(error: DisconnectedError, options: Options) -> Rendering:
    """Draw disconnected squares, with the largest pieces in different colours.

    Only a plain still can show the pieces. Raise InputError if the options ask for anything else.
    """
    options.require_fit(lattice := lattice_of(error.table))
    if (
        options.format not in STILLS
        or options.strip
        or options.close_up
        or options.at not in (None, (0,))
    ):
        raise InputError(
            f"{error}; to see the pieces, draw a still such as an SVG, "
            "without --at, --strip or --close-up"
        )
    warn(f"{error}; the picture shows its pieces")
    box, layers = options.window or bounds_of(keys_of(error.table)), by_piece(error.table)
    _warn_of_an_empty_cut(box, options.cut or ())
    panel = Panel(clipped(box, options.cut or ()), layers)
    if lattice is CUBES and "rings" not in (options.hide or ()):  # one piece may hide another
        smaller = np.concatenate([layer.cells[:1] for layer in (layers[0], *layers[2:])])
        panel = panel._replace(ringed=[Layer(palette.DETACHED, smaller)])
    return _written(still([panel], _page(options, lattice, plain(str(error)))), options, None, 1)


def _warn_of_an_empty_cut(box: AnyBox, cut: Sequence[Cut]) -> None:
    for axis, least, most in cut:
        if least > (span := spans(box)[axis])[-1] or most < span[0]:
            warn(f"--cut leaves nothing: the cubes have {_range_words((axis, span[0], span[-1]))}")


def _range_words(cut: Cut) -> str:
    name, least, most = "xyz"[cut[0]], *cut[1:]
    if least == most:
        return f"{name} = {least}"
    if least == -CUBES.max_coordinate:
        return f"{name} at most {most}"
    if most == CUBES.max_coordinate:
        return f"{name} at least {least}"
    return f"{name} from {least} to {most}"


def _words(box: Box) -> str:
    return f"the {box.width:,} x {box.height:,} cells from {box[:2]}"


def _page(options: Options, lattice: Lattice, complaint: str) -> Page:
    width, hidden = options.width or _WIDTHS.get(options.format, WIDTH), options.hide or frozenset()
    kept = " and ".join(map(_range_words, options.cut or ()))
    return Page(
        width,
        options.title,
        complaint,
        options.columns,
        bool(options.axes),
        hidden,
        options.is_measured,
        options.fold,
        options.style == "print",
        Camera(options.view or VIEW) if lattice is CUBES else None,
        kept and f"Only the cubes with {kept} are shown.",
    )


def _written(figure: Figure, options: Options, verdict: Verdict | None, panels: int) -> Rendering:
    zoom = 1
    if options.format == "png":
        from slidesq.render.backends import raster

        data, zoom = raster.png(figure), raster.PNG_ZOOM
    elif options.format == "pdf":
        from slidesq.render.backends import pdf

        data = pdf.pdf(figure)
    else:
        data = _TEXTS[options.format](figure).encode()
    return Rendering(
        options.format, data, verdict, figure.width * zoom, figure.height * zoom, panels
    )


def _panels(views: Views, options: Options) -> list[Panel]:
    playback = views.playback
    if options.strip is not None:
        _require_moves(playback, "--strip")
        return views.strip(options.strip)
    if options.at is None:
        return views.overview()
    times = [time if isinstance(time, int) else playback.total for time in options.at]
    if max(times) > playback.total:
        raise InputError(f"--at must be at most {playback.total:,}, the number of {playback.unit}s")
    return [panel for time in times for panel in views.moment(time)]


def _animated(views: Views, highlights: Highlights, options: Options) -> Rendering:
    from slidesq.render.backends import raster

    playback = views.playback
    _require_moves(playback, "a GIF")
    page = _page(options, playback.lattice, playback.complaint)
    animation = Animation(views, highlights, page, options.frames or FRAMES)
    width, height = animation.first.width, animation.first.height
    raster.require_pixels(width * height * animation.count, raster.MAX_GIF_PIXELS, "GIF")
    data = raster.gif(animation.frames())
    return Rendering("gif", data, playback.verdict, width, height, animation.count)


def _require_moves(playback: Playback, purpose: str) -> None:
    if playback.document.moves is None:
        raise InputError(f"{purpose} needs moves, and there are none: run `slidesq plan` first")
