"""Time the purchase plan in the background, on the generated databases of `scale`.

Give several sizes to see whether the time for a buffer and the peak memory stay level.
"""

import argparse
import json
import subprocess

from ..bin.stack import databases, paths
from ..bin.stack.steps import SetupError, step
from . import scale
from .data import positive
from .report import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--buffers", type=positive, nargs="+", required=True, metavar="N"
    )
    parser.add_argument(
        "--drop", action="store_true", help="delete the databases afterwards"
    )


def _plan(database: databases.Database) -> dict[str, float]:
    runtime, log = database.runtime, paths.log("plan")
    done = subprocess.run(
        runtime.script("plan", database.name, str(log)),
        env=runtime.odoo_environment(),
        stdout=subprocess.PIPE,
        close_fds=False,
        check=False,
    )
    if done.returncode:
        raise SetupError(f"The benchmark failed. Odoo's log is {log}")
    return dict(json.loads(done.stdout))


def run(options: argparse.Namespace) -> Report:
    rows = {}
    for count in options.buffers:
        database = scale._prepare(count)
        with step(f"Forecasting {count:,} buffers"):
            for job in ("classes", "forecast_run"):
                scale.in_odoo(database, job)
        with step("Planning them"):
            figures = _plan(database)
        rows[str(count)] = {
            "seconds": figures["seconds"],
            "ms a buffer": 1000 * figures["seconds"] / count,
            "of which Odoo's CPU": 1000 * figures["cpu"] / count,
            "queries a buffer": figures["queries"] / count,
            "lines a buffer": figures["lines"] / count,
            "peak MB": figures["peak_mb"],
        }
        if options.drop:
            database.drop()
    return Report(rows, [("The purchase plan, by number of buffers", rows)])
