"""The tests that pytest runs."""

import re
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from . import paths
from .runtime import Runtime
from .steps import report, step
from .tally import Tally

_DOTS = re.compile(r"[.FEs]+ +\[ *\d+%\]")


def run(
    runtime: Runtime, files: list[Path], variables: dict[str, str] | None = None
) -> Tally:
    environment = runtime.python_environment() | (variables or {})
    environment["HYPOTHESIS_STORAGE_DIRECTORY"] = str(paths.state("hypothesis"))
    with tempfile.TemporaryDirectory() as folder, step(f"pytest: {len(files)} file(s)"):
        results = Path(folder) / "results.xml"
        options = [
            "-qq",
            "--tb=short",
            "-rs",
            "--show-capture=stdout",
            f"--junitxml={results}",
        ]
        done = subprocess.run(
            [runtime.python, "-P", "-m", "pytest", *options, *map(str, files)],
            cwd=paths.CHECKOUT,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            check=False,
        )
        tally = count(results.read_text()) if results.exists() else Tally()
    report(*(line for line in done.stdout.splitlines() if not _DOTS.fullmatch(line)))
    return tally + Tally(failed=int(done.returncode != 0 and not tally.failed))


def count(results: str) -> Tally:
    """Count the tests in a JUnit report."""
    cases = list(ElementTree.fromstring(results).iter("testcase"))
    bad = [
        any(child.tag in ("failure", "error", "skipped") for child in case)
        for case in cases
    ]
    timings = tuple(
        (
            float(case.get("time", 0)),
            f"{case.get('classname')}.{case.get('name')}".removeprefix("tests."),
        )
        for case in cases
    )
    return Tally(bad.count(False), bad.count(True), timings)
