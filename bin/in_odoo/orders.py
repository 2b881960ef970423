"""The timed steps of ``bin/bench orders``. Arguments: database, log, number of branches."""

import json
import resource
import sys
import time
from collections.abc import Callable

from odoo import Command, api, models
from odoo.modules.registry import Registry
from odoo.tools import SQL, config

# One buffer in so many needs an order today.
DUE = 7
BRANCH_STOCK = 20


def _set_stock(buffers: models.Model, quantity: SQL) -> None:
    """Replace the buffers' stock. The ``quantity`` may use the columns of a buffer."""
    buffers.env.flush_all()
    buffers.env.cr.execute(
        SQL(
            """DELETE FROM stock_quant WHERE location_id = ANY(%(places)s);
            INSERT INTO stock_quant
                (product_id, location_id, company_id, quantity, reserved_quantity, in_date)
            SELECT product_id, location_id, company_id, %(quantity)s, 0, now()
              FROM stock_buffer WHERE id = ANY(%(ids)s)""",
            places=buffers.location_id.ids,
            quantity=quantity,
            ids=buffers.ids,
        )
    )
    buffers.env.invalidate_all()


def _add_branch(sources: models.Model, number: int) -> None:
    """Make two real buffers, of which one is empty, and copy them for the other products."""
    env, house = sources.env, sources.warehouse_id
    branch = house.create(
        {
            "name": f"Branch {number}",
            "code": f"B{number}",
            "buy_to_resupply": False,
            "manufacture_to_resupply": False,
            "resupply_wh_ids": [Command.link(house.id)],
        }
    )
    branch.resupply_route_ids.warehouse_ids = branch | house
    profile = "ddmrp.stock_buffer_profile_replenish_distributed_medium_medium"
    shared = {
        "warehouse_id": branch.id,
        "location_id": branch.lot_stock_id.id,
        "buffer_profile_id": env.ref(profile).id,
        "adu_calculation_method": env.ref("ddmrp.adu_calculation_method_fixed").id,
        "adu_fixed": 1,
        "lead_days": 3,
        "order_cycle": BRANCH_STOCK,
    }
    first = sources.product_id[:2]
    empty, full = pair = sources.create([{**shared, "product_id": p.id} for p in first])
    _set_stock(full, SQL("%s", BRANCH_STOCK))
    pair._forecast_refresh_position()
    env.flush_all()
    env.cr.execute(
        """INSERT INTO stock_buffer SELECT copy.*
        FROM unnest(%(products)s) product, stock_buffer model,
             jsonb_populate_record(NULL::stock_buffer, to_jsonb(model) || jsonb_build_object(
                 'id', nextval('stock_buffer_id_seq'), 'product_id', product)) copy
        WHERE model.id = CASE (product + %(number)s) %% %(due)s
                         WHEN 0 THEN %(empty)s ELSE %(full)s END""",
        {
            "products": (sources.product_id - first).ids,
            "number": number,
            "due": DUE,
            "empty": empty.id,
            "full": full.id,
        },
    )
    own = sources.search([("warehouse_id", "=", branch.id)])
    _set_stock(own, SQL("net_flow_position"))


def prepare(env: api.Environment, branches: int) -> models.Model:
    """Return the vendor, whose minimum is twice what its buffers need."""
    buffers = env["stock.buffer"].search([])
    level = "CASE id %% %s WHEN 0 THEN floor(red_zone_qty) ELSE ceil(top_of_green) END"
    _set_stock(buffers, SQL(level, DUE))
    buffers._forecast_refresh_position()
    for product in buffers.product_id:
        product.seller_ids.price = product.standard_price
    vendor = buffers.product_id.seller_ids.partner_id
    vendor.ddmrp_minimum_value = 2 * sum(buffers.mapped("to_order_value"))
    for number in range(branches):
        _add_branch(buffers, number)
    env.flush_all()
    env.cr.execute("ANALYZE")
    return vendor


def measure(env: api.Environment, vendor: models.Model) -> dict[str, dict[str, float]]:
    figures = {}

    def timed(name: str, job: Callable[[], object]) -> None:
        env.invalidate_all()
        began, cpu = time.perf_counter(), time.process_time()
        queries = env.cr.sql_log_count
        job()
        env.flush_all()
        figures[name] = {
            "seconds": time.perf_counter() - began,
            "CPU seconds": time.process_time() - cpu,
            "queries": env.cr.sql_log_count - queries,
            "peak MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        }

    screen = env["ddmrp.forecast.order"]
    timed("The vendor's suggested order", vendor.suggested_order)
    timed("Open Orders", screen._opening_action)
    purchase = screen.search([("partner_id", "=", vendor.id)], limit=1)
    timed("Open the vendor's row", purchase.action_open)
    timed("Create Order", purchase.action_create_order)
    if transfer := screen.search([("status", "=", "transfer")], limit=1):
        timed("Open a transfer", transfer.action_open)
        timed("Create Transfer", transfer.action_create_transfer)
    return figures


def main(database: str, log: str, branches: str) -> None:
    config.parse_config(["-d", database, "--logfile", log], setup_logging=True)
    with Registry(database).cursor() as cursor:
        env = api.Environment(cursor, api.SUPERUSER_ID, {})
        vendor = prepare(env(context={"tracking_disable": True}), int(branches))
        figures = measure(env, vendor.with_env(env))
        cursor.rollback()
    print(json.dumps(figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
