"""The line of the vendor list that Odoo would buy each planned order from."""

from datetime import date

from odoo import models

from ..demand.bills import default_bill


def is_bought(buffer: models.Model) -> bool:
    """Whether the buffer's orders are purchases, from a vendor or from a subcontractor."""
    if buffer.item_type == "manufactured":
        bill = default_bill(buffer.product_id, buffer.company_id)
        return bool(bill.type == "subcontract")
    return bool(buffer.item_type == "purchased")


class Offers:
    """One buffer's vendor list. It is empty if the buffer's goods are not bought.

    A year has many orders, so Odoo is asked only once for each set of lines that hold.
    """

    def __init__(self, buffer: models.Model) -> None:
        self._product = product = buffer.product_id.with_company(buffer.company_id)
        self.is_bought = is_bought(buffer)
        self._listed = product.seller_ids.browse()
        if self.is_bought:
            self._listed = product._prepare_sellers()
        self._terms = [
            (
                offer.product_uom_id._compute_quantity(
                    offer.min_qty, product.uom_id, round=False, raise_if_failure=False
                ),
                offer.date_start or date.min,
                offer.date_end or date.max,
            )
            for offer in self._listed
        ]
        self._chosen: dict[tuple[bool, ...], models.Model] = {}
        self._prices: dict[int, float] = {}

    def choose(self, quantity: float | None, arrival: date) -> models.Model:
        """Return the line for this order, or for one of any size if ``quantity`` is None."""
        if len(self._terms) < 2:
            return self._listed
        holding = tuple(
            (quantity is None or quantity >= least) and first <= arrival <= last
            for least, first, last in self._terms
        )
        if holding not in self._chosen:
            offer = self._product._select_seller(
                quantity=quantity, date=arrival, uom_id=self._product.uom_id
            )
            # Odoo buys from the first vendor when no line holds.
            self._chosen[holding] = offer or self._listed[0]
        return self._chosen[holding]

    def price(self, quantity: float, arrival: date) -> float:
        """Return the price of one unit of the product, in the company's currency today."""
        if not (offer := self.choose(quantity, arrival)):
            return 0.0
        if offer.id not in self._prices:
            company = self._product.env.company
            self._prices[offer.id] = offer.currency_id._convert(
                offer.price_discounted, company.currency_id, company, round=False
            )
        return self._prices[offer.id]
