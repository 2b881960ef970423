"""Let days pass in a generated company, and check that the add-on keeps its promises.

The real add-on, ddmrp and Odoo run on a moved clock. This file is the command. The other
files of the package run inside Odoo: start reading at `history.py`.

A new situation is an `Item` in `catalogue.py`, whose records `founding.py` creates. A new
action is a function under `@action(suits)` in `actions/`, which acts as the planner and
checks what it was shown. Checks after every step are in `promises.py`, and weekly ones in
`weekly.py`. Take all random draws from `company.random(...)`, so that leaving out one step
changes no other. A new action or item changes what each seed does.
"""

import argparse
import json
import re
import subprocess
from typing import Any

from ...bin.stack import databases, paths
from ...bin.stack.runtime import Runtime
from ...bin.stack.steps import SetupError, step
from ..data import positive
from ..report import Report


def _seeds(text: str) -> list[int]:
    found = re.fullmatch(r"(\d+)-(\d+)", text)
    if not found or int(found[1]) > int(found[2]):
        raise argparse.ArgumentTypeError("give the first and the last seed, as in 1-20")
    return list(range(int(found[1]), int(found[2]) + 1))


def _seed(text: str) -> list[int]:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError("a seed is a whole number from 0")
    return [int(text)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    seeds = parser.add_mutually_exclusive_group(required=True)
    seeds.add_argument("--seed", type=_seed, dest="seeds", metavar="N")
    seeds.add_argument("--seeds", type=_seeds, metavar="A-B", help="several in turn")
    parser.add_argument("--days", type=positive, default=120, metavar="D")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--calm",
        action="store_true",
        help="compare Odoo's orders with the first day's plan, while nobody acts",
    )
    mode.add_argument(
        "--steps",
        nargs="*",
        metavar="DAY:ACTION:PRODUCT",
        help="let the planner take only these steps",
    )
    parser.add_argument(
        "--keep-going", action="store_true", help="list every broken promise"
    )


def _prepare() -> databases.Database:
    database = databases.own_database(Runtime(test_tools=True), "company")
    source = databases.source_fingerprint()
    if "source" not in (marks := database.marks() or {}):
        with step(f"Installing {paths.ADDON} beside Sales and subcontracting"):
            database.copy_template("apps")
            database.load("--init", paths.ADDON)
    elif marks["source"] != source:
        with step(f"Upgrading {paths.ADDON}"):
            database.load("--update", paths.ADDON)
    database.mark(source=source)
    return database


def _live(options: argparse.Namespace) -> list[dict[str, Any]]:
    database = _prepare()
    runtime, log = database.runtime, paths.log("company")
    names = ("seeds", "days", "calm", "steps", "keep_going")
    asked = json.dumps({name: getattr(options, name) for name in names})
    log.write_text("")
    done = subprocess.run(
        runtime.script("company", database.name, str(log), asked),
        env=runtime.odoo_environment(),
        stdout=subprocess.PIPE,
        close_fds=False,
        check=False,
    )
    if done.returncode:
        raise SetupError(f"The benchmark did not come to its end. Odoo's log is {log}")
    return list(json.loads(done.stdout))


def _account(history: dict[str, Any]) -> list[str]:
    """Return a paragraph for each broken promise, with the command that repeats it."""
    paragraphs = []
    for broken in history["broken"]:
        command = f"bin/bench company --seed {history['seed']} "
        if history["calm"]:
            command += f"--days {history['days']} --calm"
        else:
            steps = " ".join(broken["steps"])
            command += f"--days {broken['day'] + 1} --steps {steps}"
        paragraphs.append(
            f"Seed {history['seed']}, day {broken['day']}, {broken['during']}: "
            f"{broken['promise']}\n  {broken['detail']}\n  {command}"
        )
    return paragraphs


def run(options: argparse.Namespace) -> Report:
    histories = _live(options)
    rows = {
        f"seed {history['seed']}": {
            "days": history["days"],
            "steps": len(history["steps"]),
            "orders": history["orders"],
            **history["figures"],
            "broken": len(history["broken"]),
            "seconds a day": history["seconds"] / history["days"],
        }
        for history in histories
    }
    broken = [text for history in histories for text in _account(history)]
    return Report(
        {"broken": len(broken), "histories": histories},
        [("A company over time", rows)],
        faults=broken,
    )
