"""Make Odoo's own documents for suggested transfers. The caller checks the user's rights."""

from datetime import datetime
from typing import Any

from odoo import Command, api, fields, models

from .transfers import Transfer


def make_transfers(quantities: dict[Transfer, float]) -> models.Model:
    """Send these quantities from one warehouse to one other. Return the new pickings."""
    env = next(iter(quantities)).taker.env
    before = env["stock.move"].search([], order="id desc", limit=1).id or 0
    _replenish(env, {one: units for one, units in quantities.items() if one.source})
    _move_spare_stock(
        env, {one: units for one, units in quantities.items() if not one.source}
    )
    buffers = env["stock.buffer"].union(*(one.giver | one.taker for one in quantities))
    moves = env["stock.move"].search(
        [("id", ">", before), ("product_id", "in", buffers.product_id.ids)]
    )
    # The giver's net flow counts the goods once they are reserved.
    moves.filtered(lambda move: move.state == "confirmed")._action_assign()
    buffers._forecast_refresh_position()
    return moves.picking_id


def _replenish(env: api.Environment, quantities: dict[Transfer, float]) -> None:
    """A branch orders from its source through ``ddmrp``, and so by Odoo's rules."""
    wizards = env["make.procurement.buffer"].with_context(
        active_model="stock.buffer", active_ids=[]
    )
    rows = [
        Command.create(
            wizards._prepare_item(one.taker, units)
            | {"uom_id": one.taker.product_uom.id}
        )
        for one, units in quantities.items()
    ]
    if rows:
        wizards.create({"item_ids": rows}).make_procurement()


def _move_spare_stock(env: api.Environment, quantities: dict[Transfer, float]) -> None:
    """No rule leads this way, so the goods go by an internal transfer."""
    pickings: dict[tuple[models.Model, models.Model], dict[str, Any]] = {}
    for one, units in quantities.items():
        ends = {
            "location_id": one.giver.location_id.id,
            "location_dest_id": one.taker.location_id.id,
        }
        head = {
            "picking_type_id": one.giver.warehouse_id.int_type_id.id,
            "origin": env._("Buffers"),
            **ends,
        }
        move = {
            "product_id": one.taker.product_id.id,
            "product_uom_qty": units,
            "ddmrp_spare_stock": True,
        }
        picking = pickings.setdefault(
            (one.giver.location_id, one.taker.location_id), head | {"move_ids": []}
        )
        picking["move_ids"].append(Command.create(move | ends))
    if pickings:
        env["stock.picking"].create(list(pickings.values())).action_confirm()


class StockMove(models.Model):
    _inherit = "stock.move"

    ddmrp_spare_stock = fields.Boolean(
        string="Moves Spare Stock",
        readonly=True,
        help="It takes spare stock to another warehouse, and so is no demand on the giver.",
    )


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def _past_moves_domain(
        self, date_from: datetime, date_to: datetime, locations: models.Model
    ) -> list[Any]:
        domain = super()._past_moves_domain(date_from, date_to, locations)
        return [*domain, ("ddmrp_spare_stock", "=", False)]
