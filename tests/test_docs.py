"""The examples in docstrings, help texts and the README run."""

import doctest
import importlib
import pkgutil
import re
import shlex
import shutil

import click
import pytest
from conftest import ROOT
from manual import commands_in, files_in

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


PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text()], ids=lambda page: page.stem
)
def test_a_page_shows_what_its_commands_print(in_checkout, page):
    text = page.read_text()
    assert len(commands_in(text)) == text.count("\n$ ") > 0
    for arguments, shown in commands_in(text):
        result = in_checkout(arguments, **files_in(text))
        assert result.code == (1 if shown.startswith("INVALID") else 0)
        assert doctest.OutputChecker().check_output(shown, result.out, doctest.ELLIPSIS), result.out


def test_the_readme_shows_a_real_input_and_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    name, shown = re.search(r"This is `(.*?)`:\n\n```text\n(.*?)```", readme, re.DOTALL).groups()
    assert (ROOT / name).read_text() == shown
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_option_has_a_help_text():
    for name in _COMMANDS:
        for option in importlib.import_module(f"slidesq.cli.{name}").command.params:
            assert isinstance(option, click.Argument) or option.help, (name, option.name)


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


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    links = [
        (page, link) for page in PAGES for link in re.findall(r"\]\((.*?)\)", page.read_text())
    ]
    assert len(links) > 100
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), (page.name, link)


def test_the_source_files_that_the_manual_names_exist():
    folders = "api|cli|editor|engine|experiments|formats|model|reduction|render|verify|tools|tests"
    texts = (page.read_text() for page in PAGES)
    names = {name for text in texts for name in re.findall(rf"`((?:{folders})/[\w/.]*)`", text)}
    assert len(names) > 30 and [name for name in names if not (ROOT / name).exists()] == []
