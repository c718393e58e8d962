"""Files of format version 2 keep opening. Those in version_2/ are never written again."""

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
