"""The examples in docstrings, help texts and the README run."""

import doctest
import importlib
import pkgutil
import re
import shlex
import shutil

import pytest
from conftest import ROOT

import slidesq
from slidesq.cli.main import _COMMANDS


def modules():
    packages = "commands support editor model engine verify formats render reduction experiments"
    for package in packages.split():
        path = importlib.import_module(f"slidesq.{package}").__path__
        for found in pkgutil.walk_packages(path, f"slidesq.{package}."):
            yield importlib.import_module(found.name)


def test_doctests():
    results = [doctest.testmod(module) for module in modules() if module.__file__.endswith(".py")]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


@pytest.fixture
def in_checkout(cli):
    shutil.copytree(ROOT / "examples", "examples")
    return cli


@pytest.mark.parametrize("name", [name for name in _COMMANDS if name != "edit"])  # it never ends
def test_the_example_in_each_help_text(in_checkout, name):
    examples = re.findall(r"^ +slidesq (.*)$", in_checkout(f"{name} --help").out, re.MULTILINE)
    assert examples
    for line in examples:
        assert in_checkout(shlex.split(line)).code == 0


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/fixed.md",
        "docs/steps.md",
        "docs/planning.md",
        "docs/hardness.md",
        "docs/pictures.md",
    ],
)
def test_a_page_shows_what_its_commands_print(in_checkout, page):
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    runs = [run for block in blocks for run in block.split("$ slidesq ")[1:]]
    assert runs
    for run in runs:
        line, _, shown = run.partition("\n")
        result = in_checkout(shlex.split(line))
        assert result.code == (1 if shown.startswith("INVALID") else 0)
        assert doctest.OutputChecker().check_output(shown, result.out, doctest.ELLIPSIS), result.out


def test_every_public_name_loads_and_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text()
    for name in slidesq.__all__:
        assert getattr(slidesq, name).__doc__
        assert f"`{name}" in manual


def test_the_python_example_and_the_document_in_the_manual(in_checkout):
    def block(page, language):
        return re.search(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)[
            1
        ]

    exec(block("python.md", "python"))
    assert in_checkout("verify plan.json").code == 0
    assert in_checkout("verify shown --json", shown=block("formats.md", "json")).json["optimal"]


def test_the_planner_in_the_manual(capsys):
    code = re.search("```python\n(.*?)```", (ROOT / "docs/simulation.md").read_text(), re.DOTALL)[1]
    exec(code, {})
    assert len(code.splitlines()) < 40 and capsys.readouterr().out.count("#") == 6


def test_the_batch_with_a_users_planner_in_the_manual(cli):
    code, line = re.findall(
        r"```\w+\n(.*?)```", (ROOT / "docs/own-planner.md").read_text(), re.DOTALL
    )
    assert cli([*line.split()[1:], "--json"], **{"mine.py": code}).json["statuses"] == {"ok": 4}


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for link in re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text()):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
