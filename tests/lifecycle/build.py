"""Build a small database of generated demand, and note what it holds at each stage.

This runs against the add-on of an earlier commit. So it imports nothing from it, and
uses only public names: models, fields, buttons and XML ids.
"""

import base64
import json
import os
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from pathlib import Path

import pandas  # noqa: F401 - it crashes if it is first imported while time is frozen
from freezegun import freeze_time

from odoo import Command, api
from odoo.modules.module import get_module_path
from odoo.modules.registry import Registry
from odoo.tools import config

ADDON = "ddmrp_forecast"
DATABASE = os.environ["LIFECYCLE_DATABASE"]
SNAPSHOTS = Path(os.environ["LIFECYCLE_SNAPSHOTS"])
NOW = datetime(2026, 6, 3, 9)
DAYS_LATER = 15  # The override then ends within the lead time, so the ADU moves.

CLASSIC = ["classic", "classic-fixed", "classic-archived", "classic-with-result"]
OPTED_IN = ["auto", "min-max", "typed-zones", "red-zone-only", "blended", "own-method"]
OPTED_IN += ["own-blend", "archived", "held", "switched-back"]
BORN_OPTED_IN = ["new", "new-archived", "new-own-method"]

ZONES = ["adu", "red_zone_qty", "yellow_zone_qty", "green_zone_qty", "top_of_green"]
ZONES += ["order_spike_threshold", "net_flow_position", "planning_priority_level"]
RESULT = ["buffer_id", "state", "date", "method", "period", "adu", "red_zone_method"]
RESULT += ["red_zone_qty", "classic_red_zone_qty"]
KEPT = {
    "stock.buffer": ["forecast_result_id", "red_zone_method", "cover_days"],
    "ddmrp.forecast.result": RESULT,
    "ddmrp.forecast.policy": ["categ_id", "red_zone_method", "cover_days"],
    "ddmrp.forecast.override": ["buffer_id", "date_from", "date_to", "percent"],
    "ddmrp.demand.history": ["product_id", "date", "quantity"],
    "stock.demand.estimate": ["forecast_buffer_id", "date_from", "product_uom_qty"],
}


def start_odoo():
    options = ["-d", DATABASE, "--logfile", os.environ["LIFECYCLE_LOG"]]
    config.parse_config(options, setup_logging=True)


@contextmanager
def transaction(*, commit=False):
    with Registry(DATABASE).cursor() as cursor, freeze_time(NOW):
        yield api.Environment(cursor, api.SUPERUSER_ID, {})
        if not commit:
            cursor.rollback()


def press(button, addon=ADDON):
    """Press Install, Upgrade or Uninstall in the list of apps."""
    with Registry(DATABASE).cursor() as cursor, freeze_time(NOW):
        modules = api.Environment(cursor, api.SUPERUSER_ID, {})["ir.module.module"]
        getattr(modules.search([("name", "=", addon)]), f"button_immediate_{button}")()


def every(env, model):
    return env[model].with_context(active_test=False).search([], order="id")


def buffers(env):
    return {buffer.name: buffer for buffer in every(env, "stock.buffer")}


def figures(env):
    """Each buffer's ADU method, ADU and zones."""
    return {
        name: {"method": buffer.adu_calculation_method.id, "active": buffer.active}
        | {field: buffer[field] for field in ZONES}
        for name, buffer in buffers(env).items()
    }


def stored(env):
    rows = {
        model: every(env, model).read(names, load=None) for model, names in KEPT.items()
    }
    return json.loads(json.dumps(rows, default=str))


def plain_columns(env):
    """Return the stored fields of the add-on that an upgrade must leave as they are.

    JSON and files are left out, because a migration may change their format. What they
    mean is compared instead, through the ADU and zones that they give.
    """
    columns = {}
    for name in env.registry:
        model = env[name]
        names = [
            key
            for key, field in model._fields.items()
            if field.store
            and ADDON in field._modules
            and field.type not in ("json", "binary")
            and key not in ("write_date", "write_uid")
        ]
        if names and model._auto and not model._transient:
            shipped = [("module", "=", ADDON), ("model", "=", name)]
            ids = env["ir.model.data"].search(shipped).mapped("res_id")
            records = every(env, name) - model.browse(ids)
            columns[name] = {"ids": records.ids, "fields": names}
    return columns


def read_columns(env, columns):
    rows = {
        name: env[name].browse(kept["ids"]).read(kept["fields"], load=None)
        for name, kept in columns.items()
    }
    return json.loads(json.dumps(rows, default=str))


def figures_later(env):
    """Return the ADU and zones that the stored results give some days from now."""
    with freeze_time(NOW + timedelta(days=DAYS_LATER)):
        for buffer in buffers(env).values():
            buffer._calc_adu()
            buffer.refresh_buffer()
        return figures(env)


def installed_code(env):
    """Return the folder that the add-on is loaded from, and the database's version of it."""
    module = env["ir.module.module"].search([("name", "=", ADDON)])
    folder = Path(get_module_path(ADDON)).resolve()
    return {"folder": str(folder), "version": module.latest_version}


def schema(env):
    """Everything that an add-on can add to a database, users' records aside."""
    env.cr.execute(
        """SELECT table_name || '.' || column_name FROM information_schema.columns
           WHERE table_schema = current_schema
           UNION SELECT indexname FROM pg_indexes WHERE schemaname = current_schema
           UNION SELECT conname FROM pg_constraint
           UNION SELECT model || ':' || name FROM ir_model_fields
           UNION SELECT 'parameter ' || key FROM ir_config_parameter"""
    )
    found = [name for (name,) in env.cr.fetchall()]
    for model in (
        "ir.cron",
        "ir.ui.view",
        "ir.ui.menu",
        "ir.actions.actions",
        "ir.rule",
    ):
        found += [f"{model} {id_}" for id_ in every(env, model).ids]
    # base_import is installed with this add-on, and stays when it is uninstalled.
    return sorted(name for name in found if not name.startswith("base_import"))


def make_buffer(env, name, method):
    warehouse = env.ref("stock.warehouse0")
    seller = {"partner_id": env.ref("base.main_partner").id, "delay": 10}
    product = env["product.product"].create(
        {
            "name": name,
            "default_code": name,
            "is_storable": True,
            "standard_price": 10,
            "list_price": 25,
            "seller_ids": [Command.create(seller)],
        }
    )
    profile = env.ref("ddmrp.stock_buffer_profile_replenish_purchased_medium_medium")
    if kind := {"min-max": "min_max", "typed-zones": "replenish_override"}.get(name):
        profile = profile.copy({"replenish_method": kind})
    buffer = env["stock.buffer"].create(
        {
            "name": name,
            "product_id": product.id,
            "warehouse_id": warehouse.id,
            "location_id": warehouse.lot_stock_id.id,
            "buffer_profile_id": profile.id,
            "adu_calculation_method": method.id,
            "adu_fixed": 4,
            **dict.fromkeys(["red_override", "yellow_override", "green_override"], 50),
        }
    )
    deliver(buffer, {30: 70, 23: 40, 16: 95, 9: 55})
    buffer._calc_adu()
    buffer.refresh_buffer()
    # After this delivery, computing the ADU again would change it, and a test would see that.
    deliver(buffer, {2: 80})
    return buffer


def deliver(buffer, quantity_by_days_ago):
    shared = {
        "product_id": buffer.product_id.id,
        "location_id": buffer.location_id.id,
        "location_dest_id": buffer.env.ref("stock.stock_location_customers").id,
        "picked": True,
    }
    moves = buffer.env["stock.move"].create(
        [
            {**shared, "product_uom_qty": quantity, "quantity": quantity}
            for quantity in quantity_by_days_ago.values()
        ]
    )
    moves._action_confirm(merge=False)._action_done()
    for move, days in zip(moves, quantity_by_days_ago, strict=True):
        move.date = NOW - timedelta(days=days)


def make_classic_buffers(env):
    for name in CLASSIC + OPTED_IN:
        method = "fixed" if name in ("classic-fixed", "red-zone-only") else "past_120"
        buffer = make_buffer(
            env, name, env.ref(f"ddmrp.adu_calculation_method_{method}")
        )
        buffer.active = name != "classic-archived"
    env["ir.module.module"].update_list()


def import_history(env):
    rows = [
        f"{name},{date(2025 + n // 12, 1 + n % 12, 1)},{240 + n * 37 % 90}"
        for name in OPTED_IN + BORN_OPTED_IN
        for n in range(16)
        if name != "own-method"  # WSS needs days without demand.
    ]
    content = "\n".join(["Item,Date,Quantity", *rows]).encode()
    wizard = env["ddmrp.demand.wizard"].create(
        {"file": base64.b64encode(content), "filename": "generated.csv"}
    )
    wizard.action_preview()
    wizard.action_import()


def opt_in(env):
    auto = env.ref(f"{ADDON}.adu_method_auto")
    blended = env.ref(f"{ADDON}.adu_method_blended")
    own, own_blend = auto.copy({"name": "Own"}), blended.copy({"name": "Own blend"})
    for name in BORN_OPTED_IN:
        make_buffer(env, name, own if name == "new-own-method" else auto)
    import_history(env)
    named = buffers(env)
    methods = {"blended": blended, "own-method": own, "own-blend": own_blend}
    for name in OPTED_IN:
        if name != "red-zone-only":
            named[name].adu_calculation_method = methods.get(name, auto)
    env["ddmrp.forecast.policy"].create(
        {"red_zone_method": "days_of_cover", "cover_days": 12}
    )
    for name in ("auto", "archived", "red-zone-only"):
        named[name].red_zone_method = "expected_cost"
    named["blended"].red_zone_method = "monte_carlo"
    named["own-method"].write({"forecast_method": "wss", "forecast_period": "day"})
    named["min-max"].red_zone_method = "service_level"
    for name in ("auto", "archived", "switched-back"):
        named[name].publish_estimates = True
    return named


def use(env, named):
    days = {"date_from": NOW.date(), "date_to": NOW.date() + timedelta(days=20)}
    env["ddmrp.forecast.override"].create(
        {"buffer_id": named["auto"].id, "reason": "Promotion", "percent": 0.5, **days}
    )
    named["held"].write(
        {"approval": "review", "planner_id": env.ref("base.user_admin").id}
    )
    changed = env.ref(f"{ADDON}.adu_method_sparse")
    past = {"method": "past", "source_past": "actual", "horizon_past": 60}
    changed.write({"name": "Changed", **past})
    make_buffer(env, "changed-method", changed)
    env["ir.config_parameter"].set_param(f"{ADDON}.use_queue_job", True)
    named["classic-with-result"].run_forecast()
    env.ref(f"{ADDON}.ir_cron_forecast").ir_actions_server_id.run()
    named["switched-back"].adu_calculation_method = named[
        "classic"
    ].adu_calculation_method
    # Once a user changes a published estimate, the add-on must leave it alone.
    mine = [("forecast_buffer_id", "=", named["auto"].id)]
    env["stock.demand.estimate"].search(mine, limit=1).product_uom_qty = 777
    (named["archived"] | named["new-archived"]).action_archive()


def main():
    start_odoo()
    with transaction(commit=True) as env:
        make_classic_buffers(env)
    with transaction() as env:
        noted = {"before": figures(env), "schema": schema(env)}
    press("install")
    with transaction() as env:
        noted["installed"] = figures(env)
    with transaction(commit=True) as env:
        use(env, opt_in(env))
    with transaction() as env:
        noted |= {"used": figures(env), "stored": stored(env)}
        noted |= {"code": installed_code(env), "columns": plain_columns(env)}
        noted["rows"] = read_columns(env, noted["columns"])
        noted["later"] = figures_later(env)
    SNAPSHOTS.write_text(json.dumps(noted))


if __name__ == "__main__":
    main()
