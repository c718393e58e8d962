"""The output file of a batch, in CSV or JSON Lines.

Each row is appended when its run finishes. The file is read back to resume an interrupted batch.
"""

import csv
import io
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from slidesq.experiments.locks import locked
from slidesq.experiments.runs import COLUMNS, Key, Row, key_of
from slidesq.formats.streams.compression import SUFFIXES
from slidesq.formats.streams.io import FilePath, refusing, write_to_stdout, write_whole
from slidesq.model.errors import InputError, warn

_COUNTS = ("squares", "perimeter", "moves", "lower_bound", "steps")
_OLDER_COLUMNS = COLUMNS[:-1]  # slidesq 0.1 and 0.2 wrote no column "steps"
# Text that starts with one of these characters gets a leading quote in CSV. A spreadsheet would read
# =, +, - and @ as the start of a formula, even after a space. A quote is escaped so that it reads back.
_GUARDED = tuple("=+-@ '")


def printable(text: str) -> str:
    """Escape backslashes and unprintable characters, so that any file name is one line of valid UTF-8."""
    return "".join(
        sign if sign.isprintable() and sign != "\\" else ascii(sign)[1:-1] for sign in text
    )


@contextmanager
def opened(path: FilePath) -> Iterator["Ledger"]:
    """Open the ledger at `path`, and lock out other batches. On closing, remove any replaced rows."""
    name = os.fspath(path)
    if name.lower().endswith(tuple(f".{suffix}" for suffix in SUFFIXES)):
        raise InputError(f"{name}: rows are appended as they finish, and cannot be compressed")
    is_a_file = name != "-" and (os.path.isfile(name) or not os.path.exists(name))
    with locked(name) if is_a_file else nullcontext():
        ledger = Ledger(name, is_a_file)
        try:
            yield ledger
        finally:
            ledger.tidy()


class Ledger:
    """The rows of a batch, together with the file that stores them.

    A name that ends in .jsonl, .ndjson or .json gives JSON Lines, and any other name gives CSV. The
    name "-" means standard output.
    """

    def __init__(self, name: str, is_a_file: bool) -> None:
        self.name = name
        self._is_json = name.lower().endswith((".jsonl", ".ndjson", ".json"))
        self._header = self._header_of(COLUMNS)
        self._has_older_header = False
        self._whole = 0  # the file's length in bytes, up to the end of its last complete line
        self._is_a_file, self._is_started, self._has_stale_rows = is_a_file, False, False
        self.rows: dict[Key, Row] = {}
        if is_a_file and os.path.exists(name):
            with refusing(f"cannot read {name}"):
                self._resume(Path(name).read_bytes())

    def _header_of(self, columns: tuple[str, ...]) -> bytes:
        return b"" if self._is_json else self._csv_line(dict(zip(columns, columns, strict=True)))

    def _resume(self, data: bytes) -> None:
        """Load an existing file's rows. An incomplete last line is ignored, so its run is repeated."""
        self._whole = data.rfind(b"\n") + 1
        header, columns = self._header, tuple[str, ...](COLUMNS)
        if not self._is_json and data.startswith(older := self._header_of(_OLDER_COLUMNS)):
            header, columns, self._has_older_header = older, _OLDER_COLUMNS, True
        opening = header or b'{"instance": '
        try:
            if not (data.startswith(opening) or opening.startswith(data)):
                raise ValueError("it does not start with a batch's columns")
            lines = data[len(header) : self._whole].decode().splitlines()
            rows = [
                json.loads(line) if self._is_json else _from_csv(line, columns) for line in lines
            ]
            known = COLUMNS, _OLDER_COLUMNS
            if any(not isinstance(row, dict) or tuple(row) not in known for row in rows):
                raise ValueError("its columns differ")
        except (ValueError, csv.Error, RecursionError) as error:
            raise InputError(
                f"{self.name} exists, and is not the output of a batch: {error}"
            ) from None
        self.rows = {key_of(row): dict.fromkeys(COLUMNS) | row for row in rows}
        if repeats := len(rows) - len(self.rows):
            self._has_stale_rows = True
            warn(
                f"{self.name} has several rows for the same run: "
                f"the last row of each run is kept, and the others ({repeats:,}) are removed"
            )

    def append(self, row: Row, replacing: Iterable[Key] = ()) -> None:
        """Append a row to the file. The rows that it is `replacing` stay in the file until `tidy`."""
        if self._has_older_header:  # the file gets the new column before its first new row
            self._rewrite()
        line = self._line(row)
        if not self._is_started and self._whole == 0:
            line = self._header + line
        if self.name == "-":
            write_to_stdout([line])
        else:
            with refusing(f"cannot write {self.name}"), open(self.name, "ab") as stream:
                if not self._is_started and self._is_a_file:
                    stream.truncate(self._whole)
                stream.write(line)
        self._is_started = True
        self.rows[key_of(row)] = row
        for key in replacing:
            self._has_stale_rows = True
            if key != key_of(row):
                del self.rows[key]

    def tidy(self) -> None:
        """Rewrite the file if it contains replaced or repeated rows."""
        if self._has_stale_rows:
            self._rewrite()

    def _rewrite(self) -> None:
        lines = [self._header, *map(self._line, self.rows.values())]
        write_whole(self.name, lines)
        self._whole, self._has_older_header = sum(map(len, lines)), False

    def _line(self, row: Row) -> bytes:
        return (json.dumps(row) + "\n").encode() if self._is_json else self._csv_line(row)

    @staticmethod
    def _csv_line(row: Row) -> bytes:
        cells = (
            "'" + v if isinstance(v, str) and v.startswith(_GUARDED) else v for v in row.values()
        )
        line = io.StringIO()
        csv.writer(line, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerow(cells)
        return line.getvalue().encode()


def _from_csv(line: str, columns: tuple[str, ...]) -> Row:
    cells = (cell.removeprefix("'") for cell in next(csv.reader([line]), []))
    row: Row = dict(zip(columns, cells, strict=True))
    row |= {name: int(row[name]) if row[name] else None for name in _COUNTS if name in row}
    return row | {
        "seconds": float(row["seconds"]) if row["seconds"] else None,
        "message": row["message"] or None,
    }
