"""`slidesq lemmas`."""

from slidesq.reduction.gadgets import GADGETS
from slidesq.reduction.lemmas.catalogue import Lemmas, check_all


def lemmas() -> Lemmas:
    """Check the lemmas of the soundness argument, on the gadgets that `reduce` builds from."""
    return check_all(GADGETS)
