"""Try runs on real prefork servers: faults, other people's work, and queue_job.

Each trial checks what must hold, and the command fails if any check does.
"""

import argparse
import os
import signal
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import psutil

from ..bin.stack import databases, paths
from ..bin.stack.runtime import LOOPBACK, Runtime
from ..bin.stack.steps import SetupError, say, step
from ..models.forecast_chunk import ForecastChunk
from ..models.forecast_run_jobs import CHANNEL, PARAMETER
from .busy_warehouse import busy
from .data import positive
from .report import Report
from .scale import in_odoo
from .servers import Server, round_robin, until
from .trial import CRON, Trial, require

ADU_JOB = "ir_cron_ddmrp_adu_calculation_scheduler_action"
OPEN_JOBS = "SELECT count(*) FROM queue_job WHERE state != 'done'"
HANG_LIMIT = 30  # seconds, in place of Odoo's 120
Figures = dict[str, float]


def plain(trial: Trial, server: Server) -> Figures:
    """Undisturbed"""
    cpu = server.cpu_seconds()
    trial.start()
    counts = trial.finish()
    require(counts["applied"] == len(trial.ids), "every buffer is applied")
    trial.expected.update(trial.figures())
    return counts | {"CPU s": server.cpu_seconds() - cpu, "load": os.getloadavg()[0]}


def thorough(trial: Trial, server: Server) -> Figures:
    """Six thorough buffers, with ddmrp's ADU job due"""
    slow = "UPDATE stock_buffer SET forecast_method = 'thorough' WHERE id = ANY(%s)"
    trial.sql(slow, trial.ids[:6])
    workers, slices = server.workers(), server.logged("partially done")
    trial.start(ADU_JOB)
    counts = trial.finish()
    until(lambda: not trial.is_due(ADU_JOB), "ddmrp's job")
    began = f"SELECT min(create_date) FROM ir_cron_progress WHERE cron_id = {CRON}"
    ended = trial.one("SELECT date_done FROM ddmrp_forecast_run")
    require(trial.one(began, ADU_JOB) >= ended, "ddmrp's job waits for the run")
    require(set(workers) == set(server.workers()), "no worker meets a limit")
    require(not counts["failed"], "no buffer fails")
    return counts | {
        "slices": server.logged("partially done") - slices + 1,
        "virtual MB": max(worker.memory_info().vms for worker in workers) // 2**20,
    }


def _resumes(trial: Trial) -> Figures:
    trial.check()
    sized = trial.one("SELECT count(forecast_result_id) FROM stock_buffer")
    require(0 < sized < len(trial.ids), "the fault comes in mid-run")
    trial.resume()
    counts = trial.finish(waking=True)
    require(trial.one("SELECT count(*) FROM ddmrp_forecast_run") == 1, "it resumes")
    trial.check_figures()
    return counts


def killed(trial: Trial, _server: Server) -> Figures:
    """A worker killed while it applies"""
    trial.pause("applying")
    trial.start()
    psutil.Process(trial.paused()).kill()
    return _resumes(trial)


def postgres(trial: Trial, server: Server) -> Figures:
    """PostgreSQL crashes while a chunk is applied"""
    trial.pause("applying")
    trial.start()
    trial.paused()
    time.sleep(1)  # The private server writes its commits to disk with a delay.
    trial.restart_postgres()
    time.sleep(5)
    # Odoo exits if it has to replace a worker while PostgreSQL is down.
    if exited := server.process.poll() is not None:
        server.stop()
        server.start()
    return _resumes(trial) | {"Odoo had to be started again": int(exited)}


def stopped(trial: Trial, server: Server) -> Figures:
    """Stop in a wizard, in mid-chunk"""
    call, model = server.client(), "ddmrp.forecast.wizard"
    wizard = call(model, "create", {"buffer_ids": [[6, 0, trial.ids]]})
    trial.pause("computing")
    call(model, "action_preview", [wizard])
    trial.paused()
    began = time.monotonic()
    call(model, "action_back", [wizard])
    seconds = time.monotonic() - began
    ends = server.logged("fully done")
    trial.resume()
    until(lambda: server.logged("fully done") > ends, "the chunk to end")
    left = trial.one("SELECT count(*) FROM ddmrp_forecast_result")
    require(not left, "a stopped wizard leaves nothing behind")
    return trial.finish() | {"slowest call": seconds}


def changed(trial: Trial, server: Server) -> Figures:
    """Buffers archived, deleted and given another unit in mid-chunk"""
    call = server.client()
    trial.pause("computing")
    trial.start()
    trial.paused()
    others = trial.sql(
        """SELECT b.id, b.product_id FROM stock_buffer b
           JOIN ddmrp_forecast_chunk_stock_buffer_rel r ON r.stock_buffer_id = b.id
           JOIN ddmrp_forecast_chunk c ON c.id = r.ddmrp_forecast_chunk_id
           WHERE c.attempts > 0 AND c.state = 'pending' ORDER BY b.id"""
    )
    archived, deleted, resized = others[0], others[1], others[-1]
    dozen = trial.one(
        "SELECT res_id FROM ir_model_data WHERE name = 'product_uom_dozen'"
    )
    call("stock.buffer", "write", [archived[0]], {"active": False})
    call("stock.buffer", "unlink", [deleted[0]])
    call("product.product", "write", [resized[1]], {"uom_id": dozen})
    trial.resume()
    counts = trial.finish()
    trial.check_figures(archived[0], resized[0])
    inputs = "SELECT inputs FROM ddmrp_forecast_result WHERE buffer_id = %s"
    require(
        trial.one(inputs, resized[0])["demand"]["uom_id"] == dozen, "the unit is new"
    )
    require(counts["applied"] == len(trial.ids) - 2, "the others are applied")
    return counts


def hanging(trial: Trial, server: Server) -> Figures:
    """One fit never returns, and one buffer always fails"""
    trial.pause("hanging")
    broken = trial.ids[0]
    trial.sql("UPDATE stock_buffer SET extra_lead_time = 1e6 WHERE id = %s", broken)
    trial.start()
    counts = trial.finish(waking=True)
    failed = trial.sql("SELECT id FROM stock_buffer WHERE forecast_failure != ''")
    require({row[0] for row in failed} == {broken, trial.middle}, "these two fail")
    trial.check_figures(broken, trial.middle)
    return counts | {"workers lost": server.logged("timeout after")}


def jobs(trial: Trial, count: int) -> Figures:
    """As many jobs at once as servers. The first run warms the workers up."""
    ports: list[int] = []
    with ExitStack() as stack:
        settings = (
            "server_wide_modules = base,web,queue_job\n[queue_job]\n"
            f"channels = root:{count},{CHANNEL}:{count}\n"
            f"host = {LOOPBACK}\nport = {stack.enter_context(round_robin(ports))}"
        )
        servers = [
            stack.enter_context(Server(trial.database, f"jobs-{n}", settings))
            for n in range(count)
        ]
        ports += [server.ready().port for server in servers]
        call = servers[0].client()
        call("ir.config_parameter", "set_param", PARAMETER, "True")
        for _run in range(2):
            trial.afresh()
            before = [server.cpu_seconds() for server in servers]
            trial.start()
            counts = trial.finish()
            trial.check_figures()
            until(lambda: not trial.one(OPEN_JOBS), "the jobs to end")
        seconds = "extract(epoch FROM max(date_done) - min(date_started))::float"
        counts["seconds"] = trial.one(f"SELECT {seconds} FROM queue_job")
        for n, server in enumerate(servers):
            require(server.logged("/queue_job/runjob"), "every server gets jobs")
            counts[f"CPU s, server {n + 1}"] = server.cpu_seconds() - before[n]
        counts["load"] = os.getloadavg()[0]
        if count > 1:
            trial.afresh()
            counts["seconds, a worker killed"] = killed(trial, servers[0])["seconds"]
    return counts


# Each group of trials gets a server with these settings, and a fresh database.
GROUPS = (
    ("", (plain, killed, postgres, stopped, busy, changed)),
    ("", (thorough,)),
    (f"limit_time_real_cron = {HANG_LIMIT}", (hanging,)),
)
TRIALS = ["jobs", *(each.__name__ for _, group in GROUPS for each in group)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--buffers", type=positive, default=1200, metavar="N")
    parser.add_argument("--only", nargs="+", choices=TRIALS, default=TRIALS)


def _prepare(count: int) -> databases.Database:
    """Return the generated database, which is kept for the next time."""
    runtime = Runtime(test_tools=True)
    if not runtime.server.private:
        raise SetupError("This restarts PostgreSQL: unset DDMRP_FORECAST_POSTGRES.")
    kept = databases.own_database(runtime, f"faults_{count}")
    source = databases.source_fingerprint()
    if "source" not in (marks := kept.marks() or {}):
        with step(f"Generating {count:,} buffers"):
            kept.copy_template("base")
            kept.load("--init", paths.ADDON, "queue_job")
            in_odoo(kept, "fill", str(count))
            in_odoo(kept, "classes")
            runtime.server.sql("UPDATE ir_cron SET active = false", kept.name)
    elif marks["source"] != source:
        with step(f"Upgrading {paths.ADDON}"):
            kept.load("--update", paths.ADDON)
    kept.mark(source=source)
    return kept


def run(options: argparse.Namespace) -> Report:
    if options.buffers < (least := 3 * ForecastChunk.SIZE):
        raise SetupError(f"The trials need three chunks: at least {least} buffers.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Ends the servers too.
    kept = _prepare(options.buffers)
    database = databases.own_database(kept.runtime, "faults")
    expected: dict[int, object] = {}
    found: dict[str, Figures] = {}
    failures: list[str] = []

    def fresh_copy() -> Trial:
        database.drop()
        database.create(kept.name)
        return Trial(database, expected)

    @contextmanager
    def trying(trial: Trial, title: str) -> Iterator[None]:
        try:
            trial.afresh()
            yield
            say(f"Passed: {title} {found.get(title, '')}")
        except SetupError as error:
            failures.append(f"Failed: {title}. {error}")
            say(failures[-1])

    for number, (settings, group) in enumerate(GROUPS):
        if chosen := [t for t in group if t is plain or t.__name__ in options.only]:
            trial = fresh_copy()
            with Server(database, f"cron-{number}", settings) as server:
                for each in chosen:
                    with trying(trial, title := str(each.__doc__)):
                        found[title] = each(trial, server.ready())
    for count in (1, 2) if "jobs" in options.only else ():
        with trying(trial := fresh_copy(), title := f"queue_job, {count} server(s)"):
            found[title] = jobs(trial, count)
    database.drop()
    report = Report(
        found,
        [
            (title, {name: {"": value} for name, value in figures.items()})
            for title, figures in found.items()
        ],
    )
    if failures:
        raise SetupError("\n".join([report.text(), "", *failures]))
    return report
