"""Two generated branches that the warehouse supplies, with a shortage and an excess."""

import math
from datetime import datetime, time, timedelta

import numpy as np

from odoo import Command, fields, models

from .catalogue import buffer_values
from .history import SHIPPED, _shipments, _write
from .orders import Order, purchase
from .positions import refresh
from .supply import Flow

NAMES = {"NORTH": "North Branch", "SOUTH": "South Branch"}
LEAD_TIME = 3
# By product reference: what each branch sells in a day.
SALES = {"PAI-901": (9, 6), "PAI-902": (8, 4), "PAI-903": (4, 5)}
SHORT, MISPLACED = "PAI-902", "PAI-903"
NOTES = {
    SHORT: " Both branches ask for it, and the warehouse has too little until its next receipt.",
    MISPLACED: " One branch holds far too much of it, and the other has none.",
}
# The short product's next receipt is due in so many days.
DAYS_TO_RECEIPT = 18
# The branch with the excess holds so many times its top of green.
EXCESS = 6
LOADED, UNLOADED = time(8), time(10)


def open_branches(supplying: models.Model, flows: list[Flow]) -> models.Model:
    """Create the branches' buffers and their past, from the warehouse's buffers."""
    by_code = supplying.grouped(lambda buffer: buffer.product_id.default_code)
    buffers = supplying.browse()
    for code in sorted({flow.item.branch for flow in flows}):
        own = {
            by_code[f.item.code].product_id: f for f in flows if f.item.branch == code
        }
        branch = _create_branch(supplying.warehouse_id, code)
        for product in own:
            product.route_ids |= branch.resupply_route_ids
        buffers |= buffers.with_context(skip_adu_calculation=True).create(
            [buffer_values(branch, flow.item, product) for product, flow in own.items()]
        )
        _write_history(branch, own)
    buffers._calc_distributed_source_location()
    return buffers


def _create_branch(warehouse: models.Model, code: str) -> models.Model:
    branch = warehouse.create(
        {
            "name": NAMES[code],
            "code": code,
            "forecast_tz": warehouse.forecast_tz,
            "calendar_id": warehouse.calendar_id.id,
            "buy_to_resupply": False,
            "manufacture_to_resupply": False,
            "resupply_wh_ids": [Command.link(warehouse.id)],
        }
    )
    rules = branch.resupply_route_ids.rule_ids
    rules.filtered(
        lambda r: r.location_src_id == warehouse.lot_stock_id
    ).delay = LEAD_TIME
    return branch


def _write_history(branch: models.Model, flows: dict[models.Model, Flow]) -> None:
    """Write the transfers, which pass through the transit location, and the sales."""
    sent, received = [], []
    for product, flow in flows.items():
        sizes = np.array([lot.quantity for lot in flow.lots], float)
        left = [max(lot.ordered, flow.item.start) for lot in flow.lots]
        came = [lot.arrived for lot in flow.lots]
        sent.append((product.id, np.array(left, "datetime64[D]"), sizes))
        received.append((product.id, np.array(came, "datetime64[D]"), sizes))
    source, stock = branch.resupply_wh_ids.lot_stock_id, branch.lot_stock_id
    transit = branch.company_id.internal_transit_location_id
    customers = branch.env.ref("stock.stock_location_customers")
    sold = [_shipments(product.id, flow) for product, flow in flows.items()]
    _write(source, transit, sent, LOADED, "Generated transfer")
    _write(transit, stock, received, UNLOADED, "Generated transfer")
    _write(stock, customers, sold, SHIPPED, "Demo delivery")


def unbalance(buffers: models.Model) -> models.Model:
    """Let a stock count find the shortage and the excess. Return the buffers concerned."""
    by_code = buffers.grouped(lambda buffer: buffer.product_id.default_code)
    staged = buffers.browse()
    for code, stage in ((SHORT, _run_short), (MISPLACED, _misplace)):
        if code in by_code:
            branches = by_code[code].filtered(lambda b: b.item_type == "distributed")
            stage(by_code[code] - branches, branches)
            staged |= by_code[code]
    return staged


def _run_short(warehouse: models.Model, branches: models.Model) -> None:
    for branch, days_left in zip(branches, (1, 3), strict=True):
        _count(branch, days_left * branch.adu)
    _count(warehouse, sum(branches.mapped("procure_recommended_qty")) / 2)
    due = datetime.combine(fields.Date.today(), time()) + timedelta(DAYS_TO_RECEIPT)
    quantity = math.ceil(warehouse.top_of_green - warehouse.net_flow_position)
    purchase([Order(warehouse, quantity, due - timedelta(warehouse.dlt))])


def _misplace(warehouse: models.Model, branches: models.Model) -> None:
    full, empty = branches
    _count(full, EXCESS * full.top_of_green)
    _count(empty, 0)
    _count(warehouse, 0.9 * warehouse.top_of_yellow)


def _count(buffer: models.Model, quantity: float) -> None:
    buffer.env["stock.quant"].with_context(inventory_mode=True).create(
        {
            "product_id": buffer.product_id.id,
            "location_id": buffer.location_id.id,
            "inventory_quantity": math.floor(quantity),
        }
    ).action_apply_inventory()
    buffer.env.invalidate_all()
    refresh(buffer)
