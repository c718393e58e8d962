"""The rows of a batch as CSV or JSON Lines: appended as they finish, and read back to resume."""

import csv
import io
import json
import os
import sys
from pathlib import Path

from slidesq.experiments.runs import COLUMNS, Row
from slidesq.formats.compression import SUFFIXES
from slidesq.formats.streams import FilePath, refusing
from slidesq.model.errors import InputError

_COUNTS = ("squares", "perimeter", "moves", "lower_bound")
# What a spreadsheet would run, or trim before looking; and the quote that guards against that.
_GUARDED = tuple("=+-@ '")


def printable(text: str) -> str:
    """On one line, and valid UTF-8, whatever a file is called."""
    return "".join(
        sign if sign.isprintable() and sign != "\\" else ascii(sign)[1:-1] for sign in text
    )


class Ledger:
    """A name that ends in .jsonl, .ndjson or .json gives JSON Lines. "-" is CSV on standard output."""

    def __init__(self, path: FilePath) -> None:
        self.name = os.fspath(path)
        if self.name.lower().endswith(tuple(f".{suffix}" for suffix in SUFFIXES)):
            raise InputError(
                f"{self.name}: rows are appended as they finish, and cannot be compressed"
            )
        self._is_json = self.name.lower().endswith((".jsonl", ".ndjson", ".json"))
        self._header = (
            b"" if self._is_json else self._csv_line(dict(zip(COLUMNS, COLUMNS, strict=True)))
        )
        self._whole = 0  # the bytes of the file that are whole lines
        self.earlier: list[Row] = []
        if path != "-" and Path(path).is_file():
            with refusing(f"cannot read {self.name}"):
                self._resume(Path(path).read_bytes())
        self._is_started = False

    def _resume(self, data: bytes) -> None:
        """A last line without its end was cut short, and is written again."""
        self._whole = data.rfind(b"\n") + 1
        opening = self._header or b'{"instance": '
        try:
            if not (data.startswith(opening) or opening.startswith(data)):
                raise ValueError("it starts differently")
            lines = data[len(self._header) : self._whole].decode().splitlines()
            self.earlier = [
                json.loads(line) if self._is_json else _from_csv(line) for line in lines
            ]
            if any(not isinstance(row, dict) or tuple(row) != COLUMNS for row in self.earlier):
                raise ValueError("its columns differ")
        except (ValueError, csv.Error, RecursionError) as error:
            raise InputError(
                f"{self.name} exists, and is not the output of a batch: {error}"
            ) from None

    def append(self, row: Row) -> None:
        line = (json.dumps(row) + "\n").encode() if self._is_json else self._csv_line(row)
        if not self._is_started and self._whole == 0:
            line = self._header + line
        with refusing(f"cannot write {self.name}"):
            if self.name == "-":
                sys.stdout.buffer.write(line)
                sys.stdout.buffer.flush()
            else:
                with open(self.name, "ab") as stream:
                    if not self._is_started and Path(self.name).is_file():
                        stream.truncate(self._whole)
                    stream.write(line)
        self._is_started = True

    @staticmethod
    def _csv_line(row: Row) -> bytes:
        cells = (
            "'" + v if isinstance(v, str) and v.startswith(_GUARDED) else v for v in row.values()
        )
        line = io.StringIO()
        csv.writer(line, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerow(cells)
        return line.getvalue().encode()


def _from_csv(line: str) -> Row:
    cells = (cell.removeprefix("'") for cell in next(csv.reader([line]), []))
    row: Row = dict(zip(COLUMNS, cells, strict=True))
    row |= {name: int(row[name]) if row[name] else None for name in _COUNTS}
    return row | {
        "seconds": float(row["seconds"]) if row["seconds"] else None,
        "message": row["message"] or None,
    }
