"""Measure the accuracy and speed of the forecast on held-out demand."""

import argparse

from . import borrowing, holdout, lead_time_totals
from .data import DataError, positive, read_demand, read_items
from .report import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV with item,date,quantity")
    parser.add_argument(
        "--horizon",
        type=positive,
        metavar="H",
        help="periods to hold out; for a daily file, a lead time besides 7, 14 and 37",
    )
    parser.add_argument(
        "--items",
        metavar="FILE",
        help="CSV with item,category: measure borrowed seasons on short histories instead",
    )
    peers = parser.add_mutually_exclusive_group()
    peers.add_argument("--no-peers", action="store_true", help="skip other libraries")
    peers.add_argument(
        "--all-series",
        action="store_true",
        help=f"give the slow libraries every series, not {holdout.SAMPLE} of them",
    )


def run(options: argparse.Namespace) -> Report:
    period, histories = read_demand(options.file)
    if options.items:
        items = read_items(options.items, "category")
        return borrowing.measure(period, histories, items, options.horizon or 6)
    if period == "day":
        return lead_time_totals.measure(histories, options.horizon)
    if options.horizon is None:
        raise DataError(f"{options.file} is by {period}, so it needs --horizon.")
    return holdout.measure(
        histories,
        options.horizon,
        season=12 if period == "month" else 52,
        with_peers=not options.no_peers,
        all_series=options.all_series,
    )
