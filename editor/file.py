"""The one file that the editor may touch."""

import os

from slidesq.commands.convert import converted
from slidesq.editor.answers import work_in
from slidesq.editor.wire import Answer, hearing
from slidesq.formats.backups import is_read_whole
from slidesq.formats.content import Content
from slidesq.formats.files import current_reading
from slidesq.formats.streams import FilePath, name_of, read_bytes, require_writable, write_whole
from slidesq.formats.writers import format_for, note_misleading_name
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located


class File:
    """It need not exist yet. `opened` is what the page starts with."""

    def __init__(self, path: FilePath) -> None:
        options = current_reading()
        if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
            raise InputError(
                f"{name_of(path)}: the editor needs a plain file, which it can save again"
            )
        self.name, self._path = os.path.basename(path), os.path.abspath(path)
        self.opened: Answer = {}
        with located(name_of(path)), hearing() as heard:
            self._data = self._read()
            if self._data is None:
                require_writable(path)
            else:
                self.opened = {"work": work_in(self._data, options.text_as), "warnings": heard}
        is_lossy = bool(heard) or options.ignore_fixed or options.in_turn
        self._holds_more = self._data is not None and (
            is_lossy or not is_read_whole(Content(self._data))
        )

    def _read(self) -> bytes | None:
        return read_bytes(self._path) if os.path.exists(self._path) else None

    def save(self, document: Document, is_confirmed: bool) -> Answer:
        """In the format that its name says. If that would lose anything, the page has to ask first."""
        with hearing() as doubts:
            to = format_for(self.name)
            if to == "slidesq":
                note_misleading_name(self.name, to)
            data = b"".join(converted(document, to))
        if self._read() != self._data:
            doubts.append("the file has changed since it was opened")
        elif self._holds_more:
            doubts.append(
                "the file holds things that the editor has not read, such as comments or colours"
            )
        if doubts and not is_confirmed:
            return {"doubts": doubts}
        write_whole(self._path, [data])
        self._data, self._holds_more = self._read(), False
        self.opened = {"work": work_in(data, None)}
        return {"words": f"Saved {self.name} as {to}."}
