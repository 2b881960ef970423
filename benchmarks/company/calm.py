"""Calm mode: Odoo's real orders equal the plan of the first day."""

from . import orders
from .company import Company
from .orders import Order
from .promises import AS_PLANNED, Broken

DAYS = 60
SHARE_ON_PLAN = 0.95
DAYS_OFF, QUANTITY_OFF = 1, 0.05


def plan(company: Company) -> list[Order]:
    """Press Plan Now, and return the planned orders."""
    company.as_planner("ddmrp.forecast.plan").create({}).action_plan()
    company.wait()
    lines = company.env["ddmrp.forecast.plan.line"].search([("kind", "!=", "stock")])
    return [
        Order(
            company.key_of(line.product_id, line.warehouse_id),
            (line.date - company.first_day).days,
            line.quantity,
            orders.terms(
                line.partner_id,
                line.vendor_uom_id,
                line.offer_id.price,
                line.offer_id.currency_id,
            )
            if line.kind == "purchased"
            else None,
        )
        for line in lines
    ]


def _is_near(real: Order, planned: Order) -> bool:
    return (
        abs(real.day - planned.day) <= DAYS_OFF
        and abs(real.quantity - planned.quantity) <= QUANTITY_OFF * planned.quantity
    )


def _count(planned: list[Order], real: list[Order], days: int) -> tuple[int, int]:
    """Return how many of one buffer's orders are on plan, and how many are not.

    Each planned order stands for one real order at most. One that was never placed counts
    as a miss too, unless it falls on the last day or a real order missed in its stead.
    """
    unused, hits = list(planned), 0
    for order in real:
        if match := next((one for one in unused if _is_near(order, one)), None):
            unused.remove(match)
            hits += 1
    return hits, max(len(real) - hits, sum(one.day < days - DAYS_OFF for one in unused))


def _feeds_buffers(company: Company, key: str) -> bool:
    """Tell whether other buffers' orders are among this item's demand."""
    return any(
        item.shop_of == key or (key in item.parts and item.supply != "kit")
        for item in company.items.values()
    )


def compare(
    company: Company, planned: list[Order], real: list[Order]
) -> tuple[dict[str, float], list[Broken]]:
    """Return the figures, and what is broken."""
    days, wrong, missed = min(company.day + 1, DAYS), [], []
    figures = dict.fromkeys(("on plan", "off plan", "of which feed others"), 0)
    for buffer in company.buffers():
        key = company.key_of(buffer.product_id, buffer.warehouse_id)
        ours = [order for order in planned if order.key == key]
        theirs = [order for order in real if order.key == key and order.day < days]
        for order in theirs:
            nearest = min(ours, key=lambda p: abs(p.day - order.day), default=None)
            if nearest and nearest.terms != order.terms:
                wrong.append(f"{key}: planned {nearest}, and ordered {order}")
        hits, misses = _count(ours, theirs, days)
        figures["on plan"] += hits
        figures["off plan"] += misses
        figures["of which feed others"] += misses * _feeds_buffers(company, key)
        if misses:
            due = [one for one in ours if one.day < days]
            missed.append(f"{key}: planned {_listed(due)}; ordered {_listed(theirs)}")
    hits, count = figures["on plan"], figures["on plan"] + figures["off plan"]
    broken = [Broken(AS_PLANNED, text) for text in wrong]
    if hits < SHARE_ON_PLAN * count:
        text = f"Only {hits} of {count} orders are on plan."
        broken.append(Broken(AS_PLANNED, "\n  ".join([text, *missed])))
    return {**figures, "on other terms": len(wrong)}, broken


def _listed(some: list[Order]) -> str:
    return ", ".join(f"{one.quantity:g} on day {one.day}" for one in some) or "nothing"
