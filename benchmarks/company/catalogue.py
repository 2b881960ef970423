"""The products of the company. Each stands for one situation, and the seed sets its figures."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any, Literal


@dataclass(frozen=True)
class Offer:
    """A line of a vendor's price list. `price` is a share of the product's cost."""

    vendor: str = "Alder"
    price: float = 1
    least: float = 0
    dozens: bool = False
    last_day: int | None = None
    # The days by which it takes longer than the item's lead time.
    slower: int = 0


@dataclass(frozen=True)
class Item:
    """A product at one place. Days count from the first day of the history."""

    key: str
    kept_by: Literal["forecast", "classic", "rule", "route", "nothing"] = "forecast"
    supply: Literal["buy", "make", "subcontract", "transfer", "kit"] = "buy"
    category: str = "Tools"
    offers: tuple[Offer, ...] = (Offer(),)
    parts: Mapping[str, int] = field(default_factory=dict)
    # The key of an earlier item, which is the same product in the main warehouse.
    shop_of: str = ""
    variant_of: str = ""
    unit: str = "uom.product_uom_unit"
    sold: bool = True
    buffer: Mapping[str, Any] = field(default_factory=dict)
    # The first day, the last day and the change.
    override: tuple[int, int, float] | None = None
    launch: int | None = None
    end: int | None = None
    open_order: bool = False
    # The seed sets these. `rate` is the demand of a working day.
    rate: int = 0
    lead_time: int = 0
    cost: float = 0


ITEMS = (
    Item("plain"),
    Item("tiers", offers=(Offer(), Offer(price=0.9, least=60))),
    Item("two_vendors", offers=(Offer(last_day=9), Offer("Birch", 1.1, slower=4))),
    Item("dozens", offers=(Offer("Birch", dozens=True),), buffer={"qty_multiple": 1}),
    Item("imported", offers=(Offer("Cedar"),), category="Lamps"),
    Item("minimum", buffer={"minimum_order_quantity": 300, "procure_min_qty": 300}),
    Item("weekly", buffer={"review_days": 7}),
    Item("promoted", override=(12, 40, 0.5), open_order=True),
    Item("launched", launch=20, category="Lamps"),
    Item("ending", end=50, buffer={"procure_min_qty": 150}),
    Item("red", category="Paint", offers=(Offer("Weekly Van"),)),
    Item("blue", "rule", category="Paint", variant_of="red", offers=()),
    Item("classic", "classic", open_order=True),
    Item("classic_imported", "classic", offers=(Offer("Cedar"),), category="Lamps"),
    Item("ruled", "rule", open_order=True),
    Item("ruled_weekly", "rule", offers=(Offer("Weekly Van", least=50),)),
    Item("to_order", "route", offers=(Offer("Birch"),)),
    Item("board", category="Parts", sold=False),
    Item("glue", "rule", category="Parts", sold=False, unit="uom.product_uom_kgm"),
    Item("chair", supply="make", offers=(), parts={"board": 2, "glue": 1}),
    Item("cloth", "rule", category="Parts", sold=False),
    Item("cushion", supply="subcontract", offers=(Offer("Dyer"),), parts={"cloth": 1}),
    Item("mug", category="Kitchen"),
    Item("shop_mug", supply="transfer", shop_of="mug", offers=()),
    Item("set", "nothing", "kit", offers=(), parts={"tiers": 1, "classic": 2}),
)
# The vendor that is shut, with the first and the last day.
CLOSURE = ("Cedar", 25, 42)


def draw(random: Random) -> dict[str, Item]:
    """Return the items by key, with their figures."""
    items: dict[str, Item] = {}
    for item in ITEMS:
        quick = item.supply in ("make", "transfer")
        items[item.key] = replace(
            item,
            rate=item.sold * 2 * random.randint(1, 2 if item.supply == "kit" else 8),
            lead_time=random.randint(2, 4) if quick else random.randint(5, 14),
            cost=round(random.uniform(2, 40), 2),
        )
        if twin := items.get(item.shop_of):
            items[item.key] = replace(items[item.key], cost=twin.cost)
        if twin := items.get(item.variant_of):
            items[item.key] = replace(items[item.key], lead_time=twin.lead_time)
    return items


def usage(items: Mapping[str, Item], key: str) -> int:
    """Return what leaves an item's place on a working day, for customers and other items."""
    return items[key].rate + sum(
        other.rate * (other.parts.get(key, 0) + (other.shop_of == key))
        for other in items.values()
    )
