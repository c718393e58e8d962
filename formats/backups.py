"""Keep a backup of an input file when an output replaces it and would lose some of its content."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from slidesq.formats.files import Reading, parse
from slidesq.formats.streams.content import Content
from slidesq.formats.streams.io import Guard, guard
from slidesq.model.context import setting
from slidesq.model.document import PARTS
from slidesq.model.errors import SlidesqError, warn
from slidesq.model.moves import Moves


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Within this block, back up a file that was read before a write can lose any of its content."""
    with setting(guard, guard.get() or Guard(_keep)):
        yield


def _keep(file_name: str, draft_name: str, text_as: str | None) -> None:
    """Copy the file to NAME.bak (or .bak2, …), unless the draft that replaces it loses nothing."""
    import filecmp
    import shutil
    from pathlib import Path

    file, draft = Path(file_name), Path(draft_name)
    if filecmp.cmp(file, draft, shallow=False) or _holds_all(
        draft.read_bytes(), file.read_bytes(), text_as
    ):
        return
    for number in count(1):
        backup = file.with_name(f"{file.name}.bak{number if number > 1 else ''}")
        try:
            backup.touch(0o600, exist_ok=False)
        except FileExistsError:
            continue
        try:
            shutil.copy2(file, backup)
        except BaseException:
            backup.unlink()
            raise
        warn(f"the output replaces the input {file.name}, which is kept as {backup.name}")
        return


def _holds_all(new: bytes, old: bytes, text_as: str | None) -> bool:
    """Return whether the file `new` holds everything that `old` holds. In doubt, return False."""
    try:
        with warnings.catch_warnings(record=True, action="always") as remarks:
            before, after = parse(old, Reading(text_as)), parse(new)
            if remarks or not is_read_whole(Content(old)):
                return False
    except SlidesqError:
        return False
    if isinstance(before, Moves):
        return before == (after if isinstance(after, Moves) else after.moves)
    return (
        not isinstance(after, Moves)
        and all(getattr(before, part) in (None, getattr(after, part)) for part in PARTS)
        and all(item in after.meta.items() for item in before.meta.items())
        and before.plane in (None, after.plane)
    )


def is_read_whole(content: Content) -> bool:
    """Return whether the file is sure to hold nothing that reading drops, such as comments or colours.

    This is true of slidesq's own documents, and of text that has only numbers, punctuation and the
    characters of a picture, possibly below a CSV header.
    """
    head = content.head.lstrip()
    if head.startswith(b"{"):
        return bool(re.match(rb'\{\s*"(format|source)"', head))
    header = re.match(rb"(x,y(,z)?|x1,y1,x2,y2|x1,y1,z1,x2,y2,z2)\s|", content.head)
    start = header.end() if header else 0
    for block in content.blocks():
        content.spend(-len(block))  # refund it: `parse` has already checked the credit
        if block[start:].translate(None, b"#@.0123456789-,[]() \t\r\n"):
            return False
        start = 0
    return True
