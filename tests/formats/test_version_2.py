"""Files of format version 2 must keep opening. Never regenerate the samples in version_2/."""

from pathlib import Path

import pytest

import slidesq

FOLDER = Path(__file__).parent / "version_2"


@pytest.mark.parametrize("reference", [False, True])
@pytest.mark.parametrize(
    ("name", "options", "moves"),
    [("optimal", {}, 14), ("free", {"align": "free"}, 7), ("in-place", {"in_place": True}, 12)],
)
def test_a_proof_still_passes_and_is_written_back_as_it_was(
    tmp_path, name, options, moves, reference
):
    file = FOLDER / f"{name}.json"
    verdict = slidesq.check(file, reference=reference, **options)
    assert (verdict.optimal, verdict.moves) == (True, moves)
    slidesq.write(slidesq.read(file), tmp_path / "copy")
    assert (tmp_path / "copy").read_bytes() == file.read_bytes()


@pytest.mark.parametrize("reference", [False, True])
@pytest.mark.parametrize(
    ("name", "facts"),
    [("fixed", (12, 12, 12)), ("steps", (12, 9, 12)), ("walls", (None, None, 10**8 + 1))],
)
def test_fixed_squares_and_steps_still_open(tmp_path, name, facts, reference):
    file = FOLDER / f"{name}.json"
    verdict = slidesq.check(file, reference=reference)
    assert verdict.valid and (verdict.moves, verdict.steps, verdict.lower_bound) == facts
    slidesq.write(slidesq.read(file), tmp_path / "copy")
    assert (tmp_path / "copy").read_bytes() == file.read_bytes()
