"""The database ``demo``. It holds what the user typed, so it is never dropped."""

import subprocess
from pathlib import Path

from . import databases, paths
from .runtime import Runtime
from .steps import SetupError, locked, say, step


def ensure(
    runtime: Runtime, history: Path | None, items: Path | None
) -> databases.Database:
    """Return the demo database, with this checkout's add-on and these files' demand."""
    database = databases.Database(runtime, "demo")
    with locked((paths.state() if runtime.server.private else paths.cache()) / "demo"):
        if database.marks() is None:
            database.copy_template("base")
        marks = database.marks() or {}
        if marks.get("checkout") != paths.checkout_key():
            raise SetupError(
                "The server already has a database 'demo' that bin/demo did not make "
                "for this checkout. Rename or drop it, or use another server."
            )
        _install(database, marks)
        contents = [file and file.read_bytes() for file in (history, items)]
        filled = paths.digest(contents)
        if marks.get("filled") != filled:
            _fill(database, history, items)
            database.mark(filled=filled)
    return database


def _install(database: databases.Database, marks: dict[str, str]) -> None:
    template = databases.template_name(database.runtime, "base")
    source = databases.source_fingerprint()
    if marks["template"] != template:
        with step("Upgrading Odoo and ddmrp in the demo"):
            database.load("--update", "base")
    if "source" not in marks:
        with step(f"Installing {paths.ADDON}"):
            database.load("--init", paths.ADDON)
    elif marks["source"] != source:
        with step(f"Upgrading {paths.ADDON}"):
            database.load("--update", paths.ADDON)
    database.mark(template=template, source=source)


def _fill(
    database: databases.Database, history: Path | None, items: Path | None
) -> None:
    say("Filling the demo ...")
    runtime, log = database.runtime, paths.log("fill-demo")
    log.unlink(missing_ok=True)
    files = [str(file or "") for file in (log, history, items)]
    done = subprocess.run(
        runtime.script("fill_demo", database.name, *files),
        env=runtime.odoo_environment(),
        close_fds=False,
        check=False,
    )
    if done.returncode:
        raise SetupError(f"The demo was not filled. Odoo's log is {log}")
