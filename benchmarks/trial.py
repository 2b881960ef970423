"""Control a trial of ``bin/bench faults``, and check its database from outside Odoo."""

import subprocess
from contextlib import closing
from pathlib import Path
from typing import Any

import psycopg2

from ..bin.stack import paths
from ..bin.stack.databases import Database
from ..bin.stack.steps import SetupError
from .servers import until

AFRESH = """
    UPDATE stock_buffer SET adu = 0, red_zone_qty = 0, forecast_result_id = NULL,
        forecast_failure = NULL, forecast_method = NULL, extra_lead_time = 0;
    DELETE FROM ddmrp_forecast_result; DELETE FROM ddmrp_forecast_run;
    DELETE FROM mail_activity; DELETE FROM queue_job
"""
MIXED = """
    SELECT count(*) FROM stock_buffer b
    LEFT JOIN ddmrp_forecast_result r ON r.id = b.forecast_result_id
    WHERE CASE WHEN r.id IS NULL THEN b.adu > 0 ELSE r.state != 'applied'
        OR abs(b.adu - r.steady_adu) > 0.011 OR abs(b.red_zone_qty - r.red_zone_qty) > 0.011 END
"""
TWICE = """
    SELECT count(*) FROM (
        SELECT FROM ddmrp_forecast_result WHERE state IN ('applied', 'held')
        GROUP BY buffer_id, state HAVING count(*) > 1
        UNION ALL
        SELECT FROM ddmrp_forecast_result r JOIN ddmrp_forecast_chunk c ON c.id = r.chunk_id
        GROUP BY r.buffer_id, c.run_id HAVING count(*) > 1) AS doubles
"""
FORECAST = "ir_cron_forecast"
CRON = "(SELECT res_id FROM ir_model_data WHERE model = 'ir.cron' AND name = %s)"


def require(holds: object, what: str) -> None:
    if not holds:
        raise SetupError(f"It is not true that {what}.")


class Trial:
    def __init__(self, database: Database, expected: dict[int, Any]) -> None:
        """``expected`` holds the figures of an undisturbed run, by buffer id."""
        self.database, self.expected = database, expected
        self.folder = paths.state("faults")
        self.ids = [
            row[0] for row in self.sql("SELECT id FROM stock_buffer ORDER BY id")
        ]
        # A buffer of a chunk in the middle of a run.
        self.middle = self.one(
            """SELECT b.id FROM stock_buffer b JOIN product_product p ON p.id = b.product_id
               JOIN product_template t ON t.id = p.product_tmpl_id
               ORDER BY t.categ_id, b.id OFFSET %s LIMIT 1""",
            len(self.ids) // 2,
        )
        self.sql(f"UPDATE ir_cron SET active = true WHERE id = {CRON}", "ir_cron_runs")

    def connect(self, name: str = "") -> Any:
        given = self.database.runtime.server.variables
        options = {
            key.removeprefix("PG").lower(): value for key, value in given.items()
        }
        return psycopg2.connect(dbname=name or self.database.name, **options)

    def sql(self, query: str, *values: Any, database: str = "") -> list[Any]:
        with closing(self.connect(database)) as link, link, link.cursor() as cursor:
            cursor.execute(query, values or None)
            return list(cursor.fetchall()) if cursor.description else []

    def one(self, query: str, *values: Any) -> Any:
        return self.sql(query, *values)[0][0]

    def afresh(self) -> None:
        for file in self.folder.iterdir():
            file.unlink()
        self.sql(AFRESH)

    def wake(self) -> None:
        """Wake the cron workers, which would sleep for a minute after they start."""
        name = self.database.name
        self.sql("SELECT pg_notify('cron_trigger', %s)", name, database="postgres")

    def start(self, *crons: str) -> None:
        for name in (FORECAST, *crons):
            due = "nextcall = now() AT TIME ZONE 'UTC' - interval '5 s'"
            self.sql(f"UPDATE ir_cron SET active = true, {due} WHERE id = {CRON}", name)
        self.wake()

    def is_due(self, name: str = FORECAST) -> bool:
        due = "nextcall <= now() AT TIME ZONE 'UTC'"
        return bool(self.one(f"SELECT {due} FROM ir_cron WHERE id = {CRON}", name))

    def pause(self, point: str) -> None:
        (self.folder / point).write_text(str(self.middle))

    def paused(self) -> int:
        """Wait for a worker to reach the chosen point, and return its process id."""
        until((self.folder / "paused").exists, "a worker to pause")
        return int((self.folder / "paused").read_text())

    def resume(self) -> None:
        (self.folder / "paused").unlink()

    def restart_postgres(self) -> None:
        """Restart PostgreSQL as after a crash. ``faults`` allows only the private server."""
        data = Path(self.one("SHOW data_directory"))
        control = self.database.runtime.server.programs / "pg_ctl"
        log = f"--log={data.parent / 'server.log'}"
        subprocess.run(
            [control, "restart", "--mode=immediate", f"--pgdata={data}", log],
            user=data.stat().st_uid,
            cwd="/",
            stdout=subprocess.DEVNULL,
            check=True,
        )

    def check(self) -> None:
        require(not self.one(MIXED), "each ADU and red zone come from one result")
        require(not self.one(TWICE), "each buffer is done once, with one result in use")

    def finish(self, *, waking: bool = False) -> dict[str, float]:
        """Wait for the runs to end, check the database, and return their counts."""

        def ended() -> bool:
            if waking:
                self.wake()
            done = self.one(
                "SELECT bool_and(state != 'running') FROM ddmrp_forecast_run"
            )
            return bool(done) and not self.is_due()

        until(ended, "the run to end")
        self.check()
        [row] = self.sql(
            """SELECT extract(epoch FROM max(r.date_done) - min(r.create_date))::int,
                      count(*), sum(applied_count), sum(failed_count)
               FROM ddmrp_forecast_run r JOIN ddmrp_forecast_chunk c ON c.run_id = r.id"""
        )
        names = ("seconds", "chunks", "applied", "failed")
        return {name: value or 0 for name, value in zip(names, row, strict=True)}

    def figures(self) -> dict[int, Any]:
        zones = "SELECT id, adu, red_zone_qty, top_of_green FROM stock_buffer"
        return {row[0]: row[1:] for row in self.sql(zones)}

    def check_figures(self, *but: int) -> None:
        found = self.figures()
        same = all(found[id_] == self.expected[id_] for id_ in found if id_ not in but)
        require(same, "the figures are those of an undisturbed run")
