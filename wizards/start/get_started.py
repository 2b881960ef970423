"""Get Started: pick buffers, check their data, see the replay, switch over."""

from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.fields import Domain

from ... import engine
from ...models.previews.order_cost import suggested_order_cost
from ...models.results.inputs import sizing_inputs
from ...models.results.profile import classify, rank_abc

CHECK_CHUNK = 500
SAMPLE = 24
ENOUGH_DAYS = 182
CHECKS = ("no_demand", "short_history", "no_figures", "no_lead_time")


class GetStarted(models.TransientModel):
    _name = "ddmrp.forecast.start"
    _inherit = ["ddmrp.forecast.background", "ddmrp.forecast.order.cost"]
    _description = "Get Started"
    _transient_max_hours = 72

    step = fields.Selection(
        selection=[
            ("pick", "Pick Buffers"),
            ("check", "Check the Data"),
            ("replay", "See the Replay"),
            ("switched", "Switch Over"),
        ],
        default="pick",
        required=True,
        help="How far you have come.",
    )
    company_id = fields.Many2one(
        comodel_name="res.company",
        default=lambda self: self.env.company,
        required=True,
        help="The company whose buffers are picked.",
    )
    warehouse_ids = fields.Many2many(
        comodel_name="stock.warehouse",
        string="Warehouses",
        help="Only the buffers of these warehouses.",
    )
    category_ids = fields.Many2many(
        comodel_name="product.category",
        string="Product Categories",
        help="Only the products of these categories, and of those below them.",
    )
    abc_classes = fields.Selection(
        selection=[("a", "A"), ("ab", "A and B"), ("b", "B"), ("c", "C")],
        string="ABC Class",
        help="A buffers make the first 80% of a warehouse's usage value, B the next 15%.",
    )
    picked_ids = fields.Many2many(
        comodel_name="stock.buffer",
        relation="ddmrp_forecast_start_picked_rel",
        string="Only These Buffers",
        help="You can also tick buffers in a list, and choose Actions > Get Started.",
    )
    match_count = fields.Integer(
        string="Buffers Picked",
        compute="_compute_match_count",
        help="The buffers that match, and do not use the forecast yet.",
    )
    findings = fields.Json(prefetch=False, help="By check, the buffers that fail it.")
    no_demand = fields.Integer(readonly=True, help="Buffers with no past demand.")
    short_history = fields.Integer(
        string="Too Little History",
        readonly=True,
        help="Buffers whose first demand is under six months old.",
    )
    no_figures = fields.Integer(
        string="No Cost or Price",
        readonly=True,
        help="Buffers for which a shortage cannot be priced.",
    )
    no_lead_time = fields.Integer(readonly=True, help="Buffers with a lead time of 0.")
    skip_unproven = fields.Boolean(
        string="Leave out the buffers with no demand or too little history",
        default=True,
        help="They keep their settings, and you can come back for them later.",
    )
    ready_count = fields.Integer(
        string="Buffers to Switch",
        compute="_compute_ready_counts",
        help="The buffers picked, less those left out.",
    )
    switched_count = fields.Integer(
        string="Using the Forecast",
        compute="_compute_ready_counts",
        help="How many of them use the forecast now.",
    )
    whatif_id = fields.Many2one(
        comodel_name="ddmrp.forecast.whatif",
        string="Replay",
        readonly=True,
        help="What the forecast would have done for these buffers.",
    )
    replay_summary = fields.Text(related="whatif_id.summary", related_sudo=False)
    replay_warning = fields.Text(related="whatif_id.warning", related_sudo=False)
    replay_sample = fields.Char(related="whatif_id.sample_note", related_sudo=False)
    red_zone_method = fields.Selection(
        selection=[
            ("expected_cost", "Lowest expected cost"),
            ("service_level", "Service level"),
            ("classic", "Classic"),
            ("policies", "As the policies say"),
        ],
        default=lambda self: self._default_red_zone_method(),
        required=True,
        help="How the safety stock is sized. The service level is that of your policies, "
        "95% unless one says otherwise.",
    )
    order_cost = fields.Float(
        default=lambda self: suggested_order_cost(self.env.company)
    )
    fewer_orders = fields.Boolean(
        string="Order Less Often",
        help="A buffer whose orders are far too small for their cost gets its cheapest "
        "order cycle, of three months at most. It keeps that if you stop using the forecast.",
    )

    @api.model
    def _default_red_zone_method(self) -> str:
        """Follow the policies if any sets a method. A method on the buffer would overrule it."""
        policies = self.env["ddmrp.forecast.policy"].search(
            [("company_id", "=", self.env.company.id)]
        )
        chosen = any("red_zone_method" in (p.own_settings or ()) for p in policies)
        return "policies" if chosen else "expected_cost"

    @api.model
    def _open(self, buffers: models.Model | None = None) -> dict[str, Any]:
        """Start on ``buffers``, or go on where the user left off."""
        if buffers:
            if len(buffers.company_id) > 1:
                raise UserError(self.env._("Select the buffers of one company."))
            values = {"picked_ids": buffers.ids, "company_id": buffers.company_id.id}
            return self.with_company(buffers.company_id).create(values)._reopen()
        unfinished = [
            ("create_uid", "=", self.env.uid),
            ("company_id", "=", self.env.company.id),
        ]
        last = self.search(unfinished, order="id desc", limit=1)
        if last and last.step not in ("pick", "switched"):
            return last._reopen()
        return self._open_afresh(last)

    @api.model
    def _open_afresh(self, last: models.Model) -> dict[str, Any]:
        return (last if last.step == "pick" else self.create({}))._reopen()

    def _reopen(self) -> dict[str, Any]:
        return {**self._get_records_action(), "name": self.display_name, "context": {}}

    def _domain(self) -> Domain:
        """Return the domain of the picked buffers. It includes those with no ABC class yet."""
        domain = Domain("company_id", "=", self.company_id.id)
        domain &= Domain("forecast_enabled", "=", False)
        for name, operator, chosen in (
            ("warehouse_id", "in", self.warehouse_ids.ids),
            ("product_id.categ_id", "child_of", self.category_ids.ids),
            ("id", "in", self.picked_ids.ids),
            ("abc_class", "in", self.abc_classes and [*self.abc_classes, False]),
        ):
            if chosen:
                domain &= Domain(name, operator, chosen)
        return domain

    @api.depends("warehouse_ids", "category_ids", "picked_ids", "abc_classes")
    def _compute_match_count(self) -> None:
        for wizard in self:
            wizard.match_count = self.env["stock.buffer"].search_count(wizard._domain())

    def _ready(self) -> models.Model:
        saved = self._origin
        found = (self.skip_unproven and saved.findings) or {}
        skipped = [*found.get("no_demand", ()), *found.get("short_history", ())]
        return saved.buffer_ids - saved.buffer_ids.browse(skipped)

    @api.depends("skip_unproven", "state", "step")
    def _compute_ready_counts(self) -> None:
        for wizard in self:
            ready = wizard._ready()
            wizard.ready_count = len(ready)
            wizard.switched_count = ready.search_count(
                [("id", "in", ready.ids), ("forecast_enabled", "=", True)]
            )

    def action_check(self) -> None:
        self.ensure_one()
        buffers = self.env["stock.buffer"].search(self._domain())
        if not buffers:
            raise UserError(
                self.env._(
                    "No buffer matches, or all that do already use the forecast."
                )
            )
        if self.abc_classes:
            # The ABC class is a rank in the warehouse, so all its buffers must be classified.
            peers = [("warehouse_id", "in", buffers.warehouse_id.ids)]
            buffers |= buffers.search([*peers, ("classified_on", "=", False)])
        self.write({"buffer_ids": [(6, 0, buffers.ids)], "step": "check"})
        self._launch()

    def _chunk_size(self, buffer: models.Model) -> int:
        return CHECK_CHUNK

    def _work_on(self, buffers: models.Model) -> tuple[list[Any], dict[int, str]]:
        buffers = buffers.sudo().with_company(self.company_id)
        classify(buffers.filtered(lambda buffer: not buffer.classified_on))
        histories = buffers._forecast_history()
        rows = []
        for buffer in buffers:
            demanded = histories[buffer.id].daily > 0
            sizing = engine.Sizing(adu=0.0, **sizing_inputs(buffer))
            fails = {
                "no_demand": not demanded.any(),
                "short_history": demanded.any() and not demanded[:-ENOUGH_DAYS].any(),
                "no_figures": sizing.unit_cost <= 0 or not sizing.unit_shortage_cost,
                "no_lead_time": not sizing.lead_time,
            }
            rows += [[check, buffer.id] for check in CHECKS if fails[check]]
        return rows, {}

    def _finish(self) -> None:
        checked = self.buffer_ids
        rank_abc(checked.sudo())
        picked = checked.search(self._domain() & Domain("id", "in", checked.ids))
        ids, rows = set(picked.ids), self._outputs()
        found = {
            check: [id_ for failed, id_ in rows if failed == check and id_ in ids]
            for check in CHECKS
        }
        counts = {check: len(failing) for check, failing in found.items()}
        self.write({"buffer_ids": [(6, 0, picked.ids)], "findings": found, **counts})

    def _list(self, name: str, ids: list[int], view: str) -> dict[str, Any]:
        return {
            "type": "ir.actions.act_window",
            "name": name,
            "res_model": "stock.buffer",
            "views": [(self.env.ref(view).id, "list"), (False, "form")],
            "domain": [("id", "in", ids)],
            "context": {"create": False},
        }

    def action_open_finding(self) -> dict[str, Any]:
        """The buffers that fail the context's ``check``."""
        self.ensure_one()
        check = self.env.context.get("check")
        if check not in (self.findings or ()):
            raise UserError(self.env._("Check the data first."))
        name = self._fields[check]._description_string(self.env)
        view = "ddmrp_forecast.stock_buffer_view_data_check"
        return self._list(name, self.findings[check], view)

    def action_open_buffers(self) -> dict[str, Any]:
        self.ensure_one()
        view = "ddmrp_forecast.stock_buffer_view_planning"
        return self._list(self.env._("Buffers"), self._ready().ids, view)

    def action_back(self) -> None:
        self.ensure_one()
        if self.step == "replay":
            self.step = "check"
        else:
            self._reset()
            self.step = "pick"

    def _checked_buffers(self) -> models.Model:
        self.ensure_one()
        if self.state != "done":
            raise UserError(self.env._("Check the data first."))
        if not (ready := self._ready()):
            raise UserError(
                self.env._(
                    "No buffer is left. Import history and check again, or pick others."
                )
            )
        return ready

    def action_replay(self) -> dict[str, Any]:
        """Replay the buffers, or a sample spread evenly from most used to least."""
        ready = self._checked_buffers()
        ranked = ready.search([("id", "in", ready.ids)], order="usage_value desc, id")
        size = min(SAMPLE, len(ranked))
        places = ((np.arange(size) + 0.5) * len(ranked) / size).astype(int)
        sample = np.take(ranked.ids, places).tolist()
        if self.whatif_id:
            self.whatif_id._reset()
        self.whatif_id = self.whatif_id.create(
            {
                "buffer_ids": sample,
                "sample_of": len(ranked),
                "order_cost": self.order_cost,
            }
        )
        self.step = "replay"
        return dict(self.whatif_id.action_replay())

    def action_open_replay(self) -> dict[str, Any]:
        self.ensure_one()
        if not self.whatif_id:
            return self.action_replay()
        return dict(self.whatif_id.action_refresh())

    def action_switch(self) -> dict[str, Any]:
        ready = self._checked_buffers()
        automatic = self.env.ref("ddmrp_forecast.adu_method_auto")
        values = {"adu_calculation_method": automatic.id}
        if self.red_zone_method != "policies":
            values["red_zone_method"] = self.red_zone_method
        self.step = "switched"
        # The buffers get the cost that the planner has seen in the replay.
        settings = {
            str(buffer.id): values | self.whatif_id._order_cost_values(buffer)
            for buffer in ready
        }
        return dict(
            self.env["ddmrp.forecast.apply"]._start(
                ready, reload=True, settings=settings, fewer_orders=self.fewer_orders
            )
        )

    def action_stop(self) -> dict[str, Any]:
        self.ensure_one()
        stop = self.env["ddmrp.forecast.stop"].create({"buffer_ids": self._ready().ids})
        return dict(stop._reopen())
