"""Time and memory of reading generated demand files of growing size."""

import argparse
import io
import time
import tracemalloc

import numpy as np
import pandas as pd

from ..engine import read_demand
from .data import DataError, positive
from .report import Report

DAYS = 500


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rows", type=positive, nargs="+", default=[50_000, 500_000])
    parser.add_argument(
        "--memory", action="store_true", help="read again, slowly, to trace memory"
    )


def run(options: argparse.Namespace) -> Report:
    results = {}
    for size in options.rows:
        table = _table(size)
        for kind in ("csv", "xlsx"):
            content = _file(table, kind)
            started, used = time.perf_counter(), time.process_time()
            rows = read_demand(content, f"demand.{kind}")
            result = {
                "seconds": time.perf_counter() - started,
                "CPU seconds": time.process_time() - used,
                "file MB": len(content) / 2**20,
            }
            if rows["quantity"].tolist() != table["quantity"].tolist():
                raise DataError(f"The {kind} file of {size} rows was misread.")
            if options.memory:
                tracemalloc.start()
                read_demand(content, f"demand.{kind}")
                result["peak MB"] = tracemalloc.get_traced_memory()[1] / 2**20
                tracemalloc.stop()
            results[f"{kind}, {size:,} rows"] = result
    return Report(results, [("Reading a long table", results)])


def _table(size: int) -> pd.DataFrame:
    items, days = np.divmod(np.arange(size), DAYS)
    return pd.DataFrame(
        {
            "item": [f"P{item:06}" for item in items],
            "date": np.datetime64("2023-01-01") + days,
            "quantity": np.random.default_rng(0).integers(0, 4000, size) / 4,
        }
    )


def _file(table: pd.DataFrame, kind: str) -> bytes:
    file = io.BytesIO()
    if kind == "csv":
        table.to_csv(file, index=False)
    else:
        table.to_excel(file, index=False, engine="xlsxwriter")
    return file.getvalue()
