"""Pass each request to the function that answers it."""

from collections.abc import Callable
from itertools import count
from threading import Lock

from slidesq.editor import answers
from slidesq.editor.file import File
from slidesq.editor.jobs import TASKS, Choices, Job
from slidesq.editor.wire import Answer, BadRequest, Request, answered
from slidesq.model.errors import InputError

_POLL = 0.15  # seconds that a "poll" request waits for the job to end


class Router:
    """The table of `questions` that the page may ask, with the file and the job that they share.

    Only one job runs at a time. Starting a job cancels the previous job.
    """

    def __init__(self, file: File | None) -> None:
        self.file = file
        self._jobs: dict[int, Job] = {}
        self._numbers, self._lock = count(1), Lock()
        self.questions: dict[str, Callable[[Request], Answer]] = {
            "ping": lambda _: {},
            "file": lambda _: {"name": file.name, **file.opened} if file else {},
            "save": self._save,
            "open": answers.opened,
            "example": answers.example,
            "write": answers.written,
            "look": answers.look,
            "reach": answers.reach,
            "move": answers.move,
            "judge": answers.judge,
            "start": self._start,
            "poll": lambda request: self._job(request).wait(_POLL),
            "cancel": self._cancel,
        }

    def answer(self, question: str, body: bytes) -> Answer:
        return answered(lambda: self.questions[question](Request(body)))

    def close(self) -> None:
        for job in list(self._jobs.values()):
            job.cancel()

    def _save(self, request: Request) -> Answer:
        if self.file is None:
            raise InputError("the editor was started with no file: use Download to save your work")
        with self._lock:
            return self.file.save(request)

    def _start(self, request: Request) -> Answer:
        task, seconds = request.field("task", str), request.field("seconds", int, float, type(None))
        if task not in TASKS:
            raise BadRequest("there is no such task")
        document, in_place = request.document(), request.option("inPlace", False)
        choices = Choices(seconds, request.option("planner", "auto"), in_place)
        with self._lock:
            self.close()
            self._jobs = {next(self._numbers): Job(task, document, choices)}
            return {"job": max(self._jobs)}

    def _job(self, request: Request) -> Job:
        if (job := self._jobs.get(request.field("job", int))) is None:
            raise InputError("another tab has started a job, which has cancelled this one")
        return job

    def _cancel(self, request: Request) -> Answer:
        self._job(request).cancel()
        return {}
