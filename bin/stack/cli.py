"""The commands in bin/."""

import argparse
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from . import checks, demo_database, demo_server, odoo_tests, paths, plain_tests, system
from .runtime import Runtime
from .steps import SetupError, say
from .tally import Tally


def main(command: Callable[[list[str]], int]) -> None:
    # Being terminated ends the child processes too, as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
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


def bench(arguments: list[str]) -> int:
    runtime = Runtime(test_tools=False)
    module = f"odoo.addons.{paths.ADDON}.benchmarks"
    command = [runtime.python, "-P", "-m", module, *arguments]
    os.execve(runtime.python, command, runtime.python_environment())


def odoo(arguments: list[str]) -> int:
    runtime = Runtime(test_tools=False)
    if arguments[:1] == ["shell"]:
        command = runtime.script("printing_shell", *arguments)
    else:
        command = runtime.odoo(*arguments)
    os.execve(runtime.python, command, runtime.odoo_environment())


def demo(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="bin/demo",
        description="Set up everything, fill the database 'demo', run the forecast "
        "and serve it on loopback.",
    )
    parser.add_argument(
        "--history", type=_file, metavar="FILE", help="add this demand to the demo"
    )
    parser.add_argument(
        "--items", type=_file, metavar="FILE", help="details of the history's items"
    )
    parser.add_argument("--no-serve", action="store_true", help="stop before serving")
    options = parser.parse_args(arguments)
    if options.items and not options.history:
        parser.error("--items needs --history")
    try:
        system.require("wkhtmltopdf")
    except SetupError as error:
        say(f"{error}\nThe demo goes on without PDF reports.")
    runtime = Runtime(test_tools=False)
    database = demo_database.ensure(runtime, options.history, options.items)
    if options.no_serve:
        print("The database 'demo' is ready. bin/demo serves it.")
    else:
        demo_server.serve(database)
    return 0


def _file(name: str) -> Path:
    file = Path(name).absolute()
    if not file.is_file() or not os.access(file, os.R_OK):
        raise argparse.ArgumentTypeError(f"{name} is not a readable file")
    return file


def test(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="bin/test", description="Set up everything, run the checks and tests."
    )
    parser.add_argument(
        "filter",
        nargs="*",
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


def _matches(file: Path, part: str) -> bool:
    name = file.relative_to(paths.CHECKOUT / "tests").as_posix()
    return part.removeprefix("tests/") in name


def _test(wanted: list[str]) -> Tally:
    folder = paths.CHECKOUT / "tests"
    files = [
        file
        for file in sorted(folder.rglob("test_*.py"))
        if not wanted or any(_matches(file, part) for part in wanted)
    ]
    for part in wanted:
        if part != "lint" and not any(_matches(file, part) for file in files):
            raise SetupError(f"No test ran: no test file matches '{part}'.")
    runtime = Runtime(test_tools=True)
    tally = checks.run_all(runtime) if not wanted or "lint" in wanted else Tally()
    if plain := [file for file in files if file.parent != folder]:
        tally += plain_tests.run(runtime, plain)
    if in_odoo := [file for file in files if file.parent == folder]:
        tally += odoo_tests.run(runtime, in_odoo, fresh=not wanted)
    return tally
