"""Certify, plan and bound reconfigurations of sliding-square modular robots.

The names in `__all__` are the public interface; docs/python.md describes them. Each is imported
when it is first used, so that a short command does not wait for libraries that it does not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from slidesq.model import display as _display
from slidesq.support import pictures as _pictures

if TYPE_CHECKING:
    from slidesq.commands.batch.command import batch
    from slidesq.commands.bound import bound
    from slidesq.commands.census import Census, census
    from slidesq.commands.check import check
    from slidesq.commands.convert import convert
    from slidesq.commands.decode import decode
    from slidesq.commands.draw import draw
    from slidesq.commands.generate import generate
    from slidesq.commands.inspect import inspect
    from slidesq.commands.lemmas import lemmas
    from slidesq.commands.optimum import optimum
    from slidesq.commands.plan import plan
    from slidesq.commands.reduce import reduce
    from slidesq.commands.repair import repair
    from slidesq.commands.schedule import schedule
    from slidesq.commands.shorten import shorten
    from slidesq.commands.simulation import Simulation
    from slidesq.commands.state_after import state_after
    from slidesq.commands.table import table
    from slidesq.editor.serving import edit
    from slidesq.engine.portfolio.fewest_moves import Optimum
    from slidesq.engine.structure.anatomy import Anatomy
    from slidesq.formats.files import read, write
    from slidesq.model.configuration import Configuration
    from slidesq.model.document import Document
    from slidesq.model.errors import (
        ImpossibleError,
        InputError,
        InputWarning,
        InternalError,
        LimitError,
        SlidesqError,
    )
    from slidesq.model.formula import Formula
    from slidesq.model.moves import Moves
    from slidesq.reduction.lemmas.catalogue import Lemmas
    from slidesq.render.rendering import Rendering
    from slidesq.verify.verdict import Verdict

__version__ = "0.2.0"

_display.pictures = _pictures

__all__ = [
    "Anatomy",
    "Census",
    "Configuration",
    "Document",
    "Formula",
    "ImpossibleError",
    "InputError",
    "InputWarning",
    "InternalError",
    "Lemmas",
    "LimitError",
    "Moves",
    "Optimum",
    "Rendering",
    "Simulation",
    "SlidesqError",
    "Verdict",
    "batch",
    "bound",
    "census",
    "check",
    "convert",
    "decode",
    "draw",
    "edit",
    "generate",
    "inspect",
    "lemmas",
    "optimum",
    "plan",
    "read",
    "reduce",
    "repair",
    "schedule",
    "shorten",
    "state_after",
    "table",
    "write",
]

# Where each public name is defined. A name that is not listed is in `commands/<name>.py`.
_HOMES = {
    "commands.batch.command": "batch",
    "commands.census": "Census",
    "engine.portfolio.fewest_moves": "Optimum",
    "editor.serving": "edit",
    "engine.structure.anatomy": "Anatomy",
    "formats.files": "read write",
    "model.configuration": "Configuration",
    "model.document": "Document",
    "model.errors": "ImpossibleError InputError InputWarning InternalError LimitError SlidesqError",
    "model.formula": "Formula",
    "reduction.lemmas.catalogue": "Lemmas",
    "model.moves": "Moves",
    "render.rendering": "Rendering",
    "commands.simulation": "Simulation",
    "verify.verdict": "Verdict",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'slidesq' has no attribute {name!r}")
    homes = (home for home, names in _HOMES.items() if name in names.split())
    value = getattr(import_module("slidesq." + next(homes, f"commands.{name}")), name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return sorted(__all__)
