"""A problem with a buffer that needs a planner. It is cleared when the problem has gone."""

from datetime import timedelta
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import UserError
from odoo.fields import Domain
from odoo.tools import format_date

from ...display import attention, sentences
from ...engine import EngineError
from ...engine.common.calendars import add_working_days
from ..demand.events.peaks import record_peak
from ..settings.stock_buffer import OPTED_IN
from ..supply.terms import OrderTerms
from .findings import STALE_DAYS
from .kinds import KINDS, find_exceptions
from .planners import responsible_planner

# Last year's peak lasted at most this long.
LONGEST_PEAK = timedelta(weeks=7)


def _stale_buffers() -> Domain:
    today = fields.Date.today()
    old = Domain.OR(
        Domain("period", "=", period) & Domain("date", "<", today - timedelta(days))
        for period, days in STALE_DAYS.items()
    )
    return OPTED_IN & Domain("forecast_result_id", "any", old)


def _record_last_years_peak(buffer: models.Model, days: int) -> None:
    """Record as a yearly event the peak that would be due again in ``days`` working days."""
    calendar = buffer.warehouse_id.sudo()._forecast_calendar()
    due = add_working_days(calendar, buffer.sudo().forecast_result_id.date, days)
    first = due - timedelta(365)
    month = format_date(buffer.env, first, date_format="LLLL")
    values = {"name": buffer.env._("Peak in %s", month), "repeat": "yearly"}
    record_peak(buffer, first - timedelta(7), first + LONGEST_PEAK, values)


def _vendor_of(buffer: models.Model) -> models.Model:
    """Return the vendor that Odoo would buy the buffer's usual order from."""
    try:
        vendor = OrderTerms(buffer.with_company(buffer.company_id)).offer().partner_id
    except (UserError, EngineError):
        # The exception may be about the very figures that prevent the choice.
        vendor = buffer.main_supplier_id
    return vendor.commercial_partner_id


class ForecastException(models.Model):
    _name = "ddmrp.forecast.exception"
    _inherit = "ddmrp.forecast.guard"
    _description = "Forecast Exception"
    _order = "usage_value desc, id"
    _rec_name = "product_id"

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer",
        required=True,
        index=True,
        ondelete="cascade",
        help="The buffer that needs attention.",
    )
    company_id = fields.Many2one(related="buffer_id.company_id", store=True)
    currency_id = fields.Many2one(related="company_id.currency_id")
    product_id = fields.Many2one(related="buffer_id.product_id")
    warehouse_id = fields.Many2one(related="buffer_id.warehouse_id", store=True)
    partner_id = fields.Many2one(
        comodel_name="res.partner",
        string="Vendor",
        compute="_compute_partner_id",
        store=True,
        help="The vendor of the order concerned, or else the one that the buffer buys from.",
    )
    excess_value = fields.Monetary(
        string="Excess",
        compute="_compute_excess_value",
        store=True,
        help="The value of the stock or of the orders that are not needed.",
    )
    usage_value = fields.Monetary(
        related="buffer_id.usage_value", string="Yearly Usage"
    )
    planner_id = fields.Many2one(
        comodel_name="res.users", help="The planner who is responsible for the buffer."
    )
    kind = fields.Selection(
        selection=lambda self: [
            (key, self.env._(kind.label)) for key, kind in KINDS.items()
        ],
        string="Exception",
        required=True,
        help="What needs attention.",
    )
    state = fields.Selection(
        selection=[("open", "Open"), ("snoozed", "Snoozed"), ("cleared", "Cleared")],
        string="Status",
        default="open",
        required=True,
        index=True,
        help="An exception clears itself in the first run that no longer finds it.",
    )
    snoozed_until = fields.Date(
        help="It opens again on this day, unless it has cleared."
    )
    detail = fields.Json(help="What was found, as codes and values.")
    finding = fields.Text(
        string="What We See", compute="_compute_texts", help="What was found."
    )
    advice = fields.Text(
        string="What to Do", compute="_compute_texts", help="How to deal with it."
    )

    _one_of_a_kind = models.UniqueIndex("(buffer_id, kind) WHERE state != 'cleared'")

    @api.depends("detail", "buffer_id.main_supplier_id")
    def _compute_partner_id(self) -> None:
        for exception in self:
            named = (exception.detail or {}).get("partner_id")
            exception.partner_id = named or _vendor_of(exception.buffer_id)

    @api.depends("detail")
    def _compute_excess_value(self) -> None:
        for exception in self:
            values = (exception.detail or {}).get("values", {})
            exception.excess_value = values.get("cost", 0)

    @api.depends("kind", "detail")
    @api.depends_context("lang")
    def _compute_texts(self) -> None:
        for exception in self:
            detail = exception.detail
            writer = sentences.Writer(self.env, detail["period"], exception.currency_id)
            exception.finding = attention.finding(writer, detail)
            exception.advice = self.env._(attention.ADVICE[exception.kind])

    @api.model
    def _sync(self, buffers: models.Model) -> None:
        """Open, update and clear the exceptions of ``buffers``."""
        current = self.search(
            [("buffer_id", "in", buffers.ids), ("state", "!=", "cleared")]
        )
        known = current.grouped(lambda exception: (exception.buffer_id, exception.kind))
        new = []
        for buffer in buffers.filtered(lambda b: b.active and b.forecast_enabled):
            for kind, detail in find_exceptions(buffer).items():
                values = {
                    "detail": {
                        **detail,
                        "period": buffer.forecast_result_id.period or "day",
                    },
                    "planner_id": responsible_planner(buffer).id,
                }
                exception = known.pop((buffer, kind), None)
                if exception is None:
                    new.append({"buffer_id": buffer.id, "kind": kind, **values})
                elif (exception.detail, exception.planner_id.id) != tuple(
                    values.values()
                ):
                    exception.write(values)
        self.union(*known.values()).state = "cleared"
        today = fields.Date.today()
        current.filtered(
            lambda e: e.state == "snoozed" and e.snoozed_until <= today
        )._wake()
        self.create(new)

    @api.autovacuum
    def _gc_sweep(self) -> None:
        """Update the exceptions of buffers that runs no longer reach. Delete old cleared ones."""
        buffers = self.env["stock.buffer"].with_context(active_test=False)
        left = self.search(
            [
                ("state", "!=", "cleared"),
                "|",
                ("buffer_id.active", "=", False),
                ("buffer_id.forecast_enabled", "=", False),
            ]
        )
        left.state = "cleared"
        self._sync(buffers.search(_stale_buffers()))
        for [company] in self._read_group([("state", "=", "cleared")], ["company_id"]):
            limit = fields.Datetime.now() - timedelta(days=company.ddmrp_retention_days)
            old = [("state", "=", "cleared"), ("write_date", "<", limit)]
            self.search([("company_id", "=", company.id), *old]).unlink()

    def _editable(self) -> models.Model:
        self.check_access("read")
        self.buffer_id.check_access("write")
        return self.sudo().filtered(lambda exception: exception.state != "cleared")

    def _snooze(self, days: int) -> None:
        until = fields.Date.today() + timedelta(days=days)
        self._editable().write({"state": "snoozed", "snoozed_until": until})

    def _wake(self) -> None:
        self.write({"state": "open", "snoozed_until": False})

    def action_snooze_week(self) -> None:
        self._snooze(7)

    def action_snooze_quarter(self) -> None:
        self._snooze(91)

    def action_wake(self) -> None:
        self._editable()._wake()

    def action_record_event(self) -> None:
        """Record last year's peak as an event that comes again every year."""
        for exception in self._editable().filtered(lambda e: e.kind == "peak"):
            [note] = exception.detail["notes"]
            buffer = exception.buffer_id.with_env(self.env)
            _record_last_years_peak(buffer, note["values"]["days"])

    def action_open_buffer(self) -> dict[str, Any]:
        self.ensure_one()
        return dict(self.buffer_id._get_records_action())
