"""The frames of a GIF: several per step for a short plan, or evenly spaced states of a long plan."""

from collections.abc import Iterator

from slidesq.model.lattice import Cell
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.render import palette
from slidesq.render.figure import Figure, Point
from slidesq.render.palette import Ink
from slidesq.render.scene.cell_arrays import Keys, distinct, without
from slidesq.render.scene.highlights import Highlights
from slidesq.render.scene.layout import Page, frame
from slidesq.render.scene.panel import Motion, Panel
from slidesq.render.scene.views import Views

_MOST_PARTS = 6  # frames per step
# The milliseconds for a sampled state, a whole move, the first frame and the last frame.
_FRAME, _MOVE, _FIRST, _LAST = 80, 360, 800, 2000


class Animation:
    """The frames that show one plan. Their number is limited by `max_frames`, which is at least 2.

    `count` is the actual number of frames, including the first and the last state. `parts` is the number
    of frames that show one move, or one parallel step.
    """

    def __init__(self, views: Views, highlights: Highlights, page: Page, max_frames: int) -> None:
        self.views, self.highlights, self.page, playback = views, highlights, page, views.playback
        self.times = playback.samples(max_frames)
        self.parts = max(1, min(_MOST_PARTS, (max_frames - 1) // max(1, playback.length)))
        self.count = (len(self.times) - 1) * self.parts + 1
        first = views.snapshot(0, playback.source)
        # Rings mean that few cells change. Sampled states then look alike, so mark the moving squares.
        self.marks_movers = self.parts == 1 and bool(highlights.rings)
        inks = [layer.ink for layer in first.layers]
        inks += [palette.MOVER] * (self.marks_movers or self.parts > 1)
        self.legend = self._shown(inks + [palette.ILLEGAL] * bool(playback.illegal))
        self.first = frame(highlights.on(first), page, self.legend, warns=True)

    def _shown(self, inks: list[Ink]) -> list[Ink]:
        """Return the colours among `inks` that are visible in at least one frame."""
        unseen = set(inks)
        for index, panel in enumerate(self._panels()):
            report("looking at the frames", index, self.count)
            checkpoint()
            if not (unseen := unseen.difference(panel.inks())):
                break
        return [ink for ink in inks if ink not in unseen]

    def frames(self) -> Iterator[tuple[Figure, int]]:
        """Yield each frame with its duration in milliseconds."""
        is_sampled = len(self.times) <= self.views.playback.length
        usual = _FRAME if is_sampled else _MOVE // max(2, self.parts) // 10 * 10
        for index, panel in enumerate(self._panels()):
            report("drawing", index, self.count)
            checkpoint()
            duration = _LAST if index == self.count - 1 else usual if index else _FIRST
            yield frame(self.highlights.on(panel), self.page, self.legend), duration

    def _panels(self) -> Iterator[Panel]:
        view = self.views.arrival if self.marks_movers else self.views.snapshot
        for time, squares in self.views.playback.states(self.times):
            panel = view(time, squares)
            if time and self.parts > 1:
                yield from self._on_the_way(panel, time - 1, squares)
            yield panel

    def _on_the_way(self, arrived: Panel, index: int, squares: Keys) -> Iterator[Panel]:
        """Yield the frames in which the squares of step `index` are between their cells."""
        paths, unit = self.views.walks(index, index + 1, squares), self.views.playback.unit
        # The resting squares are connected on their own, so their chunks and links can be marked.
        movers = distinct(self.views.playback.between(index, index + 1)[1::2])
        others = self.views.colouring.layers(without(squares, movers))
        caption = (f"{unit} {index + 1:,}", *arrived.caption[1:])
        for part in range(1, self.parts):
            motion = Motion(palette.MOVER, [_along(path, part / self.parts) for path in paths])
            yield arrived._replace(layers=others, caption=caption, motions=(motion,))


def _along(path: list[Cell], part: float) -> Point:
    """Return the point at the fraction `part` of a path."""
    leg, rest = divmod(part * (len(path) - 1), 1)
    return tuple(
        a + (b - a) * rest for a, b in zip(path[int(leg)], path[int(leg) + 1], strict=True)
    )
