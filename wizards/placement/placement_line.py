"""One product in Where to Put Buffers: its replay, and the buffer that takes over."""

from dataclasses import asdict
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import placement as wording
from ...display.failures import joined
from ...engine.analysis import positioning, stocking
from ...engine.common.calendars import as_working_days
from ...models.base.failure_text import FailureText
from ...models.base.transactions import dry_run
from ...models.demand.bookings import booked_orders
from ...models.demand.request import demand_requests
from ...models.placement import bills, new_buffers, takeover
from ...models.placement.switch import switch_to
from ...models.previews.replay import replay_case
from ...models.results.order_cycle import with_fewer_orders
from ...models.results.profile import ensure_profiles, rank_abc

REPLAYED_DAYS = 365


class PlacementLine(models.TransientModel):
    _name = "ddmrp.forecast.placement.line"
    _inherit = "ddmrp.forecast.guard"
    _description = "Advice on a Buffer"
    _order = "rank, saving desc, id"
    _rec_name = "product_id"
    _transient_max_hours = 72

    placement_id = fields.Many2one(
        comodel_name="ddmrp.forecast.placement",
        required=True,
        index=True,
        ondelete="cascade",
        help="The advice that this line is a part of.",
    )
    company_id = fields.Many2one(related="warehouse_id.company_id")
    currency_id = fields.Many2one(related="company_id.currency_id")
    product_id = fields.Many2one(
        comodel_name="product.product",
        required=True,
        ondelete="cascade",
        help="The product that could have a buffer.",
    )
    warehouse_id = fields.Many2one(
        comodel_name="stock.warehouse",
        required=True,
        ondelete="cascade",
        help="The warehouse that has the demand.",
    )
    location_id = fields.Many2one(
        comodel_name="stock.location",
        required=True,
        ondelete="cascade",
        help="Where the buffer would be.",
    )
    buffer_id = fields.Many2one(
        comodel_name="stock.buffer", help="Its buffer, if it has one."
    )
    rule_ids = fields.Many2many(
        comodel_name="stock.warehouse.orderpoint",
        relation="ddmrp_forecast_placement_rule_rel",
        string="Reordering Rules",
        help="The rules that a buffer would replace.",
    )
    is_sold = fields.Boolean(
        help="It goes to customers, and not only into other products."
    )
    is_created = fields.Boolean(
        string="Created", help="Its buffer was created from here."
    )
    ticked = fields.Boolean(string="Create", help="Give this product a buffer.")
    sequence = fields.Integer(help="Components get their buffers before their parents.")
    rank = fields.Integer(help="Lines that ask for a decision come first.")
    today = fields.Selection(
        selection=[
            ("rule", "Reordering rule"),
            ("by_hand", "By hand"),
            ("to_order", "To order"),
            ("buffer", "Buffer"),
        ],
        help="How the product is supplied now.",
    )
    advice = fields.Selection(
        selection=[
            ("buffer", "Use a buffer"),
            ("remove", "Not worth keeping"),
            ("to_order", "Supply to order"),
            ("keep", "Leave as it is"),
            ("unknown", "Cannot tell"),
        ],
        help="The way of supplying it that would have cost least.",
    )
    cost_now = fields.Monetary(
        string="Cost Today",
        help="Holding, shortages and orders in a year, as things are.",
    )
    buffer_cost = fields.Monetary(
        string="Cost with a Buffer", help="Holding, shortages and orders in a year."
    )
    saving = fields.Monetary(
        string="Saving a Year",
        help="What the advice would have saved on the past demand.",
    )
    stock_change = fields.Monetary(
        string="Change in Stock Value",
        help="How the advice changes the average stock. For a component, what the buffers "
        "of its parents save is taken off.",
    )
    findings = fields.Json(help="What the replay found.")
    position = fields.Json(
        help="What a buffer here does to the lead times of its parents."
    )
    failure = FailureText(
        help="Why the product could not be replayed, or got no buffer."
    )
    reason = fields.Text(
        string="Why", compute="_compute_reason", help="Why this is the advice."
    )

    @api.depends("findings", "position", "advice", "failure")
    @api.depends_context("lang")
    def _compute_reason(self) -> None:
        for line in self:
            line.reason = line.failure or (line.advice and wording.reason(line))

    def _replay(self) -> None:
        """Store what a buffer and today's way of supply would have cost. Create nothing."""
        findings: dict[int, dict[str, Any]] = {}
        made = self.filtered(lambda line: line.product_id.bom_ids)
        # A trial buffer on a component would shorten its parents' lead times.
        for lines in filter(None, (self - made, *made)):
            with dry_run(self.env):
                findings |= lines._try_buffers()
        for line in self:
            line.write(
                {"today": findings[line.id].pop("today"), "findings": findings[line.id]}
            )

    def _try_buffers(self) -> dict[int, dict[str, Any]]:
        """Create the buffers that these lines lack, and return the findings by line id."""
        new = self.filtered(lambda line: not line.buffer_id)
        trials = dict(zip(new, new_buffers.create(new), strict=True))
        buffers = self.buffer_id.browse(
            [(line.buffer_id or trials[line]).id for line in self]
        )
        ensure_profiles(self.buffer_id)
        self._price_orders(buffers)
        return {
            line.id: line._findings(buffer, replay_case(buffer, request, REPLAYED_DAYS))
            for line, buffer, request in zip(
                self, buffers, demand_requests(buffers), strict=True
            )
        }

    def _price_orders(self, buffers: models.Model) -> None:
        for buffer in buffers:
            if values := self.placement_id._order_cost_values(buffer):
                buffer.write(values)

    def _is_in_stock(self) -> bool:
        return bool(
            self.product_id.with_context(location=self.location_id.id).free_qty > 0
        )

    def _minimum_and_maximum(self) -> tuple[float, float] | None:
        """Return the limits of today's rules, or None if they keep no stock."""
        least, most = (
            sum(self.rule_ids.mapped(f"product_{end}_qty")) for end in ("min", "max")
        )
        return (max(least, 0), max(least, most)) if max(least, most) > 0 else None

    def _findings(
        self, buffer: models.Model, case: engine.ReplayCase
    ) -> dict[str, Any]:
        wait = (
            max(self.placement_id.wait_days, self.product_id.sale_delay, 0)
            * self.is_sold
        )
        limits = self._minimum_and_maximum()
        compared = stocking.compare_stocking(
            case, wait, limits, fewer_orders=not self.buffer_id
        )
        outcomes = compared and {
            **asdict(compared),
            "by_hand": asdict(compared)["actual"],
        }
        if self.buffer_id or limits:
            today = "buffer" if self.buffer_id else "rule"
        elif compared:
            today = "by_hand" if compared.actual else "to_order"
        else:
            today = "by_hand" if self._is_in_stock() else "to_order"
        in_bills = self.product_id.bom_ids or self.product_id.bom_line_ids
        launch = self.product_id.demand_launch_date
        return {
            "today": today,
            "item_type": buffer.item_type,
            "lead_time": buffer.dlt + buffer.extra_lead_time,
            "extra_days": buffer.extra_lead_time,
            "stocked_components": len(buffer.stocked_component_ids),
            "own_source": (
                buffer.own_offer_id.partner_id
                or buffer.own_bom_id
                or buffer.own_route_id
            ).display_name,
            "wait": wait,
            "working_wait": as_working_days(case.request.calendar.cycle, wait),
            "limits": limits,
            "has_demand": bool((case.request.daily[-REPLAYED_DAYS:] > 0).any()),
            "expects_demand": bool(
                booked_orders(buffer)
                or (launch and launch >= self.warehouse_id._forecast_today())
            ),
            "has_source": bool(
                self.buffer_id
                or buffer.item_type != "purchased"
                or buffer.main_supplier_id
            ),
            "priced": bool(
                case.sizing.unit_cost > 0 and case.sizing.unit_shortage_cost
            ),
            "outcomes": outcomes,
            "stock_values": stocking.stock_values(
                case, self._possible_lead_times(buffer)
            )
            if in_bills
            else [],
        }

    def _possible_lead_times(self, buffer: models.Model) -> list[float]:
        """Return a few lead times, from that with all components buffered to that with none."""
        if buffer.item_type != "manufactured":
            return [buffer.dlt]
        parts, own = (
            bills.parts_below(self.product_id, self.location_id),
            self.product_id.id,
        )
        ends = np.sqrt([parts[own].days, positioning.lead_times(parts, ())[own]])
        return sorted({*np.square(np.linspace(ends[0], ends[1], 4)).round().tolist()})

    def _sharing_routes(self) -> models.Model:
        """Return the ticked lines that lose a route if these lines get their buffers."""
        routed = self.sudo().filtered(
            lambda line: new_buffers.to_order_routes(line.product_id, line.location_id)
        )
        return self.search(
            [
                ("placement_id", "=", self.placement_id.id),
                ("product_id", "in", routed.product_id.product_variant_ids.ids),
                ("ticked", "=", True),
            ]
        )

    def _untick_if_refused(self) -> None:
        """Say now what Create would say to these lines, which are of one product's variants."""
        for line in self:
            try:
                takeover.routes_to_replace(line, self)
            except UserError as error:
                line.write({"ticked": False, "failure": error.args[0]})

    def _create_buffers(self) -> None:
        """Create and size a buffer for each line, and let it take over. Place no order.

        Lines that share a route get their buffers together, or not at all.
        """
        todo = (self | self._sharing_routes()).filtered(lambda line: not line.buffer_id)
        if not (lines := todo.sudo()):
            return
        takeover.renew_rules(lines)
        takeover.check_may_archive(todo.rule_ids)
        routes = {line: takeover.routes_to_replace(line, lines) for line in lines}
        if routed := todo.filtered(routes.get):
            routed.product_id.product_tmpl_id.check_access("write")
        buffers = new_buffers.create(lines)
        buffers.sudo(False).check_access("write")
        for line, buffer in zip(lines, buffers, strict=True):
            values = {
                "replaced_rule_ids": line.rule_ids.ids,
                "replaced_route_ids": routes[line].ids,
                # It orders by itself if its rule or its route did.
                "auto_procure": "auto" in line.rule_ids.mapped("trigger")
                or bool(routes[line]),
            }
            if buffer.name == "/":
                values |= buffer.default_get(["name"])
            buffer.write(values)
            line.write({"buffer_id": buffer.id, "is_created": True})
        switch_to(buffers)
        rank_abc(buffers)
        lines._price_orders(buffers)
        results, failures = buffers._forecast_propose()
        if failures:
            raise UserError(joined(self.env, failures.values()))
        results = with_fewer_orders(results)
        results._apply()
        self.env["ddmrp.forecast.decision"]._log(results, "applied")
        buffers._forecast_follow_up(results)
