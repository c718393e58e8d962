"""How values show themselves in Jupyter. `slidesq.model.display` finds these functions by name."""

from base64 import b64encode
from html import escape

from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.render.film import Film
from slidesq.render.options import Options
from slidesq.render.studio import rendered

MAX_PLAYED = 1_000_000  # squares and moves together: a notebook stores what it shows
_WIDTH = 640


def as_svg(value: Configuration | Document) -> str:
    document = value if isinstance(value, Document) else Document(value)
    return rendered(Film(document), Options("svg", width=_WIDTH)).data.decode()


def as_html(value: Configuration | Document) -> str | None:
    """The player, or None where the still is to be shown."""
    if not isinstance(value, Document) or not value.moves:
        return None
    if len(value.source) + len(value.moves) > MAX_PLAYED:
        return None
    return _framed(rendered(Film(value), Options("html")).data.decode())


def bundle(format: str, data: bytes) -> dict[str, str]:
    """A file's content by its media type."""
    if format == "svg":
        return {"image/svg+xml": data.decode()}
    if format == "html":
        return {"text/html": _framed(data.decode())}
    if format in ("png", "gif"):
        return {f"image/{format}": b64encode(data).decode()}
    return {}


def _framed(page: str) -> str:
    """The frame keeps the player's style and keys apart from the notebook's."""
    style = "width: 100%; height: 520px; border: 1px solid #ddd"
    return (
        f'<iframe title="slidesq player" sandbox="allow-scripts" style="{style}"'
        f' srcdoc="{escape(page)}"></iframe>'
    )
