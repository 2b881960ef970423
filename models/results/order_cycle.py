"""Let proposed results order less often, where the cost of an order makes that pay."""

from odoo import models

from ...engine import Code
from ...engine.inventory.green_zone import longer_cycle


def _longer_cycle(result: models.Model) -> float:
    notes = result.sizing["notes"]
    offers = (n["values"] for n in notes if n["code"] == Code.CHEAPEST_ORDER_CYCLE)
    return next(map(longer_cycle, offers), 0)


def with_fewer_orders(results: models.Model) -> models.Model:
    """Propose anew, with its cheapest order cycle, each that orders far too often.

    Return one result for each buffer. If the second one fails, the first stands.
    """
    for result in results:
        if days := _longer_cycle(result):
            settings = {**(result.settings or {}), "order_cycle": days}
            longer, _failures = result.buffer_id._forecast_propose(settings)
            if longer:
                results = (results - result) | longer
                result.unlink()
    return results
