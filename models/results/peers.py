"""What a company's buffers tell about those whose own history is thin."""

from contextlib import suppress
from datetime import timedelta

from odoo import fields, models

from ... import engine
from ..base.bands import within

# The figures are measured this often, on at most so many buffers.
REFRESH_DAYS, SAMPLE = 28, 200
# A new figure moves the zones of many buffers, so it replaces the old one only if it
# differs by more than this share.
NOTABLE = 0.25


class ResCompany(models.Model):
    _inherit = "res.company"

    ddmrp_peer_deviation = fields.Float(
        string="Usual Drift of Demand",
        readonly=True,
        copy=False,
        help="How far the level of demand usually lies from its forecast, as a share of it. "
        "It is measured on this company's buffers, and is 0 until then.",
    )
    ddmrp_peer_stop_rate = fields.Float(
        string="Share of Products That Stop",
        readonly=True,
        copy=False,
        help="The share of this company's products whose demand stops in a year.",
    )
    ddmrp_peer_surprise = fields.Float(
        string="Recent Surprise of Demand",
        readonly=True,
        copy=False,
        help="How many times as much safety stock this company's recent demand needed as "
        "its products' histories suggested. Service targets and stated risks allow for it.",
    )
    ddmrp_peers_measured_on = fields.Date(
        string="Drift Measured On",
        readonly=True,
        copy=False,
        help="The day on which the drift of demand was last measured.",
    )

    def _forecast_learn_from_peers(self) -> None:
        """Measure the drift of demand in each company, if that was last done long ago."""
        today = fields.Date.today()
        for company in self:
            measured = company.ddmrp_peers_measured_on
            if measured and measured > today - timedelta(REFRESH_DAYS):
                continue
            if not (outlooks := company._forecast_sample_outlooks()):
                continue
            learnt, usual = map(engine.learn_from_peers, (outlooks, []))
            values = {
                "ddmrp_peers_measured_on": today,
                "ddmrp_peer_surprise": learnt.surprise,
            }
            for name in ("deviation", "stop_rate"):
                field, new = f"ddmrp_peer_{name}", getattr(learnt, name)
                if not within(new, company[field] or getattr(usual, name), NOTABLE):
                    values[field] = round(new, 3)
            company.write(values)

    def _forecast_sample_outlooks(self) -> list[engine.Outlook]:
        """The stored forecasts of buffers spread evenly over this company's."""
        buffers = self.env["stock.buffer"].search(
            [("company_id", "=", self.id), ("forecast_result_id", "!=", False)],
            order="id",
        )
        outlooks = []
        for result in buffers.browse(
            buffers.ids[:: len(buffers) // SAMPLE + 1]
        ).forecast_result_id:
            # A damaged result is reported by its own buffer's run.
            with suppress(engine.EngineError):
                outlooks.append(result._outlook())
        return outlooks
