"""The matching bound with its certificate, for a target at one place or at any translation."""

from slidesq.engine.bounds.matching import cheapest_matching
from slidesq.model.certificates import LowerBound
from slidesq.model.configuration import Configuration
from slidesq.model.question import Question
from slidesq.model.stopping import Limits


def matching_bound(
    question: Question, limits: Limits | None = None
) -> tuple[LowerBound, Configuration]:
    """Return the matching bound, and the target at the translation with the cheapest known matching.

    If the target may be translated and the time limit passes, the bound is true but may not be tight.
    """
    source, target = question.source, question.required_target()
    if not question.is_free:
        matching = cheapest_matching(source, target)
        return LowerBound(matching.cost, matching.certificate()), target
    from slidesq.engine.bounds.translations import Translations  # numpy is slow to load

    translations = Translations(source, target)
    return translations.bound(limits), target.placed_at(*translations.best_origin())
