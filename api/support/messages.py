"""Put verdicts and optima into words, for the command line and the editor."""

from typing import TYPE_CHECKING

from slidesq.model.document import ALIGNMENTS
from slidesq.model.limits import MAX_MOVES
from slidesq.verify.verdict import Verdict

if TYPE_CHECKING:
    from slidesq.engine.portfolio.fewest_moves import Optimum

_RELAXED = {
    "ignore-fixed": "any fixed squares are read as free to move",
    "in-turn": "the moves of any parallel step are read as made one after the other",
    "align corner": "the target is shifted so that the two boxes share their lower left corner",
    "align free": "the target may lie anywhere",
}
_SINGLE_MOVES = "this bound is for plans that move one cube at a time"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def approval(verdict: Verdict) -> str:
    """Describe a valid verdict, and name each option that has weakened the question."""
    notes = [f"with --{name}: {_RELAXED[name]}" for name in verdict.relaxed]
    return "\n".join([_facts(verdict), *notes])


def _facts(verdict: Verdict) -> str:
    noun = "cube" if verdict.dimension == 3 else "square"
    aligned = "".join(
        f" (aligned: {align})" for align in ALIGNMENTS if f"align {align}" in verdict.relaxed
    )
    if verdict.moves is None:
        scope = "" if verdict.in_place_bound is None else " for in-place plans only"
        value = verdict.in_place_bound if scope else verdict.lower_bound
        scope += aligned
        scope += f" with these fixed {noun}s" * ("fixed" in verdict.checked)
        scope += " for single moves of cubes" * (verdict.single_move_bound is not None)
        rest = (
            "that is more moves than any plan may have"
            if (value or 0) > MAX_MOVES
            else "the file has no moves"
        )
        return f"valid: the lower bound of {value:,} is proved{scope}; {rest}"
    facts = [counted(verdict.moves, "legal move")]
    facts[0] += " of cubes" * (verdict.dimension == 3)
    if "steps" in verdict.checked:
        facts[0] += f" in {counted(verdict.steps or 0, 'step')}"
    if "fixed" in verdict.checked:
        facts.append(f"no fixed {noun} moves")
    if "cover" in verdict.checked:
        facts.append("target covered" + aligned)
    elif "target" not in verdict.checked:
        facts.append("no target to check")
    else:
        facts.append("target reached" + aligned)
    if "budget" in verdict.checked:
        facts.append("within the budget")
    facts.append("in place" if verdict.in_place else "not in place")
    text = "valid: " + ", ".join(facts)
    # A bound counts moves. Beside a number of steps, a bare "optimal" would seem to be about those.
    unit = " in moves" * ("steps" in verdict.checked)
    if (bound := verdict.in_place_bound) is not None:
        text += f"\nlower bound {bound:,} proved for in-place plans only"
        if verdict.in_place:
            gap = verdict.moves - bound
            text += f": {_gap(gap, unit)}" if gap else f": no such plan is shorter{unit}"
    elif verdict.lower_bound is not None:
        quality = f"optimal{unit}" if verdict.optimal else _gap(verdict.gap or 0, unit)
        text += f"\nlower bound {verdict.lower_bound:,} proved: {quality}"
        text += "" if verdict.single_move_bound is None else f"\n{_SINGLE_MOVES}"
    elif (bound := verdict.single_move_bound) is not None:
        text += f"\nlower bound {bound:,} proved for single moves only, and not for parallel steps"
    return text


def _gap(gap: int, unit: str) -> str:
    return f"gap {gap:,}{unit}, so a shorter plan may exist"


def outcome(result: "Optimum", is_interrupted: bool = False) -> str:
    from slidesq.model.certificates import Placements, Walls, kind_of  # `verify` does not need it

    if result.status == "optimal":
        scope = " in place" * result.in_place + " in moves" * (result.document.steps is not None)
        text = f"optimal{scope}: {counted(result.lower_bound, 'move')}"
        if result.lower_bound == result.matching_bound:
            text += ", which meets the matching bound"
        else:
            text += f", found by {result.method}"
            text += f"; the matching bound alone gives {result.matching_bound:,}"
    elif result.status == "exceeds":
        text = f"exceeds: {result.reason}"
    else:
        best = "no plan is known" if result.moves is None else f"the best plan has {result.moves:,}"
        verb = "is" if result.lower_bound == 1 else "are"
        needed = f"at least {counted(result.lower_bound, 'move')} {verb} needed"
        needed += " in place" * result.in_place
        # Whoever has interrupted the search needs no reason.
        text = f"gave up: {result.reason}\n" * (not is_interrupted) + f"{needed}; {best}"
    if result.proved:
        text += f"\nproved: the checker has confirmed the lower bound of {result.lower_bound:,}"
    else:
        held = (result.document.lower_bound or {})["value"]
        text += (
            f"\nNOT PROVED: the lower bound of {result.lower_bound:,} is an unchecked claim of the "
            f"search; the checker has confirmed only {held:,}"
        )
    kind, is_above = (
        kind_of(result.document.lower_bound or {}),
        result.lower_bound > result.matching_bound,
    )
    if result.document.dimension == 3 and is_above and kind is not Walls:
        text += f"\n{_SINGLE_MOVES}"
    if kind is Placements:
        text += (
            "\nthe bound is over all translations, and the target is moved to the best one found"
        )
    if result.cross_check:
        said = (f"{method} {status}" for method, status in result.cross_check.items())
        text += "\ncross-check: " + ", ".join(said)
    return text
