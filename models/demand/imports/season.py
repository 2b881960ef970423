"""How a yearly total divides over the months."""

import numpy as np
from babel.dates import get_month_names

from odoo import api, fields, models
from odoo.exceptions import ValidationError
from odoo.tools import float_compare
from odoo.tools.misc import babel_locale_parse, get_lang

from ....display.sentences import quantity
from ....engine.common.arrays import Floats


def months(model: models.Model) -> list[tuple[str, str]]:
    names = get_month_names(
        "wide", "stand-alone", babel_locale_parse(get_lang(model.env).code)
    )
    return [(str(number), names[number]) for number in range(1, 13)]


class DemandSeason(models.Model):
    _name = "ddmrp.demand.season"
    _inherit = "ddmrp.forecast.guard"
    _description = "Seasonal Profile"
    _order = "name"

    name = fields.Char(
        required=True, help="What you call this pattern, such as “Summer”."
    )
    company_id = fields.Many2one(
        comodel_name="res.company",
        default=lambda self: self.env.company,
        help="The company that can use this profile. If empty, all can.",
    )
    share_ids = fields.One2many(
        comodel_name="ddmrp.demand.season.share",
        inverse_name="season_id",
        string="Shares",
        copy=True,
        help="The months with a known share of the year. The others share the rest evenly.",
    )

    @api.constrains("share_ids")
    def _check_shares(self) -> None:
        for season in self:
            named = [month for line in season.share_ids for month in line._months()]
            if len(named) != len(set(named)):
                raise ValidationError(self.env._("A month can have only one share."))
            total = sum(season.share_ids.mapped("share"))
            excess = float_compare(total, 100, precision_digits=2)
            if excess > 0 or (excess < 0 and len(named) == 12):
                raise ValidationError(
                    self.env._(
                        "The shares make %s%% of the year, not 100%%.",
                        quantity(self.env, total),
                    )
                )

    def _monthly_shares(self) -> Floats:
        """Twelve shares from January on, which add up to 1."""
        shares = np.full(12, np.nan)
        for line in self.share_ids:
            shares[line._months()] = line.share / len(line._months())
        rest = np.isnan(shares)
        shares[rest] = max(100 - np.nansum(shares), 0) / max(rest.sum(), 1)
        return np.asarray(shares / shares.sum())


class DemandSeasonShare(models.Model):
    _name = "ddmrp.demand.season.share"
    _inherit = "ddmrp.forecast.guard"
    _description = "Share of a Seasonal Profile"

    season_id = fields.Many2one(
        comodel_name="ddmrp.demand.season",
        string="Profile",
        required=True,
        index=True,
        ondelete="cascade",
        help="The profile that has this share.",
    )
    month_from = fields.Selection(
        selection=months, string="From", required=True, help="The first month."
    )
    month_to = fields.Selection(
        selection=months,
        string="To",
        help="The last month, which may lie in the next year. Empty for a single month.",
    )
    share = fields.Float(
        string="Share (%)",
        required=True,
        help="How much of the year's demand falls in these months together.",
    )

    _share_not_negative = models.Constraint(
        "CHECK (share >= 0)", "A share cannot be negative."
    )

    @api.constrains("season_id", "month_from", "month_to", "share")
    def _check_share(self) -> None:
        self.season_id._check_shares()

    def _months(self) -> list[int]:
        """The months of this share, where January is 0."""
        first = int(self.month_from) - 1
        count = (int(self.month_to or self.month_from) - 1 - first) % 12 + 1
        return [(first + n) % 12 for n in range(count)]
