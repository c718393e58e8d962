"""Work that takes a while, on a thread of its own, with progress and a way to cancel."""

from collections.abc import Callable
from dataclasses import replace
from threading import Event, Thread
from typing import Any, NamedTuple

import slidesq
from slidesq.editor.answers import verdict_of
from slidesq.editor.wire import Answer, for_the_page, hearing, lasting
from slidesq.model.certificates import Walls, kind_of
from slidesq.model.document import Document
from slidesq.model.progress import listening
from slidesq.model.stopping import enforcing, kept_result
from slidesq.support.messages import counted, outcome


class Choices(NamedTuple):
    """What is chosen on the page below the buttons that start a job."""

    time_limit: float | None
    planner: str
    in_place: bool

    def without_planner(self) -> dict[str, Any]:
        return {"time_limit": self.time_limit, "in_place": self.in_place}


TASKS: dict[str, Callable[[Document, Choices], Any]] = {
    "plan": lambda given, choices: slidesq.plan(given, **choices._asdict()),
    "bound": lambda given, _: slidesq.bound(replace(given, moves=None, steps=None)),
    "optimum": lambda given, choices: slidesq.optimum(given, **choices.without_planner()),
    "shorten": lambda given, choices: slidesq.shorten(given, **choices.without_planner()),
    "schedule": lambda given, choices: slidesq.schedule(given, in_place=choices.in_place),
    "verify": lambda given, choices: slidesq.check(given, **choices.without_planner()),
}


class Job:
    """To the work, cancelling is Ctrl-C. So it ends with the best that it has found."""

    def __init__(
        self,
        task: str,
        given: Document,
        choices: Choices,
        explain: Callable[[Exception], Answer],
    ) -> None:
        self.state: Answer = {"stage": "starting", "done": 0, "total": None}
        self._task, self._given, self._choices, self._explain = task, given, choices, explain
        self._is_cancelled, self._has_heard = Event(), False
        self._thread = Thread(target=self._run, daemon=True)
        self._thread.start()

    def cancel(self) -> None:
        self._is_cancelled.set()

    def wait(self, seconds: float) -> Answer:
        """The progress, or the `result` as soon as there is one."""
        self._thread.join(seconds)
        return self.state

    def _listen(self, stage: str, done: int, total: int | None) -> None:
        self.state = {"stage": stage, "done": done, "total": total}

    def _stop_if_cancelled(self) -> None:
        if self._is_cancelled.is_set() and not self._has_heard:
            self._has_heard = True
            raise KeyboardInterrupt

    def _run(self) -> None:
        with hearing() as heard:
            try:
                result = self._answer()
            except Exception as error:
                result = self._explain(error)
        self.state = {"result": result | {"warnings": heard}}

    def _answer(self) -> Answer:
        try:
            with listening(self._listen), enforcing(self._stop_if_cancelled):
                found = TASKS[self._task](self._given, self._choices)
        except KeyboardInterrupt as stop:
            if (found := kept_result(stop)) is None:
                return {"words": "Cancelled."}
            answer = self._described(found, is_cancelled=True)
            return answer | {"words": f"Cancelled. The best that is known:\n{answer['words']}"}
        return self._described(found)

    def _described(
        self, found: Document | slidesq.Optimum | slidesq.Verdict, is_cancelled: bool = False
    ) -> Answer:
        """The page keeps its budget and its notes, and its moves and its bound unless they are beaten."""
        if isinstance(found, slidesq.Verdict):
            return verdict_of(found)
        given, made = self._given, found if isinstance(found, Document) else found.document
        words = (
            outcome(found, is_cancelled)
            if isinstance(found, slidesq.Optimum)
            else _summary(made, self._task)
        )
        whole = given
        if self._task == "plan" and _has_fewer_moves(given, made, self._choices):
            words += f"\nYour {counted(len(given.moves or ()), 'move')} are fewer, and are kept."
        elif made.moves is not None:
            whole = replace(made, budget=given.budget, meta={**lasting(given.meta), **made.meta})
        is_same_pair = (given.target, given.fixed) == (whole.target, whole.fixed)
        bounds = filter(None, (made.lower_bound, given.lower_bound if is_same_pair else None))
        bound = max(bounds, key=lambda each: each["value"], default=None)
        words += "\nYour bound claims more, and is kept." * (bound is not made.lower_bound)
        work = for_the_page(replace(whole, lower_bound=bound))
        return {"words": words, "work": work, "hasNewMoves": whole is not given}


def _has_fewer_moves(given: Document, made: Document, choices: Choices) -> bool:
    """Whether the page's moves beat the plan. Whoever names a planner wants to see its plan."""
    if choices.planner != "auto":
        return False
    if given.moves is None or made.moves is None or len(given.moves) >= len(made.moves):
        return False
    own = replace(given, target=made.target, budget=None, lower_bound=None)
    return slidesq.check(own, in_place=choices.in_place).valid


def _summary(made: Document, task: str) -> str:
    lines = []
    if task != "bound":
        steps = "" if made.steps is None else f" in {counted(len(made.steps), 'step')}"
        by = f", planned by {made.meta['planner']}" if task == "plan" else ""
        lines.append(f"{counted(len(made.moves or ()), 'move')}{steps}, checked{by}")
    if made.lower_bound is not None:
        scope = " for in-place plans only" * bool(made.lower_bound.get("in_place"))
        scope += ": fixed squares leave no plan" * (kind_of(made.lower_bound) is Walls)
        lines.append(f"certified lower bound {made.lower_bound['value']:,}{scope}")
    return "\n".join(lines)
