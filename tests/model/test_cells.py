"""Tables of keys."""

from array import array

from hypothesis import given
from hypothesis import strategies as st

from slidesq.model.cells import sorted_table


@given(st.lists(st.integers(1, 9) | st.integers(1, 2**62)))
def test_sorting(keys):
    assert sorted_table(array("q", keys).tobytes()) == array("q", sorted(keys)).tobytes()
