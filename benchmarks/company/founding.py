"""Create the company's records: people, places, products, their past, buffers and rules."""

from typing import Any

import numpy as np

from odoo import Command, models

from ...demo.bulk import write_moves
from . import catalogue, demand
from .catalogue import Item
from .company import Company

PAST_DAYS = 182
PLANNER = ("ddmrp.group_stock_buffer_maintainer",)
# What the manual leaves to others: policies, rules, products and purchase orders.
MANAGER = (
    "ddmrp.group_ddmrp_manager",
    "stock.group_stock_manager",
    "product.group_product_manager",
    "purchase.group_purchase_user",
)
CROWNS = 4  # A unit of the company's currency buys this many.
ITEM_TYPES = {"make": "manufactured", "transfer": "distributed"}
RED_ZONES = ("expected_cost", "service_level", "days_of_cover", "classic")


def found(company: Company) -> None:
    _people(company)
    _places(company)
    for item in company.items.values():
        company.products[item.key] = _product(company, item)
    _past(company)
    for item in company.items.values():
        if item.kept_by == "rule":
            _rule(company, item)
        elif item.kept_by in ("forecast", "classic"):
            _buffer(company, item)
        if item.open_order:
            _open_order(company, item)
    vendor, first, last = catalogue.CLOSURE
    company.env["ddmrp.forecast.closure"].create(
        {
            "name": "Holidays",
            "partner_id": company.vendors[vendor].id,
            "date_from": company.date_of(first),
            "date_to": company.date_of(last),
        }
    )


def _people(company: Company) -> None:
    env, random = company.env, company.random("people")
    company.planner, company.manager = env["res.users"].create(
        [
            {
                "name": name,
                "login": f"company_{name}",
                "email": f"{name}@example.com",
                "tz": company.time_zone,
                "group_ids": [env.ref(group).id for group in groups],
            }
            for name, groups in (("planner", PLANNER), ("manager", MANAGER))
        ]
    )
    company.customer = env["res.partner"].create({"name": "Customer"})
    for name in ("Alder", "Birch", "Cedar", "Dyer", "Weekly Van"):
        company.vendors[name] = env["res.partner"].create({"name": name})
    weekday = str(random.randint(1, 5))
    company.vendors["Weekly Van"].write({"group_rfq": "week", "group_on": weekday})
    rate = Command.create({"name": company.date_of(-400), "rate": CROWNS})
    crowns = {"name": "XCR", "symbol": "cr", "rate_ids": [rate]}
    company.vendors["Cedar"].property_purchase_currency_id = env["res.currency"].create(
        crowns
    )


def _places(company: Company) -> None:
    env, houses = company.env, company.env["stock.warehouse"]
    calendar = env["resource.calendar"]
    if not company.works_weekends:
        calendar = calendar.create({"name": "Weekdays", "tz": company.time_zone})
    shared = {"calendar_id": calendar.id, "forecast_tz": company.time_zone}
    company.warehouse = houses.create({"name": "Works", "code": "WORKS", **shared})
    company.shop = houses.create(
        {
            "name": "Shop",
            "code": "SHOP",
            "resupply_wh_ids": company.warehouse.ids,
            "buy_to_resupply": False,
            "manufacture_to_resupply": False,
            **shared,
        }
    )
    company.warehouse.mto_pull_id.route_id.active = True
    for name in dict.fromkeys(item.category for item in company.items.values()):
        company.categories[name] = env["product.category"].create({"name": name})


def _product(company: Company, item: Item) -> models.Model:
    env, house = company.env, company.warehouse
    if item.shop_of:
        product, route = company.products[item.shop_of], company.shop.resupply_route_ids
        product.route_ids |= route
        arriving = [("location_dest_id", "=", company.shop.lot_stock_id.id)]
        route.rule_ids.filtered_domain(arriving).delay = item.lead_time
        return product
    if item.variant_of:
        product = company.products[item.variant_of].product_variant_ids[1]
        product.standard_price = item.cost
        return product
    routes = house.manufacture_pull_id if item.supply == "make" else house.buy_pull_id
    if item.kept_by == "route":
        routes |= house.mto_pull_id
    template = env["product.template"].create(
        {
            "name": item.key,
            "is_storable": item.supply != "kit",
            "categ_id": company.categories[item.category].id,
            "uom_id": env.ref(item.unit).id,
            "list_price": 2.5 * item.cost * item.sold,
            "taxes_id": False,
            "supplier_taxes_id": False,
            "route_ids": routes.route_id.ids,
            "seller_ids": [Command.create(one) for one in _offers(company, item)],
            "attribute_line_ids": _colours(company, item),
        }
    )
    product = template.product_variant_ids[0]
    dates = {"demand_launch_date": item.launch, "demand_end_date": item.end}
    product.write(
        {"standard_price": item.cost, "default_code": item.key}
        | {name: company.date_of(day) for name, day in dates.items() if day is not None}
    )
    if item.parts:
        _bill(company, item, template)
    return product


def _colours(company: Company, item: Item) -> list[Any]:
    others = [one.key for one in company.items.values() if one.variant_of == item.key]
    if not others:
        return []
    values = [Command.create({"name": name}) for name in (item.key, *others)]
    colour = company.env["product.attribute"].create(
        {"name": "Colour", "value_ids": values}
    )
    line = {"attribute_id": colour.id, "value_ids": colour.value_ids.ids}
    return [Command.create(line)]


def _offers(company: Company, item: Item) -> list[dict[str, Any]]:
    env, offers = company.env, []
    for offer in item.offers:
        vendor = company.vendors[offer.vendor]
        foreign = vendor.property_purchase_currency_id
        price = item.cost * offer.price * (CROWNS if foreign else 1)
        unit = env.ref("uom.product_uom_dozen" if offer.dozens else item.unit)
        offers.append(
            {
                "partner_id": vendor.id,
                "currency_id": (foreign or env.company.currency_id).id,
                "price": round(price * (12 if offer.dozens else 1), 2),
                "product_uom_id": unit.id,
                "min_qty": offer.least,
                "delay": item.lead_time + offer.slower,
                "date_end": offer.last_day and company.date_of(offer.last_day),
                "sequence": 1 + (offer.vendor != item.offers[0].vendor),
            }
        )
    return offers


def _bill(company: Company, item: Item, template: models.Model) -> None:
    lines = [
        Command.create({"product_id": company.products[key].id, "product_qty": count})
        for key, count in item.parts.items()
    ]
    kind: dict[str, Any] = {"produce_delay": item.lead_time}
    if item.supply == "kit":
        kind = {"type": "phantom"}
    elif item.supply == "subcontract":
        maker = company.vendors[item.offers[0].vendor]
        kind = {"type": "subcontract", "subcontractor_ids": maker.ids}
    # The bill is as old as the product's past.
    company.move_clock(company.moment(-PAST_DAYS - 1, 9))
    company.env["mrp.bom"].create(
        {"product_tmpl_id": template.id, "bom_line_ids": lines, **kind}
    )
    company.env.flush_all()
    company.set_hour(1)


def _past(company: Company) -> None:
    """Write past sales and consumption, and one receipt that leaves some stock."""
    env, items, days = company.env, company.items, range(-PAST_DAYS, 0)
    customers = env.ref("stock.stock_location_customers")
    vendors = env.ref("stock.stock_location_suppliers")
    works, shop = company.warehouse.lot_stock_id, company.shop.lot_stock_id
    workshop = company.products["board"].property_stock_production
    flows: dict[tuple[models.Model, models.Model], list[tuple[str, int, float]]] = {}
    for item in items.values():
        for day in days:
            if not (sold := demand.sales(company, item, day)):
                continue
            if item.supply != "kit":
                ends = company.house(item.key).lot_stock_id, customers
                flows.setdefault(ends, []).append((item.key, day, sold))
            if item.shop_of:
                flows.setdefault((works, shop), []).append((item.shop_of, day, sold))
            for key, count in item.parts.items():
                ends = works, customers if item.supply == "kit" else workshop
                flows.setdefault(ends, []).append((key, day, sold * count))
    left = {
        key: sum(q for rows in flows.values() for one, _day, q in rows if one == key)
        for key in items
    }
    for key, item in items.items():
        waits = [items[part].lead_time for part in item.parts]
        lead_time = item.lead_time + max(waits, default=0)
        cover = lead_time * company.random("stock", key).uniform(1.3, 2.5) + 4
        kept = item.kept_by in ("forecast", "classic", "rule") and not item.launch
        opening = kept * round(catalogue.usage(items, key) * cover)
        if received := opening + left[key] * (not item.shop_of):
            ends = vendors, company.house(key).lot_stock_id
            flows.setdefault(ends, []).append((key, -PAST_DAYS - 1, received))
    for (source, target), rows in flows.items():
        write_moves(
            source,
            target,
            np.array([company.products[key].id for key, _day, _q in rows]),
            np.array([company.moment(day, 15) for _key, day, _q in rows], "M8[s]"),
            np.array([quantity for *_rest, quantity in rows], float),
            "Past",
        )


def _rule(company: Company, item: Item) -> None:
    usage = catalogue.usage(company.items, item.key)
    company.env["stock.warehouse.orderpoint"].create(
        {
            "product_id": company.products[item.key].id,
            "warehouse_id": company.warehouse.id,
            "location_id": company.warehouse.lot_stock_id.id,
            "product_min_qty": usage * (item.lead_time + 8),
            "product_max_qty": usage * (item.lead_time + 20),
        }
    )


def _buffer(company: Company, item: Item) -> None:
    env, house = company.env, company.house(item.key)
    kind = ITEM_TYPES.get(item.supply, "purchased")
    profile = f"ddmrp.stock_buffer_profile_replenish_{kind}_medium_medium"
    values = {
        "product_id": company.products[item.key].id,
        "warehouse_id": house.id,
        "location_id": house.lot_stock_id.id,
        "buffer_profile_id": env.ref(profile).id,
        "adu_calculation_method": env.ref("ddmrp.adu_calculation_method_past_120").id,
        "lead_days": item.lead_time,
        "order_cycle": company.random("cycle", item.key).choice((7, 10, 14)),
        "order_spike_horizon": item.lead_time,
        "auto_procure": True,
        "auto_procure_option": "standard",
    }
    if item.kept_by == "forecast":
        values |= {
            "adu_calculation_method": env.ref("ddmrp_forecast.adu_method_auto").id,
            "red_zone_method": company.random("red", item.key).choice(RED_ZONES),
        }
    buffer = env["stock.buffer"].create(values | dict(item.buffer))
    edit: dict[str, Any] = {}
    if item.override:
        first, last, percent = item.override
        edit = {"percent": percent}
    elif item.launch:
        first, last = item.launch, item.launch + 363
        days = sum(map(company.is_worked, range(first, last + 1)))
        edit = {"kind": "quantity", "quantity": item.rate * days}
    if edit:
        dates = {"date_from": company.date_of(first), "date_to": company.date_of(last)}
        env["ddmrp.forecast.override"].create(
            {"buffer_id": buffer.id, "reason": "Known", **dates, **edit}
        )


def _open_order(company: Company, item: Item) -> None:
    line = {
        "product_id": company.products[item.key].id,
        "product_qty": 10 * item.rate,
        "date_planned": company.moment(item.lead_time - 2, 10),
    }
    company.env["purchase.order"].create(
        {
            "partner_id": company.vendors[item.offers[0].vendor].id,
            "picking_type_id": company.warehouse.in_type_id.id,
            "order_line": [Command.create(line)],
        }
    ).button_confirm()
