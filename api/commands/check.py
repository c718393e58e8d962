"""`slidesq verify`."""

from dataclasses import replace

from slidesq.formats.files import Reading
from slidesq.model.document import ALIGNMENTS
from slidesq.model.errors import InputError, warn
from slidesq.model.moves import Moves
from slidesq.model.stopping import enforcing
from slidesq.model.validation import choice, count
from slidesq.support.inputs import Given, content_of, document_of, limits_of, started
from slidesq.support.targets import question_of, with_target
from slidesq.verify.claims import judge
from slidesq.verify.verdict import Verdict


def check(
    document: Given,
    *,
    source: Given | None = None,
    target: Given | None = None,
    align: str = "given",
    in_place: bool = False,
    max_moves: int | None = None,
    reference: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
    cover: bool = False,
) -> Verdict:
    """Judge every move and every claim of a document, or a list of moves that start from `source`.

    `source`, `target`, `in_place` and `max_moves` add claims, and the document must also be valid
    without them. Only `align`, `ignore_fixed` and `in_turn` weaken the document's claims, and the
    verdict lists them as `relaxed`. With `cover`, `target` may have fewer squares than the source,
    and the moves only have to fill it. `reference` selects the plain, slow checker. The limits are
    in seconds and MiB, and exceeding a limit raises LimitError.

    >>> check([(2, 0, 1, 1)], source=[(0, 0), (1, 0), (2, 0)]).valid
    True
    >>> check([(1, 0, 0, 1)], source=[(0, 0), (1, 0), (2, 0)]).error.reason
    'disconnects'
    """
    choice(align, "align", ALIGNMENTS)
    if cover and target is None:
        raise InputError("--cover is about the target that --target names, and there is none")
    limits = limits_of(time_limit, memory_limit)
    reading = Reading(text_as, ignore_fixed, in_turn, cubes, to_be_judged=True)
    own = content_of(document, reading.beside(source))
    start = (
        None
        if source is None
        else document_of(source, replace(reading, any_target=target is not None))
    )
    joined = started(own, start, reading)
    pair = joined if target is None else with_target(joined, target, align, reading, cover)
    question = question_of(pair, align, in_place, cover)
    if question.cover and question.is_free:
        raise InputError("a target to cover needs its place: the alignment cannot be free")
    if start is not None and start.target is not None and target is None and pair.target is None:
        warn(
            "only the source of --source is used; name that file as --target too, to check its target"
        )
    most = None if max_moves is None else count(max_moves, "max_moves")
    with enforcing(limits):
        verdict = judge(
            joined if isinstance(own, Moves) else own,
            question,
            max_moves=most,
            by_reference=reference,
        )
    relaxed = {
        "ignore-fixed": ignore_fixed,
        "in-turn": in_turn,
        f"align {question.align}": question.align != "given",
    }
    return replace(verdict, relaxed=tuple(name for name, is_on in relaxed.items() if is_on))
