"""Serve a throw-away copy of the demo, and let a browser visit its screens."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from . import databases, demo_database, demo_server, paths, system, virtualenv
from .runtime import LOOPBACK, Runtime, free_port
from .steps import SetupError, locked, step, tail

_IMAGES = paths.CHECKOUT / "docs" / "images"


def take(
    runtime: Runtime, output: Path | None, tablet: bool, only: Sequence[str] = ()
) -> int:
    """Without ``output``, renew the pictures that the manual already has."""
    system.require("chromium")
    python = virtualenv.ensure_browser() / "bin" / "python"
    demo = demo_database.ensure(runtime, None, None)
    with (
        locked(paths.state() / "screenshots"),
        tempfile.TemporaryDirectory() as scratch,
        _copy_of(demo) as copy,
        _served(copy) as address,
    ):
        folder = output or Path(scratch)
        script = paths.CHECKOUT / "bin" / "in_browser" / "screens.py"
        arguments = [system.program("chromium"), address, copy.name, folder]
        command = [python, "-B", script, *arguments, 768 if tablet else 1366, *only]
        failed = subprocess.run(list(map(str, command)), check=False).returncode
        if not failed and not output:
            for image in _IMAGES.glob("*.png"):
                if not only or (folder / image.name).exists():
                    shutil.copyfile(folder / image.name, image)
    return failed


@contextmanager
def _copy_of(demo: databases.Database) -> Iterator[databases.Database]:
    copy = databases.own_database(demo.runtime, "screenshots")
    copy.drop()
    try:
        copy.create(demo.name)
    except SetupError as error:
        raise SetupError(f"{error}\nIf bin/demo is running, stop it first.") from error
    try:
        shutil.copytree(demo.filestore, copy.filestore)
        # Scheduled actions then run only when a wizard calls for them.
        postpone = "UPDATE ir_cron SET nextcall = now() + interval '2 days'"
        demo.runtime.server.sql(postpone, copy.name)
        yield copy
    finally:
        copy.drop()


@contextmanager
def _served(database: databases.Database) -> Iterator[str]:
    port, log = free_port(), paths.log("screenshots")
    server = demo_server.start(database, port, log)
    try:
        with step("Starting Odoo on a copy of the demo"):
            demo_server.wait_for(server, port)
        if server.poll() is not None:
            raise SetupError(f"Odoo stopped:\n{tail(log.read_text())}")
        yield f"http://{LOOPBACK}:{port}"
    finally:
        server.terminate()
        server.wait()
