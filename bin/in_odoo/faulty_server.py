"""Odoo's server for ``bin/bench faults``: it stops at chosen points, when a file says so.

The folder in ``FAULTS`` may hold ``computing`` or ``applying``, with a buffer's id in it.
The first worker to get there with that buffer writes its process id to ``paused``, and
waits until that file is gone. With ``hanging``, no fit of that buffer ever returns.
"""

import os
import subprocess
import time
from pathlib import Path
from typing import Any

from odoo import cli, models
from odoo.service.server import PreforkServer

from odoo.addons.ddmrp_forecast.models.results.pipeline import StockBuffer

FOLDER = Path(os.environ["FAULTS"])
prepare = StockBuffer._prepare_forecast_results
follow_up = StockBuffer._forecast_follow_up


def _asked(point: str, buffers: models.Model) -> bool:
    try:
        return int((FOLDER / point).read_text()) in buffers._origin.ids
    except FileNotFoundError:
        return False


def _pause(point: str, buffers: models.Model) -> None:
    if _asked(point, buffers):
        buffers.env.flush_all()
        (FOLDER / point).write_text(str(os.getpid()))
        paused = (FOLDER / point).rename(FOLDER / "paused")
        while paused.exists():
            time.sleep(0.1)


def _prepare_forecast_results(buffers: Any) -> list[dict[str, Any]]:
    _pause("computing", buffers)
    while _asked("hanging", buffers):
        time.sleep(1)
    return list(prepare(buffers))


def _forecast_follow_up(buffers: Any, results: models.Model) -> None:
    _pause("applying", results.buffer_id)
    follow_up(buffers, results)


def _idle_process(server: PreforkServer) -> None:
    server.long_polling_pid = subprocess.Popen(["sleep", "86400"]).pid


if __name__ == "__main__":
    StockBuffer._prepare_forecast_results = _prepare_forecast_results
    StockBuffer._forecast_follow_up = _forecast_follow_up
    # No websocket is needed, and cron workers keep the priority of the others.
    PreforkServer.long_polling_spawn = _idle_process
    vars(os)["nice"] = lambda _increment: 0
    cli.main()
