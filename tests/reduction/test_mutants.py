"""A mutant of the gadgets that passes every check cannot be cheated."""

from collections import Counter

import mutants
import pytest

from slidesq import InputError

PARTS = 8


def fate(mutation):
    gadgets = mutants.redrawn(*mutation)
    original = getattr(mutants.GADGETS, mutation[0])
    marks = original.cells("xoABCTab") or original.squares  # a tine is one square
    if not marks.isdisjoint(mutation[1] + mutation[2]):
        return "lost a mark"
    try:
        failure = mutants.first_failure(gadgets)
    except InputError:  # the squares fall apart, or two gadgets overlap
        return "no configuration"
    if failure is not None:
        return failure.name
    return "cheated" if mutants.Cheater(gadgets).cheat() else "survived"


@pytest.mark.long
@pytest.mark.parametrize("part", range(PARTS))
@pytest.mark.parametrize("name", mutants.PADDING)
def test_no_survivor_can_be_cheated(name, part, record_property):
    fates = {each: fate(each) for each in list(mutants.mutations(name))[part::PARTS]}
    record_property("mutants", dict(Counter(fates.values())))
    assert [each for each in fates if fates[each] == "cheated"] == []
    assert set(fates.values()) - {"lost a mark", "no configuration"}, "no mutant reached the checks"
