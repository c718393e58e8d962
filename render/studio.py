"""From a film and options to a file's bytes, by way of the view and the format that they name."""

from slidesq.model.errors import InputError
from slidesq.render import player, svg, tikz
from slidesq.render.animation import Animation
from slidesq.render.colouring import Colouring
from slidesq.render.film import Film
from slidesq.render.layout import Page, still
from slidesq.render.options import FRAMES, GIF_WIDTH, WIDTH, Options
from slidesq.render.panel import Panel
from slidesq.render.rendering import Rendering
from slidesq.render.views import Views

_TEXTS = {"svg": svg.svg, "tex": tikz.document, "tikz": tikz.picture}


def rendered(film: Film, options: Options) -> Rendering:
    colouring = Colouring(film, options.marks)
    if options.format == "html":
        page = player.html(film, colouring, options.title, options.window)
        return Rendering("html", page.encode(), film.verdict)
    views = Views(film, colouring, options.window)
    return _animated(views, options) if options.format == "gif" else _still(views, options)


def _still(views: Views, options: Options) -> Rendering:
    film, panels = views.film, _panels(views, options)
    page = Page(options.width or WIDTH, options.title, film.complaint, options.columns)
    figure = still(panels, page)
    if options.format == "png":
        from slidesq.render import raster

        data, zoom = raster.png(figure), raster.PNG_ZOOM
    else:
        data, zoom = _TEXTS[options.format](figure).encode(), 1
    size = figure.width * zoom, figure.height * zoom
    return Rendering(options.format, data, film.verdict, *size, len(panels))


def _panels(views: Views, options: Options) -> list[Panel]:
    film = views.film
    if options.strip is not None:
        _require_moves(film, "a strip")
        return views.strip(options.strip)
    if options.at is None:
        return views.overview()
    time = options.at if isinstance(options.at, int) else film.total
    if time > film.total:
        raise InputError(f"at must be at most {film.total:,}, the number of moves")
    return views.moment(time)


def _animated(views: Views, options: Options) -> Rendering:
    from slidesq.render import raster

    film = views.film
    _require_moves(film, "a GIF")
    page = Page(options.width or GIF_WIDTH, options.title, film.complaint)
    animation = Animation(views, page, options.frames or FRAMES)
    width, height = animation.first.width, animation.first.height
    raster.require_pixels(width * height * animation.count, raster.MAX_GIF_PIXELS, "GIF")
    data = raster.gif(animation.frames())
    return Rendering("gif", data, film.verdict, width, height, animation.count)


def _require_moves(film: Film, purpose: str) -> None:
    if film.document.moves is None:
        raise InputError(f"{purpose} needs moves, and there are none: `slidesq plan` makes some")
