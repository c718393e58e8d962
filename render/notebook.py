"""Pictures of values for Jupyter. `slidesq.model.display` calls them via `slidesq.support.pictures`."""

import warnings
from contextlib import suppress

from slidesq.model.configuration import Configuration
from slidesq.model.document import Document, HasDocument, document_in
from slidesq.model.errors import InputError, InputWarning, LimitError
from slidesq.render.options import Options
from slidesq.render.outputs import rendered
from slidesq.render.scene.playback import Playback
from slidesq.verify.claims import judge

MAX_PLAYED = 1_000_000  # squares plus moves; limited because the notebook's file stores the player
_WIDTH = 640

Value = Configuration | Document | HasDocument


def as_svg(value: Value) -> str:
    document = _document(value)
    options = Options("svg", width=_WIDTH, title=_bound(document))
    return rendered(Playback(document), options).data.decode()


def as_html(value: Value) -> str | None:
    """Return the player as HTML, or None if the value has no moves or is too large to play."""
    document = _document(value)
    if not document.moves or len(document.source) + len(document.moves) > MAX_PLAYED:
        return None
    player = rendered(Playback(document), Options("html", title=_bound(document)))
    return player._repr_mimebundle_()["text/html"]


def _document(value: Value) -> Document:
    if isinstance(value, Configuration):
        return Document(value)
    # The picture of an unfinished simulation already says that the target is not reached.
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return value if isinstance(value, Document) else document_in(value)


def _bound(document: Document) -> str:
    """Return a title that states the document's lower bound and whether it is proved, or ""."""
    if document.lower_bound is None:
        return ""
    words = f"lower bound {document.lower_bound['value']:,}"[:80]
    words += " moves" * (document.steps is not None)
    words += " in place" if document.lower_bound.get("in_place") else ""
    with suppress(InputError, LimitError):
        if (verdict := judge(document)).valid:
            return words + ("" if verdict.gap is None else f", gap {verdict.gap:,}")
    return f"{words}, not proved"
