"""Starts `bankcap ui` on a free loopback port."""

import json
import os
import signal
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress

from tests.support import BANKCAP


class Ui:
    def __init__(self, port):
        self.url = f"http://127.0.0.1:{port}"
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def query(self, text):
        body = json.dumps({"query": text}).encode()
        request = urllib.request.Request(
            f"{self.url}/graphql", body, {"Content-Type": "application/json"}
        )
        with self._opener.open(request, timeout=60) as response:
            return json.load(response)["data"]


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if result := condition():
                return result
        time.sleep(1)
    raise TimeoutError(f"{condition} did not come true")


@contextmanager
def running_ui(home, program=BANKCAP):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [program, "ui", "--home", str(home), "--port", str(port)]
    process = subprocess.Popen(command, start_new_session=True)
    try:
        ui = Ui(port)
        wait_for(
            lambda: process.poll() is not None or ui.query("{ assetNodes { id } }")["assetNodes"]
        )
        yield ui
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(60)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
