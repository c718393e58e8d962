"""Results in words, for the command line and the editor."""

from typing import TYPE_CHECKING

from slidesq.model.limits import MAX_MOVES
from slidesq.verify.verdict import Verdict

if TYPE_CHECKING:
    from slidesq.commands.optimum import Optimum


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def approval(verdict: Verdict, align: str = "given") -> str:
    align = "given" if "fixed" in verdict.checked else align
    if verdict.moves is None:
        scope = "" if verdict.in_place_bound is None else " for in-place plans only"
        value = verdict.in_place_bound if scope else verdict.lower_bound
        scope += "" if align == "given" else f" (aligned: {align})"
        scope += " with these fixed squares" * ("fixed" in verdict.checked)
        rest = (
            "that is more than a plan may have"
            if (value or 0) > MAX_MOVES
            else "there are no moves"
        )
        return f"valid: the lower bound of {value:,} is proved{scope}; {rest}"
    facts = [counted(verdict.moves, "legal move")]
    if "steps" in verdict.checked:
        facts[0] += f" in {counted(verdict.steps or 0, 'step')}"
    if "fixed" in verdict.checked:
        facts.append("none of a fixed square")
    if "target" not in verdict.checked:
        facts.append("no target to check")
    else:
        facts.append("target reached" + ("" if align == "given" else f" (aligned: {align})"))
    if "budget" in verdict.checked:
        facts.append("within the budget")
    facts.append("in place" if verdict.in_place else "not in place")
    text = "valid: " + ", ".join(facts)
    if (bound := verdict.in_place_bound) is not None:
        text += f"\nlower bound {bound:,} proved for in-place plans only"
        if verdict.in_place:
            text += (
                ": none of them is shorter"
                if verdict.moves == bound
                else f": gap {verdict.moves - bound:,}"
            )
    elif verdict.lower_bound is not None:
        gap = "optimal" if verdict.optimal else f"gap {verdict.gap:,}"
        text += f"\nlower bound {verdict.lower_bound:,} proved: {gap}"
    return text


def outcome(result: "Optimum") -> str:
    if result.status == "optimal":
        text = f"optimal{' in place' * result.in_place}: {counted(result.lower_bound, 'move')}, by "
        if result.lower_bound == result.matching_bound:
            text += "the matching bound"
        else:
            text += f"{result.method}; the matching bound is {result.matching_bound:,}"
    elif result.status == "exceeds":
        text = f"exceeds: {result.reason}"
    else:
        best = "no plan is known" if result.moves is None else f"the best plan has {result.moves:,}"
        needed = f"at least {result.lower_bound:,} moves are needed{' in place' * result.in_place}"
        text = f"gave up: {result.reason}\n{needed}; {best}"
    if result.proved:
        text += f"\nproved: the checker has confirmed the lower bound of {result.lower_bound:,}"
    else:
        held = (result.document.lower_bound or {})["value"]
        text += (
            f"\nNOT PROVED: the lower bound of {result.lower_bound:,} is the word of the search; "
            f"the checker has confirmed {held:,}"
        )
    if result.cross_check:
        said = (f"{method} {status}" for method, status in result.cross_check.items())
        text += "\ncross-check: " + ", ".join(said)
    return text
