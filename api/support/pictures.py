"""The pictures that `slidesq.model.display` asks for. Each import waits until it is needed."""

from typing import Any


def as_svg(value: Any) -> str:
    from slidesq.render import notebook

    return notebook.as_svg(value)


def as_html(value: Any) -> str | None:
    from slidesq.render import notebook

    return notebook.as_html(value)


def as_text(shape: Any) -> str:
    from slidesq.formats.text import picture

    return picture.as_string(shape)


def from_text(text: str, origin: tuple[int, ...]) -> Any:
    from slidesq.formats.text import picture

    return picture.from_string(text, origin)
