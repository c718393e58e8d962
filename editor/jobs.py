"""Run a slow command on its own thread, so that the page can show progress and cancel it."""

from collections.abc import Callable
from dataclasses import replace
from threading import Event, Thread
from typing import Any, NamedTuple

import slidesq
from slidesq.editor.answers import verdict_of
from slidesq.editor.wire import Answer, answered, for_the_page, without_plan_notes
from slidesq.model.certificates import Walls, kind_of
from slidesq.model.document import Document
from slidesq.model.progress import listening
from slidesq.model.stopping import enforcing, kept_result
from slidesq.support.messages import counted, outcome


class Choices(NamedTuple):
    """The settings below the page's command buttons."""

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
    """One running command. `state` holds its progress, and finally its result.

    Cancelling raises KeyboardInterrupt in the command, as Ctrl-C does, so the best result so far is
    kept.
    """

    def __init__(self, task: str, given: Document, choices: Choices) -> None:
        self.state: Answer = {"stage": "starting", "done": 0, "total": None}
        self._task, self._given, self._choices = task, given, choices
        self._is_cancelled, self._has_interrupted = Event(), False
        self._thread = Thread(target=self._run, daemon=True)
        self._thread.start()

    def cancel(self) -> None:
        self._is_cancelled.set()

    def wait(self, seconds: float) -> Answer:
        """Wait up to `seconds` for the job to end, and return its progress or its `result`."""
        self._thread.join(seconds)
        return self.state

    def _listen(self, stage: str, done: int, total: int | None) -> None:
        self.state = {"stage": stage, "done": done, "total": total}

    def _stop_if_cancelled(self) -> None:
        if self._is_cancelled.is_set() and not self._has_interrupted:
            self._has_interrupted = True
            raise KeyboardInterrupt

    def _run(self) -> None:
        self.state = {"result": answered(self._answer)}

    def _answer(self) -> Answer:
        try:
            with listening(self._listen), enforcing(self._stop_if_cancelled):
                found = TASKS[self._task](self._given, self._choices)
        except KeyboardInterrupt as stop:
            if (found := kept_result(stop)) is None:
                return {"words": "Cancelled."}
            answer = self._described(found, is_cancelled=True)
            return answer | {"words": f"Cancelled. The best result so far:\n{answer['words']}"}
        return self._described(found)

    def _described(
        self, found: Document | slidesq.Optimum | slidesq.Verdict, is_cancelled: bool = False
    ) -> Answer:
        """Return a command's result as a message and, unless it is a verdict, as new work for the page.

        The work keeps its budget and its notes. It also keeps its own lower bound if that is higher, and
        its own moves if `_has_fewer_moves` says so.
        """
        if isinstance(found, slidesq.Verdict):
            # "Not in place" depends on a checkbox, so it must not replace the verdict on the work.
            is_about_choice = found.error is not None and found.error.reason == "not-in-place"
            return verdict_of(found) | {"isVerdict": not is_about_choice}
        if isinstance(found, slidesq.Optimum):
            made, words = found.document, outcome(found, is_cancelled)
        else:
            made, words = found, _summary(found, self._task)
        whole = given = self._given
        if self._task == "plan" and _has_fewer_moves(given, made, self._choices):
            words += (
                f"\nYour plan of {counted(len(given.moves or ()), 'move')} is shorter, and is kept."
            )
        elif made.moves is not None:
            whole = replace(
                made, budget=given.budget, meta={**without_plan_notes(given.meta), **made.meta}
            )
        is_same_pair = (given.target, given.fixed) == (whole.target, whole.fixed)
        bounds = filter(None, (made.lower_bound, given.lower_bound if is_same_pair else None))
        bound = max(bounds, key=lambda each: each["value"], default=None)
        words += "\nYour lower bound is higher, and is kept." * (bound is not made.lower_bound)
        work = for_the_page(replace(whole, lower_bound=bound))
        return {"words": words, "work": work, "hasNewMoves": whole is not given}


def _has_fewer_moves(given: Document, made: Document, choices: Choices) -> bool:
    """Return whether the user's own plan is valid and shorter than the planner's.

    The answer is False unless the planner is "auto", because a user who names a planner wants its plan.
    """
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
        scope += ": the fixed squares rule out every plan" * (kind_of(made.lower_bound) is Walls)
        lines.append(f"certified lower bound {made.lower_bound['value']:,}{scope}")
    return "\n".join(lines)
