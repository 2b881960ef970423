"""Demand history: the done moves that ``ddmrp`` counts as usage, read in bulk.

``_past_moves_domain`` defines demand, and other add-ons extend it buffer by buffer.
We ask every buffer for its domain, take the product out of it, and read all buffers
whose domains are otherwise equal with one grouped query.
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

from .daily_moves import sum_by_day

# A delivery has at most three steps: pick, pack and ship.
MAX_DELIVERY_STEPS = 3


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

    def borrowing(self, lender: "History", factor: float) -> "History":
        """Return this history, with ``lender``'s demand times ``factor`` before its first sale."""
        borrowed = np.cumsum(self.daily > 0) == 0
        own, lent = (
            np.ones(len(self.daily))
            if history.spans is None
            else History(history.start, history.spans.astype(np.float64)).like(self)
            for history in (self, lender)
        )
        return History(
            self.start,
            np.where(borrowed, factor * lender.like(self), self.daily),
            np.nan_to_num(np.where(borrowed, lent, own), nan=1).astype(np.int16),
            # The shelf was empty before the launch, but that was no stock-out.
            None if self.on_hand is None else np.where(borrowed, 1.0, self.on_hand),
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


def not_sent_back(moves: models.Model, scope: Domain) -> Domain:
    """Return a domain that leaves out returns, because they are not demand.

    A return of a return stays in: it ships the goods to the customer again.
    """
    original = Domain("origin_returned_move_id", "=", False)
    # Use a subquery: a join could make PostgreSQL read every move in the database.
    returns = moves._search(scope & ~original)
    return (
        Domain("location_dest_id.usage", "!=", "supplier")
        & ~Domain("location_final_id.usage", "=", "supplier")
        & (original | Domain("origin_returned_move_id", "any", returns))
    )


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _forecast_history_inputs(self) -> dict[str, Any]:
        """Return the settings that decide which stock moves count as demand."""
        company = self.company_id
        return {
            "product_id": self.product_id.id,
            "location_id": self.location_id.id,
            "uom_id": self.product_uom.id,
            "calendar_id": self.warehouse_id.calendar_id.id,
            "history_years": company.ddmrp_history_years,
            "net_returns": company.ddmrp_net_returns,
            "include_scrap": company.ddmrp_adu_calc_include_scrap,
        }

    def _forecast_history(self, days: int | None = None) -> dict[int, History]:
        """Return each buffer's demand by buffer id, from stock moves and imports.

        It covers the last ``days``, or else the company's years of history.
        """
        return dict(self._add_imported_history(self._read_move_history(days), days))

    def _read_move_history(self, days: int | None = None) -> dict[int, History]:
        """Return each buffer's demand by buffer id, from stock moves alone.

        It costs a few queries for each location, not for each buffer.
        """
        histories = {}
        buffers = self.sudo().with_context(active_test=False)
        by_place = buffers.grouped(
            lambda b: (b.company_id, b.warehouse_id, b.location_id)
        )
        for (company, warehouse, _location), group in by_place.items():
            today = warehouse._forecast_today()
            if days is None:
                start = company._forecast_history_start(today)
            else:
                start = today - timedelta(days=days)
            histories.update(
                group.with_company(company)._read_location_history(start, today)
            )
        return histories

    def _read_location_history(self, start: date, today: date) -> dict[int, History]:
        """Do the work of ``_read_move_history`` for buffers that share a location."""
        locations = self.env["stock.location"].search(
            [("id", "child_of", self.location_id.ids)]
        )
        # Read one more day at each end, because the domain is in UTC and our days are local.
        date_from = datetime.combine(start - timedelta(days=1), time.min)
        date_to = datetime.combine(today + timedelta(days=1), time.min)
        domains: dict[str, Domain] = {}
        products: dict[str, dict[int, list[int] | None]] = defaultdict(dict)
        for buffer in self:
            domain = Domain(buffer._past_moves_domain(date_from, date_to, locations))
            product_ids, rest = split_products(domain)
            key = repr(rest)
            domains[key] = rest
            products[key][buffer.id] = product_ids

        quants = self.env["stock.quant"]._read_group(
            [
                ("product_id", "in", self.product_id.ids),
                ("location_id", "in", locations.ids),
            ],
            ["product_id"],
            ["quantity:sum"],
        )
        in_stock = {product.id: quantity for product, quantity in quants}
        histories = {}
        for key, wanted in products.items():
            buffers = self.browse(wanted).with_prefetch(self._prefetch_ids)
            scope = Domain.TRUE
            if None not in wanted.values():
                named = {p for ids in wanted.values() for p in ids or ()}
                scope = Domain("product_id", "in", named | {*buffers.product_id.ids})
            sums = self._read_product_sums(domains[key], scope, locations, start, today)
            for buffer in buffers:
                daily = np.zeros((today - start).days)
                for product_id in sums.keys() & (wanted[buffer.id] or sums):
                    daily += sums[product_id][0, :-1] * buffer._unit_factor(product_id)
                # Work back from today's stock, so that a wrong opening balance has no effect.
                own = buffer.product_id.id
                later = np.cumsum(sums[own][1, :0:-1])[::-1]
                on_hand = np.round(in_stock.get(own, 0.0) - later, 6)
                histories[buffer.id] = History(start, daily, on_hand=on_hand)
        return histories

    def _unit_factor(self, product_id: int) -> float:
        """Return the factor from the unit of a replaced product to the buffer's unit."""
        if product_id == self.product_id.id:
            return 1.0
        unit = self.env["product.product"].browse(product_id).uom_id
        if not unit._has_common_reference(self.product_uom):
            return 1.0
        return float(unit._compute_quantity(1.0, self.product_uom, round=False))

    def _read_product_sums(
        self,
        usage: Domain,
        scope: Domain,
        locations: models.Model,
        start: date,
        today: date,
    ) -> dict[int, NDArray[np.float64]]:
        """For the products in ``scope``, two rows by day: demand, and the change in stock."""
        moves, warehouse = self.env["stock.move"], self.warehouse_id
        if not self.location_id.company_id:
            # Other companies move goods through a shared location too.
            scope &= Domain("company_id", "in", self.company_id.ids)
        demand = usage & not_sent_back(moves, scope)
        done = Domain("state", "=", "done")
        arrived = done & Domain("location_dest_id", "in", locations.ids)
        left = done & Domain("location_id", "in", locations.ids)
        # A return that is not linked to a delivery counts on the day it came back.
        unlinked = (
            Domain(self.company_id.ddmrp_net_returns)
            & arrived
            & Domain("origin_returned_move_id", "=", False)
            & Domain("location_id.usage", "=", "customer")
        )
        recent = Domain("date", ">=", datetime.combine(start - timedelta(1), time.min))
        length = (today - start).days
        sums = sum_by_day(
            moves,
            scope & recent & (arrived | left | usage),
            [(demand, unlinked), (arrived, left)],
            warehouse._forecast_timezone(),
            start,
            length,
        )
        if self.company_id.ddmrp_net_returns:
            for move, quantity in self._returned_quantities(demand, scope, start):
                day = (warehouse._forecast_day(move.date) - start).days
                if 0 <= day < length:
                    sums[move.product_id.id][0, day] -= quantity
        return sums

    def _returned_quantities(
        self, demand: Domain, scope: Domain, start: date
    ) -> Iterator[tuple[models.Model, float]]:
        """Yield each ``demand`` move that was returned, with the quantity returned.

        In a delivery of several steps the customer returns the last move, while the
        buffer's demand is the first. Goods returned step by step count once.
        """
        moves = self.env["stock.move"]
        returns = moves.search_fetch(
            scope
            & Domain("state", "=", "done")
            & Domain("date", ">=", start - timedelta(days=1))
            & Domain(
                "origin_returned_move_id.location_id.warehouse_id",
                "=",
                self.warehouse_id.id,
            ),
            ["origin_returned_move_id", "quantity_product_uom"],
            order="id",
        )
        chains = {move: move.origin_returned_move_id for move in returns}
        for move in returns.filtered(lambda move: move.location_id.usage == "customer"):
            for _step in range(MAX_DELIVERY_STEPS - 1):
                chains[move] |= chains[move].move_orig_ids
        candidates = [move_id for chain in chains.values() for move_id in chain.ids]
        counted = set(moves.search(scope & demand & Domain("id", "in", candidates)))

        direct: dict[models.Model, float] = defaultdict(float)
        downstream: dict[models.Model, float] = defaultdict(float)
        for move, chain in chains.items():
            left = move.quantity_product_uom
            returned = direct if move.origin_returned_move_id in counted else downstream
            for delivery in chain.filtered(lambda link: link in counted):
                taken = min(left, delivery.quantity_product_uom - returned[delivery])
                returned[delivery] += taken
                left -= taken
        for delivery in direct.keys() | downstream.keys():
            yield delivery, max(direct[delivery], downstream[delivery])

    def _find_history_exceptions(self) -> dict[str, dict[str, Any]]:
        return {}
