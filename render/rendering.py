"""The result of `slidesq.draw`."""

from base64 import b64encode
from dataclasses import dataclass, field
from html import escape
from typing import Any

from slidesq.verify.verdict import Verdict


@dataclass(frozen=True)
class Rendering:
    """A finished picture: the `data` of its file, and the checker's `verdict` if there are moves.

    `width` and `height` are in pixels. `frames` counts the panels of a still or the frames of a GIF. All
    three are None for the player. Jupyter can display SVG, PNG, GIF and the player.
    """

    format: str
    data: bytes = field(repr=False)
    verdict: Verdict | None
    width: int | None = None
    height: int | None = None
    frames: int | None = None

    def to_json(self) -> dict[str, Any]:
        """Return the object that `slidesq render --json` prints."""
        judged = {} if self.verdict is None else self.verdict.to_json()
        return {
            "format": self.format,
            "bytes": len(self.data),
            "width": self.width,
            "height": self.height,
            "frames": self.frames,
            **{name: judged.get(name) for name in ("moves", "valid", "error")},
        }

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        if self.format == "svg":
            return {"image/svg+xml": self.data.decode()}
        if self.format == "html":
            return {"text/html": _framed(self.data.decode())}
        if self.format in ("png", "gif"):
            return {f"image/{self.format}": b64encode(self.data).decode()}
        return {}


def _framed(page: str) -> str:
    """Wrap the player in an iframe, which separates its styles and keys from the notebook's."""
    style = "width: 100%; height: 520px; border: 1px solid #ddd"
    return (
        f'<iframe title="slidesq player" sandbox="allow-scripts" style="{style}"'
        f' srcdoc="{escape(page)}"></iframe>'
    )
