"""The tests that need a database, run by Odoo."""

import ast
from pathlib import Path

from . import databases, odoo_log, paths, system
from .runtime import Runtime, free_port
from .steps import locked, step
from .tally import Tally

_COMPANIONS = "companions"


def run(runtime: Runtime, files: list[Path], *, fresh: bool) -> Tally:
    system.require("chromium", "wkhtmltopdf", "poppler-utils")
    tally, silent = Tally(), {file.stem for file in files}
    for kind in ("base", _COMPANIONS):
        if chosen := [file for file in files if kind in templates(file.read_text())]:
            log, succeeded = _run_in(runtime, kind, chosen, fresh=fresh)
            tally += count(log, succeeded=succeeded)
            seen = log.started | log.not_passed
            silent -= {module.rpartition(".")[2] for module, _name in seen}
    if not tally.failed:
        for name in sorted(silent):
            print(f"No test ran from {name}.py. Does tests/__init__.py import it?")
            tally += Tally(failed=1)
    return tally


def templates(source: str) -> set[str]:
    """Return the templates that a test file's classes need."""
    try:
        nodes = ast.parse(source).body
    except SyntaxError:
        nodes = []
    return {
        _COMPANIONS
        if any(repr(_COMPANIONS) in ast.unparse(tag) for tag in node.decorator_list)
        else "base"
        for node in nodes
        if isinstance(node, ast.ClassDef)
    } or {"base"}


def count(log: odoo_log.Log, *, succeeded: bool) -> Tally:
    failed = len(log.not_passed) or int(not (succeeded and log.finished))
    return Tally(passed=len(log.started - log.not_passed), failed=failed)


def _run_in(
    runtime: Runtime, kind: str, files: list[Path], *, fresh: bool
) -> tuple[odoo_log.Log, bool]:
    database = databases.own_database(runtime, f"test_{kind}")
    prefix = _COMPANIONS if kind == _COMPANIONS else ""
    tags = [f"{prefix}/{paths.ADDON}/tests/{file.name}" for file in files]
    if kind != _COMPANIONS:
        tags.append(f"-{_COMPANIONS}")
    file = paths.log(f"test-{kind}")
    with locked(paths.state() / f"test-{kind}"):
        marks, source = database.marks() or {}, databases.source_fingerprint()
        current = marks.get("template") == databases.template_name(runtime, kind)
        current = current and marks.get("depends") == _dependencies()
        if fresh or not current or not marks.get("source"):
            database.copy_template(kind)
            action, options = "installing, then ", ["--init", paths.ADDON]
        elif marks["source"] != source:
            # Unlike --update, this also reloads the records marked noupdate.
            action, options = "upgrading, then ", ["--reinit", paths.ADDON]
            database.mark(source="")
        else:
            action, options = "", []
        options += [f"--test-tags={','.join(tags)}", f"--http-port={free_port()}"]
        options += [f"--screenshots={paths.state('screenshots')}"]
        with step(f"Odoo ({kind}): {action}{len(files)} file(s)"):
            command = runtime.script("addon_tests", *options)
            succeeded = runtime.run_odoo(command, database.name, file)
        log = odoo_log.read(file.read_text(errors="replace"))
        if log.loaded:
            database.mark(source=source, depends=_dependencies())
    print(*log.problems, f"Odoo's log: {file}", sep="\n", flush=True)
    return log, succeeded


def _dependencies() -> str:
    """Return the add-ons that ours needs, which --reinit would not install."""
    manifest = ast.literal_eval((paths.CHECKOUT / "__manifest__.py").read_text())
    return ",".join(manifest["depends"])
