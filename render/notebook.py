"""How values show themselves in Jupyter. `slidesq.model.display` finds these functions by name."""

from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.render.options import Options
from slidesq.render.outputs import rendered
from slidesq.render.playback import Playback

MAX_PLAYED = 1_000_000  # squares and moves together: a notebook stores what it shows
_WIDTH = 640


def as_svg(value: Configuration | Document) -> str:
    document = value if isinstance(value, Document) else Document(value)
    return rendered(Playback(document), Options("svg", width=_WIDTH)).data.decode()


def as_html(value: Configuration | Document) -> str | None:
    """The player, or None where the still is to be shown."""
    if not isinstance(value, Document) or not value.moves:
        return None
    if len(value.source) + len(value.moves) > MAX_PLAYED:
        return None
    return rendered(Playback(value), Options("html"))._repr_mimebundle_()["text/html"]
