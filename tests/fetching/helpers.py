"""A server on loopback that gives prepared answers, and a reader of its URLs."""

import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from bibplug.citing.works.sources import load_sources

ONE, TWO = b"@misc{one, title = {One}}", b"@misc{two, title = {Two}}"


class Server(ThreadingHTTPServer):
    """Each of ``answers`` is used once: a status, headers and a body, or a function that writes to the handler.

    When they run out, ``answer`` makes one from a request's path and headers.
    """

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.requests, self.answers, self.finished = [], [], threading.Event()
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.answer = lambda path, headers: (500, {}, b"")

    def sent(self, name):
        """One header of each request."""
        return [headers[name] for _, headers in self.requests]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append((self.path, self.headers))
        answer = server.answers.pop(0) if server.answers else server.answer(self.path, self.headers)
        with suppress(ConnectionError):
            if callable(answer):
                answer(self)
            else:
                self._send(*answer)

    def _send(self, status, headers, body):
        self.send_response_only(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def get(url, encoding=None):
    """The database's bytes, and the warnings."""
    heard = []
    (file,) = load_sources([url], "", encoding, heard.append).values()
    return file.data, [str(each) for each in heard]
