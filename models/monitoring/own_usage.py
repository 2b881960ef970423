"""The part of a buffer's usage that goes to other buffers, which totals must leave out."""

from odoo import fields, models

from ..demand.history import History
from ..demand.passed_on import read_passed_on


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    passed_on_share = fields.Float(
        string="Share Passed On",
        readonly=True,
        copy=False,
        aggregator=None,
        help="The share of the recent demand that went to another buffer of the company, "
        "by a transfer or as a component. The company's totals leave it out.",
    )
    passed_on_value = fields.Monetary(
        string="Usage Passed On",
        readonly=True,
        copy=False,
        help="The part of the usage value that went to another buffer of the company.",
    )

    def _forecast_after_profile(self, histories: dict[int, History]) -> None:
        super()._forecast_after_profile(histories)
        days = len(next(iter(histories.values())).daily) if histories else 0
        found = read_passed_on(self, days, histories)
        for buffer in self:
            recent = yearly = 0.0
            if passed := found.get(buffer.id):
                recent, yearly = passed.shares().sum(), passed.shares(365).sum()
            values = {
                "passed_on_share": round(float(recent), 6),
                "passed_on_value": buffer.currency_id.round(
                    yearly * buffer.usage_value
                ),
            }
            if changed := {k: new for k, new in values.items() if new != buffer[k]}:
                buffer.write(changed)
