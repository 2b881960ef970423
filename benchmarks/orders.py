"""Time the Orders screen, on the generated databases of `scale`.

All products come from one vendor with a minimum. Each branch has a buffer for every product,
and one buffer in seven needs an order.
"""

import argparse

from ..bin.stack.steps import step
from . import scale
from .data import positive
from .report import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--products", type=positive, required=True, metavar="N")
    parser.add_argument("--branches", type=positive, default=0, metavar="B")


def run(options: argparse.Namespace) -> Report:
    database = scale.forecast_database(options.products)
    with step("Ordering"):
        rows = scale.run_script(database, "orders", str(options.branches))
    title = f"{options.products:,} products and {options.branches} branches"
    return Report(rows, [(title, rows)])
