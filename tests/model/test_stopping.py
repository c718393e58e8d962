"""Limits nest, are told apart by their types, and do not depend on progress."""

import pytest

import slidesq
from slidesq.model.errors import SizeLimitError, TimeLimitError
from slidesq.model.progress import report, unreported
from slidesq.model.stopping import Limits, checkpoint, enforcing, memory_limit, until


def test_only_a_checkpoint_stops_work_even_where_nothing_is_reported():
    with enforcing(Limits(seconds=0)):
        report("stage", 1)
        with unreported(), pytest.raises(TimeLimitError):
            checkpoint()
    checkpoint(1 << 60)


def test_an_inner_limit_does_not_lift_an_outer_one():
    with enforcing(Limits(memory=100)), enforcing(Limits(memory=500)):
        checkpoint(100)
        assert memory_limit() == 100
        with pytest.raises(SizeLimitError):
            checkpoint(101)
    assert memory_limit() is None


def test_until_ends_its_own_block_and_no_other():
    passed = []
    with until(lambda: True):
        with until(lambda: False):
            checkpoint()
        passed.append("inner")
    assert passed == []
    with pytest.raises(TimeLimitError), enforcing(Limits(seconds=0)), until(lambda: False):
        checkpoint()


def test_a_row_times_out_by_the_type_of_the_error_and_not_by_its_message():
    def gives_up(_):
        raise slidesq.LimitError("no time limit is to blame")

    (row,) = slidesq.batch(slidesq.Document([(0, 0)]), tasks=gives_up, time_limit=100)
    assert row["status"] == "gave-up"
