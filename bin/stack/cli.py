"""The commands in bin/."""

import argparse
import os
import signal
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import (
    checks,
    demo_database,
    demo_server,
    lifecycle,
    odoo_tests,
    paths,
    pictures,
    plain_tests,
    system,
    workers,
)
from .runtime import Runtime
from .steps import SetupError, say
from .tally import Tally


def main(command: Callable[[list[str]], int]) -> None:
    # Treat SIGTERM like Ctrl-C, so that it also ends the child processes.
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


def screenshots(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="bin/screenshots",
        description="Visit every screen on a copy of the demo, fail on a browser "
        "error, and renew the manual's pictures in docs/images.",
    )
    parser.add_argument(
        "--output",
        type=Path,
        metavar="FOLDER",
        help="put a picture of every screen here, and leave the manual's alone",
    )
    parser.add_argument(
        "--tablet", action="store_true", help="768 pixels wide; needs --output"
    )
    parser.add_argument(
        "--only",
        nargs="+",
        default=(),
        metavar="VISIT",
        help="only these functions of bin/in_browser/screens.py, such as what_if",
    )
    options = parser.parse_args(arguments)
    if options.tablet and not options.output:
        parser.error("--tablet needs --output")
    return pictures.take(
        Runtime(test_tools=False), options.output, options.tablet, options.only
    )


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
    parser.add_argument(
        "--companions",
        action="store_true",
        help="run every Odoo test in the database with the companion add-ons too",
    )
    parser.add_argument(
        "--upgrade-from",
        action="append",
        default=[],
        metavar="COMMIT",
        help="start the lifecycle tests at this commit, not at the released ones",
    )
    options = parser.parse_args(arguments)
    wanted = options.filter
    if wanted and options.upgrade_from:
        wanted.append("lifecycle/")
    tally = Tally()
    try:
        tally = _test(wanted, options.upgrade_from, companions=options.companions)
    except SetupError as error:
        print(error, flush=True)
        tally += Tally(failed=1)
    print(tally)
    return int(tally.failed > 0)


def _matches(file: Path, part: str) -> bool:
    name = file.relative_to(paths.CHECKOUT / "tests").as_posix()
    return part.removeprefix("tests/") in name


def _test(wanted: list[str], commits: list[str], *, companions: bool) -> Tally:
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
    parts: list[workers.Part] = []

    def add_odoo(kind: str, *, all_classes: bool = False) -> None:
        if chosen := [
            file
            for file in files
            if odoo_tests.is_run_by_odoo(file)
            and (all_classes or kind in odoo_tests.templates(file.read_text()))
        ]:
            run = partial(odoo_tests.run, fresh=not wanted, all_classes=all_classes)
            parts.append((f"Odoo ({kind})", partial(run, runtime, kind, chosen)))

    # The longest part goes first. It may have to build the template database, so the
    # next two parts are those that need none.
    add_odoo("base")
    if not wanted or "lint" in wanted:
        parts.append(("lint", partial(checks.run_all, runtime)))
    if plain := [
        f
        for f in files
        if not odoo_tests.is_run_by_odoo(f) and f.parent != lifecycle.FOLDER
    ]:
        parts.append(("pytest", partial(plain_tests.run, runtime, plain)))
    add_odoo(odoo_tests.COMPANIONS, all_classes=companions)
    add_odoo(odoo_tests.APPS)
    if staged := [file for file in files if file.parent == lifecycle.FOLDER]:
        parts.append(("lifecycle", partial(lifecycle.run, runtime, staged, commits)))
    return workers.run(parts)
