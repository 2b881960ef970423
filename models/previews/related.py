"""The search for the buffers whose demand runs ahead of a buffer's own."""

from typing import Any

from odoo import models
from odoo.exceptions import UserError
from odoo.fields import Domain

from ... import engine
from ...display import related, sentences
from ...engine.analysis.related import suggest_related
from ..base.transactions import explain
from ..demand.request import demand_requests
from ..demand.stock_buffer import MAX_RELATED

# A search examines at most this many buffers. Reading their histories takes most of its
# time, and each further one makes a true lead harder to tell from luck.
MOST_CANDIDATES = 300


def _candidates(buffer: models.Model, others: Domain) -> models.Model:
    """Return the buffers in ``others`` that the user may see, the likeliest first."""
    here = Domain("warehouse_id", "=", buffer.warehouse_id.id)
    alike = Domain("product_id.categ_id", "=", buffer.product_categ_id.id)
    found = buffer.browse()
    for near in (
        Domain("id", "in", buffer.forecast_related_ids.ids),
        Domain("product_id", "=", buffer.product_id.id),
        here & alike,
        here,
        Domain.TRUE,
    ):
        if room := MOST_CANDIDATES - len(found):
            new = Domain("id", "not in", found.ids)
            found |= buffer.search(others & near & new, order="id", limit=room)
    return found


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def action_suggest_related(self) -> dict[str, Any]:
        """Search for related buffers, and offer them in a dialog. Nothing changes yet."""
        self.ensure_one()
        self.check_access("write")
        others = Domain("company_id", "=", self.company_id.id) & Domain(
            [("id", "!=", self.id), ("active", "=", True)]
        )
        candidates = _candidates(self, others)
        histories = (self | candidates)._forecast_history()
        rows = [histories[id_].like(histories[self.id]) for id_ in candidates.ids]
        try:
            [request] = demand_requests(self.sudo().with_company(self.company_id))
            found = suggest_related(request, rows, MAX_RELATED)
        except engine.EngineError as error:
            raise UserError(explain(error, self)) from error
        writer = sentences.Writer(self.env, found.period, self.currency_id)
        summary = related.summary(
            writer, found, len(candidates), self.search_count(others)
        )
        chosen = self.browse(candidates.ids[index] for index in found.chosen)
        return dict(self.env["ddmrp.forecast.related"]._offer(self, chosen, summary))
