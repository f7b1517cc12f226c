"""A web server on a loopback port that gives the replies a test has queued."""

import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    hangs: bool = False


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path = unquote(self.path)
        self.server.requests.append((path, self.headers))
        queue = self.server.replies.get(path) or [Reply(status=404)]
        reply = queue.pop(0) if len(queue) > 1 else queue[0]
        if reply.hangs:
            self.server.closing.wait()
            return
        self.send_response(reply.status)
        for name, value in ({"Content-Length": len(reply.body)} | reply.headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply.body)

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.replies, self.requests = {}, []
        self.closing = threading.Event()

    def serve(self, path, *replies):
        """Each request takes the next reply, and the last one is repeated."""
        self.replies[path] = [r if isinstance(r, Reply) else Reply(r) for r in replies]
        return self.url + path

    def addresses(self):
        """Settings that point every download here."""
        names = ("eba", "rates", "ccyb", "gleif")
        return "[fetch.addresses]\n" + "".join(f'{n} = "{self.url}/{n}"\n' for n in names)


@contextmanager
def running_server():
    with Server() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
