"""Open receipts: when they are really expected, and what belongs to a customer already."""

from datetime import datetime
from typing import Any

from odoo import fields, models

from ..demand.bookings import OPEN, has_own_supply


def expected_at(move: models.Model) -> datetime:
    """Return the date of a receipt or of its purchase line, whichever was changed last."""
    line = move.purchase_line_id
    replaced = line.ddmrp_replaced_date == move.date and line.date_planned
    return replaced or move.date


def pegged_quantities(
    buffer: models.Model, receipts: models.Model
) -> dict[models.Model, float]:
    """Return how much of each receipt is for a demand that the net flow leaves out."""
    pegged, path, taken = {}, buffer.location_id.parent_path, receipts.browse()
    for line, moves in receipts.grouped(
        lambda move: move.purchase_line_id or move
    ).items():
        demands = (line.move_dest_ids - taken).filtered(
            lambda demand: (
                demand.state in OPEN
                and demand.location_id.parent_path.startswith(path)
                and has_own_supply(buffer, demand)
            )
        )
        left = sum(demand.product_qty - reserved_quantity(demand) for demand in demands)
        for move in moves if left > 0 else ():
            pegged[move] = min(move.product_qty, left)
            left -= pegged[move]
        if left <= 0:
            taken |= demands
    return pegged


def reserved_quantity(move: models.Model) -> float:
    return float(
        move.product_uom._compute_quantity(move.quantity, move.product_id.uom_id)
    )


class PurchaseOrderLine(models.Model):
    _inherit = "purchase.order.line"

    ddmrp_replaced_date = fields.Datetime(
        string="Replaced Receipt Date",
        readonly=True,
        copy=False,
        help="The receipt's date when Expected Arrival was last changed. Odoo leaves that "
        "date as it is, so Expected Arrival counts for as long as the receipt still has it.",
    )

    def _update_move_date_deadline(self, new_date: datetime) -> Any:
        for line in self.sudo():
            if waiting := line.move_ids.filtered(lambda move: move.state in OPEN):
                line.ddmrp_replaced_date = waiting[0].date
        return super()._update_move_date_deadline(new_date)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _search_stock_moves_qualified_demand(self) -> models.Model:
        moves = super()._search_stock_moves_qualified_demand()
        return moves.filtered(lambda move: not has_own_supply(self, move.sudo()))

    def _calc_incoming_dlt_qty(self) -> bool:
        """The net flow omits a sale that is supplied to order, so it must omit its receipt."""
        done = bool(super()._calc_incoming_dlt_qty())
        for buffer in self.filtered(
            lambda b: b.incoming_dlt_qty and b.forecast_enabled
        ):
            receipts = buffer._search_stock_moves_incoming().sudo()
            if pegged := sum(pegged_quantities(buffer, receipts).values()):
                buffer.incoming_dlt_qty -= pegged
                buffer.incoming_total_qty -= pegged
        return done
