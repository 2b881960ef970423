"""Order terms: the one answer to how a buffer is supplied.

Sizing, the zone schedule, the plan, the order list and ``ddmrp``'s own procurement all read
them here. They come from Odoo's choice of rule, vendor and bill. A step is a calendar day,
and step 0 is the warehouse's today.
"""

import math
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from odoo import models

from ... import engine
from ...engine.analysis import closures
from ...engine.analysis.buying.rhythm import Rhythm
from ...engine.analysis.closures import Closure
from ...engine.common.arrays import Ints
from ...engine.inventory.order_rules import OrderRules
from ..settings.zone_settings import zone_arguments
from .closed_days import SourceKey, closures_of, may_be_shut
from .own_source import source_values
from .vendor_terms import rhythm_of
from .vendors import Quote, Vendors

EVERY_DAY = engine.WorkCalendar()


def procure_unit_size(buffer: models.Model) -> float:
    """The product's units in one unit of procurement, in which order limits are typed."""
    if not buffer.procure_uom_id:
        return 1.0
    return float(
        buffer.procure_uom_id._compute_quantity(
            1, buffer.product_uom, round=False, raise_if_failure=False
        )
    )


def shelf_life_of(buffer: models.Model) -> int:
    """The calendar days from receipt to removal, or 0 for goods that keep."""
    product = buffer.product_id.product_tmpl_id
    if "use_expiration_date" not in product._fields:
        return 0
    if not product.use_expiration_date or product.expiration_time <= 0:
        return 0
    return int(max(product.expiration_time - max(product.removal_time, 0), 1))


def buffer_around(location: models.Model, buffers: models.Model) -> models.Model:
    """Return the innermost of ``buffers`` that holds ``location``, if any does."""
    around = buffers.filtered(lambda one: location._child_of(one.location_id))
    return around.sorted(lambda one: -len(one.location_id.parent_path))[:1]


class OrderTerms:
    """The terms of a buffer, or of a draft of one. Each part is read when it is first needed."""

    def __init__(self, buffer: models.Model) -> None:
        self.buffer = buffer

    @cached_property
    def _saved(self) -> models.Model:
        saved = (self.buffer._origin or self.buffer).sudo()
        return saved.with_company(saved.company_id)

    @cached_property
    def today(self) -> date:
        return self.buffer.sudo().warehouse_id._forecast_today()

    @cached_property
    def _route(self) -> dict[str, Any]:
        return dict((self.buffer._origin or self.buffer).supply_route or {})

    @property
    def kind(self) -> str:
        """Purchased, manufactured or distributed. Odoo's rule outweighs the profile."""
        return str(self._route.get("kind", self.buffer.item_type))

    @property
    def rule(self) -> models.Model:
        return self._saved.env["stock.rule"].browse(self._route.get("rule_id"))

    @property
    def source_location(self) -> models.Model:
        """Where a distributed buffer's goods come from, whatever the rules' supply method."""
        if not self._route and self.kind == "distributed":
            return self._saved.distributed_source_location_id
        return self._saved.location_id.browse(self._route.get("source_id"))

    @cached_property
    def source_buffer(self) -> models.Model:
        """The buffer of this company whose stock those goods are taken from, if any.

        Goods that the source buys or makes for each transfer are not taken from stock.
        """
        own, source = self._saved, self.source_location
        others = (own.product_id.buffer_ids - own).filtered(
            lambda one: one.active and one.company_id == own.company_id
        )
        for place in source.browse(self._route.get("stock_ids", source.ids)):
            if found := buffer_around(place, others):
                return found
            # A transfer also picks from the shelves below its source.
            below = others.filtered(lambda b, p=place: b.location_id._child_of(p))
            if len(below) == 1 and place.warehouse_id != own.warehouse_id:
                return below
        return others.browse()

    @cached_property
    def bill(self) -> models.Model:
        """The bill that orders are made with. It is empty if they are not made."""
        product, company = self._saved.product_id, self._saved.company_id
        if self.kind != "manufactured":
            return product.bom_ids.browse()
        return self.rule._get_matching_bom(product, company, source_values(self._saved))

    @cached_property
    def batch_size(self) -> float:
        """Odoo makes whole batches of this many units, or any quantity if it is 0."""
        bills = self.buffer.sudo().product_id.product_tmpl_id.bom_ids
        if not (bills.filtered("enable_batch_size") and self.bill.enable_batch_size):
            return 0.0
        bill, unit = self.bill, self.buffer.product_uom
        return float(bill.product_uom_id._compute_quantity(bill.batch_size, unit))

    @cached_property
    def rules(self) -> OrderRules:
        buffer, size = self.buffer, procure_unit_size(self.buffer)
        multiple = max(buffer.qty_multiple, 0) * size
        least = max(buffer.procure_min_qty, 0) * size
        tolerance = multiple * buffer.company_id.ddmrp_qty_multiple_tolerance / 100
        if batch := self.batch_size:
            multiple, least = (
                batch * math.ceil(units / batch - 1e-9)
                for units in (multiple or batch, least)
            )
        return OrderRules(
            multiple,
            least,
            max(buffer.procure_max_qty, 0) * size,
            tolerance,
            buffer._forecast_settings()["when_short"] == "wait",
            shelf_life_of(buffer),
        )

    @cached_property
    def review_days(self) -> int:
        """The days from one review to the next, or 0 if the buffer orders on any day."""
        days = round(self.buffer._forecast_settings()["review_days"])
        return days if days > 1 and self.buffer.forecast_enabled else 0

    @cached_property
    def rhythm(self) -> Rhythm | None:
        """The order days of the vendor of a usual order, if it has any."""
        vendors = self._saved.product_id.seller_ids.partner_id.commercial_partner_id
        if not any(map(rhythm_of, vendors)):
            return None
        return rhythm_of(self.vendor())

    @property
    def longest_gap(self) -> int:
        """The most days from one chance to order to the next, or 0 if any day is one."""
        gap = self.rhythm.longest_gap if self.rhythm else 0
        return max(self.review_days, gap if gap > 1 else 0)

    @cached_property
    def usual_quantity(self) -> float:
        """The size of a usual order. It does not read the zones, which depend on it."""
        buffer = self._saved
        green = buffer.green_override
        if buffer.replenish_method != "replenish_override":
            days = buffer._forecast_lead_time()
            green = engine.zones(buffer.adu, days, **zone_arguments(buffer)).green
        return float(self.rules.size(max(green, buffer.adu * self.review_days)))

    @cached_property
    def vendors(self) -> Vendors:
        return Vendors(self._saved, self.rule)

    def offer(self, quantity: float | None = None, step: int = 0) -> models.Model:
        """Return the vendor's line for an order on this step. It is empty if none is bought."""
        if self.kind != "purchased":
            return self._saved.env["product.supplierinfo"]
        if len(self.vendors.listed) < 2:
            return self.vendors.listed
        size = self.usual_quantity if quantity is None else quantity
        return self.vendors.offer(size, self.today + timedelta(self.plain_due(step)))

    def vendor(self, quantity: float | None = None) -> models.Model:
        """Return the company behind ``offer``. The terms of an order are entered on it."""
        return self.offer(quantity).partner_id.commercial_partner_id

    def delivers_weekly(self, step: int = 0) -> bool:
        """Whether the vendor of a usual order delivers on one day of the week."""
        offers = self.buffer.sudo().product_id.seller_ids
        return any(map(_weekday, offers)) and bool(_weekday(self.offer(step=step)))

    @cached_property
    def _lead_time_changes(self) -> dict[int, int]:
        """By the step on which the price list changes it, the lead time less today's."""
        offers = self.buffer.sudo().product_id.seller_ids
        dated = len(offers) > 1 and any(o.date_start or o.date_end for o in offers)
        if not (dated and self.kind == self.buffer.item_type == "purchased"):
            return {}
        now = last = self.vendors.first(self.today).delay
        changes = {}
        for day in self.vendors.changes():
            ahead = self.today < day < date.max
            if ahead and (days := self.vendors.first(day).delay) != last:
                changes[(day - self.today).days], last = days - now, days
        return changes

    def longer(self, step: int) -> int:
        """Return by how many days the lead time on ``step`` is longer than today's."""
        begun = [days for at, days in self._lead_time_changes.items() if at <= step]
        return begun[-1] if begun else 0

    def stretches(self, steps: int) -> list[range]:
        """Divide the steps into stretches that each have one lead time."""
        begins = [at for at in self._lead_time_changes if at < steps]
        return list(map(range, [0, *begins], [*begins, steps]))

    def source_key(self, offer: models.Model | None = None) -> SourceKey:
        """Return who supplies a usual order, or one from ``offer``, as a closure names it."""
        buffer = self._saved
        if self.kind == "manufactured":
            return buffer.company_id.id, "manufactured", buffer.warehouse_id.id
        vendor = (self.offer() if offer is None else offer).partner_id
        return buffer.company_id.id, "purchased", vendor.commercial_partner_id.id

    def closures(self, offer: models.Model | None = None) -> list[Closure]:
        """Return the closures of that source which have not ended yet."""
        if not self._may_be_shut:
            return []
        spans = self._known_closures.get(self.source_key(offer), ())
        return [span for span in spans if span[1] >= self.today]

    def has_closures(self) -> bool:
        """Whether a coming closure shuts the buffer's source, or a vendor that may become it."""
        if not self._may_be_shut:
            return False
        offers = self.vendors.listed if self.kind == "purchased" else [None]
        return any(map(self.closures, offers))

    @cached_property
    def may_be_delayed(self) -> bool:
        """A quick test. If it is false, orders arrive when ``ddmrp`` expects them."""
        buffer = self.buffer.sudo()
        offers = buffer.product_id.seller_ids
        return bool(
            self._may_be_shut
            or self._lead_time_changes
            or any(o.delay > buffer.dlt or _weekday(o) is not None for o in offers)
        )

    def plain_due(self, step: int = 0) -> int:
        """Return the step on which ``ddmrp`` by itself expects an order of ``step``."""
        return step + int(self._plain(1, self._saved.dlt, step)[0])

    def due(self, quantity: float | None = None, step: int = 0) -> int:
        """Return the step for which the procurement of an order on ``step`` is dated."""
        plain = self.plain_due(step)
        if not (
            self.may_be_delayed and self.is_dated(offer := self.offer(quantity, step))
        ):
            return plain
        return step + int(self._waits(offer, step, 1, self._saved.dlt)[0])

    def is_dated(self, offer: models.Model) -> bool:
        """Whether we date the order. ``ddmrp`` dates that of a classic buffer, closures aside."""
        return bool(self.buffer.forecast_enabled or self.closures(offer))

    def arrival(self, offer: models.Model, step: int = 0) -> int:
        """Return the step on which an order from ``offer`` on ``step`` arrives."""
        waits = self._waits(offer, step, 1, self._saved.dlt)
        return int(self._delivered(offer, step + waits)[0])

    def arrivals(
        self, steps: int, lead_time: float | None = None, *, closed: bool = True
    ) -> Ints:
        """Return the step on which a usual order of each step arrives.

        ``lead_time`` stands in for the buffer's. Without ``closed``, closures are left out.
        """
        days = self._saved.dlt if lead_time is None else lead_time
        if not self.may_be_delayed:
            return self._plain(steps, days)
        begins = [0]
        if self.kind == "purchased":
            changes = [(day - self.today).days for day in self.vendors.changes()]
            begins = []
            for stretch in self.stretches(steps):
                first = stretch.start
                due = first + self._plain(len(stretch), self._saved.dlt, first)
                found = np.searchsorted(due, changes)
                begins += sorted({first, *(first + found[found < len(due)]).tolist()})
        parts = []
        for begin, end in zip(begins, [*begins[1:], steps], strict=True):
            offer = self.offer(step=begin)
            waits = self._waits(offer, begin, end - begin, days, closed=closed)
            parts.append(self._delivered(offer, begin + waits))
        return np.concatenate(parts)

    def longest_delay(self) -> int:
        """Return by how many days an order of today may arrive later than ``ddmrp`` expects."""
        if not self.may_be_delayed:
            return 0
        plain, offers = self.plain_due(), [self.offer()]
        if self.kind == "purchased" and self.buffer.forecast_enabled:
            offers += self.vendors.possible(self.today + timedelta(plain))
        dated = (
            self.arrival(offer)
            if self.is_dated(offer)
            else int(self._delivered(offer, np.array([plain]))[0])
            for offer in offers
        )
        return max(dated) - plain

    def waits_for_closure(self, quantity: float, step: int = 0) -> bool:
        if not self._may_be_shut:
            return False
        day, due = (self.today + timedelta(n) for n in (step, self.due(quantity, step)))
        shut = self.closures(self.offer(quantity, step))
        return any(first <= due and day <= last for first, last in shut)

    def quote(self, quantity: float, step: int = 0) -> Quote:
        """Return the purchase line that an order of ``quantity`` on ``step`` becomes."""
        day, due = (self.today + timedelta(n) for n in (step, self.due(quantity, step)))
        waits = self.waits_for_closure(quantity, step)
        return self.vendors.quote(quantity, due, day if waits else None)

    @cached_property
    def _may_be_shut(self) -> bool:
        return may_be_shut(self.buffer)

    @cached_property
    def _known_closures(self) -> dict[SourceKey, list[Closure]]:
        return closures_of(self.buffer.company_id)

    @cached_property
    def _calendar(self) -> engine.WorkCalendar:
        """``ddmrp`` plans a purchased buffer in calendar days, and any other in working days."""
        if self.buffer.item_type == "purchased":
            return EVERY_DAY
        return self._saved.warehouse_id._forecast_calendar()

    def _plain(self, steps: int, lead_time: float, first: int = 0) -> Ints:
        """Return when ``ddmrp`` expects the orders from step ``first`` on, counted from it.

        ``lead_time`` is today's.
        """
        days = max(int(lead_time + self.longer(first)), 0)
        if self._calendar is EVERY_DAY:
            return np.arange(steps) + days
        return closures.arrivals(
            self.today + timedelta(first), steps, days, self._calendar
        )

    def _waits(
        self,
        offer: models.Model,
        first: int,
        steps: int,
        lead_time: float,
        *,
        closed: bool = True,
    ) -> Ints:
        """Like ``_plain``, but allow for closures and for a vendor that takes longer."""
        start, shut = (
            self.today + timedelta(first),
            self.closures(offer) if closed else [],
        )
        lead_time += self.longer(first)
        ours = closures.arrivals(
            start, steps, max(int(lead_time), 0), self._calendar, shut
        )
        if offer.delay <= lead_time:
            return ours
        return np.maximum(
            ours, closures.arrivals(start, steps, offer.delay, EVERY_DAY, shut)
        )

    def _delivered(self, offer: models.Model, due: Ints) -> Ints:
        """Move these steps on to the vendor's weekday of delivery, if it has one."""
        if (weekday := _weekday(offer)) is None:
            return due
        return due + (weekday - self.today.isoweekday() - due) % 7


def _weekday(offer: models.Model) -> int | None:
    vendor = offer.partner_id
    weekly = vendor.group_rfq == "week" and vendor.group_on != "default"
    return int(vendor.group_on) if weekly else None


def ordering_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the arguments of ``engine.Sizing`` that shape the simulated buffer."""
    terms, company = OrderTerms(buffer), buffer.company_id
    rules, own = terms.rules, buffer._forecast_settings()["review_days"]
    return {
        "review_days": max(own, float(terms.longest_gap)) if terms.rhythm else own,
        "backorders": rules.backorders,
        "order_multiple": rules.multiple,
        "minimum_quantity": rules.least_order,
        "shelf_life": rules.shelf_life,
        "peer_deviation": company.ddmrp_peer_deviation,
        "peer_stop_rate": company.ddmrp_peer_stop_rate,
        "peer_surprise": company.ddmrp_peer_surprise,
    }
