"""The editor's server, asked without a browser: its guards, and its one file."""

import json
import socket
from http.client import HTTPConnection
from urllib.parse import urlsplit

import oracle
import psutil
import pytest
import shapes
from serving import editor

import slidesq

ROW = '{"source": [[0,0],[1,0],[2,0]]}'


def send(address, method="POST", path="ping", body=b"{}", **headers):
    """The status and the body. A header that is None is left out."""
    url = urlsplit(address)
    connection = HTTPConnection(url.netloc, timeout=60)
    connection.putrequest(method, path if path[:1] == "/" else url.path + path, skip_host=True)
    usual = {"Host": url.netloc, "Content_Length": len(body)}
    for name, values in (usual | headers).items():
        for value in values if isinstance(values, list) else [] if values is None else [values]:
            connection.putheader(name.replace("_", "-"), value)
    connection.endheaders(body)
    with connection.getresponse() as response:
        return response.status, response.read()


def ask(address, question, data=b"", **fields):
    status, body = send(address, path=question, body=json.dumps(fields).encode() + b"\n" + data)
    assert status == 200
    return json.loads(body)


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    with editor(folder=tmp_path_factory.mktemp("served")) as process:
        yield process


def test_it_listens_on_the_loopback_address_alone(served):
    sockets = psutil.Process(served.pid).net_connections()
    listening = [each.laddr for each in sockets if each.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", urlsplit(served.address).port)]
    status, page = send(served.address, "GET", "", b"")
    assert status == 200 and b"http://" not in page and b"https://" not in page


def test_each_run_has_another_token(served, tmp_path):
    with editor("--json", folder=tmp_path) as other:
        token = urlsplit(json.loads(other.address)["address"]).path
    assert len(token) > 30 and send(served.address, path=f"{token}ping")[0] == 403


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_strangers_are_refused(served, method):
    url, path = urlsplit(served.address), "" if method == "GET" else "ping"
    assert send(served.address, method, path, Origin=f"http://{url.netloc}")[0] == 200
    for wrong in (
        "/",
        "/ping",
        url.path[:-2] + "/",
        url.path[:-1],
        "/x" + url.path,
        "/%2e%2e" + url.path,
    ):
        assert send(served.address, method, wrong)[0] == 403
    for host in (
        None,
        "",
        "other.test",
        f"other.test:{url.port}",
        f"localhost:{url.port}",
        [url.netloc] * 2,
    ):
        assert send(served.address, method, path, Host=host)[0] == 403
    for origin in (
        "null",
        "",
        "http://other.test",
        f"https://{url.netloc}",
        f"http://{url.netloc}.test",
    ):
        assert send(served.address, method, path, Origin=origin)[0] == 403
    assert send(served.address, method, "../README.md")[0] == 404


def test_oversized_and_malformed_requests_are_refused(served):
    for length, status in (
        (49 << 20, 413),
        ("9" * 5000, 413),
        (None, 411),
        (-1, 411),
        ([2, 2], 411),
        ("²", 411),
    ):
        assert send(served.address, body=b"", Content_Length=length)[0] == status
    assert send(served.address, Transfer_Encoding="chunked")[0] == 411
    for body in (
        b"",
        b"\xff",
        b"[" * 100_000,
        b"[]",
        b'{"document": 5}',
        b'{"document": "[[0,0,1,1]]"}',
    ):
        assert send(served.address, path="look", body=body)[0] == 400
    assert send(served.address, "PUT")[0] == 501
    assert "error" in ask(served.address, "move", document=ROW, to=[0.5, 1], **{"from": [0, 0]})


def test_no_text_is_taken_for_a_files_name(served, tmp_path):
    (tmp_path / "secret.txt").write_text("#####")
    for question in ("look", "judge", "write"):
        answer = ask(
            served.address,
            question,
            document=str(tmp_path / "secret.txt"),
            format="csv",
            asTarget=False,
        )
        assert "error" in answer
    assert "no file" in ask(served.address, "save", document=ROW, isConfirmed=True)["error"]


def test_the_holes_are_those_of_a_flood_fill(served):
    with_holes = 0
    for seed in range(40):
        cells = shapes.assorted(seed)
        answer = ask(served.address, "look", document=json.dumps({"source": sorted(cells)}))
        runs = zip(*[iter(answer["marks"]["holes"])] * 3, strict=True)
        found = {(x, y + k) for x, y, height in runs for k in range(height)}
        assert found == set().union(*oracle.holes(cells)), seed
        with_holes += bool(found)
    assert with_holes >= 5


def test_saving_touches_the_one_file_and_loses_nothing_unasked(tmp_path):
    file, pair = tmp_path / "a.txt", '{"source": [[0,0],[1,0]], "target": [[0,0],[0,1]]}'
    file.write_text("// mine\n##\n")
    with editor("a.txt", folder=tmp_path) as process:
        stamps = [ask(process.address, "file")["stamp"]]

        def save(document, is_confirmed=False):
            answer = ask(
                process.address,
                "save",
                document=document,
                stamp=stamps[-1],
                isConfirmed=is_confirmed,
            )
            assert ("stamp" in answer) != ("doubts" in answer), answer
            stamps.append(answer.get("stamp", stamps[-1]))
            return " ".join(answer.get("doubts", ()))

        assert "comments" in save(ROW) and "mine" in file.read_text()
        assert save(ROW, True) == save(ROW) == "" and file.read_text() == "###\n"
        assert "cannot hold it: target" in save(pair)
        assert ask(process.address, "save", document=ROW, stamp=stamps[0], isConfirmed=False)[
            "doubts"
        ]  # a tab
        file.write_text("#\n")
        assert "has changed" in save(ROW) and file.read_text() == "#\n"
    assert [each.name for each in tmp_path.iterdir()] == ["a.txt"]


def test_a_new_file_is_made_by_saving(tmp_path):
    with editor("new.json", folder=tmp_path) as process:
        assert not list(tmp_path.iterdir())
        ask(process.address, "save", document=ROW, stamp="", isConfirmed=False)
        assert ask(process.address, "file")["work"]["source"] == [0, 0, 1, 0, 2, 0]
    assert len(slidesq.read(tmp_path / "new.json").source) == 3


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("-", "regular file"),
        (".", "regular file"),
        ("bad", "bad: line 1"),
        ("no/a", "folder"),
        ("moves", "only moves"),
    ],
)
def test_a_bad_file_is_refused_before_it_serves(cli, line, cause):
    result = cli(f"edit {line} --no-browser", bad="#?", moves="[[0,0,1,1]]")
    assert result.code == 2 and cause in result.err and not result.out


def test_a_port_that_is_taken(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli(f"edit --no-browser --port {taken.getsockname()[1]}")
    assert result.code == 2 and "cannot listen on port" in result.err
