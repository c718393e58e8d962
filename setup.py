"""Map the folders into the package `slidesq`, and compile its time-critical modules with mypyc."""

import os
import runpy
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.errors import CCompilerError, ExecError, PlatformError

tree = runpy.run_path("tools/tree.py")

# All modules become one C compilation unit, so that calls between them can be inlined.
# -flto=auto lets GCC optimise that unit on all cores. -fno-semantic-interposition lets it inline
# exported functions. The check for misleading indentation would take a third of GCC's time.
ON_ALL_CORES = ["-flto=auto", "-fno-semantic-interposition", "-Wno-misleading-indentation"]


def can_compile(flags: list[str]) -> bool:
    """Return whether a trivial C extension builds with these flags.

    If it does, a later failure to compile is a real fault, and stops the installation.
    """
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return 0; }\n")
        extension = Extension(
            "probe", [str(source)], extra_compile_args=[*flags], extra_link_args=[*flags]
        )
        probe = Distribution({"ext_modules": [extension]})
        command = probe.get_command_obj("build_ext")
        command.build_lib = command.build_temp = folder
        try:
            probe.run_command("build_ext")
        except (CCompilerError, ExecError, PlatformError, OSError):
            return False
    return True


def extensions() -> list[Extension]:
    """Return the extensions that build the modules in tools/compiled.txt as one shared library."""
    if sys.argv[1:2] in (["egg_info"], ["dist_info"]):  # pip makes two calls for metadata only
        return []
    extra = next((flags for flags in (ON_ALL_CORES, []) if can_compile(flags)), None)
    if extra is None:
        print("warning: no working C compiler; slidesq will run uncompiled", file=sys.stderr)
        return []
    from mypyc.build import mypycify

    tree["stage"]()
    os.environ["MYPYPATH"] = str(tree["TREE"])
    names = Path("tools/compiled.txt").read_text().split()
    hot = [str(tree["TREE"] / "slidesq" / name) for name in names]
    # The build's environment lacks the libraries that the uncompiled modules import.
    flags = [
        "--ignore-missing-imports",
        "--follow-imports=silent",
        "--no-site-packages",
        "--cache-dir=build/mypyc-cache",
    ]
    built: list[Extension] = mypycify(
        [*flags, *hot], group_name="slidesq._native", opt_level="3", debug_level="0"
    )
    library = next(each for each in built if each.name.endswith("__mypyc"))
    library.extra_compile_args = [*library.extra_compile_args, *extra]
    library.extra_link_args = [*library.extra_link_args, *extra]
    return built


setup(
    package_dir=tree["FOLDERS"],
    packages=tree["packages"](),
    package_data={
        "slidesq": ["py.typed"],
        "slidesq.render": ["web/*"],
        "slidesq.editor": ["web/*"],
    },
    ext_modules=extensions(),
    options={"build_ext": {"parallel": os.cpu_count() or 1}},
)
