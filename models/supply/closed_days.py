"""A company's closures, by the source that is shut."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from odoo import fields, models
from odoo.fields import Domain

from ...engine.analysis.closures import Closure
from ..base.json_field import FrozenJson

# A company's id, and either "purchased" and a vendor's id or "manufactured" and a warehouse's.
SourceKey = tuple[int, str, int]


def closures_of(company: models.Model) -> dict[SourceKey, list[Closure]]:
    found: dict[SourceKey, list[Closure]] = defaultdict(list)
    for kind, source_id, first, last in company._origin.sudo().ddmrp_closures or ():
        span = date.fromisoformat(first), date.fromisoformat(last)
        found[company._origin.id, kind, source_id].append(span)
    return dict(found)


def may_be_shut(buffer: models.Model) -> bool:
    """A quick test of whether a closure names one of the buffer's vendors, or its factory."""
    if not (rows := buffer.company_id._origin.sudo().ddmrp_closures):
        return False
    product = buffer.product_id.sudo()
    vendors = product.seller_ids.partner_id.commercial_partner_id.ids
    return any(
        source_id in vendors
        if kind == "purchased"
        else source_id == buffer.warehouse_id.id and product.bom_ids
        for kind, source_id, _first, _last in rows
    )


def may_come_from(key: SourceKey) -> Domain:
    """Select the buffers that could have this source."""
    company_id, kind, source_id = key
    if kind == "manufactured":
        supplied = Domain("warehouse_id", "=", source_id) & Domain(
            "product_id.bom_ids", "!=", False
        )
    else:
        supplied = Domain(
            "product_id.seller_ids.partner_id.commercial_partner_id", "=", source_id
        )
    return Domain("company_id", "=", company_id) & supplied


class ResCompany(models.Model):
    _inherit = "res.company"

    ddmrp_closures: Any = FrozenJson(
        string="Closures of Sources",
        compute="_compute_ddmrp_closures",
        compute_sudo=True,
        groups="base.group_system",
        help="The source, first day and last day of each closure that is not long past.",
    )

    def _compute_ddmrp_closures(self) -> None:
        # A warehouse's day can lag a day behind the server's.
        recent = ("date_to", ">=", fields.Date.today() - timedelta(1))
        found = (
            self.env["ddmrp.forecast.closure"]
            .search_fetch(
                [("company_id", "in", self.ids), recent], order="date_from, date_to"
            )
            .grouped("company_id")
        )
        for company in self:
            company.ddmrp_closures = [
                [*one._shut_source()[1:], str(one.date_from), str(one.date_to)]
                for one in found.get(company, ())
            ]
