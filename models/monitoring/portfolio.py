"""The pictures of many buffers, from the results that they have in use."""

from collections.abc import Iterator

from odoo import models
from odoo.tools import SQL, split_every

from ...display import portfolio
from ...display.pictures import Picture
from ...engine.analysis.diagnostics.portfolio import place
from ...engine.forecasting.backtest_errors import BacktestErrors
from ...engine.history.ledger import Ledger

# Results are read this many at a time, and past the ORM, whose cache would keep them all.
BATCH = 1000
PARTS = """
    SELECT buffer_id, period, gain, (scores->'forecast'->>'rmse')::float8,
           outlook->'ledger', outlook->'record'
      FROM ddmrp_forecast_result
     WHERE id = ANY(%s) AND method IS NOT NULL
  ORDER BY buffer_id
"""


def portfolio_points(buffers: models.Model) -> Iterator[portfolio.Point]:
    results = buffers.forecast_result_id
    results.check_access("read")
    results.flush_recordset()
    named = buffers.with_context(ddmrp_show_product=True)
    names = dict(zip(buffers.ids, named.mapped("display_name"), strict=True))
    for ids in split_every(BATCH, results.ids, list):
        rows = buffers.env.execute_query(SQL(PARTS, ids))
        for id_, period, gain, rmse, ledger, record in rows:
            found = place(
                period, Ledger.from_dict(ledger), BacktestErrors.from_dict(record)
            )
            yield portfolio.Point(id_, names[id_], found, rmse, gain or 0.0)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    def get_portfolio_pictures(self) -> list[Picture]:
        """Return the ADI against CV² scatter of these buffers, and error against volume."""
        buffers = self.exists()
        buffers.check_access("read")
        points = list(portfolio_points(buffers))
        return portfolio.pictures(self.env, points, len(buffers))
