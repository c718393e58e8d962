"""Print the requirements of the build, the package and the named extras, for `pip install -r`.

Installing the package itself to get its requirements would compile it again for each extra.
"""

import re
import sys
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

SETTINGS = tomllib.loads(Path("pyproject.toml").read_text())


def of_extras(names: Iterable[str]) -> Iterator[str]:
    """Yield the requirements of these extras, and of any other extras of slidesq that they include."""
    for name in names:
        for requirement in SETTINGS["project"]["optional-dependencies"][name]:
            own = re.fullmatch(r"slidesq\[(.*)\]", requirement)
            yield from of_extras(own[1].split(",")) if own else [requirement]


if __name__ == "__main__":
    always = [*SETTINGS["build-system"]["requires"], *SETTINGS["project"]["dependencies"]]
    print("\n".join(dict.fromkeys([*always, *of_extras(sys.argv[1:])])))
