"""The items of a demand file with their products, and the options of its drop-downs."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from odoo import api, fields, models

from ...display import importing
from .import_units import Units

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
    file_unit = fields.Char(string="File's Unit", help="The unit that these rows name.")
    is_main_unit = fields.Boolean(
        help="If this unit is unknown, it is taken for the product's own."
    )
    unit_size = fields.Float(
        string="One Holds",
        compute="_compute_unit_size",
        store=True,
        readonly=False,
        min_display_digits="Product Unit",
        help="How many of the product's units are in one unit of the file. With 0, these "
        "rows are left out.",
    )

    _size_range = models.Constraint(
        "CHECK (unit_size BETWEEN 0 AND 1e9)",
        "A unit holds from 0 to a billion others.",
    )

    @api.depends("product_id")
    def _compute_unit_size(self) -> None:
        units = Units(self.env)
        for item in self:
            size = units.size(item.file_unit, item.product_id) if item.file_unit else 1
            item.unit_size = size or float(item.is_main_unit)

    def _labels_with_unit(self) -> list[str]:
        return [f"{item.name} ({item.file_unit})" for item in self]

    def _of_unknown_unit(self) -> models.Model:
        """Return the items whose unit was taken for their product's, for lack of another."""
        units = Units(self.env)
        return self.filtered(
            lambda item: (
                item.file_unit
                and item.unit_size == 1
                and item.is_main_unit
                and not units.size(item.file_unit, item.product_id)
            )
        )

    @api.model
    def _prepare_matches(
        self, totals: dict[str, dict[str, float]], company: models.Model
    ) -> Iterator[dict[str, Any]]:
        """``totals`` has each item's quantity by unit, with its commonest unit first."""
        products = (
            self.env["product.product"]
            .with_context(active_test=False)
            .search_fetch(
                [("company_id", "in", [company.id, False])],
                ["default_code", "barcode", "active", "product_tmpl_id"],
                order="id",
            )
        )
        catalogue, units = Catalogue(products), Units(self.env)
        all_ids = products.ids
        for item, by_unit in totals.items():
            match, ids = catalogue.find(item)
            values: dict[str, Any] = {"name": item, "match": match}
            if match == "ambiguous":
                names = products.browse(ids[:CANDIDATES_SHOWN]).mapped("display_name")
                values["candidates"] = ", ".join(names)
            elif ids:
                values["product_id"] = ids[0]
            product = products.browse(values.get("product_id")).with_prefetch(all_ids)
            named = [unit for unit in by_unit if unit]
            known = named[1:] and any(units.size(unit, product) for unit in named)
            for unit, quantity in by_unit.items():
                yield values | {
                    "file_unit": unit,
                    "quantity": quantity,
                    "is_main_unit": not known and unit in named[:1],
                }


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
