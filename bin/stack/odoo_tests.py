"""The tests that need a database, run by Odoo."""

import ast
from pathlib import Path

from . import databases, odoo_log, paths, system
from .runtime import Runtime, free_port
from .steps import locked, report, step
from .tally import Tally

COMPANIONS, APPS = "companions", "apps"
# A test class with one of these tags runs in the database of that name.
_TAGS = (COMPANIONS, APPS)


def run(
    runtime: Runtime, kind: str, files: list[Path], *, fresh: bool, all_classes: bool
) -> Tally:
    """Run the test classes that need this kind of database, or else ``all_classes``."""
    system.require("chromium", "wkhtmltopdf", "poppler-utils")
    prefix = kind if kind in _TAGS and not all_classes else ""
    tags = [
        f"{prefix}/{paths.ADDON}/{file.relative_to(paths.CHECKOUT)}" for file in files
    ]
    tags += [f"-{tag}" for tag in _TAGS if tag != kind]
    log, succeeded = _run_in(runtime, kind, tags, len(files), fresh=fresh)
    tally = count(log, succeeded=succeeded)
    if not tally.failed:
        seen = {module.rpartition(".")[2] for module, _name in log.started}
        for name in sorted({file.stem for file in files} - seen):
            report(f"No test ran from {name}.py.")
            tally += Tally(failed=1)
    return tally


def is_run_by_odoo(file: Path) -> bool:
    """Odoo's tests are in packages. The folders of the other tests have no __init__.py."""
    return file.with_name("__init__.py").exists()


def templates(source: str) -> set[str]:
    """Return the templates that a test file's classes need."""
    try:
        nodes = ast.parse(source).body
    except SyntaxError:
        nodes = []
    return {
        _template_of(node)
        for node in nodes
        if isinstance(node, ast.ClassDef) and node.bases
    } or {"base"}


def _template_of(node: ast.ClassDef) -> str:
    decorators = " ".join(map(ast.unparse, node.decorator_list))
    return next((tag for tag in _TAGS if repr(tag) in decorators), "base")


def count(log: odoo_log.Log, *, succeeded: bool) -> Tally:
    failed = len(log.not_passed) or int(not (succeeded and log.finished))
    return Tally(
        len(log.started - log.not_passed), failed + len(log.faults), tuple(log.timings)
    )


def _run_in(
    runtime: Runtime, kind: str, tags: list[str], files: int, *, fresh: bool
) -> tuple[odoo_log.Log, bool]:
    database = databases.own_database(runtime, f"test_{kind}")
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
        options += ["--log-handler=odoo.tests.stats:DEBUG"]
        with step(f"Odoo ({kind}): {action}{files} file(s)"):
            command = runtime.script("addon_tests", *options)
            succeeded = runtime.run_odoo(command, database.name, file)
        log = odoo_log.read(file.read_text(errors="replace"))
        if log.faults:
            # Reload the add-on next time, or these faults would not be logged again.
            database.mark(source="")
        elif log.loaded:
            database.mark(source=source, depends=_dependencies())
    report(*log.problems, *sorted(log.faults), f"Odoo's log: {file}")
    return log, succeeded


def _dependencies() -> str:
    """Return the add-ons that ours needs, which --reinit would not install."""
    manifest = ast.literal_eval((paths.CHECKOUT / "__manifest__.py").read_text())
    return ",".join(manifest["depends"])
