"""Files of format version 3 must keep opening. Never regenerate the samples in version_3/."""

import json
from pathlib import Path

import pytest

import slidesq
from slidesq.formats.files import parse

FOLDER = Path(__file__).parent / "version_3"
PAIR = [[0, 0, 0], [0, 0, 1]]


@pytest.mark.parametrize("reference", [False, True])
@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("flat", (1, 1, None)),
        ("plan", (7, 7, None)),
        ("steps", (4, 2, None)),
        ("bound", (None, None, 6)),
        ("optimal", (7, 7, 7)),
        ("fixed", (7, 7, 7)),
        ("free", (4, 4, 4)),
    ],
)
def test_a_sample_still_passes_and_is_written_back_as_it_was(tmp_path, name, facts, reference):
    file = FOLDER / f"{name}.json"
    verdict = slidesq.check(file, reference=reference, align="free" if name == "free" else "given")
    assert verdict.valid and (verdict.moves, verdict.steps, verdict.lower_bound) == facts
    document = slidesq.read(file)
    assert [list(cell) for cell in document.source] == json.loads(file.read_text())["source"]
    slidesq.write(document, tmp_path / "copy")
    assert (tmp_path / "copy").read_bytes() == file.read_bytes()


def test_a_configuration_alone_still_opens():
    shape = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1), (2, 1, 0)]
    assert slidesq.read(FOLDER / "shape.json") == slidesq.Document(shape)


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"source": [[0, 0, 0], [1, 0]]}, r"column \d+: expected a cell of cubes"),
        ({"source": [[0, 0], [1, 0, 0]]}, r"column \d+: expected the end of a cell \[x, y\]"),
        ({"target": [[0, 0], [1, 0]]}, "expected a cell of cubes"),
        ({"fixed": [[0, 0]]}, "expected a cell of cubes"),
        ({"moves": [[0, 0, 1, 0]]}, "expected a move of cubes"),
        ({"source": [[0, 0]]}, '"dimension" is 3, but the cells have 2 coordinates'),
        ({"dimension": 2}, '"dimension" is 2, but the cells have 3 coordinates'),
        ({"dimension": 4}, "must be 2 for squares or 3 for cubes, not 4"),
        ({"dimension": "3"}, 'must be 2 for squares or 3 for cubes, not "3"'),
        ({"version": 2}, 'cubes need "version": 3'),
        ({"version": 1, "dimension": None}, 'cubes need "version": 3'),
        ({"dimension": None, "dimensions": 3}, '"dimension" meant'),
        ({"source": [[0, 0, 1_000_001]]}, "the limit for cubes is ±1,000,000"),
        ({"source": [[0, 0, 0], [0, 1, 1]]}, "no path of shared faces"),
        ({"step_budget": 1}, 'cannot check the claim "step_budget"'),
        ({"step_bound": {"value": 1}}, 'cannot check the claim "step_bound"'),
        ({"stepbound": {"value": 1}}, '"step_bound" meant'),
    ],
)
def test_a_faulty_document_is_refused(members, cause):
    document = {"format": "slidesq", "version": 3, "dimension": 3, "source": PAIR} | members
    with pytest.raises(slidesq.InputError, match=cause):
        parse(json.dumps(document).encode())


@pytest.mark.filterwarnings("error")
def test_the_keys_may_come_in_any_order():
    text = b'{"moves": [[0,0,1, 1.0,0,0]], "source": [[0,0,1], [0,0,0]], "dimension": 3.0}'
    assert parse(text) == slidesq.Document(PAIR, moves=[(0, 0, 1, 1, 0, 0)])
