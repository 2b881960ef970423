"""Time a whole scheduled run on a real database, beside ddmrp's own ADU job.

The database is generated once for each size, and kept. Each job runs in a process of its
own, so that its peak memory is its own.
"""

import argparse
import json
import subprocess
from typing import Any

from ..bin.stack import databases, paths
from ..bin.stack.runtime import Runtime
from ..bin.stack.steps import SetupError, step
from .data import positive
from .report import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--buffers", type=positive, required=True, metavar="N")
    parser.add_argument(
        "--drop", action="store_true", help="delete the database afterwards"
    )


def in_odoo(database: databases.Database, *arguments: str) -> dict[str, float]:
    return run_script(database, "scale", *arguments)


def run_script(
    database: databases.Database, script: str, *arguments: str
) -> dict[str, Any]:
    """Run a script of `bin/in_odoo`, and return the JSON that it prints."""
    runtime, log = database.runtime, paths.log(script)
    done = subprocess.run(
        runtime.script(script, database.name, str(log), *arguments),
        env=runtime.odoo_environment(),
        stdout=subprocess.PIPE,
        close_fds=False,
        check=False,
    )
    if done.returncode:
        raise SetupError(f"The benchmark failed. Odoo's log is {log}")
    return dict(json.loads(done.stdout))


def _prepare(count: int) -> databases.Database:
    database = databases.own_database(Runtime(test_tools=False), f"scale_{count}")
    source = databases.source_fingerprint()
    if "filled" not in (marks := database.marks() or {}):
        with step(f"Generating {count:,} buffers with 250 moves each"):
            database.copy_template("base")
            database.load("--init", paths.ADDON)
            in_odoo(database, "fill", str(count))
    elif marks["source"] != source:
        with step(f"Upgrading {paths.ADDON}"):
            database.load("--update", paths.ADDON)
    database.mark(filled="yes", source=source)
    return database


def forecast_database(count: int) -> databases.Database:
    """Return the database of this size, with a new result for each buffer."""
    database = _prepare(count)
    with step(f"Forecasting {count:,} buffers"):
        for job in ("classes", "forecast_run"):
            in_odoo(database, job)
    return database


def _loading_cost(database: databases.Database) -> dict[str, float]:
    """Compare a worker's start with and without the add-on. The best of three counts."""
    plain = databases.own_database(database.runtime, "scale_plain")
    plain.copy_template("base")
    starts = [[in_odoo(one, "loading") for _ in range(3)] for one in (plain, database)]
    plain.drop()
    without, with_it = (
        {key: min(start[key] for start in each) for key in each[0]} for each in starts
    )
    return {
        "start_cpu_seconds_without": without["cpu"],
        "start_cpu_seconds_added": with_it["cpu"] - without["cpu"],
        "start_mb_without": without["peak_mb"],
        "start_mb_added": with_it["peak_mb"] - without["peak_mb"],
    }


def run(options: argparse.Namespace) -> Report:
    count = options.buffers
    database = _prepare(count)
    jobs = {}
    for job, title in (
        ("ddmrp_adu", "ddmrp's 90-day ADU job"),
        ("classes", "Classes and lateness, weekly"),
        ("forecast_run", "Forecast run"),
        ("unchanged_run", "Forecast run, nothing new"),
        ("opted_in_adu", "ddmrp's ADU job, all opted in"),
        ("later_run", "Forecast run, two weeks later"),
        ("week", "Seven nights of both jobs"),
    ):
        with step(title):
            jobs[job] = title, in_odoo(database, job)
    with step("One buffer, and the tables"):
        rest = in_odoo(database, "one_buffer") | in_odoo(database, "form")
    with step("Loading the add-on"):
        rest |= _loading_cost(database)
    if options.drop:
        database.drop()
    run, week, plain = (jobs[job][1] for job in ("forecast_run", "week", "ddmrp_adu"))
    rest["week_over_ddmrp_adu"] = week["seconds"] / (7 * plain["seconds"])
    rest["week_over_ddmrp_adu_cpu"] = week["cpu"] / (7 * plain["cpu"])
    data = {
        "buffers": count,
        **{f"{job}_seconds": figures["seconds"] for job, (_, figures) in jobs.items()},
        "queries_per_buffer": run["queries"] / count,
        "peak_mb": run["peak_mb"],
        **rest,
    }
    rows = {
        title: {
            "seconds": figures["seconds"],
            "ms a buffer": 1000 * figures["seconds"] / count,
            "of which Odoo's CPU": 1000 * figures["cpu"] / count,
            "queries a buffer": figures["queries"] / count,
            "peak MB": figures["peak_mb"],
        }
        for title, figures in jobs.values()
    }
    return Report(
        data,
        [
            (f"{count:,} buffers", rows),
            ("Besides", {k: {"": v} for k, v in rest.items()}),
        ],
    )
