"""Cubes in other tools' files, in lists, in NumPy's arrays and in pictures with layers."""

import gzip
import io
import json
import pickle
import random
import warnings
from pathlib import Path

import cubes
import numpy as np
import pytest

import slidesq
from slidesq import Configuration, Document, InputError, InputWarning, Moves
from slidesq.formats.files import Reading, parse
from slidesq.formats.writers import DOCUMENT_WRITERS, FORMATS, MOVE_WRITERS, ONLY_SQUARES

SCREW = [(2, 0, 3), (3, 0, 3), (3, 1, 3), (3, 1, 4)]
TETRACUBE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1)]
TRIP = [(3, 1, 4, 3, 0, 4), (3, 0, 4, 2, 0, 4)]
SCENARIO = "name\nwords\nCUBE\n\n0, 9, 9, 9, 90\n\n1, 0, 0, 0, 0\n2, 0, 1, 0, 0\n\n"


def lines(rows, between=" ", form="{}"):
    return "".join(form.format(between.join(map(str, row))) + "\n" for row in rows)


def saved(array, **options):
    np.save(file := io.BytesIO(), array, **options)
    return file.getvalue()


def world(blocks, target="", size="9,9,9"):
    target = f'<targetList><target format="grid">{target}</target></targetList>' * bool(target)
    return f'<world gridSize="{size}"><blockList>{blocks}</blockList>{target}</world>'


def read(content, **options):
    return Reading(**options).parse(content.encode() if isinstance(content, str) else content)


SCREWS = {
    "spaces": lines(SCREW),
    "csv": "x,y,z\r\n" + lines(SCREW, ","),
    "columns in another order": "z;x;y\n" + lines([(z, x, y) for x, y, z in SCREW], ";"),
    "commented header": "# x y z\n" + lines(np.array(SCREW, float)),
    "pandas": ",x,y,z\n" + lines([(at, *cell) for at, cell in enumerate(SCREW)], ","),
    "tuples on lines": lines(SCREW, ", ", "({})"),
    "json": json.dumps(SCREW),
    "python": repr(set(SCREW)),
    "printed array": str(np.array(SCREW)),
    "records": json.dumps([dict(zip("xyz", cell, strict=True)) for cell in SCREW]),
    "cubeslider": json.dumps(
        {
            "_version": 1,
            "cubes": [{"x": x, "y": y, "z": z, "color": [1, 2, 3]} for x, y, z in SCREW],
        }
    ),
    "pathfinder": json.dumps({"order": 3, "modules": [{"position": cell} for cell in SCREW]}),
    "layers": "z = 3\n...#\n..##\n\nz = 4\n...#\n....\n",
    "layers from the top": "// a screw\nZ=4:\n0001\n0000\nZ=3:\n\n0001\n0011\n\n",
    "visiblesim blocks": world(lines(SCREW, ",", '<block position="{}"/>')),
    "visiblesim lines": world(
        '<blocksLine plane="3" line="0" values="0011"/><blockBox boxOrigin="3,1,3" boxSize="1,1,2"/>'
    ),
    "npy": saved(np.array(SCREW)),
    "npy of floats, by column": saved(np.asfortranarray(np.array(SCREW, ">f4"))),
    "npy, compressed": gzip.compress(saved(np.array(SCREW, np.uint8))),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SCREWS)
def test_each_form_gives_the_same_cubes(name):
    assert read(SCREWS[name]) == Document(SCREW)


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(TRIP),
        repr([(move[:3], move[3:]) for move in TRIP]),
        "(3, 1, 4) -> (3, 0, 4)\n(3, 0, 4) -> (2, 0, 4)\n",
        lines(TRIP),
        "x2,y2,z2,x1,y1,z1\n" + lines([move[3:] + move[:3] for move in TRIP], ","),
        json.dumps({"movepaths": [[[3, 1, 4], [3, 0, 4], [2, 0, 4]]]}),
        saved(np.array(TRIP)),
    ],
)
def test_each_form_gives_the_same_moves(content):
    assert read(content) == Moves(TRIP)


@pytest.mark.parametrize(
    "content",
    [
        "4 2 7\n5 2 7\n",
        "x,y,z\n4,2,7\n5,2,7\n",
        "[[4,2,7],[5,2,7]]",
        world('<block position="4,2,7"/><block position="5,2,7"/>'),
        SCENARIO.replace("0, 0, 0\n2, 0, 1, 0, 0", "4, 2, 7\n2, 0, 5, 2, 7"),
    ],
)
def test_a_flat_file_holds_squares_unless_cubes_are_asked_for(content):
    assert list(read(content).source) == [(4, 2), (5, 2)]
    assert list(read(content, cubes=True).source) == [(4, 2, 7), (5, 2, 7)]


@pytest.mark.filterwarnings("ignore:left out", "ignore:the shape's box")
@pytest.mark.parametrize("to", sorted(set(FORMATS) - set(ONLY_SQUARES)))
def test_a_round_trip_keeps_all_that_the_format_holds(tmp_path, to):
    for seed in range(8):
        rng = random.Random(seed)
        source = Configuration(cubes.grown(14, rng)).placed_at(seed, 2, -seed)
        fixed = list(source)[:2]
        plan = Document(source, moves=cubes.random_walk(set(source), 20, rng, fixed), fixed=fixed)
        slidesq.convert(plan, tmp_path / "file", to=to)
        back = slidesq.read(tmp_path / "file")
        if to in MOVE_WRITERS:
            assert back == plan.moves
        else:
            assert all(getattr(back, n) == getattr(plan, n) for n in DOCUMENT_WRITERS[to].holds)


def test_written_files_have_the_form_of_their_tools(cli):
    plan = {"source": [[0, 0, 0], [0, 0, 1]], "moves": [[0, 0, 1, 1, 0, 0], [1, 0, 0, 0, 1, 0]]}
    assert json.loads(cli("convert p --to cubeslider", p=plan).out) == {
        "_version": 1,
        "cubes": [{"x": 0, "y": 0, "z": z, "color": [68, 187, 248]} for z in (0, 1)],
    }
    assert json.loads(cli("convert p --to cubeslider-moves").out) == plan["moves"]
    assert cli("convert p --to csv").out == "x,y,z\n0,0,0\n0,0,1\n"
    assert cli("convert p --to picture").out == "z = 0\n#\n\nz = 1\n#\n"
    assert json.loads(cli("convert p --to pathfinder").out)["order"] == 3
    # The first leg of each convex transition avoids the cube at the origin: along x, and then along y.
    assert cli("convert p --to scen").out.endswith("*1, -1, 1, 0, -1\n\n*1, -2, -1, 1, 0\n")
    for to, other in ONLY_SQUARES.items():
        run = cli(f"convert p --to {to}")
        assert run.code == 2 and f"{to} holds only squares; {other} holds cubes" in run.err


def test_a_flat_layer_says_that_it_will_be_read_as_squares(cli):
    for to in ("csv", "scen", "cubeslider", "pathfinder"):
        assert "unless given --cubes" in cli(f"convert a --to {to}", a="z = 2\n##").err
    assert cli("convert a --to picture").err == cli("convert b --to cubeslider", b="##").err == ""


def test_a_scenario_holds_cubes_once_a_move_leaves_its_plane():
    document = read(SCENARIO + "*2, -3, -1, 0, 1\n")
    assert document == Document(
        [(0, 0, 0), (1, 0, 0)], moves=[(1, 0, 0, 0, 0, 1)], meta=document.meta
    )
    for code, remark in ((-1, "passes through a module"), (-2, "code is unknown"), (4, "pivots")):
        with pytest.warns(InputWarning, match=f"line 10: .*{remark}"):
            assert read(SCENARIO + f"*2, {code}, -1, 0, 1\n") == document


@pytest.mark.filterwarnings("ignore::slidesq.InputWarning")
@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("Slide-Example", (18, 6, 6)),
        ("locate-and-free", (26, 463, 463)),
        ("scaffolding", (300, 342, 342)),
        ("compactform", (416, 140, 140)),
        ("13-to-14-parallel", (320, 7, 1)),
    ],
)
def test_public_scenarios(data, name, facts):
    document = slidesq.read(data / "samples" / f"{name}.scen")
    for reference in (False, True):
        verdict = slidesq.check(document, reference=reference)
        assert verdict.valid and verdict.dimension == 3
        assert (len(document.source), verdict.moves, verdict.steps or verdict.moves) == facts


def test_public_arrays(data):
    for file in (data / "samples" / "spoc3").glob("*.npy"):
        assert slidesq.read(file).source == Configuration(np.load(file).tolist())
    assert len(slidesq.read(file).source) == 148


def test_a_world_is_cubes_if_its_target_leaves_the_plane():
    blocks = '<block position="0,0,1"/><block position="1,0,1"/>'
    for cells in ([(0, 0, 1), (0, 0, 2)], [(0, 0, 2), (1, 0, 2)]):
        document = read(world(blocks, lines(cells, ",", '<cell position="{}"/>')))
        assert document == Document([(0, 0, 1), (1, 0, 1)], cells)
    with pytest.warns(InputWarning, match="outside the world's gridSize"):
        read(world(blocks + '<block position="1,0,2"/>', size="2,2,2"))


def test_rows_of_0_and_1_name_both_readings(cli):
    for text in (lines(TETRACUBE), json.dumps(TETRACUBE)):
        run = cli("inspect a --json", a=text)
        assert run.json["squares"] == 6 and "two ways" in run.err and "--cubes" in run.err
        with pytest.warns(InputWarning, match="read as cells x y z .* --text-as grid reads it as"):
            assert read(text, cubes=True) == read(text, text_as="cells") == Document(TETRACUBE)
    assert len(read("True True False\nTrue False False\n", cubes=True).source) == 3
    assert len(read("1 1 1\n1 0 1\n1 1 1\n", cubes=True).source) == 8  # no list, as rows repeat
    source = Configuration(TETRACUBE).to_picture()
    moves = {"1 1 1 1 0 1": True, "[[1,1,1,1,0,1]]": True, "[[1,1,1,1,1,0]]": False}
    for text, is_valid in (moves | {"1 1 1 0 0 0": False, "1,1,1,1,1,1": False}).items():
        run = cli("verify m --source s --json", m=text, s=source)
        assert (run.json["moves"], run.json["valid"]) == (1, is_valid)
    assert read("[[0,1,0,1,1,0]]") == Moves([(0, 1, 0, 1, 1, 0)])
    with pytest.warns(InputWarning, match="--text-as moves reads it as moves x1 y1 z1"):
        assert len(read("[[1,1,1,1,0,0]]").source) == 4


def test_a_printed_array_with_three_axes_is_never_flattened_in_silence():
    pairs = "[[[1,1,1],[1,0,0]],[[1,0,0],[1,0,0]]]"
    assert read(pairs) == read(pairs, text_as="grid") == Moves([(1, 1, 1, 1, 0, 0), (1, 0, 0) * 2])
    with pytest.warns(InputWarning, match="three axes, but is read as a flat grid"):
        assert len(read("[[[1,1,1]],[[1,0,0]]]").source) == 4


def test_a_source_from_another_file_keeps_its_plane(cli):
    plan = {"source": [[0, 0], [1, 0]], "moves": [[1, 0, 0, 1]]}
    run = cli("verify p --source a --target b", p=plan, a="2 0 5\n1 0 5\n", b="0 0 7\n0 1 7\n")
    assert run.code == 2 and "different planes, z = 5 and z = 7" in run.err


def test_an_answer_about_squares_with_a_z_says_that_cubes_might_do_better(cli):
    row = [(x, 1, 5) for x in range(5)]
    files = {"a": lines([*row, (2, 2, 5)]), "b": lines([*row, (2, 0, 5)])}
    run = cli("optimum a b --json", **files)
    assert run.json["moves"] == 4 and "z = 5, so they are read as squares" in run.err
    run = cli("optimum a b --json --cubes")
    assert (run.json["moves"], run.err) == (2, "")
    assert cli("bound a b").err == ""  # a potential holds for cubes too


def test_pictures_with_layers():
    document = Document.from_picture("z = -1\n@#\n\nz = 0\n.#\n", origin=(5, 6, 7))
    assert document == Document([(5, 6, 6), (6, 6, 6), (6, 6, 7)], fixed=[(5, 6, 6)])
    assert read("z = 0\n##\n").dimension == 3
    for seed in range(20):
        shape = Configuration(cubes.grown(12, random.Random(seed))).placed_at(0, 0, seed - 9)
        assert Configuration.from_picture(shape.to_picture(), (0, 0, seed - 9)) == shape
    with pytest.warns(InputWarning, match="line 4: the layers z = 0 and z = 1 differ in their"):
        assert (0, 0, 1) in read("z = 0\n#\n#\nz = 1\n#\n").source


def test_arrays_of_squares_and_grids():
    hook = Configuration([(0, 0), (1, 0), (1, 1), (1, 2)])
    assert read(saved(hook.to_numpy())).source == read(saved(hook.to_grid())).source == hook
    assert read(saved(Configuration(TETRACUBE).to_grid().astype(int))) == Document(TETRACUBE)
    assert read(saved(np.zeros((0, 6)))) == Moves()
    assert read(saved(np.array([[4, 2, 7]]))).dimension == 3
    with pytest.warns(InputWarning, match="--text-as grid"):
        assert read(saved(np.array(TETRACUBE))) == Document(TETRACUBE)
    assert len(read(saved(np.array(TETRACUBE)), text_as="grid").source) == 6


class Trap:
    """Unpickling this object creates a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_an_array_is_never_unpickled(tmp_path):
    trap = Trap(tmp_path / "sprung")
    with pytest.raises(InputError, match="Python objects"):
        parse(saved(np.array([[trap, 0, 0]], object), allow_pickle=True))
    assert not trap.path.exists()
    pickle.loads(pickle.dumps(trap))
    assert trap.path.exists()


def with_shape(shape):
    header = {"descr": "<i8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue()


REFUSED = [
    ("x,y,z\n0,0,0\n0,1\n", "line 3: expected 3 fields"),
    ("x,y,z\n2000000,0,0\n2000000,0,1\n", "line 3: .*the limit for cubes"),
    ("2 0 0\n2 0 1.5\n", "line 2: .*not a whole number"),
    ("2 0 0\n2 1 1\n", "no path of shared faces"),
    ("2 0 0 2 0 1000001\n", "line 1: .*the limit for cubes"),
    ("[[2,0,0],[2,0,1000001]]", "cube 2: .*the limit for cubes"),
    ("z = 0\n#\nz = 0\n#\n", "line 3: the layer z = 0 was already given on line 1"),
    ("z = 0\n#\nz = one\n#\n", "line 3: 'one' is not a number"),
    ("z = 0\n#\nz = 2\n#\n", "no path of shared faces"),
    ("z = 0\n#\nz = 1\n#?\n", "line 4"),
    ("z = 1000001\n#\n", "line 1: .*the limit for cubes"),
    ("z = 0\n.\n", "empty"),
    ("z = 0\n1 1\nz = 1\n1 1\n", "a space is read as an empty cell"),
    ("##\nz = 1\n##\n", "line 2: the first layer also needs"),
    (SCENARIO + "*2, 0, 0, 0, 1000001\n", "move 1: .*the limit for cubes"),
    (world('<blockBox boxSize="999,999,999"/>', size="1000,1000,1000"), "10,000,000 cubes"),
    (world('<block position="0,0,0"/><block position="0,0,1000001"/>'), "the limit for cubes"),
    (saved(np.array([[0, 0, 0.5]])), "cube 1: .*not a whole number"),
    (saved(np.array([[0, 0, np.nan]])), "cube 1: .*not a whole number"),
    (saved(np.array([[0, 0, 2**63]], np.uint64)), "cube 1: .*too large"),
    (saved(np.array([["0", "0"]])), "array of numbers"),
    (saved(np.arange(3)), r"the shape \(3,\)"),
    (saved(np.arange(10).reshape(2, 5)), r"the shape \(2, 5\)"),
    (saved(np.zeros((0, 3))), "empty"),
    (saved(np.array(SCREW))[:-1], "truncated: it has 95 of its 96 bytes"),
    (saved(np.array(SCREW)) * 2, "more data after the array"),
    (with_shape((10**7 + 1, 3)), "more than 10,000,000 cubes"),
    (with_shape((1000, 1000, 1000)), "more than 100,000,000 cells"),
    (with_shape((-1, 3)), "shape"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_refusals_name_the_cause_and_the_place(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize("name", ["npy", "layers", "csv", "json", "visiblesim lines"])
def test_a_damaged_file_is_read_or_refused_and_never_crashes(name):
    content, refused = SCREWS[name], 0
    content = content.encode() if isinstance(content, str) else content
    for at in range(len(content)):
        for piece in (b"", b"9", b"-", b"z", b"(", b"\n", b"\xff", b"'"):
            try:
                with warnings.catch_warnings(action="ignore"):
                    assert parse(content[:at] + piece + content[at + 1 :]).source
            except InputError:
                refused += 1
    assert refused > len(content)


def test_reduce_refuses_cubes_by_name(cli):
    for line in ("reduce shape", "reduce formula --cubes"):
        run = cli(line, shape=SCREWS["layers"], formula="1 0\n")
        assert run.code == 2 and "`reduce`" in run.err and "cubes" in run.err
