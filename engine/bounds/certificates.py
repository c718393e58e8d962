"""The lower bound for a target that is placed, or free."""

from typing import Any

from slidesq.engine.bounds.matching import cheapest_matching
from slidesq.model.configuration import Configuration
from slidesq.model.limits.allowance import Allowance


def certificate_of(
    source: Configuration, target: Configuration, is_free: bool, allowance: Allowance | None = None
) -> tuple[dict[str, Any], Configuration]:
    """The lower bound, and the target at the placement whose matching is cheapest."""
    if not is_free:
        return cheapest_matching(source, target).certificate(), target
    from slidesq.engine.bounds.translations import Translations  # numpy is slow to load

    translations = Translations(source, target)
    certificate = translations.certificate(allowance)
    return certificate, target.placed_at(*translations.best_origin())
