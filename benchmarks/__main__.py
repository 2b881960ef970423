"""bin/bench: one subcommand a benchmark.

A benchmark is a module with a docstring, `add_arguments(parser)` and `run(options)`,
which returns a `Report`.
"""

import argparse
import sys
from importlib import import_module

from ..bin.stack.steps import SetupError
from ..engine import EngineError
from .data import DataError

BENCHMARKS = [
    "accuracy",
    "scale",
    "replay",
    "costs",
    "contest",
    "promotions",
    "plan",
    "reading",
    "cleaning",
    "faults",
    "vendors",
    "company",
    "network",
    "orders",
]


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="bin/bench")
    commands = parser.add_subparsers(required=True, metavar="BENCHMARK")
    for name in BENCHMARKS:
        module = import_module(f".{name}", __package__)
        summary = (module.__doc__ or "").splitlines()[0]
        command = commands.add_parser(name, help=summary, description=summary)
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print JSON")
        command.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    try:
        report = options.run(options)
    except (DataError, EngineError, SetupError) as error:
        sys.exit(str(error))
    print(report.json() if options.json else report.text())
    if report.faults:
        sys.exit(1)


if __name__ == "__main__":
    main(sys.argv[1:])
