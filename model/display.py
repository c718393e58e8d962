"""Let the model's values offer pictures of themselves, although higher layers draw them.

The model imports none of those layers. The package's `__init__` plugs them in as `pictures`.
"""

from typing import Any, Protocol, cast


class Pictures(Protocol):
    """What the model asks of the higher layers. The module `slidesq.support.pictures` provides it."""

    def as_svg(self, value: Any) -> str: ...
    def as_html(self, value: Any) -> str | None: ...
    def as_text(self, shape: Any) -> str: ...
    def from_text(self, text: str, origin: tuple[int, ...]) -> Any: ...


pictures = cast(Pictures, None)


class Displayed:
    """A value that shows itself in Jupyter as a picture, or as the player if it has moves."""

    def _repr_svg_(self) -> str:
        return pictures.as_svg(self)

    def _repr_html_(self) -> str | None:
        return pictures.as_html(self)
