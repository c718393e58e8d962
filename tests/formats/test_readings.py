"""What pandas, NumPy and `print` write, and text that can be read in two ways."""

import io
import json
import warnings

import numpy as np
import pandas as pd
import pytest
import shapes

import slidesq
from slidesq import Configuration, InputError, InputWarning, Moves
from slidesq.formats.files import Reading, parse, parse_formula

CELLS = [(-1, 0), (0, 0), (1, 0), (1, 1), (1, 2)]
MOVES = [(2, 0, 1, 1), (1, 1, 0, 1), (0, 1, -1, 0)]
GRID = [[1, 0, 0, 0, 1], [1, 1, 1, 1, 1], [0, 0, 1, 0, 0]]


def silently(text, reading=None):
    with warnings.catch_warnings(action="error"):
        read = Reading(reading).parse(text.encode())
    return list(read) if isinstance(read, Moves) else set(read.source)


def saved(rows, **options):
    np.savetxt(file := io.StringIO(), rows, **options)
    return file.getvalue()


def frame(rows, named):
    names = {2: ["x", "y"], 4: ["x1", "y1", "x2", "y2"]}.get(len(rows[0]))
    return pd.DataFrame(rows, columns=names if named else None)


WRITERS = {
    "list": lambda rows: str(rows),
    "lists": lambda rows: str([list(row) for row in rows]),
    "tuple": lambda rows: str(tuple(map(tuple, rows))),
    "line by line": lambda rows: "\n".join(map(str, rows)),
    "array": lambda rows: str(np.array(rows)),
    "floats": lambda rows: str(np.array(rows, float)),
    "repr": lambda rows: repr(np.array(rows, np.int32)),
    "repr of floats": lambda rows: repr(np.array(rows, float)),
    "array by rows": lambda rows: "\n".join(map(str, np.array(rows))),
    "list of arrays": lambda rows: str(list(np.array(rows))),
    "scalars": lambda rows: str([tuple(row) for row in np.array(rows)]),
    "savetxt": saved,
    "savetxt with commas": lambda rows: saved(rows, delimiter=",", fmt="%d"),
    "to_csv": lambda rows: frame(rows, False).to_csv(),
    "to_csv of floats": lambda rows: frame(rows, False).astype(float).to_csv(sep="\t"),
    "to_csv with names": lambda rows: frame(rows, True).to_csv(),
    "print(frame)": lambda rows: str(frame(rows, False)),
    "print(frame) with names": lambda rows: str(frame(rows, True)),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_what_python_writes(writer):
    assert silently(WRITERS[writer](CELLS)) == set(CELLS)
    assert silently(WRITERS[writer](MOVES)) == MOVES
    assert silently(WRITERS[writer](GRID)) == set(Configuration.from_grid(GRID))


def test_more_that_python_writes():
    pairs = [(move[:2], move[2:]) for move in MOVES]
    for text in (
        str(pairs),
        str(np.array(pairs)),
        json.dumps(pairs),
        repr(Moves(MOVES)),
        *(
            "\n".join(form.format(*pair) for pair in pairs)
            for form in ("{} {}", "{} -> {}", "({}, {})")
        ),
    ):
        assert silently(text) == MOVES
    assert silently("(2, 0) -> (1, 1)") == silently("[((2, 0), (1, 1))]") == MOVES[:1]
    records = frame(CELLS, True).to_json(orient="records")
    for text in (str(set(CELLS)), str(frozenset(CELLS)), repr(Configuration(CELLS)), records):
        assert silently(text) == set(CELLS)
    assert silently("[(0, 0), (1, 0), (1, 1)]") == {(0, 0), (1, 0), (1, 1)}
    truths = np.array(GRID, bool)
    for text in (str(truths), json.dumps(truths.tolist()), pd.DataFrame(truths).to_csv()):
        assert silently(text) == set(Configuration.from_grid(GRID))


@pytest.mark.parametrize("writer", ["array", "repr", "print(frame)", "print(frame) with names"])
def test_what_was_abbreviated_is_refused(writer):
    for rows in ([(x, 0) for x in range(600)], MOVES * 200):
        with pytest.raises(InputError):
            silently(WRITERS[writer](rows))


@pytest.mark.parametrize(
    ("text", "taken", "other"),
    [
        ("0,1\n0,0\n1,0\n2,0\n", ("cells", "#.. ###"), ("headed", "###")),
        ("0\t1\n0\t0\n1\t0\n2\t0\n", ("cells", "#.. ###"), ("headed", "###")),
        ("0,1,2,3\n2,0,1,1\n", ("headed", MOVES[:1]), ("cells", [(0, 1, 2, 3), MOVES[0]])),
        (",0,1\n0,0,0\n1,1,0\n", ("headed", "##"), ("grid", None)),
        ("0 0 0\n1 0 0\n1 1 0\n0 1 0\n", ("grid", "#. ## .#"), ("cells", "## ##")),
        ("[[0,0,0],[1,0,0],[1,1,0]]", ("grid", "#. ##"), ("cells", ".# ##")),
        ("1,1,1,0\n0,1,1,1\n", ("grid", "###. .###"), ("moves", [(1, 1, 1, 0), (0, 1, 1, 1)])),
        ("[[1,1,1,0],[0,1,1,1]]", ("moves", [(1, 1, 1, 0), (0, 1, 1, 1)]), ("grid", "###. .###")),
        ("[[1 0]\n [1 1]]", ("cells", ".# .#"), ("grid", "#. ##")),
        (
            "11\n1111\n1111\n1110\n",
            ("picture", "##.. #### #### ###."),
            ("headed", "#### #### ###."),
        ),
    ],
)
def test_two_ways_are_both_named_and_each_can_be_chosen(text, taken, other):
    with pytest.warns(InputWarning, match=f"two ways.*--text-as {taken[0]}.*--text-as {other[0]}"):
        default = parse(text.encode())
    assert default == Reading(taken[0]).parse(text.encode())
    for reading, value in (taken, other):
        if value is None:
            with pytest.raises(InputError, match="disconnected"):
                silently(text, reading)
        else:
            assert silently(text, reading) == (
                shapes.picture(value) if isinstance(value, str) else value
            )


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("x1 y1 x2 y2\n9 2 0 1 1\n", "line 2: expected 4 fields"),
        ("x1 y1 x2 y2\n0 0 1 1 0\n1 1 0 1 0\n", "line 2: expected 4 fields"),
        ("[(1,0) -> (1,1), (2,0) -> (2,1)]", "'->' is not a number"),
        ("0,1\n0,1\n0,2\n", "repeated; --text-as headed"),
        ("0,1\n5,5\n5,6\n", "disconnected.*--text-as headed"),
        ("0,1\n0,0\n1,0\n", "--text-as grid.*--text-as headed"),
        ("1,0,0,1\n", "disconnected.*--text-as moves"),
        ("[[1,1],[1,1]]", "repeated; --text-as grid"),
        ('{"start": [[0,0]], "target": [[0,0]]}', 'the key is "source"'),
        ('{"x": {"0": 0}, "y": {"0": 0}}', "pandas"),
        ('{"source": [[0,0]], // mine\n "moves": []}', "line 1, column 21: JSON has no comments"),
        ('{"source": [[0,0]]}\n{"source": [[0,0]]}', "batch"),
        ('{"source": [[0,0]], "budget": 1.00000000000000000001}', "whole number"),
        ("[(0, 0), (1, 0)] and more", "line 1"),
        ("[(0, 0),\n (1, 0, 3)]", "line 2: expected 2 numbers"),
        ('x,y,note\n0,0,"two\n1,0,lines"\n', "line 2: a quotation mark"),
    ],
)
def test_a_refusal_points_to_what_would_pass(text, hint):
    with pytest.raises(InputError, match=hint):
        silently(text)


@pytest.mark.parametrize(
    ("text", "rows", "remark"),
    [
        ("# 1\n11111\n", "#####", "line 1 is read as a title"),
        ("# 1\n#####\n", "#####", "line 1 is read as a title"),
        ("11\n####\n####\n###.\n", "#### #### ###.", "line 1 is read as a title"),
        ("3 2\n#..\n###\n", "#.. ###", "line 1 is read as a title"),
        ("4\n100\n111\n", "#.. ###", "line 1 is read as a title"),
        ("0,1\nTrue,True\nFalse,True", "## .#", "line 1 can be read in two ways"),
        ("111\n#.#\n", "### #.#", "both read as squares"),
        ("x,y\n0,0\n# a note\n", "#", "line 3 is read as a comment"),
        ('x,y,note\n0,0,5" wide\n1,0,a', "##", "ignored: 'note'"),
        ("###\n1\n", "### #..", "'#' on line 1 and '1' on line 2"),
        ("x,,y\n0,9,0\n", "#", "columns are ignored"),
        ('{"cubes": [{"x": 0, "y": 0, "fixed": true}]}', "#", "'fixed' is ignored"),
        ('{"source": [[0,0]], "goal": [[0,0]]}', "#", 'the key is "target"'),
        ('{"modules": [{"position": [0,0]}], "adjacencyMode": "Cube Edge"}', "#", "not supported"),
    ],
)
def test_labels_are_no_squares_and_are_named(text, rows, remark):
    with pytest.warns(InputWarning, match=remark):
        assert set(parse(text.encode()).source) == shapes.picture(rows)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("111\n1 1\n", "### #.#"),
        ("1 1\n111\n", "#.# ###"),
        ("#\n##\n", "#. ##"),
        ("1\n1\n", "# #"),
        ("1,\n", "#"),
        ("x;y\n0;0\n,,\n", "#"),
        ("0,1\n1,1\n2,1\n0,0\n", "### #.."),
        ('// made by hand\n/* twice */ {"source": [[0,0]]}', "#"),
        ('{"modules": [{"position": [0,0]}], "exists": true, "adjacencyMode": "Cube Face"}', "#"),
    ],
)
def test_what_has_one_reading_gets_no_warning(text, rows):
    assert silently(text) == shapes.picture(rows)


@pytest.mark.parametrize("gap", [" ", "\xa0", "\f"])
def test_a_row_behind_a_long_gap_is_a_row(gap):
    assert silently(gap * 70_000 + "9,9,8,8\n2,0,1,1\n") == [(9, 9, 8, 8), (2, 0, 1, 1)]
    assert len(silently(" " * 70_000 + "#\n" + "." * 69_999 + "##\n")) == 3


def test_a_row_with_only_comments_below_is_no_label():
    with pytest.warns(InputWarning, match="line 2 is read as a comment"):
        assert list(parse(b"3,4\n# a note\n").source) == [(3, 4)]


def test_a_set_of_moves_has_no_order():
    with pytest.warns(InputWarning, match="no order"):
        parse(str(set(MOVES)).encode())


def test_teeth_above_a_spine_beyond_the_sample():
    comb = ("# " * 200 + "\n") * 200 + "#" * 399
    assert len(silently(comb)) == 200 * 200 + 399


def test_a_reading_leaves_files_alone_that_have_only_one(cli):
    files = {"m": MOVES, "a": "###", "b": [[0, 0], [1, 0], [1, 1]]}
    for reading in ("picture", "grid", "cells", "moves", "headed"):
        assert cli(f"verify m --source a --text-as {reading} --json", **files).json["moves"] == 3
        assert cli(f"convert b --to picture --text-as {reading}").out == ".#\n##\n"


def test_whole_numbers_with_decimals_are_whole_numbers(cli):
    def with_decimals(name):
        with open(name) as file:
            return json.load(file, parse_int=float)

    assert cli("plan a b -o plan", a="#####", b="#\n" * 5).code == 0
    verdict = cli("verify f --json", f=with_decimals("plan")).json
    assert verdict["valid"] and verdict["moves"] > 0 and verdict == cli("verify plan --json").json
    assert cli("reduce f --witness -o hard", f="1 2 0\n-1 0\n").code == 0
    assert cli("decode f", f=with_decimals("hard")).out == "-1 2\n"
    drawn = cli("render f --mark gadgets -o -")
    assert drawn.code == 0 and "<svg" in drawn.out
    assert drawn.out == cli("render hard --mark gadgets -o -").out


def test_dimacs_comments_and_clauses_without_an_end():
    with warnings.catch_warnings(action="error"):
        assert parse_formula(b"p cnf 3 1\n1 2 3 0 c note 4 0\n").clauses == ((1, 2, 3),)
        assert parse_formula(b"p cnf 3 1\n1 2\n3\n").clauses == ((1, 2, 3),)
    for text in (b"1 2\n2 3\n", b"4 0\n1 2\n2 3\n", b"p cnf\n1 2\n2 3"):
        with pytest.warns(InputWarning, match="read as one clause"):
            assert parse_formula(text).clauses[-1] == (1, 2, 2, 3)


def test_comments_end_a_block_of_a_scenario():
    start = "n\nd\nCUBE\n\n0, 9, 9, 9, 90\n\n0,0,0,0,0\n1,0,1,0,0\n"
    with warnings.catch_warnings(action="error"):
        moves = parse(f"{start}// go\n1,-2,-1,1,0\n// on\n1,-1,-1,-1,0".encode()).moves
        old = parse(f"{start[10:]}\n1,-2,-1,1,0\n1,-1,-1,-1,0".encode()).moves
    assert list(moves) == list(old) == [(1, 0, 0, 1), (0, 1, -1, 0)]
    with pytest.warns(InputWarning, match="inside a block"):
        assert len(parse(f"{start}// one more\n2,0,2,0,0\n".encode()).source) == 3


PLANES = {
    "modules": lambda z: {"order": 3, "modules": [{"position": [x, 0, z]} for x in (0, 1)]},
    "cubes": lambda z: {"cubes": [{"x": x, "y": 0, "z": z} for x in (0, 1)]},
    "csv": lambda z: f"x,y,z\n0,0,{z}\n1,0,{z}\n",
    "scenario": lambda z: f"n\nd\nCUBE\n\n0,9,9,9,90\n\n0,0,0,0,{z}\n1,0,1,0,{z}\n",
    "world": lambda z: (
        f'<world><blockList><blocksLine line="0" plane="{z}" values="11"/></blockList></world>'
    ),
}


@pytest.mark.parametrize("kind", PLANES)
def test_files_in_different_planes_are_no_pair(cli, kind):
    files = {"a": PLANES["scenario"](0), "b": PLANES[kind](4), "c": PLANES[kind](0), "flat": "##"}
    for line in (
        "optimum a b",
        "plan b a",
        "bound a b",
        "verify a --target b",
        "verify a --source b",
    ):
        result = cli(line, **files)
        assert result.code == 2 and "different planes" in result.err
    for line in ("optimum a c", "optimum flat b", "optimum a b --align free"):
        assert cli(line + " --json").json["moves"] == 0
    result = cli("convert b")
    assert result.code == 0 and "z = 4" in result.err


def test_tight_claims_nothing():
    bound = {"value": 0, "align": "free", "tight": True, "placements": []}
    pair = slidesq.Document(shapes.rectangle(3, 1), shapes.rectangle(1, 3), lower_bound=bound)
    verdict = slidesq.check(pair, align="free")
    assert (verdict.valid, verdict.lower_bound, verdict.optimal) == (True, 0, False)
