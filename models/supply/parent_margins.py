"""The margin that is lost for each unit of a component that is short.

It is the margin of all the products that the component goes into, divided by the units of
the component that they take. So each product weighs as much as it uses.

Quantities and prices paid are measured weekly, and stored as ``Volumes``. Bills of
materials, list prices and costs are read as they are now, so a change to them counts at once.
"""

from collections import defaultdict
from math import fsum
from typing import NamedTuple

from odoo import fields, models
from odoo.tools import SQL

from ..demand.bills import default_bill, may_take, per_unit
from .prices import YEAR, net_prices, paid_prices

# By product id as text: "paid" is the price paid, "sold" the quantity sold in a year,
# "planned" a year of its buffers' ADU, and each bill's id the quantity made with that bill.
# "demand" is a year of all that a product needs, where its buffer here tells that.
Volumes = dict[str, dict[str, float]]

VOLUMES = """
    SELECT product_id, COALESCE(bom_id, 0)::text, sum(product_uom_qty)::float8
      FROM mrp_production
     WHERE product_id = ANY(%(ids)s) AND company_id = %(company)s AND state = 'done'
       AND date_finished >= %(since)s
  GROUP BY product_id, bom_id
 UNION ALL
    SELECT product_id, 'sold', sum(quantity_product_uom)::float8
      FROM stock_move move JOIN stock_location target ON target.id = location_dest_id
     WHERE product_id = ANY(%(ids)s) AND move.company_id = %(company)s AND state = 'done'
       AND date >= %(since)s AND target.usage = 'customer'
  GROUP BY product_id
 UNION ALL
    SELECT product_id, 'planned', 365 * sum(adu)::float8
      FROM stock_buffer
     WHERE product_id = ANY(%(ids)s) AND company_id = %(company)s AND active
  GROUP BY product_id
"""


class Use(NamedTuple):
    """One unit of ``parent``, made with ``bom``, takes ``quantity`` of a component."""

    parent: models.Model
    bom: models.Model
    quantity: float


class Worth(NamedTuple):
    """The margin that hangs on each unit of a product, and the units used in a year."""

    margin: float
    volume: float


def _mean(worths: list[Worth]) -> Worth:
    """Weigh the margins by their volumes, or equally if nothing has a volume."""
    volume = fsum(one.volume for one in worths)
    weights = [one.volume if volume else 1 for one in worths]
    margin = fsum(one.margin * w for one, w in zip(worths, weights, strict=True))
    return Worth(margin / fsum(weights), volume)


class Bills:
    """One company's bills of materials, walked upwards from a component."""

    def __init__(self, company: models.Model) -> None:
        self.company = company
        self._uses: dict[int, list[Use]] = {}

    def _holds(self, bom: models.Model) -> bool:
        return bool(bom.active and bom.company_id.id in (False, self.company.id))

    def uses(self, component: models.Model) -> list[Use]:
        if component.id not in self._uses:
            taken: dict[tuple[models.Model, models.Model], float] = defaultdict(float)
            for line in component.bom_line_ids:
                bom = line.bom_id
                if not (self._holds(bom) and line.product_qty > 0):
                    continue
                for parent in bom.product_id or bom.product_tmpl_id.product_variant_ids:
                    if parent.active and may_take(line, parent):
                        taken[parent, bom] += per_unit(line, parent)
            self._uses[component.id] = [Use(*key, qty) for key, qty in taken.items()]
        return self._uses[component.id]

    def ancestor_ids(self, component: models.Model) -> set[int]:
        found, todo = {component.id}, [component]
        while todo:
            for use in self.uses(todo.pop()):
                if use.parent.id not in found:
                    found.add(use.parent.id)
                    todo.append(use.parent)
        return found - {component.id}

    def cost(self, product: models.Model, above: tuple[int, ...] = ()) -> float:
        """Return the product's cost. A kit often has none, and then costs its parts."""
        if product.standard_price or product.id in above:
            return float(product.standard_price)
        return fsum(
            self.cost(line.product_id, (*above, product.id)) * per_unit(line, product)
            for line in default_bill(product, self.company).bom_line_ids
            if may_take(line, product)
        )


def read_volumes(products: models.Model, company: models.Model) -> dict[int, Volumes]:
    """Return, for each of ``products``, the volumes of all that it goes into."""
    bills = Bills(company)
    ancestors = {product.id: bills.ancestor_ids(product) for product in products}
    parents = products.browse(set().union(*ancestors.values()))
    figures: dict[int, dict[str, float]] = defaultdict(dict)
    if parents:
        products.env.flush_all()
        since = fields.Datetime.now() - YEAR
        query = SQL(VOLUMES, ids=parents.ids, company=company.id, since=since)
        for product_id, name, quantity in products.env.execute_query(query):
            if quantity and quantity > 0:
                figures[product_id][name] = quantity
        for (product_id, place), paid in paid_prices(parents, company).items():
            if not place:
                # A kit has no stock moves of its own, so only its order lines count it.
                sold = max(paid.sold, figures[product_id].get("sold", 0))
                figures[product_id] |= {"paid": paid.price, "sold": sold}
    for own in figures.values():
        if len(own.keys() - {"planned"}):
            own.pop("planned", None)
    return {
        product_id: {str(id_): figures[id_] for id_ in sorted(ids) if figures.get(id_)}
        for product_id, ids in ancestors.items()
    }


def with_expected(volumes: Volumes, expected: Volumes) -> Volumes:
    """Put what parents are ``expected`` to need in the place of the past year's quantities."""
    merged = dict(volumes)
    for product, coming in expected.items():
        past = volumes.get(product, {})
        merged[product] = {n: past[n] for n in ("paid", "sold") if n in past} | coming
    return merged


class Margins:
    """The margins above one component, given its stored ``volumes``."""

    def __init__(
        self, component: models.Model, company: models.Model, volumes: Volumes
    ) -> None:
        self.bills = Bills(company)
        self.volumes = volumes
        parents = component.browse(sorted(self.bills.ancestor_ids(component)))
        self.prices = net_prices(parents, company)
        for parent in parents.filtered("sale_ok"):
            if paid := volumes.get(str(parent.id), {}).get("paid"):
                self.prices[parent.id] = paid
        # A product is unknown while it is being worked out, which ends any cycle of bills.
        self._worths: dict[int, Worth | None] = {component.id: None}
        self.shares = self._shares(component)

    @property
    def margin(self) -> float:
        """The margin for each unit of the component, or 0 if nothing above has a price."""
        worths = [worth for _parent, worth in self.shares]
        return round(_mean(worths).margin, 6) if worths else 0.0

    def _shares(self, component: models.Model) -> list[tuple[models.Model, Worth]]:
        """Return each parent with its margin and its volume, in units of ``component``."""
        usual: list[tuple[models.Model, Worth]] = []
        spare: list[tuple[models.Model, Worth]] = []
        for parent, bom, quantity in self.bills.uses(component):
            if (worth := self._worth(parent)) is None:
                continue
            figures = self.volumes.get(str(parent.id), {})
            is_default = bom == default_bill(parent, self.bills.company)
            volume = worth.volume * is_default
            if any(name.isdigit() for name in figures):
                # Orders without a bill are put down to the default one.
                volume = figures.get(str(bom.id), 0) + figures.get("0", 0) * is_default
            share = (parent, Worth(worth.margin / quantity, volume * quantity))
            (usual if is_default or volume else spare).append(share)
        return usual or spare

    def _worth(self, product: models.Model) -> Worth | None:
        """Blend a product's own sales with what it goes into. None if nothing has a price."""
        if product.id not in self._worths:
            self._worths[product.id] = None
            figures = self.volumes.get(str(product.id), {})
            worths = [worth for _parent, worth in self._shares(product)]
            if price := self.prices.get(product.id):
                margin = max(price - self.bills.cost(product), 0)
                own = Worth(margin, figures.get("sold", 0))
                if own.volume or any(one.volume for one in worths):
                    worths.append(own)
                elif margin or not worths:
                    worths = [own]
            if worths:
                margin, volume = _mean(worths)
                volume = volume or figures.get("planned", 0)
                self._worths[product.id] = Worth(margin, figures.get("demand", volume))
        return self._worths[product.id]
