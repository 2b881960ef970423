"""What happens to goods besides buying and selling, and how the add-on reads it."""

from random import Random

from odoo import Command, models

from ....models.demand.history import read_move_entries
from ....models.supply.prices import paid_prices
from ....models.supply.supply_sources import read_supply
from ..company import Company
from ..day import produce
from ..promises import AS_BOOKED, expect_equal
from .register import action, is_forecast


def _demand(buffer: models.Model) -> float:
    return float(sum(entry.demand for entry in read_move_entries(buffer)))


def _expect(key: str, name: str, right: object, read: object) -> None:
    expect_equal(AS_BOOKED, key, {name: right}, {name: read})


def _finish(moves: models.Model) -> None:
    for move in moves:
        move.write({"quantity": move.product_uom_qty, "picked": True})
    moves._action_done()
    # The end of a request works out the date of the backorder.
    moves.env.flush_all()


def _free(company: Company, key: str) -> float:
    """Return the stock that a forecast buffer could give away."""
    if not is_forecast(company, key):
        return 0
    product, house = company.products[key], company.house(key)
    return float(product.with_context(location=house.lot_stock_id.id).free_qty)


@action(lambda company, key: _free(company, key) >= 2)
def block_batch(company: Company, key: str, random: Random) -> None:
    """Half the stock goes to a quarantine, and is scrapped or goes back to the vendor."""
    env, buffer = company.env, company.buffer(key).sudo()
    cage = env["stock.location"].create(
        {"name": "Quarantine", "location_id": buffer.warehouse_id.view_location_id.id}
    )
    before, quantity = _demand(buffer), _free(company, key) // 2
    ends = env["stock.location"].search([("usage", "in", ("inventory", "supplier"))])
    for source, target in ((buffer.location_id, cage), (cage, random.choice(ends))):
        route = {"location_id": source.id, "location_dest_id": target.id}
        values = {"product_id": buffer.product_id.id, "product_uom_qty": quantity}
        _finish(env["stock.move"].create(route | values)._action_confirm())
    _expect(key, "demand", before, _demand(buffer))


def _made(company: Company, key: str) -> models.Model:
    """Return the finished orders, the latest first, that nothing was taken apart from."""
    product, env = ("product_id", "=", company.products[key].id), company.env
    latest = env["mrp.unbuild"].search([product], order="id desc", limit=1)
    since = [("date_finished", ">", latest.create_date)] if latest else []
    return env["mrp.production"].search(
        [product, ("state", "=", "done"), *since], order="date_finished desc"
    )


def _make_one(company: Company, key: str) -> models.Model:
    order = company.env["mrp.production"].create(
        {
            "product_id": company.products[key].id,
            "picking_type_id": company.warehouse.manu_type_id.id,
            "product_qty": 1,
        }
    )
    order.action_confirm()
    produce(order)
    return order


@action(lambda c, key: c.items[key].supply == "make" and _free(c, key) >= 1, wide=True)
def unbuild(company: Company, key: str, random: Random) -> None:
    """One unit is taken apart, with or without naming its order."""
    order = _made(company, key)[:1] or _make_one(company, key)
    stock = company.warehouse.lot_stock_id
    parts = {k: n for k, n in company.items[key].parts.items() if company.buffer(k)}
    right = {k: _demand(company.buffer(k)) - parts.get(k, 0) for k in (key, *parts)}
    company.env["mrp.unbuild"].create(
        {
            "product_id": order.product_id.id,
            "bom_id": order.bom_id.id,
            "mo_id": random.choice((order.id, False)),
            "product_qty": 1,
            "location_id": stock.id,
            "location_dest_id": stock.id,
        }
    ).action_unbuild()
    for one, demand in right.items():
        _expect(one, "demand", demand, _demand(company.buffer(one)))
        company.buffer(one).run_forecast()


def _has_one_vendor(company: Company, key: str) -> bool:
    """A vendor that was shut does not suit, because a closure is no lateness."""
    vendor, closures = company.products[key].seller_ids, "ddmrp.forecast.closure"
    closed = company.env[closures]._closed_days(company.env.company)
    return bool(
        company.items[key].supply == "buy"
        and len(vendor) == 1
        and is_forecast(company, key)
        and not closed[vendor.partner_id._ddmrp_source_key()]
    )


@action(_has_one_vendor)
def call_off(company: Company, key: str, random: Random) -> None:
    """An order of some weeks ago had three call-offs. The last was rejected and exchanged."""
    env, buffer, product = (
        company.env,
        company.buffer(key).sudo(),
        company.products[key],
    )
    lead, late = product.seller_ids.delay, random.randint(2, 6)
    placed = company.day - lead - 20
    days = [placed + lead + wait for wait in (0, 4, 8)]
    try:
        company.move_clock(company.moment(placed, 12))
        order = env["purchase.order"].create(
            {
                "partner_id": product.seller_ids.partner_id.id,
                "picking_type_id": company.warehouse.in_type_id.id,
                "order_line": [
                    Command.create(
                        {
                            "product_id": product.id,
                            "product_qty": 1,
                            "date_planned": company.moment(day, 12),
                        }
                    )
                    for day in days
                ],
            }
        )
        order.button_confirm()
        for line, day in zip(order.order_line, days, strict=True):
            company.move_clock(company.moment(day, 12))
            _finish(receipt := line.move_ids)
        wizard = env["stock.return.picking"].create(
            {"picking_id": receipt.picking_id.id}
        )
        wizard.product_return_moves.quantity = receipt.product_qty
        back = env["stock.picking"].browse(wizard.action_create_exchanges()["res_id"])
        _finish(back.move_ids)
        company.move_clock(company.moment(days[-1] + late, 12))
        _finish(back.return_ids.move_ids)
    finally:
        company.set_hour(11)
    orders = read_supply(buffer)[buffer.id].orders
    took = sorted(one.days for one in orders if one.order.id == order.id)
    _expect(key, "days", [lead, lead, lead + late], took)
    buffer.run_forecast()


@action(lambda company, key: company.items[key].sold and _free(company, key) >= 3)
def three_for_two(company: Company, key: str, random: Random) -> None:
    product = company.products[key]

    def sold() -> float:
        paid = paid_prices(product, company.env.company).get((product.id, 0))
        return paid.sold if paid else 0.0

    before = sold()
    lines = ({"product_uom_qty": 2}, {"product_uom_qty": 1, "price_unit": 0})
    company.env["sale.order"].create(
        {
            "partner_id": company.customer.id,
            "warehouse_id": company.house(key).id,
            "order_line": [
                Command.create({"product_id": product.id, **v}) for v in lines
            ],
        }
    ).action_confirm()
    _expect(key, "units that share the price", before + 3, sold())


@action(lambda company, key: _free(company, key) > 0)
def consign(company: Company, key: str, random: Random) -> None:
    """A vendor leaves some of its own goods on the shelf."""
    buffer = company.buffer(key).sudo()
    buffer._forecast_refresh_position()
    before = buffer.on_hand_value
    company.env["stock.quant"].with_context(inventory_mode=True).create(
        {
            "product_id": buffer.product_id.id,
            "location_id": buffer.location_id.id,
            "owner_id": company.env["res.partner"].create({"name": "Owner"}).id,
            "inventory_quantity": random.randint(1, 20),
        }
    ).action_apply_inventory()
    buffer._forecast_refresh_position()
    _expect(key, "stock value", before, buffer.on_hand_value)
