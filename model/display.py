"""Jupyter's display methods.

Drawing belongs to a layer above, so it is named here as a plug-in would be, and loaded only when a
notebook asks. Nothing else in the model, and so nothing in the checker, depends on it.
"""

from importlib import import_module

_PAINTER = "slidesq.render.notebook"


class Displayed:
    """A value that shows itself as a picture, or as the player if it has moves."""

    def _repr_svg_(self) -> str:
        picture: str = import_module(_PAINTER).as_svg(self)
        return picture

    def _repr_html_(self) -> str | None:
        player: str | None = import_module(_PAINTER).as_html(self)
        return player
