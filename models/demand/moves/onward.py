"""Judge a transfer out of a buffer by where its goods ended.

A transfer is demand on its own day, with these exceptions:

- What was later scrapped or returned to a vendor counts as if it had left the shelf that way.
- Goods that were *set aside* count only when they are used. That is a relocation, or a
  transfer by hand that is far larger than usual, both for the buffer and for its destination.
- Stock that moved to another warehouse for good does not count.

The goods are followed through the company's other locations, as far as another warehouse's
stock. What that warehouse loses is its own matter: the buffer did have to supply it.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from odoo.fields import Domain
from odoo.tools import SQL

from ....engine.common.arrays import Floats
from .areas import Areas
from .kinds import Move
from .place import TINY, Entry, Place, has_usage

# A transfer is routine if so many days have sent at least half as much to the same place.
ROUTINE_DAYS = 4
# A large transfer is more than a week's demand, and more than this share of the selling days.
LARGE_QUANTILE = 0.95
# A buffer has moved out if it kept no more than this share of what it sent.
KEPT_SHARE = 0.1

RECENT = "%(covered)s AND state = 'done' AND date >= %(since)s"
# The transfers by hand that are relocations or no routine, with the total of their day.
UNUSUAL = f"""
    SELECT product_id, location_dest_id, ids, quantity, relocated, quantity > 2 * usual
      FROM (SELECT *, COALESCE(nth_value(quantity, %(routine)s) OVER (
                          PARTITION BY product_id, location_dest_id ORDER BY quantity DESC
                          ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING), 0) AS usual
              FROM (SELECT product_id, location_dest_id, array_agg(id) AS ids,
                           sum(quantity_product_uom)::float8 AS quantity,
                           is_inventory IS TRUE AS relocated
                      FROM stock_move
                     WHERE {RECENT} AND rule_id IS NULL AND %(left)s
                       AND location_dest_id = ANY(%(own)s)
                  GROUP BY product_id, location_dest_id, relocated, %(day)s) days) ranked
     WHERE relocated OR quantity > 2 * usual
"""
# Where products that the buffer sends out were written off.
WRITTEN_OFF = f"""
    SELECT * FROM (SELECT DISTINCT product_id, location_id FROM stock_move
                    WHERE {RECENT} AND location_id = ANY(%(near)s)
                      AND location_dest_id = ANY(%(ends)s)) found
     WHERE EXISTS (SELECT FROM stock_move
                    WHERE product_id = found.product_id AND %(left)s
                      AND location_dest_id = ANY(%(near)s))
"""
ROUTES = f"""
    SELECT DISTINCT product_id, location_id, location_dest_id FROM stock_move
     WHERE {RECENT} AND product_id = ANY(%(products)s)
       AND (location_id = ANY(%(near)s) OR location_dest_id = ANY(%(near)s))
"""
STEPS = f"""
    SELECT id, product_id, location_id, location_dest_id, %(left)s, %(day)s,
           quantity_product_uom::float8,
           CASE WHEN %(arrived)s THEN 'back'
                WHEN %(to_vendor)s THEN 'to_vendor'
                WHEN %(to_loss)s AND is_inventory THEN 'count'
                WHEN %(to_loss)s THEN 'scrap_left_out'
                ELSE 'used' END
      FROM stock_move
     WHERE {RECENT} AND id IN (
               SELECT move.id
                 FROM unnest(%(products)s::int[], %(locations)s::int[]) one(product_id, id)
                 JOIN stock_move move USING (product_id)
                WHERE one.id IN (move.location_id, move.location_dest_id))
  ORDER BY date, id
"""


class Unusual(NamedTuple):
    """A transfer by hand. ``total`` went the same way on the same day."""

    total: float
    relocated: bool
    rare: bool


class End(NamedTuple):
    """How some goods left the company's nearby locations: "used", or a kind of entry."""

    kind: str
    day: int
    quantity: float


@dataclass
class Parcel:
    """Goods that lie outside the buffer. ``move_id`` took them out of it, if any move did."""

    move_id: int | None
    quantity: float


class Onward:
    """What became of the goods that a ``place`` sent to the company's other locations."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self._unusual: dict[int, Unusual] = {}
        self._ends: dict[int, list[End]] = defaultdict(list)
        locations = place.env["stock.location"]
        own = Domain("usage", "in", ("internal", "transit"))
        own &= Domain("company_id", "=", place.company.id)
        own &= Domain("id", "not in", [*place.locations.ids, *place.parent_ids])
        houses = place.warehouse.search([("company_id", "=", place.company.id)])
        stocks = (houses - place.warehouse).lot_stock_id
        self._near = locations.search(own & ~Domain("id", "child_of", stocks.ids)).ids
        self._transit = locations.search(own & Domain("usage", "=", "transit")).ids
        # By product, the locations whose goods have to be followed.
        watched = defaultdict(set)
        for product_id, target_id, ids, *facts in self._fetch(
            UNUSUAL, own=locations.search(own).ids, routine=ROUTINE_DAYS
        ):
            self._unusual |= dict.fromkeys(ids, Unusual(*facts))
            if target_id in self._near:
                watched[product_id].add(target_id)
        ends = locations.search([("usage", "in", ("inventory", "supplier"))])
        for product_id, source_id in self._fetch(WRITTEN_OFF, ends=ends.ids):
            watched[product_id].add(source_id)
        if watched:
            self._follow(watched)

    @property
    def move_ids(self) -> list[int]:
        """The transfers that may not count in full."""
        return [*self._unusual, *self._ends]

    def entries(self, move: Move, demand: Floats, stock: Floats) -> list[Entry]:
        """Divide ``move`` by where its goods ended. Return nothing for an ordinary move.

        ``demand`` is the buffer's other demand, and ``stock`` what it held after each day.
        """
        unusual, ends = self._unusual.get(move.id), self._ends.get(move.id, [])
        if move.kind not in ("transfer", "delivery") or not (unusual or ends):
            return []
        aside = False
        if unusual and move.kind == "transfer":
            large = unusual.rare and unusual.total > _largest_usual(demand)
            if move.destination_id in self._near and (
                move.destination_id not in self._transit
            ):
                aside = large or unusual.relocated
            elif (unusual.relocated and unusual.rare) or (
                large and _moved_out(move.booked, unusual.total, demand, stock)
            ):
                return [move.entry("relocated", move.quantity)]
        # A place that is supplied as a routine may book what it uses by counting.
        kinds = {"to_vendor", "count"} if unusual else {"to_vendor"}
        if not self.place.company.ddmrp_adu_calc_include_scrap:
            kinds.add("scrap_left_out")
        entries = []
        for kind, day, quantity in ends:
            if kind in kinds:
                entries.append(move.entry(kind, quantity))
            elif aside:
                used = move.entry("used_elsewhere", quantity, 1)
                entries.append(used._replace(day=day))
        if (rest := move.quantity - sum(one.quantity for one in entries)) > TINY:
            kind = "relocated" if aside else move.kind
            entries.append(move.entry(kind, rest, int(not aside)))
        return entries

    def _fetch(self, query: str, **values: object) -> list[Any]:
        place = self.place
        shared = {
            "covered": place.covers("stock_move"),
            "since": place.since,
            "near": self._near,
            "left": place.inside("location_id"),
            "day": place.day("date"),
        }
        return place.fetch(SQL(query, **shared, **values), "stock.location")

    def _follow(self, watched: dict[int, set[int]]) -> None:
        """Replay the moves of the areas between the buffer and the ``watched`` locations."""
        routes, near = self._fetch(ROUTES, products=list(watched)), set(self._near)
        area = Areas(
            self.place, {id_ for _p, *ends in routes for id_ in ends} & near
        ).of
        # Area 0 is the buffer.
        nodes = area | dict.fromkeys(self.place.locations.ids, 0)
        links = defaultdict(list)
        for product_id, source_id, target_id in routes:
            if source_id in nodes and target_id in area:
                links[product_id].append((nodes[source_id], area[target_id]))
        between = {
            product_id: _reached({0}, links[product_id])
            & _reached({area[id_] for id_ in ids}, [e[::-1] for e in links[product_id]])
            for product_id, ids in watched.items()
        }
        read = {
            (product_id, id_)
            for product_id, *ends in routes
            for id_ in ends
            if area.get(id_) in between[product_id]
        }
        steps = self._fetch(
            STEPS,
            products=[product_id for product_id, _id in read],
            locations=[id_ for _product_id, id_ in read],
            arrived=self.place.inside("location_dest_id"),
            to_vendor=has_usage("location_dest_id", "supplier"),
            to_loss=has_usage("location_dest_id", "inventory"),
        )
        lying: dict[tuple[int, int], list[Parcel]] = defaultdict(list)
        for id_, product_id, source_id, target_id, left, day, quantity, kind in steps:
            parcels = [Parcel(id_ if left else None, quantity)]
            if (product_id, source_id) in read:
                if area[source_id] == area.get(target_id):
                    continue
                parcels = _take(lying[product_id, area[source_id]], quantity)
            if (product_id, target_id) in read:
                lying[product_id, area[target_id]] += parcels
            elif kind != "back":
                self._note(parcels, kind, day)

    def _note(self, parcels: list[Parcel], kind: str, day: int) -> None:
        for one in parcels:
            if one.move_id and (kind != "used" or one.move_id in self._unusual):
                self._ends[one.move_id].append(End(kind, day, one.quantity))


def _reached(first: set[int], links: Sequence[tuple[int, ...]]) -> set[int]:
    """Return the areas to which the ``links`` lead from ``first``, and those themselves."""
    found = set(first)
    while new := {target for source, target in links if source in found} - found:
        found |= new
    return found


def _take(lying: list[Parcel], quantity: float) -> list[Parcel]:
    """Take goods out of an area: a parcel of just that size, or else the latest to come."""
    for index in reversed(range(len(lying))):
        if abs(lying[index].quantity - quantity) < TINY:
            return [lying.pop(index)]
    taken = []
    while lying and quantity > TINY:
        last = lying[-1]
        taken.append(Parcel(last.move_id, part := min(last.quantity, quantity)))
        last.quantity, quantity = last.quantity - part, quantity - part
        if last.quantity < TINY:
            lying.pop()
    # What was there before the days that are read has no known origin.
    return [Parcel(None, quantity)] * (quantity > TINY) + taken[::-1]


def _largest_usual(demand: Floats) -> float:
    """Return the most that an ordinary transfer takes. Without other demand, all are ordinary."""
    (days,) = (demand > TINY).nonzero()
    if not days.size:
        return np.inf
    week = 7 * demand[days[0] :].mean()
    return float(max(week, np.quantile(demand[days], LARGE_QUANTILE)))


def _moved_out(day: int, sent: float, demand: Floats, stock: Floats) -> bool:
    """Whether the buffer has held next to nothing since ``day``, and has had no demand."""
    day = max(day, 0)
    emptied = (stock[day:] <= KEPT_SHARE * sent).all()
    return bool(emptied and not (demand[day + 1 :] > TINY).any())
