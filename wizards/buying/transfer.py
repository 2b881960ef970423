"""The rows of the Orders screen that move stock from one warehouse to another."""

from collections import defaultdict
from datetime import timedelta
from typing import Any

from odoo import Command, api, fields, models
from odoo.exceptions import UserError

from ...display import buying as display
from ...display.sentences import Writer
from ...display.sentences import quantity as units
from ...models.buying.placing import lock
from ...models.buying.transferring import make_transfers
from ...models.buying.transfers import Transfer, suggest_transfers
from ...models.supply.vendor_terms import BUYER


def _line_values(env: api.Environment, transfer: Transfer) -> dict[str, Any]:
    taker, source, quantity = transfer.taker, transfer.source, transfer.quantity
    writer, days = (
        Writer(env, "day", taker.currency_id),
        int(taker.dlt) if source else 0,
    )
    if source:
        reason = display.share(
            writer, quantity, transfer.asked, max(source.free, 0), source.wait
        )
    else:
        reason = display.spare(writer, quantity * taker.sizing_cost, transfer.short)
    return {
        "buffer_id": taker.id,
        "giver_id": transfer.giver.id,
        "uom_id": taker.product_uom.id,
        "quantity": quantity,
        "suggested": quantity,
        "suggested_reason": reason,
        "arrival_date": taker.warehouse_id._forecast_today() + timedelta(days),
        "figures": {
            "tiers": [(0, taker.sizing_cost)] if taker.sizing_cost else [],
            "units": 1,
            "flow": taker.net_flow_position,
            "left": max(taker.net_flow_position - taker.adu * days, 0),
            "daily": taker.adu,
        },
    }


def _row_values(env: api.Environment, transfers: list[Transfer]) -> dict[str, Any]:
    """A large company has too many lines to store before a row is opened, so it holds totals."""
    sent = [one for one in transfers if one.quantity]
    cut = [one for one in transfers if one.source and one.quantity < one.asked - 1e-6]
    products = (
        env["product.product"].sudo().union(*(one.taker.product_id for one in cut))
    )
    return {
        "status": "transfer" if sent else "empty",
        "problem": display.short_source(env, products),
        "listed": [
            len(sent),
            sum(one.quantity * one.taker.sizing_cost for one in sent),
        ],
    }


class Order(models.TransientModel):
    _inherit = "ddmrp.forecast.order"

    status = fields.Selection(
        selection_add=[
            ("transfer", "Transfer today"),
            ("empty", "Source is short"),
            ("sent", "Transfer made"),
        ]
    )
    source_id = fields.Many2one(
        "stock.warehouse",
        "Send From",
        readonly=True,
        ondelete="cascade",
        help="The warehouse that gives the goods.",
    )
    listed = fields.Json(
        readonly=True,
        help="The number and the value of a transfer's lines, until it is opened.",
    )
    picking_ids = fields.Many2many(
        "stock.picking",
        string="Transfers",
        readonly=True,
        help="The documents that Create Transfer has made.",
    )

    def _compute_display_name(self) -> None:
        super()._compute_display_name()
        for row in self.filtered("source_id"):
            row.display_name = row.source_id.name

    def _compute_totals(self) -> None:
        super()._compute_totals()
        for row in self.filtered(lambda one: one.listed and not one.line_ids):
            row.line_count, row.value = row.listed

    @api.model
    def _rows(self) -> list[dict[str, Any]]:
        """Put the transfers first, and name them on the purchases that they would replace."""
        company, ways = self.env.company, defaultdict(list)
        transfers = suggest_transfers(self.env)
        for one in transfers:
            ways[one.giver.warehouse_id, one.taker.warehouse_id].append(one)
        rows = [
            _row_values(self.env, some)
            | {
                "company_id": company.id,
                "currency_id": company.currency_id.id,
                "source_id": giver.id,
                "warehouse_id": taker.id,
                "next_date": taker._forecast_today(),
            }
            for (giver, taker), some in ways.items()
        ]
        rows.sort(key=lambda row: -row["listed"][1])
        purchases = super()._rows()
        spare = {
            one.taker.id: one.taker.product_id for one in transfers if not one.source
        }
        for row in purchases:
            instead = [
                spare[id_]
                for *_, line in row["line_ids"]
                if (id_ := line["buffer_id"]) in spare
            ]
            row["hint"] = display.transfer_first(self.env, instead)
        return rows + list(purchases)

    def _transfers(self) -> list[Transfer]:
        """Work this row's transfers out again, as things are now."""
        self.ensure_one()
        self.check_access("write")
        self.company_id.check_access("read")
        found = suggest_transfers(
            self.with_company(self.company_id).env, self.warehouse_id
        )
        return [one for one in found if one.giver.warehouse_id == self.source_id]

    def _renew(self, *, keep_edits: bool) -> None:
        if not self.source_id:
            return super()._renew(keep_edits=keep_edits)
        transfers = self._transfers()
        lines = [_line_values(self.env, one) for one in transfers]
        commands = [
            Command.clear(),
            *map(Command.create, self._with_edits(lines) if keep_edits else lines),
        ]
        self.sudo().write(
            _row_values(self.env, transfers)
            | {"line_ids": commands, "is_placed": False}
        )
        return None

    def action_create_transfer(self) -> dict[str, Any]:
        """Make Odoo's transfers for the lines, and open them."""
        self.ensure_one()
        self.check_access("write")
        if not self.env.user.has_group(BUYER):
            self.env["stock.buffer"].check_access("write")
        if not self.is_placed:
            lines = self.line_ids.filtered("quantity")
            if not lines:
                raise UserError(
                    self.env._("No line has a quantity, so there is nothing to order.")
                )
            lock(lines.buffer_id | lines.giver_id)
            now = {(one.giver, one.taker): one for one in self._transfers()}
            pickings = make_transfers(
                {line._transfer(now): line.quantity for line in lines}
            )
            self.sudo().write(
                {"is_placed": True, "status": "sent", "picking_ids": pickings.ids}
            )
        return dict(self.picking_ids._get_records_action(name=self.env._("Transfers")))


class OrderLine(models.TransientModel):
    _inherit = "ddmrp.forecast.order.line"

    giver_id = fields.Many2one(
        "stock.buffer",
        readonly=True,
        ondelete="cascade",
        help="The buffer that gives the goods of a transfer.",
    )

    def _transfer(
        self, now: dict[tuple[models.Model, models.Model], Transfer]
    ) -> Transfer:
        """Return this line's transfer. Refuse one that is no longer as the buyer saw it."""
        transfer, name = (
            now.get((self.giver_id, self.buffer_id)),
            self.product_id.display_name,
        )
        if not transfer or self._is_overtaken(transfer.taker.net_flow_position):
            raise UserError(
                self.env._(
                    "The stock or the orders of %s have changed since you opened this "
                    "transfer. Nothing was sent. Press Suggest Again.",
                    name,
                )
            )
        giver = transfer.giver
        free = (
            transfer.source.free
            if transfer.source
            else giver.product_location_qty_available_not_res
        )
        if giver.product_uom.compare(self.quantity, free) > 0:
            raise UserError(
                self.env._(
                    "%(warehouse)s has only %(quantity)s of %(product)s free. Nothing was sent.",
                    warehouse=giver.warehouse_id.name,
                    quantity=units(self.env, max(free, 0)),
                    product=name,
                )
            )
        return transfer
