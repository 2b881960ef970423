"""One reading of a place: the daily demand and stock, and the entries behind them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from ....engine.common.arrays import Floats
from .counts import phantom_days
from .expiry import expired_stock
from .kinds import COUNTED, SIGNS, UNSETTLED, Move, Moves
from .onward import Onward
from .place import TINY, Entry, Place, Unavailable
from .returns import Returns, outside_returns
from .sales import unserved
from .tills import Tills
from .to_order import bought_products, supplied_to_order


class Reading:
    """Reads ``place``. The number of queries does not depend on the number of products.

    Attributes:
        demand: By product id, the demand of each day.
        on_hand: By product id, the stock that could serve demand at the end of each day.
    """

    def __init__(self, place: Place) -> None:
        self.place = place
        self.demand: dict[int, Floats] = defaultdict(lambda: np.zeros(place.length))
        self.on_hand: dict[int, Floats] = defaultdict(lambda: np.zeros(place.length))
        self._tills, outside = Tills(place), outside_returns(place)
        self._onward = Onward(place)
        ids = [id_ for one in outside for id_ in one.onward_ids or ()]
        self._moves = Moves(place, ids + self._onward.move_ids, self._tills.picking_ids)
        # By product id, what counts changed on each day and today, if they changed anything.
        self._counted: dict[int, Floats] = {}
        self._unavailable = expired_stock(place)

        self._packed: list[tuple[int, NDArray[np.void]]] = list(self._moves.packed())
        self._unsettled = unsettled = self._moves.by_id(self._add_sums())
        self._returns = Returns(self._moves, unsettled, outside)
        self._settled = self._settle(unsettled)
        for entries in (*self._settled.values(), self._tills.unbooked):
            self._add(entries)
        phantom = {
            id_: phantom_days(self.demand[id_], self.on_hand[id_], counted)
            for id_, counted in self._counted.items()
        }
        for entry in self._tills.unbooked:
            self._withhold(entry.product_id, entry.day, place.length, entry.demand)
        for product_id, first, end, quantity in self._unavailable:
            self.on_hand[product_id][max(first, 0) : max(end, 0)] -= quantity
        for product_id, days in phantom.items():
            self.on_hand[product_id][days] = 0
        self._add(missed := list(unserved(place, self.on_hand)))
        self._others = [*self._tills.unbooked, *missed]

    def entries(self) -> Iterator[Entry]:
        """Yield the entries that add up to ``demand``, and those that were left out."""
        for move in self._moves.where(self._moves.recent()):
            plain = move.entry(move.kind, move.quantity, SIGNS.get(move.kind, 0))
            yield from self._settled.get(move.id, [plain])
        yield from self._others
        yield from self._returns.elsewhere()

    def demand_of(self, move_ids: list[int]) -> dict[int, Floats]:
        """Return the part of ``demand`` that these moves make up, less what was sent back."""
        length, ids = self.place.length, np.array(move_ids)
        found: dict[int, Floats] = defaultdict(lambda: np.zeros(length))
        for product_id, moves in self._packed:
            taken = (moves["sign"] == 1) & np.isin(moves["id"], ids)
            demand = moves["quantity"] * taken
            found[product_id] += np.bincount(moves["day"] + 1, demand, length + 2)[1:-1]
        wanted = set(move_ids)
        for move in self._unsettled if wanted else ():
            ours = wanted & {move.id, move.returned_id}
            for entry in self._settled[move.id]:
                if 0 <= entry.day < length and (ours or entry.kind == "leftover"):
                    found[entry.product_id][entry.day] += entry.demand
        for daily in found.values():
            daily.clip(min=0, out=daily)
        return found

    def _add(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if 0 <= entry.day < self.place.length:
                self.demand[entry.product_id][entry.day] += entry.demand

    def _add_sums(self) -> list[int]:
        """Fill in the settled demand and the stock on the books. Return the other moves."""
        place, unsettled = self.place, []
        quants = place.env["stock.quant"]._read_group(
            [
                ("product_id", "in", place.product_ids or place.buffers.product_id.ids),
                ("location_id", "in", place.locations.ids),
            ],
            ["product_id"],
            ["quantity:sum"],
        )
        for product, quantity in quants:
            self.on_hand[product.id] += quantity
        # The first bin holds all earlier days, and the last all later ones.
        bins = place.length + 2
        for product_id, moves in self._packed:
            settled = moves["sign"] != UNSETTLED
            counts = moves["sign"] == COUNTED
            demand = moves["quantity"] * moves["sign"] * (settled & ~counts)
            self.demand[product_id] += np.bincount(moves["day"] + 1, demand, bins)[1:-1]
            # Work back from today's stock, so that a wrong opening balance has no effect.
            changes = np.bincount(moves["booked"] + 1, moves["change"], bins)
            self.on_hand[product_id] -= np.cumsum(changes[:1:-1])[::-1]
            if counts.any():
                counted = np.bincount(
                    moves["booked"] + 1, moves["change"] * counts, bins
                )
                self._counted[product_id] = counted[1:].astype(np.float64, copy=False)
            unsettled += moves["id"][~settled].tolist()
        return unsettled

    def _settle(self, unsettled: list[Move]) -> dict[int, list[Entry]]:
        """Return the entries of each of these moves, by its id."""
        returns, wanted = self._returns, {move.id for move in unsettled}
        moves = sorted({*unsettled, *returns.related})
        waited = [m.id for m in moves if m.waited_for_supply and SIGNS.get(m.kind) == 1]
        to_order = supplied_to_order(self.place, waited)
        if until := self.place.to_order_until:
            # The buffer has taken over what was supplied to order until then.
            last = (until - self.place.start).days
            to_order = {id_: one for id_, one in to_order.items() if one[1] > last}
        unbuilt = {move.product_id for move in moves if move.kind == "unbuilt"}
        bought = bought_products(self.place, unbuilt)
        settled = {}
        # A return may be older than the move that it undoes, so returns come last.
        for move in sorted(moves, key=returns.handles):
            if returns.handles(move):
                entries = returns.settle(move)
            elif move.id in to_order:
                entries = self._pass_through(move, *to_order[move.id])
            elif move.kind == "unbuilt":
                for_parts = move.product_id in bought and not move.returned_id
                kind = "consumption" if for_parts else "unbuilt"
                entries = [move.entry(kind, move.quantity, int(for_parts))]
            elif entries := self._tills.entries(move):
                for entry in entries:
                    self._withhold(
                        move.product_id, entry.day, move.booked, entry.demand
                    )
            else:
                figures = self.demand[move.product_id], self.on_hand[move.product_id]
                entries = self._onward.entries(move, *figures) or [
                    move.entry(move.kind, move.quantity, SIGNS.get(move.kind, 0))
                ]
            returns.note(move, entries)
            if move.id in wanted:
                settled[move.id] = entries
        return settled

    def _pass_through(self, move: Move, supplied: float, arrived: int) -> list[Entry]:
        """Split a move into what came in for it, and what the shelf had to add."""
        passed = min(supplied, move.quantity)
        self._withhold(move.product_id, arrived, move.booked, passed)
        entries = [move.entry("to_order", passed)._replace(day=move.booked)]
        if move.quantity - passed > TINY:
            entries.append(move.entry(move.kind, move.quantity - passed, 1))
        return entries

    def _withhold(self, product_id: int, first: int, end: int, quantity: float) -> None:
        self._unavailable.append(Unavailable(product_id, first, end, quantity))
