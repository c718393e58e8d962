"""Copy the top-level folders into build/tree, arranged as the installed package `slidesq`.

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
    """Return the installed names of all packages, including nested packages."""
    return sorted(
        ".".join((name, *marker.parent.relative_to(folder).parts))
        for name, folder in FOLDERS.items()
        for marker in Path(folder).rglob("__init__.py")
    )


def stage() -> None:
    """Copy the sources to `TREE`, replacing its previous content."""
    shutil.rmtree(TREE, ignore_errors=True)
    built = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    for name, folder in FOLDERS.items():
        shutil.copytree(folder, TREE.joinpath(*name.split(".")), ignore=built)


if __name__ == "__main__":
    stage()
