"""Chains of stock moves: follow goods from an order to a location, and back.

Odoo links each step of a route to the next: a receipt to its quality check, and that to
the putaway. ``MoveChains`` reads whole chains in one query, and walks them in memory.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from odoo import api
from odoo.tools import SQL

from ..demand.moves.place import TINY

OWN_USAGES = ("internal", "transit")
# Goods that go back within this time were rejected. After it, they had served as stock.
INSPECTION = timedelta(days=14)
CHAINS = """
    WITH RECURSIVE earlier(id) AS (
        SELECT unnest(%(backward)s::int[])
         UNION
        SELECT move_orig_id FROM stock_move_move_rel JOIN earlier ON id = move_dest_id
    ), chained(id) AS (
        SELECT unnest(ARRAY(SELECT id FROM earlier) || %(forward)s::int[])
         UNION
        SELECT move_dest_id FROM stock_move_move_rel JOIN chained ON id = move_orig_id
    )
    SELECT move.id, move.state, move.date,
           (CASE move.state WHEN 'done' THEN COALESCE(move.quantity_product_uom, 0)
                 ELSE COALESCE(move.product_qty, 0) END)::float8,
           move.origin_returned_move_id,
           source.usage, source.parent_path, target.parent_path,
           CASE WHEN final.warehouse_id = target.warehouse_id THEN final.parent_path
                ELSE '' END,
           ARRAY(SELECT move_dest_id FROM stock_move_move_rel WHERE move_orig_id = move.id)
      FROM chained
      JOIN stock_move move USING (id)
      JOIN stock_location source ON source.id = move.location_id
      JOIN stock_location target ON target.id = move.location_dest_id
 LEFT JOIN stock_location final ON final.id = move.location_final_id
"""


class Move(NamedTuple):
    """A stock move. Its locations are given as their ``parent_path``."""

    id: int
    state: str
    date: datetime
    quantity: float
    returned_id: int | None
    source_usage: str
    source: str
    target: str
    final: str
    next_ids: list[int]

    @property
    def is_return(self) -> bool:
        return self.returned_id is not None


@dataclass
class Arrivals:
    """What became of an order's goods.

    ``parts`` has the time and the quantity of each arrival, by move id. ``pegged`` is when
    a part arrived that was for a demand of its own. ``coming`` is the quantity on its way.
    """

    parts: dict[int, tuple[datetime, float]] = field(default_factory=dict)
    pegged: datetime | None = None
    coming: float = 0.0

    def reject(self, back: Move) -> bool:
        """Take a return off the parts that came just before it. Tell whether any did."""
        left = back.quantity
        # The part that the return names goes first, and then the latest.
        for id_, (when, quantity) in sorted(
            self.parts.items(),
            key=lambda part: (part[0] == back.returned_id, part[1]),
            reverse=True,
        ):
            if id_ == back.returned_id and back.date - when > INSPECTION:
                break
            if id_ < back.id and back.date - when <= INSPECTION:
                self.parts[id_] = (when, max(quantity - left, 0))
                left = max(left - quantity, 0)
        self.parts = {id_: part for id_, part in self.parts.items() if part[1] > TINY}
        return left < back.quantity


class MoveChains:
    """The moves that follow ``forward``, and those before and after ``backward``."""

    def __init__(
        self,
        env: api.Environment,
        *,
        forward: Iterable[int] = (),
        backward: Iterable[int] = (),
    ) -> None:
        ids = {"forward": list(forward), "backward": list(backward)}
        rows = env.execute_query(SQL(CHAINS, **ids)) if any(ids.values()) else ()
        self.moves = {row[0]: Move(*row) for row in rows}
        self.previous: dict[int, list[Move]] = defaultdict(list)
        self.returns: dict[int, list[Move]] = defaultdict(list)
        for move in self.moves.values():
            if move.returned_id:
                self.returns[move.returned_id].append(move)
            for id_ in move.next_ids:
                self.previous[id_].append(move)

    def arrivals(self, first_ids: Iterable[int], location: str) -> Arrivals:
        """Follow these moves until their goods first lie in ``location``.

        Goods that go back before that, or soon after, have not arrived. Their replacement
        is followed. What happens to goods later does not matter.
        """
        found, seen = Arrivals(), set[int]()
        todo = [self.moves[id_] for id_ in first_ids]
        most = sum(move.quantity for move in todo if move.state != "cancel")
        while todo:
            steps = self._follow(todo, location, most, found, seen)
            todo = [
                replacement
                for id_ in steps
                for back in self.returns[id_]
                if back.state == "done"
                and (id_ in found.parts or back.source.startswith(location))
                and found.reject(back)
                for replacement in self.returns[back.id]
            ]
        return found

    def _follow(
        self,
        todo: list[Move],
        location: str,
        most: float,
        found: Arrivals,
        seen: set[int],
    ) -> list[int]:
        """Add what became of ``todo`` to ``found``. Return the moves newly ``seen``."""
        before = set(seen)
        while todo:
            move = todo.pop()
            if move.id in seen or move.state == "cancel":
                continue
            seen.add(move.id)
            # A later step may have been merged with those of other orders.
            quantity = min(move.quantity, most)
            following = [self.moves[id_] for id_ in move.next_ids]
            if move.is_return:
                # Odoo links a replacement to the steps that the first goods have taken.
                following = [
                    one
                    for one in following
                    if one.state != "done" or (one.date, one.id) > (move.date, move.id)
                ]
            if move.state != "done":
                found.coming += 0 if move.is_return else quantity
            elif not self._arrives(move, following, location):
                todo += following
            elif any(self._takes_out(one, location) for one in following):
                found.pegged = move.date
            elif quantity > 0:
                found.parts[move.id] = (move.date, quantity)
        return sorted(seen - before)

    def _arrives(self, move: Move, following: list[Move], location: str) -> bool:
        """Whether ``move`` ends in ``location``, or is the last linked step towards it."""
        if move.target.startswith(location):
            return True
        if not all(one.is_return for one in following):
            return False
        sent_back = sum(
            one.quantity
            for one in following
            if one.id > move.id and one.state == "done"
        )
        return sent_back < move.quantity and self._heads_for(move, location)

    def _heads_for(self, move: Move, location: str) -> bool:
        if not move.is_return:
            return location.startswith(move.target) or move.final.startswith(location)
        # A replacement has no final location. It goes where the first receipt went.
        return any(
            first.target == move.target and self._heads_for(first, location)
            for back in self.previous[move.id]
            for first in self.previous[back.id]
            if not first.is_return
        )

    @staticmethod
    def _takes_out(move: Move, location: str) -> bool:
        stays = move.is_return or move.state == "cancel"
        return not stays and not move.target.startswith(location)

    def first_steps(self, last_id: int) -> set[int]:
        """Return the moves with which a transfer between the company's locations began."""
        first, seen, todo = set(), {last_id}, [last_id]
        while todo:
            id_ = todo.pop()
            before = {
                move.id
                for move in self.previous[id_]
                if move.state == "done" and move.source_usage in OWN_USAGES
            }
            if not before:
                first.add(id_)
            todo += before - seen
            seen |= before
        return first
