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


def compare(
    company: Company, planned: list[Order], real: list[Order]
) -> tuple[dict[str, float], list[Broken]]:
    """Return the figures, and what is broken.

    Each planned order stands for one real order at most. One that was never placed counts
    as a miss too, unless it falls on the last day or a real order missed in its stead.
    """
    days, hits, count, wrong, missed = min(company.day + 1, DAYS), 0, 0, [], []
    for buffer in company.buffers():
        key = company.key_of(buffer.product_id, buffer.warehouse_id)
        ours = [order for order in planned if order.key == key]
        theirs = [order for order in real if order.key == key and order.day < days]
        unused, misses = list(ours), 0
        for order in theirs:
            nearest = min(ours, key=lambda p: abs(p.day - order.day), default=None)
            if nearest and nearest.terms != order.terms:
                wrong.append(f"{key}: planned {nearest}, and ordered {order}")
            if match := next((one for one in unused if _is_near(order, one)), None):
                unused.remove(match)
            else:
                misses += 1
        hits += len(theirs) - misses
        count += len(theirs) - misses
        misses = max(misses, sum(one.day < days - DAYS_OFF for one in unused))
        count += misses
        if misses:
            due = [one for one in ours if one.day < days]
            missed.append(f"{key}: planned {_listed(due)}; ordered {_listed(theirs)}")
    share = hits / count if count else 1
    broken = [Broken(AS_PLANNED, text) for text in wrong]
    if share < SHARE_ON_PLAN:
        text = f"Only {hits} of {count} orders are on plan."
        broken.append(Broken(AS_PLANNED, "\n  ".join([text, *missed])))
    return {"compared": count, "on plan": hits, "other terms": len(wrong)}, broken


def _listed(some: list[Order]) -> str:
    return ", ".join(f"{one.quantity:g} on day {one.day}" for one in some) or "nothing"
