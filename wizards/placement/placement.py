"""Where to Put Buffers: advise on each product, and create the buffers that are ticked."""

from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.fields import Domain

from ...display import placement as wording
from ...engine import EngineError
from ...models.base.transactions import isolate
from ...models.placement import advice, candidates, takeover
from ...models.previews.order_cost import suggested_order_cost

CHUNK = 20
RANKS = {"buffer": 1, "remove": 2, "to_order": 2}


class Placement(models.TransientModel):
    _name = "ddmrp.forecast.placement"
    _inherit = ["ddmrp.forecast.background", "ddmrp.forecast.order.cost"]
    _description = "Where to Put Buffers"
    _transient_max_hours = 72

    step = fields.Selection(
        selection=[
            ("pick", "Pick Products"),
            ("advice", "See the Advice"),
            ("created", "Create Buffers"),
        ],
        default="pick",
        required=True,
        help="How far you have come.",
    )
    company_id = fields.Many2one(
        comodel_name="res.company",
        default=lambda self: self.env.company,
        required=True,
        help="The company whose products are looked at.",
    )
    currency_id = fields.Many2one(related="company_id.currency_id")
    warehouse_ids = fields.Many2many(
        comodel_name="stock.warehouse",
        string="Warehouses",
        help="Only the products of these warehouses.",
    )
    category_ids = fields.Many2many(
        comodel_name="product.category",
        string="Product Categories",
        help="Only the products of these categories, and of those below them. "
        "Include the categories of their components.",
    )
    wait_days = fields.Integer(
        string="Customers Will Wait (days)",
        help="How long a customer waits for an order before the sale is lost. "
        "A product's own delivery time counts instead, if that is longer.",
    )
    line_ids = fields.One2many(
        comodel_name="ddmrp.forecast.placement.line",
        inverse_name="placement_id",
        string="Products",
        help="Each stocked product that has demand or a buffer.",
    )
    summary = fields.Text(compute="_compute_summary", help="What the advice comes to.")
    caveat = fields.Text(
        readonly=True, help="What the advice could not take into account."
    )

    _wait_range = models.Constraint(
        "CHECK (wait_days BETWEEN 0 AND 365)", "Customers can wait from 0 to 365 days."
    )

    @api.depends("state", "step")
    @api.depends_context("lang")
    def _compute_summary(self) -> None:
        for wizard in self:
            lines, mine = wizard.line_ids, [("placement_id", "in", wizard.ids)]
            if wizard.step == "created":
                wizard.summary = wording.created(
                    self.env,
                    lines.search_count([*mine, ("is_created", "=", True)]),
                    lines.search_count(
                        [*mine, ("failure", "!=", False), ("ticked", "=", True)]
                    ),
                )
            else:
                sums = ["__count", "saving:sum", "stock_change:sum"]
                groups = lines._read_group(mine, ["advice"], sums)
                totals = {key: figures for key, *figures in groups}
                wizard.summary = wording.summary(self.env, wizard.currency_id, totals)

    @api.model
    def _open(self) -> dict[str, Any]:
        """Go on where the user left off, or else start afresh."""
        mine = [
            ("create_uid", "=", self.env.uid),
            ("company_id", "=", self.env.company.id),
        ]
        last = self.search(mine, order="id desc", limit=1)
        finished = last.step == "created" and last.state != "running"
        if finished or not last:
            last = self.create({"order_cost": suggested_order_cost(self.env.company)})
        return last._reopen()

    def _reopen(self) -> dict[str, Any]:
        return {**self._get_records_action(), "name": self.display_name, "context": {}}

    def _launch_on(self, lines: models.Model, step: str) -> None:
        self._reset()
        self.write({"state": "running", "step": step})
        run = self.env["ddmrp.forecast.run"].sudo()._start_on_lines(self, lines, CHUNK)
        if len(lines) <= CHUNK:
            run._work_inline()
        else:
            run._wake_worker()

    def action_advise(self) -> None:
        """List the products, and replay each."""
        self.ensure_one()
        self.check_access("write")
        company = self.company_id
        products = Domain.TRUE
        if self.category_ids:
            products &= Domain("categ_id", "child_of", self.category_ids.ids)
        warehouses = self.warehouse_ids.search([("company_id", "=", company.id)])
        if self.warehouse_ids:
            warehouses &= self.warehouse_ids
        found = [
            {"placement_id": self.id, **values}
            for warehouse in warehouses.sudo().with_company(company)
            for values in candidates.find(warehouse, products)
        ]
        if not found:
            raise UserError(
                self.env._(
                    "No stocked product has had demand in the last year. "
                    "Pick other products, or import their history first."
                )
            )
        self.line_ids.unlink()
        self._launch_on(self.line_ids.sudo().create(found), "advice")

    def action_create(self) -> None:
        """Create and size the ticked buffers, components first, and archive their rules."""
        self.ensure_one()
        self.check_access("write")
        self.env["stock.buffer"].check_access("create")
        lines = self.line_ids.filtered(lambda line: line.ticked and not line.buffer_id)
        if self.state == "running" or not lines:
            raise UserError(self.env._("Tick the products that should get a buffer."))
        takeover.check_may_archive(lines.rule_ids)
        self._launch_on(lines.sorted("sequence"), "created")

    def _lines(self, ids: list[int]) -> models.Model:
        lines = self.env["ddmrp.forecast.placement.line"].browse(ids)
        return lines.exists().with_company(self.company_id)

    def _work_on_lines(self, ids: list[int]) -> int:
        """Do this step for some lines, and return how many failed."""
        lines = self._lines(ids)
        lines.failure = False
        if self.step == "advice":
            failures = isolate(lines.sudo(), lambda some: some._replay())
        else:
            failures = isolate(lines, lambda some: some._create_buffers())
        for line in lines.browse(failures):
            line.failure = failures[line.id]
        return len(failures)

    def _give_up_lines(self, ids: list[int], failure: str) -> None:
        self._lines(ids).failure = failure

    def _finish(self) -> None:
        lines = self.line_ids.sudo().with_company(self.company_id)
        if self.step == "created":
            # The new buffers have shortened the lead times of the buffers above them.
            self.env.ref("ddmrp_forecast.ir_cron_forecast").sudo()._trigger()
            return
        replayed = lines.filtered("findings")
        advised = {line.id: advice.from_replay(line) for line in replayed}
        self.caveat = False
        for together in replayed.grouped("location_id").values():
            try:
                if not advice.from_bills(together, advised) and not self.caveat:
                    self.caveat = self.env._(
                        "The bills of materials are too large to compare every choice of "
                        "components. This advice is the best that was found, and another "
                        "may hold less stock."
                    )
            except EngineError:
                self.caveat = self.env._(
                    "The bills of materials go round in a circle, so each component "
                    "was judged by itself."
                )
        for line in replayed:
            values = advised[line.id]
            rank = RANKS.get(values["advice"], 3 + bool(line.buffer_id))
            line.write({**values, "rank": rank, "ticked": values["advice"] == "buffer"})
        for ticked in (
            replayed.filtered("ticked")
            .grouped(lambda line: line.product_id.product_tmpl_id)
            .values()
        ):
            ticked._untick_if_refused()

    def action_back(self) -> None:
        self.ensure_one()
        self._reset()
        if self.step == "created":
            self.write({"step": "advice", "state": "done"})
        else:
            self.step = "pick"

    def action_undo(self) -> None:
        """Archive the buffers that were created, which brings their rules back."""
        self.action_back()
        created = self.line_ids.filtered("is_created")
        created.buffer_id.active = False
        created.write({"buffer_id": False, "is_created": False})

    def action_open_lines(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        return {
            "type": "ir.actions.act_window",
            "name": self.env._("Products"),
            "res_model": self.line_ids._name,
            "views": [(False, "list"), (False, "kanban")],
            "mobile_view_mode": "kanban",
            "domain": [("placement_id", "=", self.id)],
        }

    def action_open_buffers(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        ids = self.line_ids.filtered("is_created").buffer_id.ids
        view = "ddmrp_forecast.stock_buffer_view_planning"
        return dict(
            self.env["ddmrp.forecast.start"]._list(self.env._("Buffers"), ids, view)
        )
