"""The commands in bin/."""

import argparse
import os
import sys
from collections.abc import Callable

from . import checks, odoo_tests, paths, plain_tests
from .runtime import Runtime
from .steps import SetupError
from .tally import Tally


def main(command: Callable[[list[str]], int]) -> None:
    try:
        sys.exit(command(sys.argv[1:]))
    except SetupError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        print("\nInterrupted. Run the command again to go on.", file=sys.stderr)
        sys.exit(130)


def python(arguments: list[str]) -> int:
    runtime = Runtime(test_tools=True)
    command = [runtime.python, *arguments]
    os.execve(runtime.python, command, runtime.python_environment())


def odoo(arguments: list[str]) -> int:
    runtime = Runtime(test_tools=False)
    os.execve(runtime.python, runtime.odoo(*arguments), runtime.odoo_environment())


def test(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="bin/test", description="Set up everything, run the checks and tests."
    )
    parser.add_argument(
        "filter",
        nargs="?",
        default="",
        help="part of a test file's path under tests/, or 'lint' for the linters alone",
    )
    wanted = parser.parse_args(arguments).filter
    tally = Tally()
    try:
        tally = _test(wanted)
    except SetupError as error:
        print(error, flush=True)
        tally += Tally(failed=1)
    print(tally)
    return int(tally.failed > 0)


def _test(wanted: str) -> Tally:
    folder = paths.CHECKOUT / "tests"
    files = [
        file
        for file in sorted(folder.rglob("test_*.py"))
        if wanted.removeprefix("tests/") in file.relative_to(folder).as_posix()
    ]
    if not files and wanted != "lint":
        raise SetupError(f"No test ran: no test file matches '{wanted}'.")
    runtime = Runtime(test_tools=True)
    if wanted == "lint":
        return checks.run_all(runtime)
    tally = Tally() if wanted else checks.run_all(runtime)
    if plain := [file for file in files if file.parent != folder]:
        tally += plain_tests.run(runtime, plain)
    if in_odoo := [file for file in files if file.parent == folder]:
        tally += odoo_tests.run(runtime, in_odoo, fresh=not wanted)
    return tally
