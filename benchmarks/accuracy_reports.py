"""Time scoring and both PDF reports on generated buffers. Nothing is kept.

bin/odoo shell -d demo < benchmarks/accuracy_reports.py
"""

import resource
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from typing import Any

import numpy as np

from odoo.addons.ddmrp_forecast.demo import bulk, issued

from ..models.monitoring.accuracy import score_issued

BUFFERS = 200
DAYS = 400


@contextmanager
def timed(name: str) -> Iterator[None]:
    def usage() -> np.ndarray:
        both = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return np.array([(u.ru_utime + u.ru_stime, u.ru_maxrss / 1024) for u in both])

    began, before = time.perf_counter(), usage()
    yield
    after = usage()
    own, child = (after - before)[:, 0]
    print(
        f"{name}: {time.perf_counter() - began:.2f} s elapsed; CPU {own:.2f} s in Odoo and "
        f"{child:.1f} s in wkhtmltopdf; peaks {after[0, 1]:.0f} MB and {after[1, 1]:.0f} MB"
    )


def generate(env: Any, today: date) -> Any:
    model = env["stock.buffer"].search([("red_zone_method", "=", "expected_cost")])[0]
    figures = {"is_storable": True, "standard_price": 6, "list_price": 10}
    products = env["product.product"].create(
        [{"name": f"Generated {n}", **figures} for n in range(BUFFERS)]
    )
    days = np.datetime64(today, "s") - np.arange(DAYS) * 86400 - 43200
    random, customers = (
        np.random.default_rng(1),
        env.ref("stock.stock_location_customers"),
    )
    # Write in small batches. A large one locks tables that wkhtmltopdf's requests need.
    for ids in np.array_split(products.ids, 4):
        bulk.write_moves(
            model.location_id,
            customers,
            np.repeat(ids, DAYS),
            np.tile(days, len(ids)),
            random.poisson(9, len(ids) * DAYS) + 1.0,
            "Generated",
        )
    values = model.copy_data()[0]
    return model.create([{**values, "product_id": id_} for id_ in products.ids])


def measure(env: Any) -> None:
    today = date.today()
    buffers = generate(env, today)
    for weeks in (27, 1, 0):
        with issued.as_of(env, today - timedelta(weeks=weeks)):
            results = buffers._forecast_propose()[0]
            results._settle()
            env.flush_all()
            with timed(f"Scoring {BUFFERS} buffers, {weeks} weeks ago"):
                score_issued(buffers, results)
    for report in ("report_stock_buffer", "report_accuracy"):
        env.invalidate_all()
        with timed(report):
            env["ir.actions.report"]._render_qweb_pdf(
                f"ddmrp_forecast.{report}", buffers.ids
            )
    with timed("Forecasts for pivots"):
        env["ddmrp.forecast.figure"]._open_for(buffers)
    env.cr.rollback()


if __name__ == "__main__":
    measure(globals()["env"])
