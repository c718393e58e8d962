"""Lay the top-level folders out as the one package that they install as.

mypy, mypyc and import-linter find modules by their paths, so they work on this copy.
"""

import shutil
from pathlib import Path

FOLDERS = {
    "slidesq": "api",
    "slidesq.cli": "cli",
    "slidesq.editor": "editor",
    "slidesq.experiments": "experiments",
    "slidesq.formats": "formats",
    "slidesq.render": "render",
    "slidesq.reduction": "reduction",
    "slidesq.engine": "engine",
    "slidesq.verify": "verify",
    "slidesq.model": "model",
}
TREE = Path("build", "tree")


def packages() -> list[str]:
    """The installed names of all packages, nested ones too."""
    return sorted(
        ".".join((name, *marker.parent.relative_to(folder).parts))
        for name, folder in FOLDERS.items()
        for marker in Path(folder).rglob("__init__.py")
    )


def stage() -> None:
    """Copy the sources to `TREE`, in place of whatever is there."""
    shutil.rmtree(TREE, ignore_errors=True)
    built = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    for name, folder in FOLDERS.items():
        shutil.copytree(folder, TREE.joinpath(*name.split(".")), ignore=built)


if __name__ == "__main__":
    stage()
