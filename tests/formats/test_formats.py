"""Other tools' files, and text as people really save it."""

import gzip
import json
import warnings

import networkx as nx
import numpy as np
import oracle
import pytest
import shapes
from hypothesis import given, settings
from hypothesis import strategies as st

import slidesq
from slidesq import Configuration, Document, InputError, InputWarning, Moves
from slidesq.formats.files import Reading, parse, parse_formula
from slidesq.formats.streams import content
from slidesq.formats.writers import DOCUMENT_WRITERS, FORMATS, MOVE_WRITERS

HOOK = Configuration(shapes.picture("#.. #.# ###"))
CELLS = "0,0\n0,1\n0,2\n1,0\n2,0\n2,1\n"
SCENARIO = "A name\nsee http://x\nCUBE\n\n0, 9, 9, 9, 90\n\n"
SCENARIO += "00, 0, 0, 0, 0\n01, 0, 1, 0, 0\n02, 0, 2, 0, 0\n\n"


def read(text, **options):
    with warnings.catch_warnings(action="ignore"):
        return Reading(**options).parse(text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "X..\nX.X\nXXX",
        "1\n1     1\n1  1  1",
        "1.0e+00 0.0e+00 0.0e+00\n1.0e+00 0.0e+00 1.0e+00\n1.0e+00 1.0e+00 1.0e+00",
        "Shape in the x y plane\n#\n#.#\n###",
        "100\n101\n111",
        "█··\n█·█\n███",
        "#\n# #\n###  \n\n",
        "My shape, version 2\n\n#\n#.#\n###",
        "# a comment\n// another\n#\n#.#\n###",
        "# . .\n# . #\n# # #",
        "1 0 0\n1 0 1\n1 1 1",
        "1   0   0\n1   0   1\n1   1   1",
        "1,0,0\n1,0,1\n1,1,1\n,,\n",
        "x;;\nx;;x\nx;x;x",
        "1\t\t\n1\t\t1\n1\t1\t1",
        'sep=;\n"1";"0";"0"\n"1";"0";"1"\n"1";"1";"1"',
        CELLS,
        CELLS.replace(",", " "),
        "Cells of the hook\n\nx,y\n" + CELLS.replace("\n", "\n\n"),
        "# x y\n" + CELLS.replace(",", "\t"),
        "Y;X\n0;0\n1;0\n2,0;0\n0;1\n0;2,0\n1;2",
        "# y,x\n0,0\n1,0\n2,0\n0,1\n0,2\n1,2",
        CELLS.replace(",", ".0, ").replace("\n", ".0\n"),
        ",x,y,z\n" + "".join(f"{n},{row},4\n" for n, row in enumerate(CELLS.split())),
        "".join(f"({row.replace(',', ', ')})\n" for row in CELLS.split()),
        json.dumps(
            {"_version": 2, "squares": [{"x": x, "y": y, "color": [1, 2, 3]} for x, y in HOOK]}
        ),
        json.dumps({"order": 3, "modules": [{"position": [x, y, 5]} for x, y in HOOK]}),
    ],
)
def test_forms_of_one_configuration(text):
    assert read(text).source == HOOK


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,0\n1,0\n1,1", "two ways.*--text-as"),
        ("1 0\n1 1", "two ways.*--text-as"),
        ("# #\n# #", "disconnected.*--text-as grid"),
        ("#?#\n###", "line 1, column 2"),
        ("##ab##\n######", "line 1, column 3"),
        ("NaN,0,0\n1,1,1", "line 1, field 1"),
        ("x,y\n#DIV/0!,0\n0,1", "line 2"),
        ("x1,y1,x2,y2\n2,0,1,1\n#VALUE!,,,", "line 3"),
        ("#REF! 1 9 9\n2 0 1 1", "line 1"),
        ("5 5 9 9 # first\n2 0 1 1", "line 1"),
        (",7,1\n0,0,0\n1,1,0\n2,2,0", "line 2: this row uses different columns"),
        ("1.00,1.00\n1.00,0.00", "two ways"),
        ("# y x (row, column)\n0 0\n0 1\n0 2", "line 1: a header"),
        ("(,)", "line 1"),
        ("a\nb\nCUBE\n\n0,0,0,0,0\n1,0,1,0,0\n\n0,0,7,7,0", "line 5: expected a colour group"),
        (SCENARIO.replace("02, 0, 2", "02, 5, 2"), "line 9: there is no colour group 5"),
        ("###\nthe end", "line 2"),
        ("1,0,1,0,1\n1,2,1,0,1", "line 1"),
        ("row,col\n0,0\n0,1\n0,2", "line 1: a header must name"),
        ("x,y\n0,0\n1", "line 3: expected 2 fields"),
        ("x,y\n0,0\n1,0,7", "line 3: expected 2 fields"),
        ("x,y\n0,0\n0.5,0", "line 3.*whole"),
        ("x;y\n999;0\n1.000;0", "line 3.*two ways"),
        ("p cnf 1 1\n1 0", "DIMACS"),
        ("Dear reader", "neither"),
        (
            '{"order": 2, "modules": [{"position": [0,0,0]}, {"position": [0,0,1]}]}',
            '"order" must be 3',
        ),
        ('{"_version": 1, "cubes": [{"x":0,"y":0,"z":0},{"x":1,"y":0,"z":1}]}', "shared faces"),
        (SCENARIO + "*07, 0, 1, 0, 0", "line 11: there is no module 7"),
        (SCENARIO[:-1] + "*02, -2, -1, 1, 0", "line 10: a blank line"),
        (SCENARIO.replace("CUBE", "CATOM"), "line 3"),
    ],
)
def test_refusals_name_the_cause_and_the_line(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_flag_settles_what_can_be_read_in_two_ways(cli):
    assert cli("inspect a", a="0,1\n1,1\n").code == 2
    assert cli("inspect a --text-as cells --json").json["squares"] == 2
    assert cli("inspect a --text-as grid --json").json["squares"] == 3
    assert cli("inspect a").code == 2
    assert cli("plan b c --text-as grid", b="# #\n# #", c="####").code == 0


@pytest.mark.parametrize(
    "text",
    [
        SCENARIO + "*02, -2, -1, 1, 0\n\n02, 0, -1, 0, 0\n",
        SCENARIO.split("CUBE\n\n")[1] + "// up\n*2, -2, -1, 1 // and over\n\n\n*2, -1, -1, 0",
        SCENARIO.replace("see http://x", "") + "*02, -2, -1, 1, 0\n\n02, 0, -1, 0, 0\n",
    ],
)
def test_scenarios(text):
    with warnings.catch_warnings(action="error"):
        document = parse(text.encode())
    assert (set(document.source), list(document.moves)) == (
        shapes.rectangle(3, 1),
        [(2, 0, 1, 1), (1, 1, 0, 1)],
    )


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (SCENARIO + "*02, 4, -1, 1, 0", "line 11: pivots"),
        (SCENARIO + "*02, -1, -1, 1, 0", "through a module"),
        ('{"modules": [{"position": [0, 0]}], "boundaries": [[1, 1]]}', "boundaries"),
        ("#   <- head\n###", "line 1 is read as a comment"),
        ("x,y\n0,0\nx,y\n1,0", "line 3: the header appears again"),
        ("# source\n2,0\n# target\n3,0", "line 3"),
        ("A title\n##", "title"),
        ("id,x,y\n7,0,0", "ignored: 'id'"),
    ],
)
def test_nothing_is_dropped_in_silence(text, remark):
    with pytest.warns(InputWarning, match=remark):
        parse(text.encode())


@pytest.mark.filterwarnings("ignore::slidesq.InputWarning")
def test_other_tools_samples(data):
    assert slidesq.check(data / "samples" / "socg2025-2.scen").moves == 15
    assert slidesq.check(data / "samples" / "socg2025-2.scen").valid
    assert slidesq.check(data / "samples" / "socg2025.scen").error.move == 5
    assert set(slidesq.read(data / "samples" / "move_line_final.json").source) == {
        (x, 5) for x in range(5)
    }


@pytest.mark.filterwarnings("ignore:left out", "ignore:the shape's box")
@pytest.mark.parametrize("to", FORMATS)
@pytest.mark.parametrize("name", ["file", "file.gz", "file.bz2", "file.xz"])
def test_a_round_trip_keeps_all_that_the_format_holds(tmp_path, to, name):
    for cells in ({(0, 0)}, {(0, 0), (1, 0), (1, 1)}, shapes.shifted(shapes.spiral(5), 6, 9)):
        plan = slidesq.plan(cells)
        slidesq.convert(plan, tmp_path / name, to=to)
        back = slidesq.read(tmp_path / name, text_as="moves" if to in MOVE_WRITERS else None)
        if to in MOVE_WRITERS:
            assert back == (plan.moves.as_cubes() if to == "cubeslider-moves" else plan.moves)
        else:
            holds = DOCUMENT_WRITERS[to].holds
            assert "source" in holds and ("moves" in holds) == (to in ("slidesq", "scen"))
            assert all(getattr(back, part) == getattr(plan, part) for part in holds)
    assert len(plan.moves) > 10  # the smaller shapes may need no moves


def test_written_files_have_the_form_of_their_tools(cli):
    plan = {"source": [[0, 0], [1, 0]], "moves": [[1, 0, 0, 1], [0, 0, 1, 1]]}
    assert json.loads(cli("convert p --to authors-moves", p=plan).out)["movepaths"][0] == [
        [1, 0],
        [0, 1],
    ]
    assert json.loads(cli("convert p --to squareslider-moves").out) == plan["moves"]
    assert json.loads(cli("convert p --to authors").out)["cubes"][1] == {
        "x": 1,
        "y": 0,
        "color": [230] * 3,
    }
    modules = [{"position": cell, "static": False} for cell in plan["source"]]
    assert json.loads(cli("convert p --to pathfinder").out) == {"order": 2, "modules": modules}
    assert cli("convert p --to scen").out.split("\n\n")[3:] == [
        "*1, -2, -1, 1, 0",
        "*0, -1, 1, 1, 0\n",
    ]
    picture = cli("convert p --to picture")
    assert (picture.code, picture.out) == (0, "##\n") and "left out" in picture.err


def test_limits_hold_after_decompression(cli, monkeypatch):
    monkeypatch.setattr(content, "MAX_FILE_BYTES", 1 << 20)
    result = cli("inspect a", a=gzip.compress(b"#" * (4 << 20)))
    assert result.code == 2 and "larger than" in result.err
    result = cli("inspect a", a=gzip.compress(b"###")[:-6])
    assert result.code == 2 and "damaged" in result.err


SEEDS = [
    CELLS,
    SCENARIO + "*02, -2, -1, 1, 0",
    "T itle\n#.#\n###",
    "x;y\n1;2",
    "1 0 1\n1 1 1",
    "p cnf 2 1\n1 -2 0",
]
SEEDS += [
    b"".join(writer.pieces(slidesq.plan(HOOK))).decode() for writer in DOCUMENT_WRITERS.values()
]
JUNK = st.text('0123456789-+.eE,;|\t\n\r "#xy[]{}:*/\\nul()\0é', max_size=6)


@given(st.binary(max_size=40) | JUNK.map(str.encode), st.sampled_from(["", *SEEDS]), st.data())
@settings(max_examples=2500)
def test_any_bytes_give_a_value_or_a_clean_error(junk, seed, data):
    at = data.draw(st.integers(0, len(seed)))
    changed = seed[:at].encode() + junk + seed[at + data.draw(st.integers(0, 9)) :].encode()
    for reader, kinds in (
        (parse, Document | Moves),
        (parse_formula, slidesq.Formula),
    ):
        try:
            with warnings.catch_warnings(action="ignore"):
                assert isinstance(reader(changed), kinds)
        except InputError as error:
            assert str(error)


def test_to_and_from_numpy_and_networkx():
    shape = HOOK.translated(-4, 7)
    assert shape.to_numpy().tolist() == [list(cell) for cell in shape]
    assert shape.to_grid().astype(int).tolist() == [[1, 0, 0], [1, 0, 1], [1, 1, 1]]
    assert nx.utils.graphs_equal(shape.to_networkx(), oracle.graph(set(shape)))
    assert Configuration(shape.to_numpy()) == Configuration(shape.to_networkx()) == shape
    assert Configuration.from_grid(shape.to_grid(), (-4, 7)) == shape
    assert Moves(Moves([(-1, 2, 3, -4)]).to_numpy())[0] == (-1, 2, 3, -4)
    for bad in (np.ones((2, 2), bool), nx.path_graph(3)):
        with pytest.raises(InputError):
            Configuration(bad)
