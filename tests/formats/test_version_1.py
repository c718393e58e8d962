"""Files of format version 1 must keep opening. Never regenerate the samples in version_1/."""

import shutil
from pathlib import Path

import slidesq

FOLDER = Path(__file__).parent / "version_1"


def test_a_plan_with_its_bound():
    verdict = slidesq.check(FOLDER / "plan.json")
    assert (verdict.valid, verdict.moves, verdict.lower_bound) == (True, 14, 10)


def test_a_bound_over_all_translations():
    assert slidesq.check(FOLDER / "free-bound.json", align="free").lower_bound == 49


def test_a_witness_still_decodes():
    """`decode` rebuilds the instance, so if the gadgets change, old files still need the old gadgets."""
    assert slidesq.decode(FOLDER / "witness.json.gz") == [-1, 2]


def test_a_rewritten_witness_decodes_to_the_original_variables():
    assert slidesq.decode(FOLDER / "rewritten.json.gz") == [-1, 2, 3]


def test_a_batch_still_resumes(cli):
    shutil.copytree(FOLDER, ".", dirs_exist_ok=True)
    line = (
        "batch shape.txt.gz shapes.jsonl --family tree --size 4 --time-limit 9 -o rows.csv --json"
    )
    assert cli(line).json["statuses"] == {"ok": 4}
    assert Path("rows.csv").read_bytes() == (FOLDER / "rows.csv").read_bytes()
