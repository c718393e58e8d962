"""Open and save the file named on the command line. The editor accesses no other file."""

import os
from hashlib import sha256

from slidesq.commands.convert import converted
from slidesq.editor.answers import work_in
from slidesq.editor.wire import Answer, Request, collecting_warnings
from slidesq.formats.backups import is_read_whole
from slidesq.formats.files import PLAIN, Reading
from slidesq.formats.streams.content import Content
from slidesq.formats.streams.file_names import format_for, note_misleading_name
from slidesq.formats.streams.io import FilePath, name_of, read_bytes, require_writable, write_whole
from slidesq.model.errors import InputError, located, warn


class File:
    """The file being edited, which need not exist yet.

    `opened` is the answer from which a page starts. Its `stamp` is a hash of the file's content. The
    page sends the stamp back when it saves, which reveals changes by another program or tab.
    """

    def __init__(self, path: FilePath, reading: Reading) -> None:
        if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
            raise InputError(
                f"{name_of(path)}: the editor needs a regular file, so that it can save to it"
            )
        self.name, self._path = os.path.basename(path), os.path.abspath(path)
        with located(name_of(path)), collecting_warnings() as warned:
            data = self._read()
            if data is None:
                require_writable(path)
            work = {} if data is None else work_in(data, reading)
        self.opened: Answer = {"work": work, "stamp": _stamp(data), "warnings": warned}
        is_lossy = bool(warned) or reading.ignore_fixed or reading.in_turn
        self._holds_more = data is not None and (is_lossy or not is_read_whole(Content(data)))

    def _read(self) -> bytes | None:
        return read_bytes(self._path) if os.path.exists(self._path) else None

    def save(self, request: Request) -> Answer:
        """Save the page's work in the format of the file's extension.

        If saving would lose anything, write nothing and return the reasons as `doubts`. The page then
        asks the user, and repeats the request with `isConfirmed`.
        """
        with collecting_warnings() as doubts:
            to = format_for(self.name)
            data = _written(request, to)
            if to == "slidesq":
                note_misleading_name(self.name, to)
        if _stamp(self._read()) != request.field("stamp", str):
            doubts.append("the file has changed since this page opened or saved it")
        elif self._holds_more:
            doubts.append(
                "the file holds things that the editor has not read, such as comments or colours"
            )
        if doubts and not request.field("isConfirmed", bool):
            return {"doubts": doubts}
        with collecting_warnings():
            work = work_in(data, PLAIN)
        write_whole(self._path, [data])
        self.opened, self._holds_more = {"work": work, "stamp": _stamp(self._read())}, False
        return {"words": f"Saved {self.name} as {to}.", "stamp": self.opened["stamp"]}


def _written(request: Request, to: str) -> bytes:
    try:
        return b"".join(converted(request.document(), to))
    except InputError as error:
        if to != "slidesq":
            raise
        warn(f"the work is unfinished, so only the editor will open it: {error}")
        text: str = request.field("document", str)
        return text.encode(errors="replace")


def _stamp(data: bytes | None) -> str:
    return "" if data is None else sha256(data).hexdigest()
