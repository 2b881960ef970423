"""Place a vendor's order through ``ddmrp``'s procurement, as one new request for quotation.

Left alone, Odoo would choose the vendor again for each line, and add the lines to any open
request. While an order is being placed, the hooks here hold it to what the buyer saw.
"""

from dataclasses import dataclass, field
from typing import Any

from odoo import Command, api, fields, models
from odoo.exceptions import UserError

from .items import Item
from .vendor_order import VendorOrder

_KEY = "ddmrp_placing"


@dataclass(eq=False)
class _Placing:
    """It goes in the context. It is a Python object, so no remote call can send one."""

    currency: models.Model
    lines: dict[int, tuple[Item, float]]
    order_ids: set[int] = field(default_factory=set)


def lock(buffers: models.Model) -> None:
    """Make a second buyer wait for this one, and then start again with what was ordered."""
    buffers.env.cr.execute(
        "UPDATE stock_buffer SET write_date = write_date WHERE id = ANY(%s)",
        [buffers.ids],
    )


def place(order: VendorOrder, amounts: dict[Item, float]) -> models.Model:
    """Order these amounts, each in the vendor's unit. The caller checks the user's rights."""
    placing = _Placing(
        order.currency,
        {item.buffer.id: (item, amount) for item, amount in amounts.items()},
    )
    env = order.vendor.env
    buffers = env["stock.buffer"].browse(placing.lines)
    lock(buffers)
    wizards = env["make.procurement.buffer"].with_context(
        active_model="stock.buffer", active_ids=[], **{_KEY: placing}
    )
    rows = [
        wizards._prepare_item(item.buffer, amount) | {"uom_id": item.unit.id}
        for item, amount in amounts.items()
    ]
    wizards.create({"item_ids": list(map(Command.create, rows))}).make_procurement()
    purchases = env["purchase.order"].browse(sorted(placing.order_ids))
    if missed := buffers - purchases.order_line.buffer_ids:
        raise UserError(
            env._(
                "Odoo's routes did not buy %s, so nothing was ordered. A rule takes it from "
                "stock on its way. Order it with Procure under Planning.",
                missed.product_id.mapped("display_name"),
            )
        )
    purchases.date_order = fields.Datetime.now()
    buffers._forecast_refresh_position()
    return purchases


def _line_of(env: api.Environment, values: dict[str, Any]) -> tuple[Item, float] | None:
    """Return the line that a procurement is for, if an order is being placed."""
    placing, buffers = (
        env.context.get(_KEY),
        values.get("buffer_id") or values.get("buffer_ids"),
    )
    if not (isinstance(placing, _Placing) and buffers):
        return None
    return placing.lines.get(buffers[0].id)


class StockRule(models.Model):
    _inherit = "stock.rule"

    def _get_matching_supplier(
        self,
        product_id: models.Model,
        product_qty: float,
        product_uom: models.Model,
        company_id: models.Model,
        values: dict[str, Any],
    ) -> models.Model:
        if line := _line_of(self.env, values):
            return line[0].need.offer
        return super()._get_matching_supplier(
            product_id, product_qty, product_uom, company_id, values
        )

    def _make_po_get_domain(
        self, company_id: models.Model, values: dict[str, Any], partner: models.Model
    ) -> tuple[Any, ...]:
        if _line_of(self.env, values):
            return ("id", "=", 0), ("picking_type_id", "=", self.picking_type_id.id)
        return tuple(super()._make_po_get_domain(company_id, values, partner))

    def _prepare_purchase_order(
        self, company_id: models.Model, origins: set[str], values: list[dict[str, Any]]
    ) -> dict[str, Any]:
        head = dict(super()._prepare_purchase_order(company_id, origins, values))
        if _line_of(self.env, values[0]):
            currency = self.env.context[_KEY].currency
            head |= {"currency_id": currency.id, "origin": self.env._("Buffers")}
        return head

    @api.model
    def _get_procurements_to_merge_groupby(self, procurement: Any) -> tuple[Any, ...]:
        """Keep apart two buffers of one product, so that each net flow counts its own."""
        key = tuple(super()._get_procurements_to_merge_groupby(procurement))
        line = _line_of(self.env, procurement.values)
        return (*key, line[0]) if line else key


class PurchaseLine(models.Model):
    _inherit = "purchase.order.line"

    ddmrp_bought_early = fields.Boolean(
        string="Bought Early",
        readonly=True,
        copy=False,
        help="More was ordered than the buffer needed, such as to fill a container. The "
        "vendor is not asked to postpone it.",
    )

    @api.model
    def _prepare_purchase_order_line_from_procurement(
        self,
        product_id: models.Model,
        product_qty: float,
        product_uom: models.Model,
        location_dest_id: models.Model,
        name: str,
        origin: str,
        company_id: models.Model,
        values: dict[str, Any],
        po: models.Model,
    ) -> dict[str, Any]:
        more = {}
        if line := _line_of(self.env, values):
            # Converting to the buffer's unit and back would round the quantity up.
            item, product_qty = line
            product_uom = item.unit
            more["ddmrp_bought_early"] = product_qty > item.amount(item.need.quantity)
            self.env.context[_KEY].order_ids.add(po.id)
            # Odoo prices a line on the order's date, which earlier lines may have moved.
            if po.date_order.date() > fields.Date.today():
                po.date_order = fields.Datetime.now()
        prepared = super()._prepare_purchase_order_line_from_procurement(
            product_id,
            product_qty,
            product_uom,
            location_dest_id,
            name,
            origin,
            company_id,
            values,
            po,
        )
        return dict(prepared) | more
