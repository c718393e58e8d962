"""Sending a user's function to the workers of a batch, which may not see the user's files.

A function given as MODULE:FUNCTION is sent by name. Any other callable is sent with cloudpickle. In
both cases we also send the source of each module that it imports, directly or indirectly, unless that
module is installed. A worker imports these modules from the source that it received.
"""

import dis
import io
import os
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import partial, reduce
from hashlib import sha256
from importlib import import_module, invalidate_caches
from importlib.abc import MetaPathFinder, SourceLoader
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import cloudpickle

from slidesq.formats.streams.io import refusing
from slidesq.model.context import setting
from slidesq.model.errors import InputError

Function = Callable[..., Any]
Finder = Callable[[str], ModuleSpec | None]


class Source(NamedTuple):
    file: str
    text: bytes


@dataclass(frozen=True)
class Shipment:
    """A user's function, with everything that a worker needs to load it.

    `stamp` is a hash that changes whenever the function's code or its bound arguments change.
    """

    name: str
    stamp: str
    loader: bytes  # a pickled function that returns the user's function
    sources: dict[str, Source]  # keyed by module name
    folders: tuple[str, ...]  # import paths, for modules that are not Python source

    def load(self) -> Function:
        """Return the function, in a worker. This runs the user's modules, which may raise anything."""
        if self.stamp not in _loaded:
            sys.path += [folder for folder in self.folders if folder not in sys.path]
            sys.meta_path.insert(0, _Importer(self.sources))
            with setting(_is_loading, True):
                _loaded[self.stamp] = pickle.loads(self.loader)()
        return _loaded[self.stamp]

    def sources_found_by_loading(self) -> dict[str, Source]:
        """Load the function in a fresh worker, and return the user's modules that `sources` lacks.

        A module may extend `sys.path` before it imports its helpers, and only running it shows that.
        """
        before = set(sys.modules)
        self.load()
        names = [name for name in sys.modules if name not in before]
        names += (name for source in self.sources.values() for name in _imports_in(source))
        found = _sources(names, find_spec, are_named=False)
        return {name: source for name, source in found.items() if name not in self.sources}

    def with_sources(self, more: dict[str, Source]) -> "Shipment":
        if not more:
            return self
        return replace(self, stamp=_stamp(self.stamp.encode(), more), sources=self.sources | more)


# The functions that this worker has loaded, by stamp. They all belong to the same batch.
_loaded: dict[str, Function] = {}
_is_loading: ContextVar[bool] = ContextVar("is_loading", default=False)


def by_name(name: str) -> Shipment:
    """Return the shipment for MODULE:FUNCTION or FILE.py:FUNCTION, without importing the module."""
    module, _, function = name.rpartition(":")
    folders = [os.getcwd()]
    if module.endswith(".py"):
        if not os.path.isfile(module):
            raise InputError(f"cannot load the task {name}: there is no file {module}")
        folders, module = [str(Path(module).absolute().parent), *folders], Path(module).stem
    if not all(module.split(".")) or not all(map(str.isidentifier, function.split("."))):
        raise InputError(f"the task {name!r} is not of the form MODULE:FUNCTION")
    invalidate_caches()
    folders += map(os.path.abspath, sys.path)
    sources = _sources([module], lambda top: PathFinder.find_spec(top, folders))
    loader = pickle.dumps(partial(_attribute, module, function))
    return _shipment(name, loader, loader, sources, folders)


def by_value(function: Function) -> Shipment:
    """Return the shipment for any callable, such as a lambda, a partial or a notebook's function."""
    inner = function.func if isinstance(function, partial) else function
    named = inner if hasattr(inner, "__qualname__") else type(inner)
    name, survey = f"{named.__module__}:{named.__qualname__}", _Survey(fingerprint := io.BytesIO())
    try:
        loader = cloudpickle.dumps(partial(_itself, function))
        survey.dump(function)
    except (pickle.PicklingError, TypeError, AttributeError, ValueError) as error:
        raise InputError(f"the task {name} cannot be sent to a worker: {error}") from None
    sources = _sources(survey.modules, find_spec)
    return _shipment(name, loader, fingerprint.getvalue(), sources, map(os.path.abspath, sys.path))


def _shipment(
    name: str, loader: bytes, fingerprint: bytes, sources: dict[str, Source], folders: Iterable[str]
) -> Shipment:
    if _is_loading.get():  # each worker would start more workers, without end
        raise InputError('importing it starts a batch: put that under `if __name__ == "__main__":`')
    own = {module: source for module, source in sources.items() if not _is_installed(source.file)}
    folders = tuple(folder for folder in folders if not _is_installed(folder))
    return Shipment(name, _stamp(fingerprint, sources), loader, own, folders)


def _stamp(fingerprint: bytes, sources: dict[str, Source]) -> str:
    digest = sha256(fingerprint)
    for module, source in sorted(sources.items()):
        digest.update(
            b"%b %d %b" % (module.encode(errors="replace"), len(source.text), source.text)
        )
    return digest.hexdigest()[:12]


def _attribute(module: str, name: str) -> Any:
    return reduce(getattr, name.split("."), import_module(module))


def _itself(function: Function) -> Function:
    return function


class _Survey(cloudpickle.Pickler):  # type: ignore[misc]
    """A pickler whose output is the same in every process, and which records the `modules` it meets.

    The output is only hashed. It omits file names, the order of sets, and cloudpickle's random class
    ids.
    """

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.modules: list[str] = []
        self._classes: set[type] = set()

    def persistent_id(self, value: Any) -> Any:
        if isinstance(value, CodeType):
            self.modules += _imports_of(value)
            return value.co_code, value.co_consts, value.co_names
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        if isinstance(value, ModuleType):
            self.modules.append(value.__name__)
        elif isinstance(value, type | FunctionType):
            self.modules.append(value.__module__ or "__main__")
        if isinstance(value, type) and (
            value.__module__ == "__main__" or "<" in value.__qualname__
        ):
            is_new = value not in self._classes
            self._classes.add(value)
            members = [each for each in vars(value).items() if each[0] not in _OF_EVERY_CLASS]
            return value.__qualname__, (value.__bases__, members) if is_new else None
        return None


_OF_EVERY_CLASS = ("__dict__", "__weakref__", "__slotnames__", "_abc_impl")


def _imports_of(code: CodeType) -> Iterator[str]:
    yield from (each.argval for each in dis.get_instructions(code) if each.opname == "IMPORT_NAME")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _imports_of(constant)


def _imports_in(source: Source) -> list[str]:
    with suppress(SyntaxError, ValueError):  # the error will show if the module is imported
        return list(_imports_of(compile(source.text, source.file, "exec")))
    return []


def _sources(modules: Iterable[str], find: Finder, are_named: bool = True) -> dict[str, Source]:
    """Return the sources of these modules' packages, and of everything uninstalled that they import.

    If the user has named an installed module, its own files are included too, so that a new version of
    it changes the stamp.
    """
    sources: dict[str, Source] = {}
    pending = [(module.partition(".")[0], are_named) for module in modules]
    seen = {"", "__main__", "slidesq", "cloudpickle"}
    for top, is_named in pending:
        if top in seen or top in sys.builtin_module_names:
            continue
        seen.add(top)
        spec = None
        with suppress(ValueError):  # raised for a module that was created in memory
            spec = find(top)
        for name, file in _files_of(spec) if spec else ():
            is_installed = _is_installed(str(file))
            if is_installed and (not is_named or top in sys.stdlib_module_names):
                break
            with refusing(f"cannot read {file}"):
                sources[name] = Source(str(file), file.read_bytes() if file.exists() else b"")
            if not is_installed:
                pending += ((each.partition(".")[0], False) for each in _imports_in(sources[name]))
    return sources


def _files_of(spec: ModuleSpec) -> Iterator[tuple[str, Path]]:
    """Yield the module name and file of a module, or of every module in a package.

    Each folder with modules yields an `__init__.py`, even if that file does not exist.
    """
    if spec.submodule_search_locations is None:
        if spec.origin and spec.origin.endswith(".py"):
            yield spec.name, Path(spec.origin)
        return
    for root in map(Path, spec.submodule_search_locations):
        for folder, below, files in os.walk(root):
            below[:] = sorted(filter(str.isidentifier, below))
            package = ".".join([spec.name, *Path(folder).relative_to(root).parts])
            stems = sorted(file[:-3] for file in files if file.endswith(".py"))
            if stems or package == spec.name:
                yield package, Path(folder, "__init__.py")
            for stem in (stem for stem in stems if stem != "__init__"):
                yield f"{package}.{stem}", Path(folder, f"{stem}.py")


def _is_installed(path: str) -> bool:
    place = Path(path)
    is_standard = place.is_relative_to(Path(os.__file__).parent)
    return is_standard or not {"site-packages", "dist-packages"}.isdisjoint(place.parts)


class _Importer(MetaPathFinder, SourceLoader):  # type: ignore[misc]
    """An import hook that loads modules from the sources in a shipment."""

    def __init__(self, sources: dict[str, Source]) -> None:
        self._sources = sources

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in self._sources:
            return spec_from_file_location(name, self._sources[name].file, loader=self)
        # A folder that contains only subfolders has no source, but must still be importable.
        is_parent = any(module.startswith(f"{name}.") for module in self._sources)
        return ModuleSpec(name, None, is_package=True) if is_parent else None

    def get_filename(self, name: str) -> str:
        return self._sources[name].file

    def get_data(self, path: str) -> bytes:
        texts = (source.text for source in self._sources.values() if source.file == path)
        return text if (text := next(texts, None)) is not None else Path(path).read_bytes()
