"""Demand history: what each buffer had to supply from its own stock, read in bulk.

``ddmrp``'s ``_past_moves_domain`` says which moves can be demand, and other add-ons extend
it buffer by buffer. We ask every buffer for its domain, take the product out of it, and
read all buffers whose domains are otherwise equal together. The package ``demand`` then
decides what each move means.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from odoo import models
from odoo.fields import Domain
from odoo.orm.domains import DomainAnd, DomainCondition

from .moves.place import TINY, Entry, Place
from .moves.reading import Reading

# By buffer id, the products whose moves are its demand. None stands for all products.
Products = dict[int, list[int] | None]


@dataclass(frozen=True)
class History:
    """A buffer's demand on each day from ``start`` to yesterday, in the product's unit."""

    start: date
    daily: NDArray[np.float64]
    # For each day, the length in days of the period that its figure was recorded for.
    # None if all figures are daily.
    spans: NDArray[np.int16] | None = None
    # The stock at the end of each day.
    on_hand: NDArray[np.float64] | None = None

    @property
    def end(self) -> date:
        """The day after the last: the warehouse's today."""
        return self.start + timedelta(days=len(self.daily))

    def like(self, other: "History") -> NDArray[np.float64]:
        """Return this demand on the days of ``other``, whose time zone may differ."""
        days = np.arange(len(other.daily)) + (other.start - self.start).days
        known = (days >= 0) & (days < len(self.daily))
        return np.where(known, self.daily.take(days, mode="clip"), np.nan)

    def on_days_of(self, other: "History") -> "History":
        """Return the whole history, with its spans and stock, on the days of ``other``."""
        days = np.arange(len(other.daily)) + (other.start - self.start).days
        return History(
            other.start,
            self.like(other),
            None if self.spans is None else self.spans.take(days, mode="clip"),
            None if self.on_hand is None else self.on_hand.take(days, mode="clip"),
        )


def split_products(domain: Domain) -> tuple[list[int] | None, Domain]:
    """Split ``domain`` into the products it names and the rest; None if it names none."""
    terms = list(domain.children) if isinstance(domain, DomainAnd) else [domain]
    for index, term in enumerate(terms):
        if isinstance(term, DomainCondition) and term.field_expr == "product_id":
            rest = Domain.AND(terms[:index] + terms[index + 1 :])
            if term.operator == "=":
                return [term.value], rest
            if term.operator == "in":
                return list(term.value), rest
    return None, domain


def history_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the settings that decide which stock moves count as demand."""
    company, until = buffer.company_id, buffer.to_order_until
    return {
        "product_id": buffer.product_id.id,
        "location_id": buffer.location_id.id,
        "uom_id": buffer.product_uom.id,
        "calendar_id": buffer.warehouse_id.calendar_id.id,
        "history_years": company.ddmrp_history_years,
        "net_returns": company.ddmrp_net_returns,
        "include_scrap": company.ddmrp_adu_calc_include_scrap,
        **_sales_settings(buffer),
        **({"to_order_until": str(until)} if until else {}),
    }


def _sales_settings(buffer: models.Model) -> dict[str, bool]:
    """Return how sales orders count. Without Sales, the settings have no effect."""
    settings = buffer._forecast_settings() if buffer._forecast_has_sales() else {}
    return {
        "by_wanted_date": settings.get("demand_date") == "wanted",
        "lost_sales": bool(settings.get("count_lost_sales")),
    }


def unit_factor(buffer: models.Model, product_id: int) -> float:
    """Return the factor from the unit of a replaced product to the buffer's unit."""
    if product_id == buffer.product_id.id:
        return 1.0
    unit = buffer.env["product.product"].browse(product_id).uom_id
    if not unit._has_common_reference(buffer.product_uom):
        return 1.0
    return float(unit._compute_quantity(1.0, buffer.product_uom, round=False))


def demand_products(buffers: models.Model) -> models.Model:
    """Return these buffers' products, and the products that they replace."""
    replaces = "demand_product_ids" in buffers._fields
    products = buffers.product_id
    return (products | buffers.demand_product_ids if replaces else products)._origin


def read_move_history(
    buffers: models.Model, days: int | None = None
) -> dict[int, History]:
    """Return each buffer's demand by buffer id, from stock moves alone.

    It costs a few queries for each location, not for each buffer.
    """
    histories = {}
    for place, products in demand_places(buffers, days):
        reading = Reading(place)
        for buffer in place.buffers:
            daily = np.zeros(place.length)
            for id_ in reading.demand.keys() & (products[buffer.id] or reading.demand):
                daily += reading.demand[id_] * unit_factor(buffer, id_)
            # A day whose demand all came back must be exactly 0.
            daily[np.abs(daily) < TINY] = 0
            on_hand = np.round(reading.on_hand[buffer.product_id.id], 6)
            histories[buffer.id] = History(place.start, daily, on_hand=on_hand)
    return histories


def read_move_entries(buffer: models.Model) -> list[Entry]:
    """Return the entries behind this buffer's ``_read_move_history``, in its own unit."""
    buffer.ensure_one()
    [(place, products)] = demand_places(buffer)
    entries = []
    for entry in Reading(place).entries():
        if entry.product_id in (products[buffer.id] or [entry.product_id]):
            factor = unit_factor(place.buffers, entry.product_id)
            quantity, demand = entry.quantity * factor, entry.demand * factor
            entries.append(entry._replace(quantity=quantity, demand=demand))
    return entries


def demand_places(
    selection: models.Model, days: int | None = None
) -> Iterator[tuple[Place, Products]]:
    """Yield the groups of these buffers that can be read together."""
    buffers = selection.sudo().with_context(active_test=False)
    by_location = buffers.grouped(
        lambda b: (b.company_id, b.warehouse_id, b.location_id)
    )
    for (company, warehouse, _location), group in by_location.items():
        today = warehouse._forecast_today()
        if days is None:
            start = company._forecast_history_start(today)
        else:
            start = today - timedelta(days=days)
        yield from _location_places(group.with_company(company), start, today)


def _location_places(
    selection: models.Model, start: date, today: date
) -> Iterator[tuple[Place, Products]]:
    """Do the work of ``_demand_places`` for buffers that share a location."""
    locations = selection.env["stock.location"].search(
        [("id", "child_of", selection.location_id.ids)]
    )
    # Read one more day at each end, because the domain is in UTC and our days are local.
    date_from = datetime.combine(start - timedelta(days=1), time.min)
    date_to = datetime.combine(today + timedelta(days=1), time.min)
    definitions: dict[str, dict[str, Any]] = {}
    groups: dict[str, Products] = defaultdict(dict)
    for buffer in selection:
        domain = Domain(buffer._past_moves_domain(date_from, date_to, locations))
        product_ids, usage = split_products(domain)
        definition = {
            "usage": usage,
            "to_order_until": buffer.to_order_until or None,
            **_sales_settings(buffer),
        }
        key = repr(definition)
        definitions[key] = definition
        groups[key][buffer.id] = product_ids
    for key, products in groups.items():
        buffers = selection.browse(products).with_prefetch(selection._prefetch_ids)
        named = {id_ for ids in products.values() for id_ in ids or ()}
        read = sorted(named | {*buffers.product_id.ids})
        place = Place(
            buffers=buffers,
            locations=locations,
            product_ids=None if None in products.values() else read,
            start=start,
            length=(today - start).days,
            **definitions[key],
        )
        yield place, products
