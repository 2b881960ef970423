"""Which of the past orders speak for a buffer: the latest ones from its present source."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from statistics import median

from odoo import fields, models

from . import supply_orders
from .lead_times import Days, Measured, capped, measure, settle_later_dates
from .move_chains import OWN_USAGES, MoveChains
from .own_source import own_offer
from .supply_orders import Order
from .vendors import supply_offers

LOOK_BACK = timedelta(days=730)
LATEST_ORDERS = 30
LEAST_ORDERS = 4
# So many orders in a row from another vendor show that buyers do not follow the list.
HABIT_ORDERS = 3


@dataclass
class Supply:
    """A buffer's orders, oldest first.

    For a purchased buffer, ``vendor`` is the present source and ``promised`` is that
    vendor's lead time on file.
    """

    orders: list[Measured] = field(default_factory=list)
    vendor: models.Model | None = None
    promised: float = 0.0

    def having(self, status: str) -> list[Measured]:
        return [one for one in self.orders if one.status == status]

    def lead_times(self) -> list[float]:
        """The days that each order stands for. A borrowed order lends only its lateness."""
        return capped(
            [
                one.days
                if one.status == "counted"
                else max(self.promised + one.days - one.promised, 0)
                for one in self.orders
                if one.status in ("counted", "borrowed")
            ]
        )


def read_supply(buffers: models.Model) -> dict[int, Supply]:
    """Measure the orders of ``buffers``, in a fixed number of queries. Keys are buffer ids."""
    return _Reader(buffers.sudo()).supplies()


class _Reader:
    def __init__(self, buffers: models.Model) -> None:
        self.buffers = buffers
        self.env = buffers.env
        self.since = fields.Datetime.now() - LOOK_BACK
        self.days: dict[tuple[int, bool], Days] = {}
        self.closed = self.env["ddmrp.forecast.closure"]._closed_days(
            buffers.company_id
        )

    def supplies(self) -> dict[int, Supply]:
        by_type = defaultdict(self.buffers.browse, self.buffers.grouped("item_type"))
        bought, made = by_type["purchased"], by_type["manufactured"]
        purchases = supply_orders.purchases((bought | made).product_id, self.since)
        orders = {
            "purchased": purchases,
            "manufactured": supply_orders.productions(made.product_id, self.since)
            + [order for order in purchases if order.subcontracted],
            "distributed": supply_orders.transfers(by_type["distributed"], self.since),
        }
        own = defaultdict(list)
        for item_type, some in orders.items():
            for order in some:
                own[item_type, order.product_id].append(order)
        chains = self._chains(order for some in orders.values() for order in some)
        source_ids = {order.source_id for order in orders["distributed"]}
        self.locations = self.env["stock.location"].browse(source_ids)
        supplies = {
            buffer.id: self._supply(
                buffer, own[buffer.item_type, buffer.product_id.id], chains
            )
            for buffer in self.buffers
        }
        self._borrow(supplies)
        return supplies

    def _chains(self, orders: Iterable[Order]) -> MoveChains:
        ids = {id_ for order in orders for id_ in order.move_ids}
        return MoveChains(self.env, forward=ids)

    def _days(self, buffer: models.Model) -> Days:
        """``ddmrp`` plans purchases in calendar days, and all else in working days."""
        house, working = buffer.warehouse_id, buffer.item_type != "purchased"
        if (house.id, working) not in self.days:
            calendar = house._forecast_calendar() if working else None
            self.days[house.id, working] = Days(house._forecast_timezone(), calendar)
        return self.days[house.id, working]

    def _closed(self, buffer: models.Model, order: Order) -> set[date]:
        """Return the days on which the source of ``order`` was shut."""
        if not (self.closed and order.company_id):
            return set()
        if order.source_id:
            return self.closed[order.company_id, "purchased", order.source_id]
        return self.closed[order.company_id, "manufactured", buffer.warehouse_id.id]

    def _supply(
        self, buffer: models.Model, orders: list[Order], chains: MoveChains
    ) -> Supply:
        supply = Supply()
        if orders:
            path, days = buffer.location_id.parent_path, self._days(buffer)
            lead_time = buffer.dlt
            measured = (
                measure(one, chains, path, days, lead_time, self._closed(buffer, one))
                for one in orders
            )
            supply.orders = _in_order(filter(None, measured))
            settle_later_dates(supply.orders)
        if buffer.item_type == "purchased":
            self._keep_present_vendor(buffer, supply)
        elif buffer.item_type == "distributed" and supply.orders:
            self._keep_present_location(buffer, supply)
        elif counted := supply.having("counted"):
            # A product is made here or by a subcontractor. The latest orders tell which.
            present = _usual([one.order.source_id for one in counted])
            _leave_out(one for one in counted if one.order.source_id != present)
        counted = supply.having("counted")
        for one in counted[:-LATEST_ORDERS]:
            one.status = "older"
        return supply

    def _keep_present_vendor(self, buffer: models.Model, supply: Supply) -> None:
        counted = supply.having("counted")
        offer = self._present_offer(buffer, counted)
        vendor = offer.partner_id.commercial_partner_id
        if not offer and counted:
            vendor = vendor.browse(_usual([one.order.source_id for one in counted]))
        supply.vendor, supply.promised = vendor, offer.delay if offer else buffer.dlt
        _leave_out(one for one in counted if one.order.source_id != vendor.id)

    def _present_offer(
        self, buffer: models.Model, counted: list[Measured]
    ) -> models.Model:
        """Return the line of the vendor list that this buffer's next order will follow.

        That is Odoo's choice for an order of the usual size, unless buyers have kept
        choosing another vendor since the list was last edited.
        """
        offers = own_offer(buffer) or supply_offers(buffer)
        if len(offers) < 2:
            return offers
        latest = [one.order for one in counted[-HABIT_ORDERS:]]
        usual = median(o.quantity for o in latest) if latest else buffer.green_zone_qty
        product = buffer.product_id.with_company(buffer.company_id)
        quantity = max(usual, buffer.minimum_order_quantity)
        chosen = product._select_seller(
            quantity=quantity or None, uom_id=product.uom_id
        )
        chosen = chosen or offers[0]
        habit = {order.source_id for order in latest}
        if (
            len(latest) == HABIT_ORDERS
            and len(habit) == 1
            and chosen.partner_id.commercial_partner_id.id not in habit
            and latest[-1].placed > max(offers.mapped("write_date"))
        ):
            theirs = (
                o for o in offers if o.partner_id.commercial_partner_id.id in habit
            )
            return next(theirs, chosen)
        return chosen

    def _keep_present_location(self, buffer: models.Model, supply: Supply) -> None:
        """Keep the transfers from the source that the route names, or else the usual one."""
        house = buffer.warehouse_id
        # Moves out of these locations are steps of a receipt or of a manufacturing order.
        steps = (
            house.wh_input_stock_loc_id | house.wh_qc_stock_loc_id | house.sam_loc_id
        )

        def source(one: Measured) -> models.Model:
            ids = self.locations._prefetch_ids
            return self.locations.browse(one.order.source_id).with_prefetch(ids)

        def place(location: models.Model) -> models.Model:
            """Another warehouse, or the stock of this one, is one source throughout."""
            stock = location.warehouse_id.lot_stock_id
            if location.warehouse_id != house:
                return stock or location
            inside = location.parent_path.startswith(stock.parent_path)
            return stock if inside else location

        _leave_out(one for one in supply.having("counted") if source(one) in steps)
        if not (counted := supply.having("counted")):
            return
        routed = buffer.distributed_source_location_id
        places = [place(source(one)).id for one in counted]
        present = place(routed).id if routed.usage in OWN_USAGES else _usual(places)
        _leave_out(
            one for one, id_ in zip(counted, places, strict=True) if id_ != present
        )

    def _borrow(self, supplies: dict[int, Supply]) -> None:
        """Where a buffer has few orders, add its vendor's orders of other products."""
        needy = [
            (buffer, supply, supply.vendor.id)
            for buffer in self.buffers
            if (supply := supplies[buffer.id]).vendor
            and len(supply.having("counted")) < LEAST_ORDERS
        ]
        vendors = self.env["res.partner"].browse({id_ for *_rest, id_ in needy})
        lent = defaultdict(list)
        for order in supply_orders.vendor_purchases(vendors, self.since):
            # Without a lead time on file, nothing tells whether the order was late.
            if order.quoted and order.stock_id:
                lent[order.source_id, order.company_id].append(order)
        orders = [order for some in lent.values() for order in some]
        chains = self._chains(orders)
        stocks = self.env["stock.location"].browse({order.stock_id for order in orders})
        paths = {stock.id: stock.parent_path for stock in stocks}
        measured: dict[tuple[int, int], list[Measured]] = {}
        for buffer, supply, vendor_id in needy:
            key = (vendor_id, buffer.warehouse_id.id)
            if key not in measured:
                days = self._days(buffer)
                found = (
                    measure(
                        order,
                        chains,
                        paths[order.stock_id],
                        days,
                        0,
                        self._closed(buffer, order),
                    )
                    for order in lent[vendor_id, buffer.company_id.id]
                )
                settle_later_dates(theirs := list(filter(None, found)))
                measured[key] = _in_order(
                    replace(one, status="borrowed")
                    for one in theirs
                    if one.status == "counted"
                )
            own = {one.order.id for one in supply.having("counted")}
            others = [one for one in measured[key] if one.order.id not in own]
            if others and len(own) + len(others) >= LEAST_ORDERS:
                latest = others[len(own) - LATEST_ORDERS :]
                supply.orders = _in_order(supply.orders + latest)


def _in_order(orders: Iterable[Measured]) -> list[Measured]:
    return sorted(orders, key=lambda one: (one.available, one.order.id))


def _leave_out(orders: Iterable[Measured]) -> None:
    for one in orders:
        one.status = "other_source"


def _usual(source_ids: list[int | None]) -> int | None:
    """Return the commonest of the latest sources. In a tie, the later one wins."""
    return Counter(source_ids[::-1][: 2 * HABIT_ORDERS - 1]).most_common(1)[0][0]
