"""One step of ``bin/bench scale``. Arguments: database, log, step, step's arguments."""

import json
import resource
import sys
import time
from collections.abc import Callable
from datetime import date, timedelta

import numpy as np
from lxml import etree

from odoo import Command, api, models
from odoo.modules.registry import Registry
from odoo.tools import config, split_every

DAYS, DELIVERIES, RECEIPTS = 4 * 365, 234, 16
CATEGORIES = 20


def _create_buffers(env: api.Environment, count: int) -> list[int]:
    """Create the buffers, and return the ids of their products."""
    warehouse = env.ref("stock.warehouse0")
    vendor = env["res.partner"].create({"name": "Generated vendor"})
    categories = (
        env["product.category"]
        .create([{"name": f"Generated {n}"} for n in range(CATEGORIES)])
        .ids
    )
    shared = {
        "warehouse_id": warehouse.id,
        "location_id": warehouse.lot_stock_id.id,
        "buffer_profile_id": env.ref(
            "ddmrp.stock_buffer_profile_replenish_purchased_medium_medium"
        ).id,
        "adu_calculation_method": env.ref("ddmrp_forecast.adu_method_auto").id,
    }
    product_ids = []
    for numbers in split_every(500, range(count)):
        products = env["product.product"].create(
            [
                {
                    "name": f"Generated {n}",
                    "is_storable": True,
                    "categ_id": categories[n % CATEGORIES],
                    "standard_price": 5 + n % 40,
                    "list_price": 1.5 * (5 + n % 40),
                    "seller_ids": [
                        Command.create({"partner_id": vendor.id, "delay": 5 + n % 30})
                    ],
                }
                for n in numbers
            ]
        )
        values = [
            {**shared, "name": f"B{id_}", "product_id": id_} for id_ in products.ids
        ]
        env["stock.buffer"].with_context(skip_adu_calculation=True).create(values)
        product_ids += products.ids
        env.invalidate_all()
    return product_ids


def fill(env: api.Environment, count: str) -> dict[str, float]:
    """Write deliveries on random days, half of them seasonal, and a receipt a quarter."""
    from odoo.addons.ddmrp_forecast.demo.bulk import write_moves

    env = env(context={"tracking_disable": True})
    products = np.array(_create_buffers(env, int(count)))
    generator = np.random.default_rng(0)
    days = generator.integers(0, DAYS, (len(products), DELIVERIES))
    swing = 0.6 * (np.arange(len(products)) % 2)[:, None]
    sizes = 1 + generator.poisson(8 * (1 + swing * np.sin(days * 2 * np.pi / 365)))
    quarter = days * RECEIPTS // DAYS
    received = np.stack(
        [(sizes * (quarter == n)).sum(axis=1) + 5 for n in range(RECEIPTS)], axis=1
    )
    arrivals = np.broadcast_to(
        np.arange(RECEIPTS) * DAYS // RECEIPTS - 1, received.shape
    )
    first = np.datetime64(f"{date.today()}T12") - np.timedelta64(DAYS, "D")
    stock = env.ref("stock.warehouse0").lot_stock_id
    for source, destination, when, quantities in (
        (env.ref("stock.stock_location_suppliers"), stock, arrivals, received),
        (stock, env.ref("stock.stock_location_customers"), days, sizes),
    ):
        # Sort by time, as in a real database, where one product's moves lie far apart.
        order = np.argsort(when.ravel(), kind="stable")
        columns = (
            np.repeat(products, when.shape[1]),
            first + when.ravel().astype("timedelta64[D]"),
            quantities.ravel(),
        )
        write_moves(
            source, destination, *(column[order] for column in columns), "Generated"
        )
    env.cr.execute("ANALYZE")
    return {}


def _buffers(env: api.Environment) -> models.Model:
    return env["stock.buffer"].search([("active", "=", True)])


def _start_afresh(env: api.Environment, method: models.Model) -> None:
    """Delete all results, and put every buffer on this ADU method."""
    env.flush_all()
    env.cr.execute(
        """UPDATE stock_buffer SET adu_calculation_method = %s, adu = 0, forecast_result_id = NULL,
               red_zone_method = 'expected_cost',
               own_settings = '{"red_zone_method": "expected_cost"}';
           DELETE FROM ddmrp_forecast_result; DELETE FROM ddmrp_forecast_run;
           DELETE FROM ddmrp_forecast_score; DELETE FROM ddmrp_forecast_exception""",
        [method.id],
    )
    env.cr.commit()
    env.invalidate_all()


def _timed(env: api.Environment, job: Callable[[], object]) -> dict[str, float]:
    began, cpu, queries = time.perf_counter(), time.process_time(), env.cr.sql_log_count
    job()
    env.cr.commit()
    return {
        "seconds": time.perf_counter() - began,
        "cpu": time.process_time() - cpu,
        "queries": env.cr.sql_log_count - queries,
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def ddmrp_adu(env: api.Environment) -> dict[str, float]:
    past = env.ref("ddmrp.adu_calculation_method_past_120")
    past.horizon_past = 90
    _start_afresh(env, past)
    env.cr.execute(
        "UPDATE stock_buffer SET red_zone_method = 'classic', own_settings = NULL"
    )
    return _timed(env, lambda: env["stock.buffer"].cron_ddmrp_adu(automatic=True))


def classes(env: api.Environment) -> dict[str, float]:
    from odoo.addons.ddmrp_forecast.models.runs.nightly import refresh_due_profiles

    _start_afresh(env, env.ref("ddmrp_forecast.adu_method_auto"))
    env.cr.execute("UPDATE stock_buffer SET classified_on = NULL")
    return _timed(env, lambda: refresh_due_profiles(env["stock.buffer"]))


def forecast_run(env: api.Environment) -> dict[str, float]:
    figures = _timed(env, env["stock.buffer"]._cron_forecast)
    if unsized := env["stock.buffer"].search_count(
        [("forecast_result_id", "=", False)]
    ):
        sys.exit(f"{unsized} buffers were not sized.")
    return figures


def later_run(env: api.Environment) -> dict[str, float]:
    """Run two weeks later, when each buffer has a result to replace and a week to score."""
    from odoo.addons.ddmrp_forecast.demo.issued import as_of

    with as_of(env, date.today() + timedelta(weeks=2)):
        figures = forecast_run(env)
    if not env["ddmrp.forecast.score"].search_count([]):
        sys.exit("No forecast was scored.")
    return figures


def week(env: api.Environment) -> dict[str, float]:
    """Run seven more nights, each with our run and then ddmrp's ADU job.

    Every buffer is classified and forecast once in them, as in any week.
    """
    from odoo.addons.ddmrp_forecast.demo.issued import as_of

    buffers = env["stock.buffer"]
    env.cr.execute("UPDATE stock_buffer SET classified_on = NULL")

    def nights() -> None:
        for night in range(1, 8):
            with as_of(env, date.today() + timedelta(weeks=2, days=night)):
                for job in (
                    buffers._cron_forecast,
                    lambda: buffers.cron_ddmrp_adu(True),
                ):
                    env.invalidate_all()
                    job()

    before = env["ddmrp.forecast.result"].search_count([])
    figures = _timed(env, nights)
    if env["ddmrp.forecast.result"].search_count([]) < before + len(_buffers(env)):
        sys.exit("Some buffers were not forecast during the week.")
    return figures


def opted_in_adu(env: api.Environment) -> dict[str, float]:
    return _timed(env, lambda: env["stock.buffer"].cron_ddmrp_adu(automatic=True))


def one_buffer(env: api.Environment) -> dict[str, float]:
    """Time a forecast from the form, without imports, and measure a result's size on disk."""
    warm, buffer = _buffers(env)[-1], _buffers(env)[0]
    warm.run_forecast()
    env.invalidate_all()
    seconds = _timed(env, buffer.with_prefetch().run_forecast)["seconds"]
    env.cr.execute(
        """CREATE TEMPORARY TABLE packed (LIKE ddmrp_forecast_result INCLUDING INDEXES);
           INSERT INTO packed SELECT * FROM ddmrp_forecast_result;
           SELECT pg_total_relation_size('packed') / count(*) FROM packed"""
    )
    return {"one_buffer_seconds": seconds, "result_kb": env.cr.fetchone()[0] / 1000}


def form(env: api.Environment) -> dict[str, float]:
    """Count the queries that open a buffer's form for an administrator, at most among ten."""
    buffers = _buffers(env(user=env.ref("base.user_admin").id))[:10]
    arch = etree.fromstring(buffers.get_view(view_type="form")["arch"])
    wanted, counts = _specification(arch, buffers), []
    # The first reading also fills the server's caches.
    for id_ in (buffers[0].id, *buffers.ids):
        env.invalidate_all()
        before = env.cr.sql_log_count
        buffers.browse(id_).web_read(wanted)
        counts.append(env.cr.sql_log_count - before)
    return {"form_queries": max(counts[1:])}


def _specification(view: etree._Element, model: models.Model) -> dict[str, object]:
    """Return what the web client reads for ``view``, which may be a field with a list."""
    depth = len(view.xpath("ancestor-or-self::field"))
    wanted: dict[str, object] = {}
    for node in view.xpath(".//field[count(ancestor::field) = $depth]", depth=depth):
        field, inner = model._fields[node.get("name")], {}
        if field.relational:
            inner = _specification(node, model.env[field.comodel_name])
            if field.type == "many2one" or node.get("widget") == "many2many_tags":
                inner = {"display_name": {}}
        wanted[field.name] = {"fields": inner} if inner else {}
    return wanted


def loading(env: api.Environment) -> dict[str, float]:
    """Measure what it costs to import the add-ons and load the database's registry."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return {"cpu": time.process_time(), "peak_mb": peak}


STEPS: dict[str, Callable[..., dict[str, float]]] = {
    "fill": fill,
    "ddmrp_adu": ddmrp_adu,
    "classes": classes,
    "forecast_run": forecast_run,
    "unchanged_run": forecast_run,
    "opted_in_adu": opted_in_adu,
    "later_run": later_run,
    "week": week,
    "one_buffer": one_buffer,
    "form": form,
    "loading": loading,
}


def main(database: str, log: str, name: str, *arguments: str) -> None:
    config.parse_config(["-d", database, "--logfile", log], setup_logging=True)
    with Registry(database).cursor() as cursor:
        figures = STEPS[name](api.Environment(cursor, api.SUPERUSER_ID, {}), *arguments)
    print(json.dumps(figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
