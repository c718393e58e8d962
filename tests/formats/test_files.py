"""Reading and writing documents, and refusing bad ones."""

import json
import os
import stat

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import slidesq
from slidesq import Configuration, Document, InputError, Moves
from slidesq.formats import document_json
from slidesq.formats.files import parse
from slidesq.formats.streams import io

BENT = Configuration([(0, 0), (1, 0), (1, 1)])
HEAD = '{"format": "slidesq", "version": 1, '


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        file = tmp_path / "input"
        file.write_bytes(text if isinstance(text, bytes) else text.encode())
        return slidesq.read(file)

    return read_text


@pytest.mark.parametrize(
    "text",
    [
        ".#\n##\n",
        " #\n##",
        "\n\n.#  \r\n##\r\n\r\n",
        "\ufeff.#\n##\n",
        ".#\n##\n".encode("utf-16"),
        HEAD + '"source": [[1,1],[0,0],[1,0]]}',
        HEAD + '"source": [ [1.0, 1e0], [ -0 ,0 ],\n[10e-1,0.0] ], "target": null}',
        '{"_version": 1, "cubes": [{"x":0,"y":0,"color":[1,2,3]},{"y":0,"x":1},{"x":1,"y":1}]}',
        "[[0, 0], [1, 0], [1, 1]]",
    ],
)
def test_forms_of_one_configuration(read, text):
    assert read(text) == Document(BENT)


def test_a_picture_keeps_its_margins(read):
    assert list(read("..#\n...\n").source) == [(2, 1)]


def test_a_path_is_the_moves_between_its_cells(read):
    text = '{"movepaths": [[[2,0],[1,1],[0,1]], [[1,0],[1,1]]]}'
    assert read(text) == Moves([(2, 0, 1, 1), (1, 1, 0, 1), (1, 0, 1, 1)])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("...\n", "empty"),
        ("#.\n.#\n", r"disconnected.*\(0, 1\) to \(1, 0\)"),
        ("##\n#?\n", "line 2, column 2"),
        (HEAD + '"source": []}', '"source".*empty'),
        (HEAD + '"source": [[0,0],[1,0],[0,0]]}', r"\(0, 0\) is repeated"),
        (HEAD + '"source": [[0,0]], "target": [[0,0],[0,2]]}', '"target".*disconnected'),
        (HEAD + '"source": [[0,0]], "target": [[0,0],[0,1]]}', "unequal counts"),
        (HEAD + '"source": [[0.5,0]]}', "column 49.*0.5 is not a whole number"),
        (HEAD + '"source": [[1.00000000000000000001,0]]}', "not a whole number"),
        (HEAD + '"source": [[1e-400,0]]}', "not a whole number"),
        (HEAD + '"source": [[1000000001,0]]}', "too large"),
        (HEAD + '"source": [[4294967296,0]]}', "too large"),
        (HEAD + '"source": [[1e999999999,0]]}', "too large"),
        (HEAD + '"source": [[1e99999999999999999999999,0]]}', "out of range"),
        (HEAD + '"source": [[' + "9" * 9000 + ",0]]}", "too large"),
        (HEAD + '"source": [[0,0]], "moves": [[0,0,18446744073709551617,0]]}', "too large"),
        (HEAD + '"source": [[true,0]]}', "whole number"),
        (HEAD + '"source": [["1",0]]}', "whole number"),
        (HEAD + '"source": [[01,0]]}', "whole number"),
        (HEAD + '"source": [[NaN,0]]}', "NaN"),
        (HEAD + '"source": [[0,0,0,0]]}', "end of a cell"),
        (HEAD + '"source": [[0,0]], "moves": [[0,0,1]]}', "a move"),
        (HEAD + '"source": [[0,0],[1,', "truncated"),
        (HEAD + '"source": [[0,0]], "meta": {"a": "b', "truncated"),
        (HEAD + '"source": [[0,0]]} {}', "more text"),
        (HEAD + '"source": [[0,0]], "meta": ' + "[" * 10**5, "nested too deeply"),
        (HEAD + '"source": ' + "[" * 10**5, "nested too deeply"),
        ("[" * 10**5, "nested too deeply"),
        (HEAD + '"source": [[0,0]], "budget": 1, "budget": 2}', "twice"),
        (HEAD + '"source": [[0,0]], "moves": [], "m\\u006fves": []}', "twice"),
        (HEAD + '"source": [[0,0]], "budget": -1}', "budget"),
        (HEAD + '"source": [[0,0]], "budget": 1.5}', "budget"),
        (HEAD + '"source": [[0,0]], "lower_bound": 3}', "lower_bound"),
        (HEAD + '"source": [[0,0]], "traget": [[0,0]]}', '"target" meant'),
        (HEAD + '"target": [[0,0]]}', 'no "source"'),
        ('{"format": "slidesq", "version": 4, "source": "new"}', "unknown version 4"),
        ('{"format": "slidesq", "version": true, "source": [[0,0]]}', "unknown version true"),
        ('{"format": "slidesq", "source": [[0,0]]}', 'no "version"'),
        ('{"format": "slidesq", "version": 2, "source": [[0,0]], "fixed": 1}', "must be a list"),
        ('{"format": "other", "version": 1}', "unknown format"),
        ('{"_version": 7, "cubes": []}', "unknown version 7"),
        ('{"_version": 1, "cubes": [{"x": 0}]}', '"x" and "y"'),
        ('{"movepaths": [[[0,0]]]}', "second cell"),
        ('{"movepaths": [], "budget": 0}', 'without a "source"'),
    ],
    ids=lambda value: value.removeprefix(HEAD)[:40],
)
def test_bad_files_name_their_cause(read, text, cause):
    with pytest.raises(InputError, match=f"input: .*{cause}"):
        read(text)


def test_an_unknown_key_gets_a_warning(read):
    with pytest.warns(slidesq.InputWarning, match="optimal"):
        read(HEAD + '"source": [[0,0]], "optimal": true}')


def test_every_truncation_is_refused(read):
    text = b"".join(document_json.pieces(Document(BENT, BENT, [(1, 1, 0, 1)], 3, meta={"a": [1]})))
    assert read(text).budget == 3
    for length in range(len(text) - 1):
        with pytest.raises(InputError):
            read(text[:length])


@given(st.lists(st.tuples(*[st.integers(-(10**9), 10**9)] * 4)), st.text())
def test_the_standard_parser_agrees_in_both_directions(moves, title):
    document = Document(BENT, moves=moves, meta={"title": title})
    plain = json.loads(b"".join(document_json.pieces(document)))
    assert plain["moves"] == [list(move) for move in moves]
    assert parse(json.dumps(plain, indent=1).encode()) == document


@pytest.mark.parametrize(
    "cells",
    [
        [(0.5, 0)],
        [(True, 0)],
        [("1", 0)],
        [(0, 0, 0, 0)],
        [3],
        [(10**5000, 0)],
        [(float("nan"), 0)],
        7,
    ],
    ids=range(8),
)
def test_bad_cells_from_python(cells):
    with pytest.raises(InputError):
        Configuration(cells)


def test_cells_from_numpy():
    assert Configuration(np.array(list(BENT))) == Configuration(np.array(list(BENT), float)) == BENT


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    def pieces():
        yield b"half"
        raise KeyboardInterrupt

    file = tmp_path / "plan.json"
    file.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        io.write_whole(file, pieces())
    assert (file.read_text(), os.listdir(tmp_path)) == ("old", ["plan.json"])


def test_writing_keeps_links_and_permissions(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.touch(0o600)
    link.symlink_to(file)
    slidesq.write(BENT, link)
    assert link.is_symlink() and stat.S_IMODE(file.stat().st_mode) == 0o600
    assert slidesq.read(file).source == BENT
