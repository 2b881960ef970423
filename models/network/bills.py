"""Which bill one warehouse uses for a product, as Odoo's rules and vendors decide it."""

from odoo import models
from odoo.fields import Domain

from ..demand.bills import bills_of, default_bill, find_bill
from ..supply.route import Routes
from ..supply.terms import OrderTerms


def at_subcontractor(location: models.Model) -> bool:
    return hasattr(location, "is_subcontract") and bool(location.is_subcontract())


class WarehouseBills:
    """The bills of one warehouse. ``recent`` selects the manufacturing orders that count."""

    def __init__(self, warehouse: models.Model, recent: Domain) -> None:
        self._house, self._recent = warehouse, recent
        self._routes = Routes()
        self._chosen: dict[models.Model, models.Model] = {}

    def of(self, product: models.Model) -> models.Model:
        """Return the bill for this warehouse's ``product``. It is empty if none is used."""
        if product not in self._chosen:
            self._chosen[product] = self._choose(product)
        return self._chosen[product]

    def sends(self, part: models.Model) -> bool:
        """Whether subcontractors get ``part`` from us, and not straight from its vendor."""
        place = self._house.company_id.subcontracting_location_id
        return self._routes.of(part, place, self._house).get("kind") == "distributed"

    def provides(self, bill: models.Model, part: models.Model) -> bool:
        """Whether what ``bill`` takes of ``part`` comes from this warehouse."""
        return bill.type != "subcontract" or self.sends(part)

    def _choose(self, product: models.Model) -> models.Model:
        house, company = self._house, self._house.company_id
        usual = default_bill(product, company)
        if not usual or usual.type == "phantom":
            return usual
        buffers = product.buffer_ids.filtered(
            lambda one: one.active and one.warehouse_id == house
        )
        routes = [one.supply_route for one in buffers if one.supply_route]
        routes = routes or [self._routes.of(product, house.lot_stock_id, house)]
        rules = {route.get("kind"): route.get("rule_id") for route in routes}
        if "manufactured" in rules:
            if bills_of(product, company) == usual:
                return usual
            rule = house.env["stock.rule"].browse(rules["manufactured"])
            return rule._get_matching_bom(product, company, {})
        if "purchased" in rules and (bill := self._vendors_bill(product, buffers)):
            return bill
        # Orders that are entered by hand need no rule.
        orders = house.env["mrp.production"]
        if None in rules or orders.search_count(
            self._recent & Domain("product_id", "=", product.id), limit=1
        ):
            return find_bill(product, company, "normal", house.manu_type_id) or usual
        return usual.browse()

    def _vendors_bill(
        self, product: models.Model, buffers: models.Model
    ) -> models.Model:
        """Return the bill of the vendor that Odoo orders from, if that is a subcontractor."""
        house, company = self._house, self._house.company_id
        bills = bills_of(product, company, "subcontract")
        if not bills:
            return bills
        offers = (offer for one in buffers if (offer := OrderTerms(one).offer()))
        product = product.with_company(company)
        offer = next(offers, None) or product._select_seller(quantity=None)
        return bills._bom_subcontract_find(
            product, house.in_type_id, company.id, subcontractor=offer.partner_id
        )
