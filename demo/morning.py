"""Generated work for the planner's morning: policies, overrides, dates and a driver.

The forecast run that follows then holds some results for review, as it would in use.
"""

from datetime import timedelta

from dateutil.relativedelta import relativedelta

from odoo import Command, fields, models

REVIEWED_CATEGORIES = ("Garden", "Lighting")
TOLERANCE = 0.15
# By product reference: the change over the coming six weeks, and its reason.
OVERRIDES = {
    "GAR-105": (0.5, "Listed by a new retailer (generated)"),
    "GAR-101": (0.4, "Front page of the catalogue (generated)"),
    "LIG-202": (0.6, "Two for one (generated)"),
    "LIG-203": (-0.5, "Dropped by a large customer (generated)"),
    "FUR-601": (1.0, "Contract with a park authority (generated)"),
}
# By product reference: the days from today to the end of its demand.
ENDING = {"TOO-403": 45}
LAUNCHED = "TOO-404"
ACCEPTED = "GAR-101"
DRIVEN = "COM-701"
DRIVING = ("FUR-601", "FUR-602")


def plan_ahead(buffers: models.Model) -> None:
    """Enter the records that a planner would have entered on the day before the run."""
    env, today = buffers.env, fields.Date.today()
    by_code = buffers.grouped(lambda buffer: buffer.product_id.default_code)
    env["ddmrp.forecast.policy"].create(
        [
            {
                "categ_id": category.id,
                "approval": "tolerance",
                "approval_tolerance": TOLERANCE,
            }
            for category in buffers.product_categ_id
            if category.name in REVIEWED_CATEGORIES
        ]
    )
    _as_planner(env["ddmrp.forecast.override"]).create(
        [
            {
                "buffer_id": by_code[code].id,
                "date_from": today,
                "date_to": today + timedelta(weeks=6),
                "percent": percent,
                "reason": reason,
            }
            for code, (percent, reason) in OVERRIDES.items()
            if code in by_code
        ]
    )
    for code in ENDING.keys() & by_code:
        by_code[code].product_id.demand_end_date = today + timedelta(ENDING[code])
    if launched := by_code.get(LAUNCHED):
        history = launched._forecast_history()[launched.id]
        first = int((history.daily > 0).argmax())
        launched.product_id.demand_launch_date = history.start + timedelta(first)
    if ACCEPTED in by_code and (held := by_code[ACCEPTED].held_result_id):
        _as_planner(held).action_accept()
    if DRIVEN in by_code:
        products = buffers.product_id.filtered(lambda p: p.default_code in DRIVING)
        by_code[DRIVEN].write(
            {
                "forecast_method": "driver_ratio",
                "forecast_driver_id": _production_plan(products).id,
            }
        )


def _as_planner(records: models.Model) -> models.Model:
    return records.with_user(records.env.ref("base.user_admin"))


def _production_plan(products: models.Model) -> models.Model:
    """Create a driver from twelve months of production, repeated as the coming plan."""
    env, this_month = products.env, fields.Date.today().replace(day=1)
    year = relativedelta(years=1)
    built = env["stock.move"]._read_group(
        [
            ("product_id", "in", products.ids),
            ("state", "=", "done"),
            ("location_dest_id.usage", "=", "internal"),
            ("date", ">=", this_month - year),
            ("date", "<", this_month),
        ],
        ["date:month"],
        ["product_qty:sum"],
    )
    return env["ddmrp.forecast.driver"].create(
        {
            "name": "Benches and planters built (generated)",
            "value_ids": [
                Command.create({"date": day.date(), "quantity": quantity})
                for month, quantity in built
                for day in (month, month + year)
            ],
        }
    )
