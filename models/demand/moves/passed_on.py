"""The moves whose goods go on to another buffer of the company, as they are or built in.

They are demand on both buffers, and the company's totals must count them only once. A move
is followed through its later steps. Goods that end at a place or in a product without a
buffer are not passed on, because nothing else counts them.
"""

from odoo import models
from odoo.tools import SQL

from .place import Place, has_usage

PASSED_ON = """
    WITH RECURSIVE chain(first_id, id) AS (
        SELECT id, id FROM stock_move
         WHERE product_id = ANY(%(products)s) AND %(covered)s AND state = 'done'
           AND date >= %(since)s AND NOT %(arrived)s AND NOT %(sold)s
           AND (%(left)s OR location_id = ANY(%(above)s))
        UNION
        SELECT chain.first_id, step.id
          FROM chain
          JOIN stock_move_move_rel link ON link.move_orig_id = chain.id
          JOIN stock_move step ON step.id = link.move_dest_id
         WHERE step.origin_returned_move_id IS NULL AND step.state <> 'cancel'
    )
    SELECT product_id, places, made, array_agg(first_id) FROM (
        SELECT chain.first_id, min(step.product_id) AS product_id,
               array_agg(DISTINCT step.location_dest_id)
                   || array_agg(DISTINCT step.location_final_id) AS places,
               min(making.product_id) AS made
          FROM chain JOIN stock_move step USING (id)
          LEFT JOIN mrp_production making ON making.id = step.raw_material_production_id
         GROUP BY chain.first_id
    ) ways GROUP BY 1, 2, 3
"""


def may_pass_on(buffer: models.Model) -> bool:
    product = buffer.product_id
    return bool(product.bom_line_ids or len(product.buffer_ids) > 1)


def passed_on_moves(
    place: Place, among: set[int] | None
) -> tuple[list[int], list[int]]:
    """Return the ids of the moves whose goods were transferred, and were built in.

    Only the buffers whose ids are ``among`` count as receivers, unless that is None.
    """
    query = SQL(
        PASSED_ON,
        products=place.buffers.product_id.ids,
        covered=place.covers("stock_move"),
        since=place.since,
        arrived=place.inside("location_dest_id"),
        sold=has_usage("location_dest_id", "customer", "supplier", "inventory"),
        left=place.inside("location_id"),
        above=place.parent_ids,
    )
    rows = place.fetch(query, "stock.location", "mrp.production")
    ends, products = _Ends(place, among), place.buffers.product_id.browse
    every = [id_ for row in rows for id_ in (row[0], row[2]) if id_]
    transferred: list[int] = []
    built_in: list[int] = []
    for product_id, places, made_id, ids in rows:
        product, made = (
            products(i).with_prefetch(every) for i in (product_id, made_id)
        )
        way = place.locations.browse(filter(None, places))
        if ends.is_transferred(product, way):
            transferred += ids
        elif ends.is_built_in(product, way, made):
            built_in += ids
    return transferred, built_in


class _Ends:
    """Tells whether goods that left a place became another buffer's to count."""

    def __init__(self, place: Place, among: set[int] | None) -> None:
        self.place, self._among = place, among
        self._counted: dict[models.Model, bool] = {}
        self._paths: dict[models.Model, tuple[str, ...]] = {}

    def is_transferred(self, product: models.Model, way: models.Model) -> bool:
        """``way`` has the locations that the goods went to, or were meant for."""
        if not (others := self._other_places(product)):
            return False
        if any(location.parent_path.startswith(others) for location in way):
            return True
        # The step out of the company's own transit location need not be linked.
        company = self.place.company
        away = way.filtered(lambda one: one.warehouse_id != self.place.warehouse)
        return bool(away) and all(
            one.usage == "transit" and one.company_id == company for one in away
        )

    def is_built_in(
        self, product: models.Model, way: models.Model, made: models.Model
    ) -> bool:
        """``made`` is the product that the goods became, if an order says so."""
        if made:
            return self._is_counted(made)
        workshops, company = self.place.warehouse.pbm_loc_id, self.place.company
        if "subcontracting_location_id" in company:
            workshops |= company.subcontracting_location_id
        at_work = way & workshops or "production" in way.mapped("usage")
        return bool(at_work) and self._goes_into_counted(product)

    def _buffers(self, product: models.Model) -> models.Model:
        company, among = self.place.company, self._among
        return product.buffer_ids.filtered(
            lambda b: (
                b.active
                and b.company_id == company
                and (among is None or b.id in among)
            )
        )

    def _other_places(self, product: models.Model) -> tuple[str, ...]:
        if product not in self._paths:
            others = self._buffers(product).location_id - self.place.buffers.location_id
            self._paths[product] = tuple(others.mapped("parent_path"))
        return self._paths[product]

    def _is_counted(self, product: models.Model) -> bool:
        """Whether the product has a buffer, or goes into one that has."""
        if product not in self._counted:
            # This ends the walk if the bills go round in a circle.
            self._counted[product] = False
            self._counted[product] = bool(
                (self._buffers(product) and not product.is_kits)
                or self._goes_into_counted(product)
            )
        return self._counted[product]

    def _goes_into_counted(self, part: models.Model) -> bool:
        return any(
            self._is_counted(parent)
            for bill in part.bom_line_ids.bom_id.filtered("active")
            for parent in bill.product_id or bill.product_tmpl_id.product_variant_ids
        )
