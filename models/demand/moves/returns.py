"""Take what came back into a buffer off the day on which it left.

Goods come back in four ways:

- A return names the move that it undoes, or a later step of the same delivery.
- A customer's return arrives elsewhere first, as at a quality check, and is moved in later.
- A plain transfer brings back what was sent to the same place, as leftovers from the line.
- An unbuild that names no order gives back what the latest orders of its product had used.

No more is taken off than was counted. Whatever else comes in is supply.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from odoo.tools import SQL

from .areas import Areas
from .kinds import Move, Moves
from .place import TINY, Entry, Place
from .to_order import bought_products

CAME_BACK = ("return", "return_left_out", "leftover")

# Customers' returns that arrived outside the buffer, with the steps that took them onward.
OUTSIDE = """
    WITH RECURSIVE chain(first_id, id, location_id) AS (
        SELECT id, id, location_dest_id FROM stock_move
         WHERE %(covered)s AND state = 'done' AND date >= %(since)s
           AND location_id = ANY(%(customers)s)
           AND NOT %(arrived)s
        UNION
        SELECT chain.first_id, step.id, step.location_dest_id
          FROM chain
          JOIN stock_move_move_rel link ON link.move_orig_id = chain.id
          JOIN stock_move step ON step.id = link.move_dest_id
         WHERE NOT %(reached)s AND step.origin_returned_move_id IS NULL
    )
    SELECT move.id, move.product_id, move.date, %(day)s, move.location_dest_id,
           move.origin_returned_move_id, move.quantity_product_uom::float8,
           array_agg(chain.id) FILTER (WHERE %(reached)s)
      FROM chain JOIN stock_move move ON move.id = chain.first_id
     GROUP BY move.id ORDER BY move.id
"""
# Follows returned moves back through their earlier steps, to those that left the buffer.
UPSTREAM = """
    WITH RECURSIVE chain(first_id, id) AS (
        SELECT id, id FROM unnest(%(ids)s) id
        UNION
        SELECT chain.first_id, link.move_orig_id
          FROM chain
          JOIN stock_move step ON step.id = chain.id
          JOIN stock_move_move_rel link ON link.move_dest_id = step.id
         WHERE NOT %(left)s AND NOT %(arrived)s
    )
    SELECT first_id, array_agg(id ORDER BY id DESC) FROM chain GROUP BY first_id
"""
# For each part that an unbuild gave back: the product taken apart, and the latest uses of
# the part for that product.
USES = """
    SELECT move.id, unbuild.product_id, ARRAY(
               SELECT used.id FROM stock_move used
                 JOIN mrp_production made ON made.id = used.raw_material_production_id
                WHERE used.product_id = move.product_id AND used.state = 'done'
                  AND made.product_id = unbuild.product_id AND used.date <= move.date
                  AND used.company_id = move.company_id
             ORDER BY used.date DESC, used.id DESC LIMIT 100)
      FROM stock_move move JOIN mrp_unbuild unbuild ON unbuild.id = move.unbuild_id
     WHERE move.id = ANY(%s)
"""


@dataclass
class OutsideReturn:
    """A customer's return that arrived outside the buffer."""

    id: int
    product_id: int
    moment: datetime
    day: int
    location_id: int
    returned_id: int | None
    # What has not come into the buffer yet.
    left: float
    # The later steps of its route that end in the buffer.
    onward_ids: list[int] | None


def outside_returns(place: Place) -> list[OutsideReturn]:
    # With the ids in the query, PostgreSQL knows that few moves come from there.
    customers = place.locations.search([("usage", "=", "customer")])
    query = SQL(
        OUTSIDE,
        customers=customers.ids,
        covered=place.covers("stock_move"),
        since=place.since,
        arrived=place.inside("location_dest_id"),
        reached=place.inside("chain.location_id"),
        day=place.day("move.date"),
    )
    return [OutsideReturn(*row) for row in place.fetch(query, "stock.location")]


class Returns:
    """Settles the moves that came into a buffer, and those that left again after a return.

    Call ``note`` with the entries of every other move in ``related`` first, and then
    ``settle`` with each of these moves, in the order of their ids.
    """

    def __init__(
        self, source: Moves, moves: Sequence[Move], outside: Sequence[OutsideReturn]
    ) -> None:
        self.place = place = source.place
        self._outside = outside
        self._onward = defaultdict(list)
        for one in outside:
            for id_ in one.onward_ids or ():
                self._onward[id_].append(one)
        ends = (id_ for move in moves for id_ in (move.source_id, move.destination_id))
        self._areas = Areas(place, [*ends, *(one.location_id for one in outside)])
        self._uses = self._read_uses([m.id for m in moves if m.kind == "unbuilt_part"])
        undone = {one.returned_id for one in moves if one.returned_id}
        undone |= {one.returned_id for one in outside if one.returned_id}
        self._upstream = self._read_upstream(list(undone.union(*self._uses.values())))
        # The moves that may be undone by these, and the returns that these may undo.
        self.related = source.by_id([i for ids in self._upstream.values() for i in ids])
        # By product and area, oldest first: what could come back from there.
        self._away: dict[tuple[int, int], list[Move | OutsideReturn]] = defaultdict(
            list
        )
        if came_in := [move for move in moves if move.kind == "came_in"]:
            self._read_away(source, came_in)
        # By move id: the day and the quantity of its demand that has not come back.
        self._open: dict[int, list[tuple[int, float]]] = defaultdict(list)
        self._came_back: dict[int, bool] = {}
        # By move id: what a return of a later step has already brought back.
        self._ahead: dict[int, float] = defaultdict(float)

    def _read_uses(self, ids: list[int]) -> dict[int, list[int]]:
        """What is bought to be taken apart supplies its parts, so that undoes no use."""
        models = ("mrp.production", "mrp.unbuild")
        rows = self.place.fetch(SQL(USES, ids), *models) if ids else []
        bought = bought_products(self.place, {whole for _id, whole, _uses in rows})
        return {id_: uses for id_, whole, uses in rows if whole not in bought}

    def _read_upstream(self, ids: list[int]) -> dict[int | None, list[int]]:
        if not ids:
            return {}
        query = SQL(
            UPSTREAM,
            ids=ids,
            left=self.place.inside("step.location_id"),
            arrived=self.place.inside("step.location_dest_id"),
        )
        return dict(self.place.fetch(query))

    def _read_away(self, source: Moves, came_in: list[Move]) -> None:
        areas, products = self._areas, list({move.product_id for move in came_in})
        members = areas.members({areas.of[move.source_id] for move in came_in})
        suppliers = areas.suppliers(members, products)
        sent = source.where(
            SQL(
                "stock_move.product_id = ANY(%s) AND stock_move.location_dest_id = ANY(%s) AND %s",
                products,
                members,
                source.recent(),
            )
        )
        self.related += sent
        gone: list[tuple[int, Move | OutsideReturn]] = [
            *((move.destination_id, move) for move in sent),
            *((one.location_id, one) for one in self._outside),
        ]
        for location_id, move in sorted(gone, key=lambda pair: pair[1].moment):
            if (key := (move.product_id, areas.of[location_id])) not in suppliers:
                self._away[key].append(move)

    def handles(self, move: Move) -> bool:
        kinds = ("linked_return", "came_in", "sent_back", "unbuilt_part")
        return move.kind in kinds or (move.kind == "supply" and move.id in self._onward)

    def note(self, move: Move, entries: list[Entry]) -> None:
        """Remember what ``move`` counted for, because a later move may undo it."""
        self._open[move.id] = [
            (entry.day, entry.demand)
            for entry in entries
            if entry.demand > 0 and entry.kind != "used_elsewhere"
        ]
        self._came_back[move.id] = any(entry.kind in CAME_BACK for entry in entries)

    def settle(self, move: Move) -> list[Entry]:
        if move.kind == "sent_back":
            to_customer = self._areas.usage.get(move.destination_id) == "customer"
            again = self._came_back.get(move.returned_id or 0, to_customer)
            kind = "shipped_again" if again else "sent_back"
            return [move.entry(kind, move.quantity, int(again))]
        linked = move.kind == "linked_return"
        ways = {"linked_return": self._undo, "unbuilt_part": self._give_back}
        entries = []
        for kind, day, quantity in ways.get(move.kind, self._bring_in)(move):
            ignored = kind == "return" and not self.place.company.ddmrp_net_returns
            name, sign = ("return_left_out", 0) if ignored else (kind, -1)
            entries.append(move.entry(name, quantity, sign)._replace(day=day))
        if (rest := move.quantity - sum(entry.quantity for entry in entries)) > TINY:
            entries.append(move.entry("other_return" if linked else "supply", rest))
        return entries

    def elsewhere(self) -> Iterator[Entry]:
        """Yield the returns of this buffer's deliveries that have not come back into it."""
        for one in self._outside:
            deliveries = self._upstream.get(one.returned_id, ())
            if one.left > TINY and any(self._open.get(id_) for id_ in deliveries):
                values = (one.day, one.day, one.left)
                yield Entry(one.id, one.product_id, "returned_elsewhere", *values)

    def _undo(self, move: Move) -> Iterator[tuple[str, int, float]]:
        """Yield the kind, day and quantity of the demand that a linked return undoes."""
        usage = self._areas.usage.get(move.source_id)
        kind = "return" if usage in ("customer", "transit") else "leftover"
        # A delivery that is returned step by step comes back only once.
        repeated = min(move.quantity, self._ahead[move.returned_id or 0])
        self._ahead[move.returned_id or 0] -= repeated
        left = move.quantity - repeated
        for id_ in self._upstream.get(move.returned_id, ()):
            for day, quantity in self._take(id_, left):
                left -= quantity
                if id_ != move.returned_id:
                    self._ahead[id_] += quantity
                yield kind, day, quantity

    def _give_back(self, move: Move) -> Iterator[tuple[str, int, float]]:
        """Do the same for a part from an unbuild that names no order."""
        left = move.quantity
        for use in self._uses.get(move.id, ()):
            for id_ in self._upstream[use]:
                for day, quantity in self._take(id_, left):
                    left -= quantity
                    yield "leftover", day, quantity

    def _bring_in(self, move: Move) -> Iterator[tuple[str, int, float]]:
        """Do the same for a move that names no other. The latest to leave comes back first."""
        candidates: Sequence[Move | OutsideReturn] = self._onward.get(move.id, ())
        if not candidates:
            away = self._away.get(
                (move.product_id, self._areas.of.get(move.source_id, 0)), []
            )
            candidates = away[: bisect_right(away, move.moment, key=lambda m: m.moment)]
        left = move.quantity
        for earlier in reversed(candidates):
            if left < TINY:
                break
            if isinstance(earlier, Move):
                kind, parts = "leftover", self._take(earlier.id, left)
            else:
                kind, parts = "return", self._release(earlier, left, move.day)
            for day, quantity in parts:
                left -= quantity
                yield kind, day, quantity

    def _release(
        self, one: OutsideReturn, most: float, day: int
    ) -> list[tuple[int, float]]:
        """Let up to ``most`` of a return into the buffer on ``day``. Return what it undoes."""
        left = min(most, one.left)
        one.left -= left
        if not one.returned_id:
            return [(day, left)] if left > TINY else []
        parts: list[tuple[int, float]] = []
        for id_ in self._upstream[one.returned_id]:
            parts += self._take(id_, left - sum(quantity for _day, quantity in parts))
        return parts

    def _take(self, move_id: int, most: float) -> list[tuple[int, float]]:
        """Take up to ``most`` off a move's demand. Return the days and the quantities."""
        parts, demand = [], self._open[move_id]
        while demand and most > TINY:
            day, quantity = demand.pop()
            if quantity > most + TINY:
                demand.append((day, quantity - most))
            parts.append((day, min(quantity, most)))
            most -= quantity
        return parts
