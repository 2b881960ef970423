"""The linters and the type checker. Each counts as one test."""

import subprocess
from pathlib import Path

from . import paths
from .runtime import Runtime
from .steps import report, step
from .tally import Tally

_SETTINGS = paths.CHECKOUT / "pyproject.toml"
# These are given on the command line: pylint's settings file cannot switch off one
# rule of a group that it switches on.
_PYLINT_EXCEPTIONS = (
    "consider-merging-classes-inherited",  # stock.buffer is split by concern.
    "missing-return",  # mypy checks what an override returns.
    "manifest-required-author",  # These three are house rules of the OCA.
    "manifest-superfluous-key",
    "missing-readme",
)


def run_all(runtime: Runtime) -> Tally:
    # These tools name a package after its folder, so they read the checkout through
    # the link that has the add-on's name.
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
    imports = [str(runtime.venv / "bin" / "lint-imports"), str(_SETTINGS)]
    checks = (
        ("ruff check", ["-m", "ruff", "check", *ruff], paths.CHECKOUT),
        ("ruff format", ["-m", "ruff", "format", "--check", *ruff], paths.CHECKOUT),
        ("import-linter", [*imports, "--no-cache"], runtime.addons),
        ("pylint-odoo", ["-m", "pylint", *pylint, *sources], runtime.addons),
        ("mypy", ["-m", "mypy", *mypy, paths.ADDON], runtime.addons),
    )
    return sum((_run(runtime, *check) for check in checks), Tally())


def _run(runtime: Runtime, title: str, command: list[str], folder: Path) -> Tally:
    with step(title):
        done = subprocess.run(
            [runtime.python, "-P", *command],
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
