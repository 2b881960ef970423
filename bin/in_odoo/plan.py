"""The timed step of ``bin/bench plan``. Arguments: database, log."""

import json
import resource
import sys
import time

from odoo import api
from odoo.modules.registry import Registry
from odoo.tools import config


def plan(env: api.Environment) -> dict[str, float]:
    """Press Plan Now, and do the run as the scheduled action does."""
    began, cpu, queries = time.perf_counter(), time.process_time(), env.cr.sql_log_count
    dialog = env["ddmrp.forecast.plan"].create({})
    dialog.action_plan()
    env.cr.commit()
    env["ddmrp.forecast.run"]._cron_work()
    figures = {
        "seconds": time.perf_counter() - began,
        "cpu": time.process_time() - cpu,
        "queries": env.cr.sql_log_count - queries,
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }
    if dialog.state != "done" or dialog.failures:
        sys.exit(f"The plan is not whole. {dialog.failures}")
    return figures | {"lines": env["ddmrp.forecast.plan.line"].search_count([])}


def main(database: str, log: str) -> None:
    config.parse_config(["-d", database, "--logfile", log], setup_logging=True)
    with Registry(database).cursor() as cursor:
        figures = plan(api.Environment(cursor, api.SUPERUSER_ID, {}))
    print(json.dumps(figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
