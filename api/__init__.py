"""Certify, plan and bound reconfigurations of modular robots of sliding squares or cubes.

The names in `__all__` are the public interface; docs/python.md describes them. Each is imported
when it is first used, so that a short command does not wait for libraries that it does not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from slidesq.model import display as _display
from slidesq.support import pictures as _pictures

# For type checkers and editors. The form `name as name` tells them that a name is public.
if TYPE_CHECKING:
    from slidesq.commands.batch.command import batch as batch
    from slidesq.commands.bound import bound as bound
    from slidesq.commands.census import Census as Census
    from slidesq.commands.census import census as census
    from slidesq.commands.check import check as check
    from slidesq.commands.convert import convert as convert
    from slidesq.commands.decode import decode as decode
    from slidesq.commands.draw import draw as draw
    from slidesq.commands.generate import generate as generate
    from slidesq.commands.inspect import inspect as inspect
    from slidesq.commands.lemmas import lemmas as lemmas
    from slidesq.commands.optimum import optimum as optimum
    from slidesq.commands.plan import plan as plan
    from slidesq.commands.reduce import reduce as reduce
    from slidesq.commands.repair import repair as repair
    from slidesq.commands.schedule import schedule as schedule
    from slidesq.commands.shorten import shorten as shorten
    from slidesq.commands.simulation import Simulation as Simulation
    from slidesq.commands.state_after import state_after as state_after
    from slidesq.commands.table import table as table
    from slidesq.editor.serving import edit as edit
    from slidesq.engine.portfolio.fewest_moves import Optimum as Optimum
    from slidesq.engine.structure.anatomy import Anatomy as Anatomy
    from slidesq.engine.structure.cubes import CubeAnatomy as CubeAnatomy
    from slidesq.formats.files import read as read
    from slidesq.formats.files import write as write
    from slidesq.model.configuration import Configuration as Configuration
    from slidesq.model.document import Document as Document
    from slidesq.model.errors import ImpossibleError as ImpossibleError
    from slidesq.model.errors import InputError as InputError
    from slidesq.model.errors import InputWarning as InputWarning
    from slidesq.model.errors import InternalError as InternalError
    from slidesq.model.errors import LimitError as LimitError
    from slidesq.model.errors import SlidesqError as SlidesqError
    from slidesq.model.formula import Formula as Formula
    from slidesq.model.moves import Moves as Moves
    from slidesq.reduction.lemmas.catalogue import Lemmas as Lemmas
    from slidesq.render.rendering import Rendering as Rendering
    from slidesq.verify.verdict import Verdict as Verdict

__version__ = "0.2.0"

_display.pictures = _pictures

# The same names at run time. Each of these commands is defined in `commands/<name>.py`.
_COMMANDS = (
    *("bound", "census", "check", "convert", "decode", "draw", "generate", "inspect", "lemmas"),
    *("optimum", "plan", "reduce", "repair", "schedule", "shorten", "state_after", "table"),
)
_OTHER_NAMES = {
    "commands.batch.command": "batch",
    "commands.census": "Census",
    "engine.portfolio.fewest_moves": "Optimum",
    "editor.serving": "edit",
    "engine.structure.anatomy": "Anatomy",
    "engine.structure.cubes": "CubeAnatomy",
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
_HOMES = {name: f"commands.{name}" for name in _COMMANDS}
_HOMES |= {name: home for home, names in _OTHER_NAMES.items() for name in names.split()}

if not TYPE_CHECKING:  # a type checker cannot compute this list, and would take it to be empty
    __all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'slidesq' has no attribute {name!r}")
    value = getattr(import_module(f"slidesq.{_HOMES[name]}"), name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return sorted(_HOMES)
