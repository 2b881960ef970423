"""The promises, and the checks that several actions share."""

import math
from collections.abc import Mapping
from typing import Any

from odoo import models

from . import orders
from .company import Company

AS_SHOWN = "What was shown is what is given"
ONE_SUPPLIER = "Exactly one of its rule and its buffer replenishes a product"
NOT_TWICE = "A switch orders nothing that is already on order"
NOT_IGNORED = "An action changes the zone schedule, or says why not"
RESTORED = "Undo, Revert and deleting restore what was there"
TOTALS = "A total equals its list, and counts each unit once"
AS_BOOKED = "Demand, lead times and money are read as Odoo has them"
NO_FAULT = "No traceback, and no zone that is not finite"
AS_PLANNED = "Odoo's orders equal the first day's plan"
ZONES = ("adu", "red_zone_qty", "yellow_zone_qty", "green_zone_qty")


class Broken(Exception):
    def __init__(self, promise: str, detail: str) -> None:
        super().__init__(f"{promise}: {detail}")
        self.promise, self.detail = promise, detail


def expect(holds: object, promise: str, detail: str) -> None:
    if not holds:
        raise Broken(promise, detail)


def expect_equal(
    promise: str, what: str, shown: Mapping[str, Any], given: Mapping[str, Any]
) -> None:
    """Expect the same values. Numbers may differ by what a screen rounds away."""
    for name, value in shown.items():
        other = given[name]
        if isinstance(value, float):
            same = math.isclose(value, other, rel_tol=1e-4, abs_tol=0.0151)
        else:
            same = value == other
        expect(same, promise, f"{what}: {name} should be {value}, and is {other}.")


def one_supplier(company: Company) -> None:
    env = company.env
    keepers = [
        (one.product_id, one.warehouse_id)
        for model in ("stock.buffer", "stock.warehouse.orderpoint")
        for one in env[model].search_fetch([], ["product_id", "warehouse_id"])
    ]
    to_order = company.warehouse.mto_pull_id.route_id
    for key, item in company.items.items():
        product = company.products[key]
        count = keepers.count((product, company.house(key)))
        count += to_order in product.route_ids
        if product.active and item.kept_by != "nothing":
            expect(count == 1, ONE_SUPPLIER, f"{count} replenish {key}.")


def finite_zones(company: Company) -> None:
    names = [*ZONES, "forecast_failure", "product_id"]
    for buffer in company.env["stock.buffer"].search_fetch([], names):
        name, zones = buffer.product_id.name, [buffer[zone] for zone in ZONES]
        sound = all(math.isfinite(zone) and zone >= 0 for zone in zones)
        expect(sound, NO_FAULT, f"{name} has the ADU and zones {zones}.")
        failure = buffer.forecast_failure
        expect(not failure, NO_FAULT, f"The forecast of {name} failed: {failure}")


def after_every_step(company: Company) -> None:
    one_supplier(company)
    finite_zones(company)


def note_switch(company: Company, key: str) -> None:
    """Call this before a rule and a buffer change places."""
    company.switched.setdefault(key, orders.total(company, key))


def _ceiling(keeper: models.Model) -> tuple[float, float, float]:
    """Return the level to order up to, the least order, and the step of an order."""
    if keeper._name == "stock.buffer":
        return keeper.top_of_green, keeper.procure_min_qty, max(keeper.qty_multiple, 1)
    return keeper.product_max_qty, 0, 1


def nothing_twice(company: Company) -> None:
    """After a switch, what the night orders is no more than was still lacking."""
    switched, company.switched = company.switched, {}
    for key, before in switched.items():
        keeper = company.buffer(key).sudo() or company.rule(key)
        if not keeper or (new := orders.total(company, key) - before) <= 0:
            continue
        product, house = company.products[key], company.house(key)
        requests = company.env["purchase.order.line"].search(
            [("product_id", "=", product.id), ("state", "in", ("draft", "sent"))]
        )
        position = product.with_context(warehouse_id=house.id).virtual_available
        position += sum(requests.mapped("product_uom_qty"))
        top, least, step = _ceiling(keeper)
        lacking = top - (position - new)
        expect(
            lacking > 0 and new <= max(lacking, least) + step,
            NOT_TWICE,
            f"{new:g} of {key} were ordered, while stock and open orders came to "
            f"{position - new:g} and the level to order up to is {top:g}.",
        )
