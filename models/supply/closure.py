"""A time in which a vendor or a factory is shut."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError
from odoo.fields import Domain

from .closed_days import may_come_from

LONGEST_DAYS = 366

ClosedDays = dict[tuple[int, str, int], set[date]]


class Closure(models.Model):
    _name = "ddmrp.forecast.closure"
    _inherit = "ddmrp.forecast.guard"
    _description = "Closure"
    _order = "date_from desc, id desc"
    _check_company_auto = True

    name = fields.Char(string="Reason", required=True, help="Why it is shut.")
    company_id = fields.Many2one(
        comodel_name="res.company",
        required=True,
        index=True,
        ondelete="cascade",
        default=lambda self: self.env.company,
        help="The company whose buffers allow for this closure.",
    )
    partner_id = fields.Many2one(
        comodel_name="res.partner",
        string="Vendor",
        ondelete="cascade",
        check_company=True,
        help="The closure holds for the buffers that buy from this vendor or subcontractor.",
    )
    warehouse_id = fields.Many2one(
        comodel_name="stock.warehouse",
        string="Own Factory",
        ondelete="cascade",
        check_company=True,
        help="The closure holds for the manufactured buffers of this warehouse.",
    )
    date_from = fields.Date(
        string="First Day", required=True, help="The first day on which it is shut."
    )
    date_to = fields.Date(
        string="Last Day", required=True, help="The last day on which it is shut."
    )

    @api.constrains("name", "partner_id", "warehouse_id")
    def _check_source(self) -> None:
        if any(bool(one.partner_id) == bool(one.warehouse_id) for one in self):
            raise ValidationError(
                self.env._("Choose either a vendor or one of your own factories.")
            )

    @api.constrains("date_from", "date_to")
    def _check_dates(self) -> None:
        for closure in self:
            if closure.date_to < closure.date_from:
                raise ValidationError(
                    self.env._("A closure cannot end before it begins.")
                )
            if (closure.date_to - closure.date_from).days >= LONGEST_DAYS:
                raise ValidationError(self.env._("A closure can last a year at most."))

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        closures = super().create(vals_list)
        self._resize(closures._buffers())
        return closures

    def write(self, vals: dict[str, Any]) -> bool:
        self.check_access("write")
        before = self._buffers()
        done = bool(super().write(vals))
        self._resize(before | self._buffers())
        return done

    def unlink(self) -> bool:
        self.check_access("unlink")
        buffers = self._buffers()
        done = bool(super().unlink())
        self._resize(buffers)
        return done

    @api.model
    def _resize(self, buffers: models.Model) -> None:
        """A closure is a fact, so it moves the zones at once and needs no approval."""
        self.env["res.company"].invalidate_model(["ddmrp_closures"])
        buffers.invalidate_model(["source_closures"])
        buffers._forecast_after_edit()

    def _shut_source(self) -> tuple[int, str, int]:
        """Return who is shut, as a ``SourceKey``."""
        if self.partner_id:
            vendor = self.partner_id.commercial_partner_id
            return self.company_id.id, "purchased", vendor.id
        return self.company_id.id, "manufactured", self.warehouse_id.id

    @api.model
    def _closed_days(self, companies: models.Model) -> ClosedDays:
        """Return the days on which each source of these companies is shut, by its key."""
        days: ClosedDays = defaultdict(set)
        for one in self.sudo().search([("company_id", "in", companies.ids)]):
            count = (one.date_to - one.date_from).days + 1
            days[one._shut_source()] |= {
                one.date_from + timedelta(n) for n in range(count)
            }
        return days

    def _buffers(self) -> models.Model:
        """Return the buffers whose source these closures may shut."""
        supplied = Domain.OR(may_come_from(one._shut_source()) for one in self.sudo())
        return (
            self.env["stock.buffer"]
            .sudo()
            .with_context(active_test=True)
            .search(supplied)
        )
