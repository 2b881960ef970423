"""The linters and the type checker. Each counts as one test."""

import subprocess
from pathlib import Path

from . import paths
from .runtime import Runtime
from .steps import report, step
from .tally import Tally

_SETTINGS = paths.CHECKOUT / "pyproject.toml"
# A settings file cannot switch a rule off after it has switched its group on.
_PYLINT_EXCEPTIONS = (
    "consider-merging-classes-inherited",  # stock.buffer is split by concern.
    "missing-return",  # mypy checks what an override returns.
    "manifest-required-author",  # These three are house rules of the OCA.
    "manifest-superfluous-key",
    "missing-readme",
)


def run_all(runtime: Runtime) -> Tally:
    # pylint and mypy name a package after its folder, so they go through the link.
    linked = runtime.addons / paths.ADDON
    sources = [
        str(file.relative_to(runtime.addons))
        for file in sorted(linked.glob("[!.]*"))
        if file.name not in ("bin", "benchmarks", "dist", "docs", "engine", "tests")
        for file in (sorted(file.rglob("*.py")) if file.is_dir() else [file])
        if file.suffix == ".py"
    ]
    ruff = ["--output-format=concise", "--cache-dir", str(paths.state("ruff"))]
    pylint = [f"--rcfile={_SETTINGS}", f"--disable={','.join(_PYLINT_EXCEPTIONS)}"]
    mypy = [f"--config-file={_SETTINGS}", f"--cache-dir={paths.state('mypy')}"]
    checks = (
        ("ruff check", ["ruff", "check", *ruff], paths.CHECKOUT),
        ("ruff format", ["ruff", "format", "--check", *ruff], paths.CHECKOUT),
        ("pylint-odoo", ["pylint", *pylint, *sources], runtime.addons),
        ("mypy", ["mypy", *mypy, paths.ADDON], runtime.addons),
    )
    return sum((_run(runtime, *check) for check in checks), Tally())


def _run(runtime: Runtime, title: str, command: list[str], folder: Path) -> Tally:
    with step(title):
        done = subprocess.run(
            [runtime.python, "-P", "-m", *command],
            cwd=folder,
            env=runtime.python_environment() | {"PYTHONPATH": ""},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )
    if done.returncode:
        report(done.stdout.strip())
        return Tally(failed=1)
    return Tally(passed=1)
