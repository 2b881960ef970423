"""Serve the demo on loopback until it is interrupted."""

import http.client
import subprocess
import time
from pathlib import Path

from . import paths
from .databases import Database
from .runtime import LOOPBACK, free_port
from .steps import SetupError, locked, step, tail

_PORTS = range(8069, 8090)


def serve(database: Database) -> None:
    runtime, server = database.runtime, None
    try:
        # The lock keeps two checkouts from choosing the same port.
        with locked(paths.cache() / "ports"), step("Starting Odoo"):
            port = free_port(*_PORTS)
            address, log = f"http://{LOOPBACK}:{port}", paths.log(f"demo-{port}")
            # PDF reports fetch their styles from web.base.url.
            runtime.server.sql(
                f"UPDATE ir_config_parameter SET value = '{address}' "
                "WHERE key = 'web.base.url'",
                database.name,
            )
            server = start(database, port, log)
            wait_for(server, port)
        if server.poll() is None:
            print(f"\nOpen {address} and log in as admin, password admin.")
            print(f"Ctrl-C stops the server. Its log is {log}", flush=True)
        if server.wait():
            raise SetupError(f"Odoo stopped:\n{tail(log.read_text())}")
    except KeyboardInterrupt:
        if server:
            server.terminate()
            server.wait()


def start(database: Database, port: int, log: Path) -> subprocess.Popen[bytes]:
    options = (f"--http-port={port}", "--workers=0", "--max-cron-threads=1")
    with log.open("w") as output:
        return subprocess.Popen(
            database.runtime.odoo("-d", database.name, *options),
            env=database.runtime.odoo_environment(),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            close_fds=False,
        )


def wait_for(server: subprocess.Popen[bytes], port: int) -> None:
    """Return once the server answers, or has stopped."""
    while server.poll() is None and not _answers(port):
        time.sleep(0.2)


def _answers(port: int) -> bool:
    connection = http.client.HTTPConnection(LOOPBACK, port, timeout=60)
    try:
        connection.request("GET", "/web/health")
        connection.getresponse()
    except (OSError, http.client.HTTPException):
        return False
    finally:
        connection.close()
    return True
