"""The frames of a playback: every move in a few steps if it is short, and else a sample of its states."""

from collections.abc import Iterator

from slidesq.model.cells import key_of
from slidesq.model.configuration import Cell
from slidesq.model.progress import report
from slidesq.render import palette
from slidesq.render.figure import Figure, Point
from slidesq.render.keys import Keys
from slidesq.render.layout import Page, frame
from slidesq.render.panel import Motion, Panel
from slidesq.render.views import Views

_MOST_STEPS = 6  # frames to a move
_FRAME, _MOVE, _FIRST, _LAST = 80, 360, 800, 2000  # milliseconds


class Animation:
    """At most `most` frames, which is 2 or more. Their `count` includes the first and last state."""

    def __init__(self, views: Views, page: Page, most: int) -> None:
        self.views, self.page, playback = views, page, views.playback
        self.times = playback.samples(most)
        self.steps = max(1, min(_MOST_STEPS, (most - 1) // max(1, playback.length)))
        self.count = (len(self.times) - 1) * self.steps + 1
        first = views.snapshot(0, playback.source)
        self.legend = [layer.ink for layer in first.layers]
        self.legend += [palette.MOVER] * (self.steps > 1 and playback.length > 0)
        self.legend += [palette.ILLEGAL] * bool(playback.illegal)
        self.first = frame(first, page, self.legend)

    def frames(self) -> Iterator[tuple[Figure, int]]:
        """Each with its duration in milliseconds."""
        is_sampled = len(self.times) <= self.views.playback.length
        usual = _FRAME if is_sampled else _MOVE // max(2, self.steps) // 10 * 10
        for index, panel in enumerate(self._panels()):
            report("drawing", index, self.count)
            duration = _LAST if index == self.count - 1 else usual if index else _FIRST
            yield frame(panel, self.page, self.legend), duration

    def _panels(self) -> Iterator[Panel]:
        for time, squares in self.views.playback.states(self.times):
            panel = self.views.snapshot(time, squares)
            if time and self.steps > 1:
                yield from self._on_the_way(panel, time - 1, squares)
            yield panel

    def _on_the_way(self, arrived: Panel, index: int, squares: Keys) -> Iterator[Panel]:
        path = self.views.path(index, squares)
        # The others are connected without the moving square, so they have a structure to mark.
        others = self.views.colouring.layers(squares[squares != key_of(*path[-1])])
        caption = (f"move {index + 1:,}", *arrived.caption[1:])
        for step in range(1, self.steps):
            motion = Motion(palette.MOVER, _along(path, step / self.steps))
            yield arrived._replace(layers=others, caption=caption, motion=motion)


def _along(path: tuple[Cell, ...], part: float) -> Point:
    leg, rest = divmod(part * (len(path) - 1), 1)
    (ax, ay), (bx, by) = path[int(leg) : int(leg) + 2]
    return ax + (bx - ax) * rest, ay + (by - ay) * rest
