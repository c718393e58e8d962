"""Run a user's own planner as a task of a batch. If it fails, only its own row is affected."""

import reprlib
import signal
import traceback
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import slidesq
from slidesq.engine.structure.monotone import is_xy_monotone
from slidesq.experiments.pool import TICK, Worker
from slidesq.experiments.runs import Row, Run
from slidesq.experiments.shipping import Shipment
from slidesq.model.certificates import Placements, kind_of
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InputError, LimitError
from slidesq.model.moves import Moves
from slidesq.model.stopping import checkpoint
from slidesq.support.inputs import content_of
from slidesq.support.targets import paired, question_of
from slidesq.verify.claims import end_of


def loadable(planner: Shipment) -> Shipment:
    """Load the planner once, in a process of its own, so that a typo fails the command and not a row.

    Return the planner with any further modules that it has turned out to import.
    """
    with closing(Worker()) as worker:
        row = worker.perform(Run(("", planner.name, ""), partial(_try_loading, planner)))
    if row["status"] != "ok":
        raise InputError(f"cannot load the task {planner.name}: {row['message']}")
    return planner.with_sources(row["sources"])


def _try_loading(planner: Shipment, row: Row) -> None:
    try:
        row["sources"] = planner.sources_found_by_loading()
        if not callable(function := planner.load()):
            row.update(status="crashed", message=f"{reprlib.repr(function)} is no function")
    except BaseException as error:
        row.update(status="crashed", message=_described(error, planner))


def run_planner(
    planner: Shipment, instance: Document, align: str, is_timed: bool, row: Row
) -> None:
    """Call the planner, check its result against the instance, and fill in the row."""
    pair = paired(instance, None, align)
    question, asked = question_of(pair, align), pair
    if question.target != pair.target:  # the file's own plan and bound are about another place
        asked = question.document(meta=pair.meta)
    try:
        with _watching_the_clock(is_timed):
            result = planner.load()(asked)
            result = list(result) if isinstance(result, Iterator) else result
    except (LimitError, MemoryError):
        raise
    except BaseException as error:  # even sys.exit
        checkpoint()  # the planner may have wrapped the time limit's error in one of its own
        is_refused = isinstance(error, ImpossibleError) and error.reason is not None
        row.update(
            status="invalid" if is_refused else "crashed", message=_described(error, planner)
        )
        return
    checkpoint()
    try:
        claim = _claim_in(result, asked)
    except (LimitError, MemoryError):
        raise
    except Exception as error:  # reading the result may run the user's code
        cause = error if isinstance(error, InputError) else _described(error, planner)
        row.update(status="invalid", message=f"the planner's result is no plan: {cause}")
        return
    if question.is_free and kind_of(claim.lower_bound or {}) is not Placements:
        claim = replace(claim, lower_bound=None)  # it is about one translation of the target only
    verdict = slidesq.check(
        claim, target=asked.target, align="free" if question.is_free else "given"
    )
    row.update(moves=verdict.moves, steps=verdict.steps)
    if asked.target is not None:  # otherwise a bound is about an end that the planner has chosen
        row["lower_bound"] = verdict.lower_bound
    if verdict.error is not None:
        row.update(status="invalid", message=f"{verdict.error.reason}: {verdict.error.message}")
    elif asked.target is None and asked.dimension == 2 and not is_xy_monotone(end_of(claim)):
        row["message"] = "the instance has no target, and the end of the moves is not xy-monotone"


def _claim_in(result: Any, asked: Document) -> Document:
    """Turn a planner's result into a document with the instance's source and fixed squares."""
    if result is None or isinstance(result, str | bytes | Path):
        raise InputError(f"it is {reprlib.repr(result)}, and not moves, a Document or a Simulation")
    with warnings.catch_warnings(action="ignore"):  # the checker will say if the target is missed
        content = content_of(result)
    if isinstance(content, Moves):
        return Document(asked.source, moves=content, fixed=asked.fixed)
    if content.moves is None:
        raise InputError("it has cells, but no moves")
    if content.source != asked.source:
        raise InputError("its moves start from another configuration than the instance's source")
    return replace(content, fixed=asked.fixed)


@contextmanager
def _watching_the_clock(is_timed: bool) -> Iterator[None]:
    """Pass checkpoints on a timer, because a user's planner has none of its own."""
    if not is_timed or not hasattr(signal, "setitimer"):
        yield
        return
    before = signal.signal(signal.SIGALRM, lambda *_: checkpoint())
    signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def _described(error: BaseException, planner: Shipment) -> str:
    """Describe an error in one line, with the last place in the user's own code that led to it."""
    frames = traceback.extract_tb(error.__traceback__)
    theirs = {source.file for source in planner.sources.values()}
    own = [frame for frame in frames if frame.filename in theirs]
    own = own or [frame for frame in frames[1:2] if frame.name != "load"]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    message = "(it has no message)"
    with suppress(Exception):
        message = str(error)[:500]
    return f"{type(error).__name__}: {message}{place}"
