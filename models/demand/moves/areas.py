"""The places outside a buffer that goods go to, and may come back from."""

from collections import defaultdict
from collections.abc import Iterable

from odoo import models
from odoo.tools import SQL

from .place import Place, has_usage


class Areas:
    """A location and all below it are one area.

    The packing zone and the output are one too, because goods pass from one to the other.
    """

    def __init__(self, place: Place, ids: Iterable[int]) -> None:
        self.place = place
        self.locations = place.env["stock.location"].browse(set(ids))
        self.usage = {location.id: location.usage for location in self.locations}
        self.of = {location.id: self._top(location) for location in self.locations}

    def _top(self, location: models.Model) -> int:
        while (
            (parent := location.location_id)
            and parent.usage == location.usage
            and parent.id not in self.place.parent_ids
        ):
            location = parent
        house = self.place.warehouse
        packing = location == house.wh_pack_stock_loc_id
        return int((house.wh_output_stock_loc_id if packing else location).id)

    def members(self, areas: set[int]) -> list[int]:
        """Return all the locations of these areas."""
        tops = [*areas, *self.place.warehouse.wh_pack_stock_loc_id.ids]
        below = self.locations.search([("id", "child_of", tops)])
        self.of |= {location.id: self._top(location) for location in below}
        return [id_ for id_ in below.ids if self.of[id_] in areas]

    def suppliers(
        self, members: list[int], products: list[int]
    ) -> set[tuple[int, int]]:
        """Return each product and area that gets most of it from elsewhere.

        Such an area is a source: what it sends to the buffer has not been there before.
        """
        place = self.place
        ours, others, sent = (
            defaultdict[tuple[int, int], float](float) for _ in range(3)
        )
        query = SQL(
            """SELECT product_id, location_id, location_dest_id, %s,
                      sum(quantity_product_uom)::float8
                 FROM stock_move
                WHERE product_id = ANY(%s) AND state = 'done'
                  AND (location_dest_id = ANY(%s) OR location_id = ANY(%s))
                GROUP BY 1, 2, 3""",
            has_usage("location_id", "customer"),
            products,
            members,
            members,
        )
        inside, area = set(place.locations.ids), self.of.get
        for product, source, target, returned, quantity in place.fetch(query):
            if target in inside and source in self.of:
                sent[product, self.of[source]] += quantity
            elif target in self.of and area(source) != area(target):
                fed = ours if returned or source in inside else others
                fed[product, self.of[target]] += quantity
        return {
            key
            for key, quantity in sent.items()
            if max(others[key], quantity - ours[key]) > ours[key]
            and self.usage.get(key[1]) != "production"
        }
