"""Odoo's own import of overrides, from a file that names products and not buffers."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError

from .import_item import Catalogue, plain

NAMING = ("buffer_id", "product_code", "warehouse_code")


class BufferFinder:
    """Finds a buffer of the selected companies by its name, or by its product and place."""

    def __init__(self, env: api.Environment) -> None:
        self._buffers = env["stock.buffer"].search([])
        self._named = self._buffers.grouped(lambda buffer: plain(buffer.name or ""))
        self._of_product = self._buffers.grouped(lambda buffer: buffer.product_id.id)
        self._catalogue = Catalogue(self._buffers.product_id)

    def find(self, name: str, code: str, place: str) -> models.Model:
        """A ``name`` that is no buffer's is taken for a product's code."""
        env, text = self._buffers.env, name or code
        found = self._named.get(plain(name)) if name else None
        if not found:
            ids = self._catalogue.find(text)[1] if text else []
            found = self._buffers.browse().union(*map(self._of_product.get, ids))
        if place:
            found = found.filtered(lambda buffer: plain(place) in _places(buffer))
        if not found:
            wanted = f"{text} ({place})" if place else text
            raise UserError(
                env._("No buffer has the name or product code “%s”.", wanted)
            )
        if len(found) > 1:
            shown = found.with_context(ddmrp_show_product=True).mapped("display_name")
            raise UserError(
                env._(
                    "“%(code)s” fits several buffers: %(buffers)s. Add a column Warehouse, "
                    "with the warehouse or the location.",
                    code=text,
                    buffers="; ".join(shown[:5]),
                )
            )
        return found


def _places(buffer: models.Model) -> set[str]:
    house = buffer.warehouse_id
    return set(map(plain, (house.name, house.code, buffer.location_id.complete_name)))


class ForecastOverride(models.Model):
    _inherit = "ddmrp.forecast.override"

    product_code = fields.Char(
        compute="_compute_codes",
        readonly=False,
        help="In a file to import, the product's reference or barcode finds the buffer.",
    )
    warehouse_code = fields.Char(
        string="Warehouse",
        compute="_compute_codes",
        readonly=False,
        help="In a file to import, this chooses among the buffers of one product. It is "
        "the warehouse's name or short name, or the location.",
    )

    @api.depends("buffer_id")
    def _compute_codes(self) -> None:
        for override in self:
            override.product_code = override.product_id.default_code
            override.warehouse_code = override.buffer_id.warehouse_id.code

    @api.model
    def load(self, fields: list[str], data: list[list[Any]]) -> dict[str, Any]:
        """Put the buffer's id in the place of the columns that name it."""
        self.check_access("create")
        loader = self
        if "quantity" in fields and not {"kind", "percent"} & set(fields):
            loader = self.with_context(default_kind="quantity")
        by_id = {"buffer_id/id", "buffer_id/.id"} & set(fields)
        if by_id or not set(NAMING[:2]) & set(fields):
            return dict(super(ForecastOverride, loader).load(fields, data))
        kept = [at for at, name in enumerate(fields) if name not in NAMING]
        finder, rows, errors = BufferFinder(self.env), [], []
        for number, row in enumerate(data):
            cells = dict(zip(fields, row, strict=False))
            try:
                buffer = finder.find(*(str(cells.get(n) or "").strip() for n in NAMING))
            except UserError as error:
                place = {"record": number, "rows": {"from": number, "to": number}}
                errors.append({"type": "error", "message": str(error), **place})
            else:
                rows.append([*(row[at] for at in kept), str(buffer.id)])
        if errors:
            return {"ids": False, "messages": errors, "nextrow": 0}
        names = [*(fields[at] for at in kept), "buffer_id/.id"]
        return dict(super(ForecastOverride, loader).load(names, rows))
