"""What a vendor asks of an order, for each company: its days, its size and its freight."""

import math
from collections import Counter
from datetime import date
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from ...engine.analysis.buying import VendorTerms
from ...engine.analysis.buying.rhythm import Rhythm
from .closed_days import may_come_from

STAFF = "stock.group_stock_user,purchase.group_purchase_user"
BUYER = "purchase.group_purchase_user"
MOST_WEEKS = 26
WEEKDAYS = tuple(
    f"ddmrp_order_{day}" for day in ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
)
_RHYTHM = (*WEEKDAYS, "ddmrp_order_weeks", "ddmrp_order_start")
# Arguments of ``VendorTerms``. Each has a field of that name, after "ddmrp_".
_SIZES = (
    *("minimum_value", "minimum_weight", "minimum_volume", "minimum_units"),
    *("container_volume", "container_weight", "freight", "free_above"),
)
_SIZE_FIELDS = tuple(f"ddmrp_{name}" for name in _SIZES)


def rhythm_of(vendor: models.Model) -> Rhythm | None:
    """Return the vendor's order days, or None if it takes orders on any day."""
    weeks = max(vendor.ddmrp_order_weeks, 1)
    weekdays = tuple(day for day, name in enumerate(WEEKDAYS) if vendor[name])
    if not (weekdays or vendor.ddmrp_order_weeks):
        return None
    start = vendor.ddmrp_order_start or date.min
    return Rhythm(weekdays or (start.weekday(),), weeks, start)


def size_terms_of(vendor: models.Model) -> VendorTerms:
    """Return the vendor's minimums, container and freight."""
    return VendorTerms(**{name: vendor[f"ddmrp_{name}"] for name in _SIZES})


def _term(kind: type, string: str, groups: str = STAFF, **attributes: Any) -> Any:
    return kind(string=string, company_dependent=True, groups=groups, **attributes)


class Partner(models.Model):
    _inherit = "res.partner"

    ddmrp_order_mon = _term(fields.Boolean, "Mon", help="Order on Mondays.")
    ddmrp_order_tue = _term(fields.Boolean, "Tue", help="Order on Tuesdays.")
    ddmrp_order_wed = _term(fields.Boolean, "Wed", help="Order on Wednesdays.")
    ddmrp_order_thu = _term(fields.Boolean, "Thu", help="Order on Thursdays.")
    ddmrp_order_fri = _term(fields.Boolean, "Fri", help="Order on Fridays.")
    ddmrp_order_sat = _term(fields.Boolean, "Sat", help="Order on Saturdays.")
    ddmrp_order_sun = _term(fields.Boolean, "Sun", help="Order on Sundays.")
    ddmrp_order_weeks = _term(
        fields.Integer,
        "Order Every",
        help="Order only in every so many weeks. With 0 and no weekday, any day will do.",
    )
    ddmrp_order_start = _term(
        fields.Date,
        "Counted From",
        help="A day of a week in which you order. If no weekday is ticked, orders go out "
        "on this day's weekday.",
    )
    ddmrp_auto_order = _term(
        fields.Boolean,
        "Order Automatically",
        BUYER,
        help="On each order day, the nightly run makes the suggested order as a request "
        "for quotation. This vendor's buffers then do not also order alone.",
    )
    ddmrp_minimum_value = _term(
        fields.Float,
        "Minimum Value",
        help="The least value of an order, without tax and in the vendor's currency.",
    )
    ddmrp_minimum_weight = _term(
        fields.Float, "Minimum Weight", help="The least weight of an order."
    )
    ddmrp_minimum_volume = _term(
        fields.Float, "Minimum Volume", help="The least volume of an order."
    )
    ddmrp_minimum_units = _term(
        fields.Float,
        "Minimum Units",
        help="The least total quantity of an order, with each product in its own unit.",
    )
    ddmrp_container_volume = _term(
        fields.Float,
        "Container Volume",
        help="Orders fill a whole number of containers of this volume.",
    )
    ddmrp_container_weight = _term(
        fields.Float,
        "Container Weight",
        help="Orders fill a whole number of containers that carry this weight.",
    )
    ddmrp_freight = _term(
        fields.Float,
        "Freight",
        help="The fixed cost of an order, or of each container, in the vendor's currency.",
    )
    ddmrp_free_above = _term(
        fields.Float, "Free From", help="An order of this value has no freight."
    )
    ddmrp_currency_id = fields.Many2one(
        comodel_name="res.currency",
        string="Order Currency",
        compute="_compute_ddmrp_currency_id",
        groups=STAFF,
        help="The vendor's currency, or else that of most of its prices.",
    )
    ddmrp_weight_unit = fields.Char(
        "Unit of Weight",
        compute="_compute_ddmrp_units",
        help="That of the products' weights.",
    )
    ddmrp_volume_unit = fields.Char(
        "Unit of Volume",
        compute="_compute_ddmrp_units",
        help="That of the products' volumes.",
    )

    def _compute_ddmrp_units(self) -> None:
        products = self.env["product.template"].sudo()
        self.ddmrp_weight_unit = (
            products._get_weight_uom_name_from_ir_config_parameter()
        )
        self.ddmrp_volume_unit = (
            products._get_volume_uom_name_from_ir_config_parameter()
        )

    @api.depends("property_purchase_currency_id")
    @api.depends_context("company")
    def _compute_ddmrp_currency_id(self) -> None:
        company, offers = self.env.company, self.env["product.supplierinfo"].sudo()
        used: dict[models.Model, Counter[models.Model]] = {}
        for partner, currency, count in offers._read_group(
            [
                ("partner_id.commercial_partner_id", "in", self._origin.ids),
                ("company_id", "in", [False, company.id]),
            ],
            ["partner_id", "currency_id"],
            ["__count"],
        ):
            used.setdefault(partner.commercial_partner_id, Counter())[currency] += count
        for vendor in self:
            prices = used.get(vendor._origin) or Counter([company.currency_id])
            vendor.ddmrp_currency_id = (
                vendor.property_purchase_currency_id or prices.most_common(1)[0][0]
            )

    @api.constrains(*_SIZE_FIELDS, *_RHYTHM, "ddmrp_auto_order")
    def _check_ddmrp_terms(self) -> None:
        for vendor in self.sudo():
            for name in _SIZE_FIELDS:
                if not (math.isfinite(vendor[name]) and vendor[name] >= 0):
                    label = self._fields[name]._description_string(self.env)
                    raise ValidationError(
                        self.env._("%s must be a number that is not negative.", label)
                    )
            if not 0 <= vendor.ddmrp_order_weeks <= MOST_WEEKS:
                raise ValidationError(
                    self.env._("Orders can be at most %s weeks apart.", MOST_WEEKS)
                )
            has_terms = rhythm_of(vendor) or size_terms_of(vendor) != VendorTerms()
            if vendor != vendor.commercial_partner_id and has_terms:
                raise ValidationError(
                    self.env._(
                        "Enter the terms on %s, and not on one of its contacts.",
                        vendor.commercial_partner_id.display_name,
                    )
                )

    def write(self, vals: dict[str, Any]) -> bool:
        done = bool(super().write(vals))
        if not vals.keys().isdisjoint(_RHYTHM):
            for vendor in self.filtered(
                lambda one: one.ddmrp_order_weeks and not one.ddmrp_order_start
            ):
                super(Partner, vendor).write(
                    {"ddmrp_order_start": fields.Date.context_today(self)}
                )
            for vendor in self:
                supplied = may_come_from((self.env.company.id, "purchased", vendor.id))
                buffers = self.env["stock.buffer"].sudo().search(supplied)
                buffers._forecast_after_edit()
        return done
