"""Real prefork servers on loopback, a client for them, and a round-robin proxy."""

import itertools
import os
import signal
import socket
import socketserver
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil
import requests

from ..bin.stack import paths
from ..bin.stack.databases import Database
from ..bin.stack.runtime import LOOPBACK, free_port
from ..bin.stack.steps import SetupError

PATIENCE = 400  # seconds


def until(condition: Callable[[], Any], what: str) -> Any:
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise SetupError(f"Gave up waiting for {what}. See {paths.state('logs')}")
        time.sleep(0.2)
    return found


class Server:
    """Two web and two cron workers. ``settings`` replace Odoo's default limits."""

    def __init__(self, database: Database, name: str, settings: str = "") -> None:
        self.database, self.port = database, free_port()
        self.log = paths.log(f"faults-{name}")
        environment = database.runtime.odoo_environment()
        usual = Path(environment["ODOO_RC"]).read_text().splitlines()
        kept = [line for line in usual if not line.startswith(("limit_", "max_cron"))]
        file = paths.state() / f"faults-{name}.conf"
        file.write_text("\n".join([*kept, "workers = 2", settings, ""]))
        folder = str(paths.state("faults"))
        self.environment = environment | {"ODOO_RC": str(file), "FAULTS": folder}
        self.start()

    def start(self) -> None:
        options = ("-d", self.database.name, f"--http-port={self.port}")
        with self.log.open("w") as output:
            self.process = subprocess.Popen(
                self.database.runtime.script("faulty_server", *options),
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_error: object) -> None:
        self.stop()

    def stop(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def ready(self) -> "Server":
        until(lambda: self.logged("WorkerCron") >= 2 or self.process.poll(), "Odoo")
        if self.process.returncode:
            raise SetupError(f"Odoo did not start. Its log is {self.log}")
        return self

    def logged(self, text: str) -> int:
        return self.log.read_text().count(text)

    def workers(self) -> list[psutil.Process]:
        return list(psutil.Process(self.process.pid).children())

    def cpu_seconds(self) -> float:
        return float(sum(sum(worker.cpu_times()[:2]) for worker in self.workers()))

    def client(self) -> Callable[..., Any]:
        """Log in as the administrator; return ``call(model, method, *arguments)``."""
        session = requests.Session()
        session.trust_env = False

        def post(path: str, **params: Any) -> Any:
            address = f"http://{LOOPBACK}:{self.port}/web/{path}"
            reply = session.post(address, json={"params": params}, timeout=PATIENCE)
            if error := reply.json().get("error"):
                raise SetupError(f"{params}: {error['data']['message']}")
            return reply.json().get("result")

        name = self.database.name
        post("session/authenticate", db=name, login="admin", password="admin")
        return lambda model, method, *args: post(
            "dataset/call_kw", model=model, method=method, args=args, kwargs={}
        )


@contextmanager
def round_robin(ports: Sequence[int]) -> Iterator[int]:
    """Yield a port that hands each request to the next of ``ports``. That list may grow."""
    turns = itertools.count()

    class Forward(socketserver.StreamRequestHandler):
        def handle(self) -> None:
            lines = itertools.takewhile(lambda line: line != b"\r\n", self.rfile)
            head = b"".join(lines) + b"\r\n"
            target = (LOOPBACK, ports[next(turns) % len(ports)])
            with suppress(OSError), socket.create_connection(target) as server:
                server.sendall(head)
                while data := server.recv(65536):
                    self.wfile.write(data)

    with socketserver.ThreadingTCPServer((LOOPBACK, 0), Forward) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield proxy.server_address[1]
        finally:
            proxy.shutdown()
