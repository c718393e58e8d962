import json
import os
import shutil
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

import slidesq
from slidesq.cli.main import run

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def pytest_addoption(parser):
    parser.addoption("--data", default="../shared", help="the folder of outside test data")


@pytest.fixture(scope="session")
def data(request):
    folder = (ROOT / request.config.getoption("--data")).resolve()
    if not (folder / "cases").is_dir():
        pytest.skip("no folder of outside data: see docs/testing.md")
    return folder


@pytest.fixture(scope="session")
def cases(data):
    def load(name):
        return [json.loads(line) for line in (data / "cases" / name).read_text().splitlines()]

    return load


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        (pytest.fail if "SLIDESQ_NEEDS_CHROMIUM" in os.environ else pytest.skip)(
            "no chromium on the PATH"
        )
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    """Offline. Any error, dialog or request beyond the file itself fails the test."""
    context = browser.new_context(viewport={"width": 1000, "height": 640}, offline=True)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda asked: asked.url.startswith("file:") or faults.append(asked.url))
    yield page
    context.close()
    assert not faults


@pytest.fixture
def show(page, tmp_path):
    """Open a document in the player."""

    def load(document, **options):
        slidesq.draw(document, tmp_path / "player.html", **options)
        page.goto((tmp_path / "player.html").as_uri())
        page.wait_for_selector("body.ready")

    return load


@pytest.fixture
def cli(tmp_path, monkeypatch, capfd):
    """Run a command line in an empty folder. Keyword arguments are files to put there first."""
    monkeypatch.chdir(tmp_path)

    def invoke(line, **files):
        for name, content in files.items():
            if not isinstance(content, str | bytes):
                content = json.dumps(content)
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        arguments = line.split() if isinstance(line, str) else line
        code = run(arguments)
        out, err = capfd.readouterr()
        assert code == 70 or "Traceback" not in err
        fields = json.loads(out) if "--json" in arguments and out else None
        return SimpleNamespace(code=code, out=out, err=err, json=fields)

    return invoke


def pytest_terminal_summary(terminalreporter):
    """The fates of the gadgets' mutants, which their test counts in parts."""
    fates = Counter()
    for report in terminalreporter.getreports("passed") + terminalreporter.getreports("failed"):
        fates.update(dict(report.user_properties).get("mutants", {}))
    if fates:
        listed = ", ".join(f"{fate} {count:,}" for fate, count in fates.most_common())
        terminalreporter.write_line(f"{fates.total():,} mutants of the gadgets: {listed}")
