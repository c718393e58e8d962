"""Fixed squares and steps in our documents, pictures, Pathfinder's pairs and WebVis scenarios."""

import json
import random
import warnings
from dataclasses import replace

import oracle
import pytest
import shapes

import slidesq
from slidesq import Document, InputError, InputWarning
from slidesq.formats.files import parse

pytestmark = pytest.mark.filterwarnings("error::slidesq.InputWarning")

FLOOR = [(0, 0), (1, 0), (2, 0), (3, 0)]
PINNED = Document([*FLOOR, (0, 1)], fixed=FLOOR[:3])


def modules(static, free, shift=0):
    listed = [(cell, True) for cell in static] + [(cell, False) for cell in free]
    return {
        "order": 2,
        "modules": [
            {"position": [x + shift, y - shift], "static": flag} for (x, y), flag in listed
        ],
    }


@pytest.mark.parametrize("to", ["slidesq", "picture", "pathfinder"])
@pytest.mark.parametrize("document", [PINNED, Document(FLOOR, fixed=FLOOR)])
def test_fixed_squares_go_round(tmp_path, to, document):
    slidesq.convert(document, tmp_path / "a", to=to)
    assert slidesq.read(tmp_path / "a") == document
    assert slidesq.read(tmp_path / "a", ignore_fixed=True) == Document(document.source)


@pytest.mark.parametrize("to", ["csv", "authors", "squareslider", "scen"])
def test_a_format_without_them_says_so(tmp_path, to):
    with pytest.warns(InputWarning, match="cannot hold it: fixed"):
        slidesq.convert(PINNED, tmp_path / "a", to=to)


@pytest.mark.parametrize(
    "text", ["#\n@@@#", "X...\r\n@@@X\r\n", "1,0,0,0\n@,@,@,1", "# . . .\n@ @ @ #", "// a\n█\n@@@█"]
)
def test_the_sign_in_any_picture(text):
    assert parse(text.encode()) == PINNED


def test_a_picture_that_is_moved_takes_them_along(tmp_path):
    moved = Document.from_picture("#\n@@@#", origin=(-7, -2))
    assert min(moved.fixed) == (-7, -2)
    with pytest.warns(InputWarning, match="negative"):
        slidesq.convert(moved, tmp_path / "a.txt")
    assert slidesq.read(tmp_path / "a.txt") == PINNED


@pytest.mark.parametrize(
    "final",
    [
        modules(FLOOR, [(1, 1), (3, 1)]),
        modules(FLOOR, [(1, 1), (3, 1)], shift=7),
        modules([], [(1, 1), (3, 1)]),
        modules([], [*FLOOR, (1, 1), (3, 1)]),
        ".#.#\n@@@@\n....\n",
    ],
)
def test_pairs_are_read_as_pathfinder_reads_them(cli, final):
    start = modules(FLOOR, [(0, 1), (1, 1)])
    assert cli("optimum a b -o best --json", a=start, b=final).json["moves"] == 3
    assert cli("verify best --target b").code == cli("convert a --target b -o pair").code == 0
    assert slidesq.read("pair") == Document(
        [*FLOOR, (0, 1), (1, 1)], [*FLOOR, (1, 1), (3, 1)], fixed=FLOOR
    )


@pytest.mark.parametrize(
    ("final", "cause"),
    [
        (modules(FLOOR[:3], [(3, 0), (1, 1), (3, 1)]), "however it is shifted"),
        (modules([], [(1, 1), (9, 9)]), "read as the free squares"),
        (modules([], [(1, 1), (1, 0)]), "repeated"),
        (modules([], [(1, 1)]), "unequal counts"),
        ({"modules": [{"position": [0, 0], "static": "no"}]}, "true or false"),
    ],
)
def test_pairs_that_do_not_fit(cli, final, cause):
    result = cli("plan a b", a=modules(FLOOR, [(0, 1), (1, 1)]), b=final)
    assert result.code == 2 and cause in result.err


def test_published_pairs(cli, data):
    faults, samples = data / "cases" / "faults", data / "samples"

    def optimum(*words):
        return cli(["optimum", *map(str, words), "--json"])

    def moves(*words):
        result = optimum(*words)
        assert result.code == 0
        return result.json["moves"]

    start = faults / "pf-initial.json"
    shifted, movers = faults / "pf-final-shifted.json", faults / "pf-final-movers-only.json"
    assert moves(start, shifted) == moves(start, movers) == 2
    assert moves(start, shifted, "--ignore-fixed") == 27
    refused = optimum(start, movers, "--ignore-fixed")
    assert refused.code == 2 and "unequal counts" in refused.json["message"]
    assert moves(*(samples / f"Z-Pentomino_{end}.json" for end in ("initial", "final"))) == 15


def test_scenarios_go_round_with_their_steps(tmp_path):
    parallel = 0
    for seed in range(15):
        cells = shapes.assorted(seed, 7)
        moves, steps = oracle.random_steps(cells, 5, random.Random(seed))
        parallel += len(moves) > len(steps)
        slidesq.convert(Document(cells, moves=moves, steps=steps), tmp_path / "a.scen")
        read = slidesq.read(tmp_path / "a.scen")
        assert list(read.moves) == moves and list(read.steps or [1] * len(moves)) == steps
        with warnings.catch_warnings(
            action="ignore"
        ):  # one at a time, a move may hit another square
            assert slidesq.read(tmp_path / "a.scen", in_turn=True) == replace(read, steps=None)
        assert (tmp_path / "a.scen").read_text().count("*") == len(steps)
    assert parallel >= 10


def test_version_2_is_written_only_where_it_is_needed(tmp_path):
    plain = Document(FLOOR, moves=[(3, 0, 2, 1)])
    for change, version in (({"fixed": []}, 1), ({"fixed": [(0, 0)]}, 2), ({"steps": [1]}, 2)):
        slidesq.write(replace(plain, **change), tmp_path / "a")
        assert json.loads((tmp_path / "a").read_text())["version"] == version


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"fixed": [[5, 5]]}, r"no square at \(5, 5\)"),
        ({"fixed": [[0, 0], [0, 0]]}, "repeated"),
        ({"fixed": [0, 0]}, "expected a cell"),
        ({"steps": [2]}, "add up to 2"),
        ({"steps": [0, 1]}, "step 1 must"),
        ({"steps": [0.5, 0.5]}, "whole number"),
        ({"steps": [[3, 0, 2, 1]]}, "a step is a count"),
        ({"steps": 1}, "must be a list"),
        ({"steps": [1], "moves": None}, 'but no "moves"'),
        ({"Steps": [1]}, '"steps" meant'),
        ({"fixd": [[0, 0]]}, '"fixed" meant'),
    ],
)
def test_bad_keys(keys, cause):
    plain = {"format": "slidesq", "version": 2, "source": FLOOR, "moves": [[3, 0, 2, 1]]}
    with pytest.raises(InputError, match=cause):
        parse(json.dumps(plain | keys).encode())


def test_without_version_2_a_list_is_honoured_and_a_note_is_none():
    plain = {"source": FLOOR, "moves": [[3, 0, 2, 1]], "fixed": [[3, 0]]}
    assert not slidesq.check(parse(json.dumps(plain).encode()))
    with pytest.warns(InputWarning, match='needs "version": 2'):
        assert not slidesq.check(parse(json.dumps(plain | {"version": 1}).encode()))
    with pytest.warns(InputWarning, match="neither reads nor checks: 'fixed', 'steps'"):
        assert slidesq.check(parse(json.dumps(plain | {"fixed": True, "steps": 1}).encode()))


def test_a_module_that_moves_twice_in_a_step_is_not_taken_for_two(cli):
    modules = "0,0,0,1\n1,0,1,1\n2,0,0,0\n3,0,1,0\n4,0,2,0"
    scene = f"n\nd\nCUBE\n\n0,1,1,1,90\n\n{modules}\n\n*0,0,1,0,0\n0,0,1,0,0\n"
    verdict = cli("verify a --json", a=scene)
    assert (verdict.code, verdict.json["valid"]) == (1, False)
    walk = scene.replace("1,0,1,1\n", "")
    assert cli("verify a --json", a=walk).json["error"]["reason"] == "no-square"
    assert cli("verify a --in-turn --json").json["valid"]
