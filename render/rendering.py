"""What `draw` returns."""

from dataclasses import dataclass, field
from typing import Any

from slidesq.verify.verdict import Verdict


@dataclass(frozen=True)
class Rendering:
    """A picture: the `data` of its file, and the checker's `verdict` if there are moves.

    `frames` counts the panels of a still or the frames of a GIF. It is None for the player, as are
    `width` and `height`, which are in pixels. A notebook shows all formats but TikZ.
    """

    format: str
    data: bytes = field(repr=False)
    verdict: Verdict | None
    width: int | None = None
    height: int | None = None
    frames: int | None = None

    def to_json(self) -> dict[str, Any]:
        """The object that `slidesq render --json` prints."""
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
        from slidesq.render.notebook import bundle

        return bundle(self.format, self.data)
