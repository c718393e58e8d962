"""`slidesq render`."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from slidesq.formats.backups import guarding_inputs
from slidesq.formats.files import Reading
from slidesq.formats.streams.io import FilePath, require_writable, write_whole
from slidesq.model.configuration import DisconnectedError
from slidesq.model.document import ALIGNMENTS, Document
from slidesq.model.errors import ImpossibleError, InputError
from slidesq.model.validation import choice
from slidesq.render.options import (
    FORMATS,
    CloseUp,
    Options,
    close_ups_of,
    cuts_of,
    hidden_of,
    marks_of,
    moments_of,
    title_of,
    view_of,
    width_of,
    window_of,
)
from slidesq.render.outputs import pieces, rendered
from slidesq.render.rendering import Rendering
from slidesq.render.scene.playback import Playback
from slidesq.support.inputs import Given, content_of, require_one_stdin, started
from slidesq.support.targets import alignment, with_target


@guarding_inputs()
def draw(
    document: Given,
    output: FilePath | None = None,
    *,
    format: str | None = None,
    source: Given | None = None,
    target: Given | None = None,
    align: str = "given",
    at: int | str | Iterable[int | str] | None = None,
    strip: int | None = None,
    columns: int | None = None,
    fold: int | None = None,
    frames: int | None = None,
    mark: str | Iterable[str] = (),
    window: Sequence[int] | None = None,
    width: int | str | None = None,
    title: str | None = None,
    axes: bool = False,
    hide: str | Iterable[str] = (),
    close_up: CloseUp | Iterable[CloseUp] = (),
    style: str = "colour",
    view: str | Sequence[float] | None = None,
    cut: str | Iterable[str] = (),
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Rendering:
    """Draw a document, or moves that start from `source`, and write the picture to `output` if given.

    The `format` defaults to the extension of `output`, or to SVG. `source` and `target` replace the
    document's own. The moves are judged first, and are shown up to the first illegal move. If the
    cells are not connected, the picture shows their pieces. docs/pictures.md describes the other
    options.

    >>> from slidesq import Moves
    >>> picture = draw(Moves([(1, 0, 0, 1)]), source=[(0, 0), (1, 0), (2, 0)])
    >>> picture.data[:4], picture.verdict.error.reason
    (b'<svg', 'disconnects')
    """
    choice(align, "align", ALIGNMENTS)
    pixels, is_measured = width_of(width)
    options = Options(
        format=_format_of(output) if format is None else format,
        at=moments_of(at),
        strip=strip,
        columns=columns,
        fold=fold,
        frames=frames,
        width=pixels,
        is_measured=is_measured,
        marks=marks_of(mark),
        window=window_of(window),
        title=title_of(title),
        axes=axes or None,
        hide=hidden_of(hide),
        close_up=close_ups_of(close_up),
        style=None if style == "colour" else style,
        view=view_of(view),
        cut=cuts_of(cut),
    )
    if output is not None:
        require_writable(output)
    require_one_stdin(document, source, target)
    try:
        reading = Reading(text_as, ignore_fixed, in_turn, cubes)
        own = content_of(document, reading.beside(source))
        whole = started(own, source, reading)
        whole = whole if target is None else with_target(whole, target, align, reading)
    except DisconnectedError as error:
        picture = pieces(error, options)
    else:
        if "names" not in (options.hide or ()):
            options = replace(options, true=_witnessed(whole))
        as_written = own if isinstance(own, Document) else None
        picture = rendered(Playback(whole, alignment(whole, align), as_written), options)
    if output is not None:
        write_whole(output, [picture.data])
    return picture


def _witnessed(document: Document) -> frozenset[int]:
    """Return the true literals if the moves solve a hardness instance, and otherwise none."""
    if document.moves and "reduction" in document.meta:
        from slidesq.commands.decode import decode

        with suppress(InputError, ImpossibleError):
            return frozenset(decode(document))
    return frozenset()


def _format_of(output: FilePath | None) -> str:
    if output is None or output == "-":
        return "svg"
    extension = Path(output).suffix[1:].lower()
    if extension == "htm":
        return "html"
    if extension not in FORMATS:
        known = ", ".join(f".{each}" for each in FORMATS)
        raise InputError(f"{output}: the name must end in one of {known}, or else give the format")
    return extension
