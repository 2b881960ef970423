"""Time the purchase plan in the background, on the generated databases of `scale`.

Give several sizes to see whether the time for a buffer and the peak memory stay level.
"""

import argparse

from ..bin.stack.steps import step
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


def run(options: argparse.Namespace) -> Report:
    rows = {}
    for count in options.buffers:
        database = scale.forecast_database(count)
        with step("Planning them"):
            figures = scale.run_script(database, "plan")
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
