"""The editor's HTTP server, which listens on the loopback address and serves one page.

Any website open in the browser, and any user of the machine, can send requests to this port. So each
request must start its path with the secret token, must name this server as its `Host`, and must not come
from another `Origin`.
"""

import json
import secrets
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any

from slidesq.editor.router import Router
from slidesq.editor.wire import BadRequest

MAX_REQUEST_BYTES = 48 << 20

_LOOPBACK = "127.0.0.1"
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Server(ThreadingTCPServer):
    daemon_threads, allow_reuse_address, request_queue_size = True, True, 64

    def __init__(self, port: int, page: bytes, router: Router) -> None:
        super().__init__((_LOOPBACK, port), _Handler)
        self.page, self.router, self.token = page, router, secrets.token_urlsafe(24)
        port = self.server_address[1]
        self.host = _LOOPBACK if port == 80 else f"{_LOOPBACK}:{port}"
        self.address = f"http://{_LOOPBACK}:{port}/{self.token}/"


class _Refusal(Exception):
    def __init__(self, status: HTTPStatus, cause: str) -> None:
        self.status, self.cause = status, cause


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 30  # seconds for which a client may be silent

    def handle(self) -> None:
        """Answer the connection's only request, or refuse it."""
        with suppress(ConnectionError):  # the page has been closed or reloaded
            try:
                super().handle()
            except BadRequest as error:
                self._send(HTTPStatus.BAD_REQUEST, "text/plain", f"bad request: {error}".encode())
            except _Refusal as refusal:
                self._send(refusal.status, "text/plain", refusal.cause.encode())

    def do_GET(self) -> None:
        if self._admitted_path() != "":
            raise _Refusal(HTTPStatus.NOT_FOUND, "there is no such page")
        self._send(HTTPStatus.OK, "text/html", self.server.page)

    def do_POST(self) -> None:
        question, size = self._admitted_path(), self._size()
        if question not in self.server.router.questions:
            raise _Refusal(HTTPStatus.NOT_FOUND, "there is no such question")
        if len(body := self.rfile.read(size)) < size:
            raise BadRequest("the body is shorter than its Content-Length")
        answer = self.server.router.answer(question, body)
        self._send(HTTPStatus.OK, "application/json", json.dumps(answer).encode())

    def _admitted_path(self) -> str:
        """Return the path after the token. Refuse a request with a wrong host, origin or token."""
        host = self.server.host
        if self.headers.get_all("Host") != [host]:
            raise _Refusal(HTTPStatus.FORBIDDEN, f"this server answers only to the name {host}")
        if self.headers.get_all("Origin") not in (None, [f"http://{host}"]):
            raise _Refusal(HTTPStatus.FORBIDDEN, "this server answers only its own page")
        token, slash, rest = self.path.partition("?")[0].removeprefix("/").partition("/")
        if not (secrets.compare_digest(token.encode(), self.server.token.encode()) and slash):
            raise _Refusal(
                HTTPStatus.FORBIDDEN, "open the whole address that `slidesq edit` has printed"
            )
        return rest

    def _size(self) -> int:
        sizes = self.headers.get_all("Content-Length", [])
        if (
            len(sizes) != 1
            or not (sizes[0].isascii() and sizes[0].isdigit())
            or "Transfer-Encoding" in self.headers
        ):
            raise _Refusal(HTTPStatus.LENGTH_REQUIRED, "a request needs one valid Content-Length")
        if len(sizes[0]) > 12 or int(sizes[0]) > MAX_REQUEST_BYTES:
            cause = f"a request may have {MAX_REQUEST_BYTES >> 20} MiB at most"
            raise _Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, cause)
        return int(sizes[0])

    def _send(self, status: HTTPStatus, kind: str, body: bytes) -> None:
        self.send_response(status)
        own = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(body))}
        for name, value in (_HEADERS | own).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing, because each line would contain the token."""
