"""The verdicts on overrides, as rows that add up by person and reason."""

from odoo import fields, models
from odoo.tools import SQL

from ...display.sentences import LEVEL_GAIN

# Overrides that touch one period share its verdict, and divide its gain between them.
VERDICTS = """
    SELECT id, buffer_id, company_id, user_id, reason, date, gain_value,
           (without - own > %(level)s * without)::int AS helped,
           (abs(without - own) <= %(level)s * without)::int AS even,
           (own - without > %(level)s * without)::int AS harmed
      FROM (SELECT edit.id, edit.buffer_id, edit.company_id, edit.create_uid AS user_id,
                   edit.reason, edit.date_from AS date,
                   sum(abs(score.actual - score.forecast)) AS own,
                   sum(abs(score.actual - score.statistical)) AS without,
                   sum(score.override_gain_value / (
                       SELECT count(*) FROM ddmrp_forecast_override other
                        WHERE other.buffer_id = score.buffer_id
                          AND other.date_from <= score.date_to
                          AND other.date_to >= score.date)) AS gain_value
              FROM ddmrp_forecast_override edit
              JOIN ddmrp_forecast_score score
                ON score.buffer_id = edit.buffer_id AND score.overridden
               AND score.date <= edit.date_to AND score.date_to >= edit.date_from
          GROUP BY edit.id) judged
"""


class OverrideVerdict(models.Model):
    _name = "ddmrp.forecast.verdict"
    _inherit = "ddmrp.forecast.guard"
    _description = "Verdict on an Override"
    _order = "date desc, id"
    _rec_name = "reason"
    _auto = False
    _log_access = False
    _depends = {  # noqa: RUF012
        "ddmrp.forecast.override": [
            *("buffer_id", "company_id", "reason", "date_from", "date_to"),
        ],
        "ddmrp.forecast.score": [
            *("buffer_id", "date", "date_to", "overridden", "override_gain_value"),
            *("actual", "forecast", "statistical"),
        ],
    }

    buffer_id = fields.Many2one(
        comodel_name="stock.buffer", help="The buffer whose demand is meant."
    )
    company_id = fields.Many2one(
        comodel_name="res.company", help="The buffer's company."
    )
    currency_id = fields.Many2one(related="company_id.currency_id")
    product_id = fields.Many2one(related="buffer_id.product_id")
    user_id = fields.Many2one(
        comodel_name="res.users", string="By", help="Who made the override."
    )
    reason = fields.Char(help="Why, for whoever looks at this later.")
    date = fields.Date(string="From", help="The first day.")
    helped = fields.Integer(
        help="Overrides that brought the forecast closer to demand."
    )
    even = fields.Integer(
        string="No Difference", help="Overrides that left the error about the same."
    )
    harmed = fields.Integer(
        string="Did Harm", help="Overrides that took the forecast further from demand."
    )
    gain_value = fields.Monetary(
        string="Gain from Overrides",
        help="The error that overrides avoided, at cost. Negative if they added to it.",
    )

    @property
    def _table_query(self) -> SQL:
        return SQL(VERDICTS, level=LEVEL_GAIN)
