"""The tests that need no database, run by pytest."""

import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from . import paths
from .runtime import Runtime
from .steps import say
from .tally import Tally


def run(runtime: Runtime, files: list[Path]) -> Tally:
    say(f"pytest: {len(files)} file(s) ...")
    environment = runtime.python_environment()
    environment["HYPOTHESIS_STORAGE_DIRECTORY"] = str(paths.state("hypothesis"))
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "report.xml"
        options = ["-qq", "--tb=short", "-rs", f"--junitxml={report}"]
        done = subprocess.run(
            [runtime.python, "-P", "-m", "pytest", *options, *map(str, files)],
            cwd=paths.CHECKOUT,
            env=environment,
            check=False,
        )
        tally = count(report.read_text()) if report.exists() else Tally()
    return tally + Tally(failed=int(done.returncode != 0 and not tally.failed))


def count(report: str) -> Tally:
    """Count the tests in a JUnit report."""
    bad = [
        any(child.tag in ("failure", "error", "skipped") for child in case)
        for case in ElementTree.fromstring(report).iter("testcase")
    ]
    return Tally(passed=bad.count(False), failed=bad.count(True))
