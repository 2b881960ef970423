"""The items of a demand file with their products, and the options of its drop-downs."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from odoo import api, fields, models

from ...display import importing

BRACKETED = re.compile(r"\[(.+?)\]")
CANDIDATES_SHOWN = 3
# The `column` of an option that is a kind of row.
KIND = -1


def plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


class Catalogue:
    """A company's products by reference, barcode and name."""

    def __init__(self, products: models.Model) -> None:
        self.archived = set(products.filtered(lambda product: not product.active).ids)
        self.index: dict[tuple[str, str], set[int]] = defaultdict(set)
        for product in products:
            for match, code in (
                ("reference", product.default_code),
                ("barcode", product.barcode),
            ):
                if code:
                    self.index[match, plain(code)].add(product.id)
                    self.index["zeros", plain(code).lstrip("0")].add(product.id)
        for lang in {products.env.lang or "en_US", "en_US"}:
            for product in products.with_context(lang=lang):
                self.index["name", plain(product.name)].add(product.id)

    def find(self, item: str) -> tuple[str, list[int]]:
        """How ``item`` matches, and the products that it may mean."""
        for keys in self._attempts(plain(item)):
            found = {id_: key[0] for key in keys for id_ in self.index.get(key, ())}
            if ids := sorted(found.keys() - self.archived or found):
                return (found[ids[0]] if len(ids) == 1 else "ambiguous"), ids
        return "none", []

    @staticmethod
    def _attempts(text: str) -> Iterator[list[tuple[str, str]]]:
        yield [("barcode", text), ("reference", text)]
        if bracketed := BRACKETED.match(text):
            yield [("reference", bracketed[1].strip())]
        yield [("name", text)]
        # QuickBooks writes "Category:CODE (description)".
        yield [("reference", text.partition(" (")[0].rpartition(":")[2].strip())]
        # A spreadsheet turns the code 00123 into a number.
        if text.isdigit():
            yield [("zeros", text.lstrip("0"))]


class ImportHistoryItem(models.TransientModel):
    _name = "ddmrp.demand.wizard.item"
    _inherit = "ddmrp.forecast.guard"
    _description = "Item of a Demand File"
    _transient_max_hours = 24

    wizard_id = fields.Many2one(
        comodel_name="ddmrp.demand.wizard",
        required=True,
        index=True,
        ondelete="cascade",
        help="The import that has this item.",
    )
    name = fields.Char(string="In the File", help="The item, as the file spells it.")
    product_id = fields.Many2one(
        comodel_name="product.product",
        help="The product that gets this item's demand. If empty, the item is left out.",
    )
    match = fields.Selection(
        selection=[
            ("reference", "By reference"),
            ("barcode", "By barcode"),
            ("name", "By name"),
            ("zeros", "By code, without leading zeros"),
            ("ambiguous", "Several products fit"),
            ("none", "No product fits"),
        ],
        string="Found",
        help="How the product was found, or why none was.",
    )
    candidates = fields.Char(
        string="Could Be", help="The products that fit equally well."
    )
    quantity = fields.Float(
        string="Total",
        min_display_digits="Product Unit",
        help="The item's demand in the whole file.",
    )
    uom_id = fields.Many2one(related="product_id.uom_id", string="Unit")

    @api.model
    def _prepare_matches(
        self, totals: dict[str, float], company: models.Model
    ) -> Iterator[dict[str, Any]]:
        products = (
            self.env["product.product"]
            .with_context(active_test=False)
            .search_fetch(
                [("company_id", "in", [company.id, False])],
                ["default_code", "barcode", "active", "product_tmpl_id"],
                order="id",
            )
        )
        catalogue = Catalogue(products)
        for item, quantity in totals.items():
            match, ids = catalogue.find(item)
            values = {"name": item, "quantity": quantity, "match": match}
            if match == "ambiguous":
                names = products.browse(ids[:CANDIDATES_SHOWN]).mapped("display_name")
                values["candidates"] = ", ".join(names)
            elif ids:
                values["product_id"] = ids[0]
            yield values


class ImportHistoryOption(models.TransientModel):
    _name = "ddmrp.demand.wizard.option"
    _inherit = "ddmrp.forecast.guard"
    _description = "Sheet, Column or Kind of Row of a Demand File"
    _transient_max_hours = 24

    wizard_id = fields.Many2one(
        comodel_name="ddmrp.demand.wizard",
        required=True,
        index=True,
        ondelete="cascade",
        help="The import whose file has this sheet, column or kind of row.",
    )
    name = fields.Char(help="What the file calls the sheet, column or kind of row.")
    column = fields.Integer(
        help="The number of the column, 0 for a sheet, or -1 for a kind of row."
    )
    kind_label = fields.Char(
        string="Kind of Row",
        compute="_compute_kind_label",
        help="The values that these rows have in the file.",
    )
    effect = fields.Selection(
        selection=importing.EFFECTS,
        string="Counts As",
        help="Demand is added and returns are taken off, whatever sign the file gives them.",
    )
    row_count = fields.Integer(string="Rows", help="How many rows are of this kind.")
    quantity = fields.Float(
        string="File Total",
        min_display_digits="Product Unit",
        help="The sum of these rows, with the sign that the file gives them.",
    )

    @api.depends("name")
    @api.depends_context("lang")
    def _compute_kind_label(self) -> None:
        for option in self:
            option.kind_label = importing.kind_label(self.env, option.name or "")
