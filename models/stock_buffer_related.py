"""The search for the buffers whose demand runs ahead of a buffer's own."""

from typing import Any

from odoo import models
from odoo.exceptions import UserError
from odoo.fields import Domain

from .. import engine
from ..display import related, sentences
from ..engine.analysis.related import suggest_related
from .stock_buffer_request import MAX_RELATED
from .transactions import explain

# A search examines at most this many buffers. Reading their histories takes most of its
# time, and each further one makes a true lead harder to tell from luck.
MOST_CANDIDATES = 300


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def action_suggest_related(self) -> dict[str, Any]:
        """Search for related buffers, and offer them in a dialog. Nothing changes yet."""
        self.ensure_one()
        self.check_access("write")
        others = Domain("company_id", "=", self.company_id.id) & Domain(
            [("id", "!=", self.id), ("active", "=", True)]
        )
        candidates = self._related_candidates(others)
        histories = (self | candidates)._forecast_history()
        rows = [histories[id_].like(histories[self.id]) for id_ in candidates.ids]
        try:
            [request] = (
                self.sudo().with_company(self.company_id)._prepare_demand_requests()
            )
            found = suggest_related(request, rows, MAX_RELATED)
        except engine.EngineError as error:
            raise UserError(explain(error, self)) from error
        writer = sentences.Writer(self.env, found.period, self.currency_id)
        summary = related.summary(
            writer, found, len(candidates), self.search_count(others)
        )
        chosen = self.browse(candidates.ids[index] for index in found.chosen)
        return dict(self.env["ddmrp.forecast.related"]._offer(self, chosen, summary))

    def _related_candidates(self, others: Domain) -> models.Model:
        """Return the buffers in ``others`` that the user may see, the likeliest first."""
        here = Domain("warehouse_id", "=", self.warehouse_id.id)
        alike = Domain("product_id.categ_id", "=", self.product_categ_id.id)
        found = self.browse()
        for near in (
            Domain("id", "in", self.forecast_related_ids.ids),
            Domain("product_id", "=", self.product_id.id),
            here & alike,
            here,
            Domain.TRUE,
        ):
            if room := MOST_CANDIDATES - len(found):
                new = Domain("id", "not in", found.ids)
                found |= self.search(others & near & new, order="id", limit=room)
        return found
