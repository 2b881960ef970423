"""Size a warehouse for the stock that its branches hold. The model is the engine's."""

from functools import lru_cache
from typing import Any

import numpy as np

from odoo import fields, models

from ...engine.inventory.branches import Branch, branch_cover, dispersion_of
from ..demand.history import History
from ..results.result import TOPS
from ..results.zones import has_sized_red_zone
from ..supply.lead_time import LeadTime
from ..supply.terms import OrderTerms

# The inputs are read whenever a buffer is checked for changes.
_cover = lru_cache(maxsize=256)(branch_cover)


def _roughly(value: float) -> float:
    """Round to two digits, so that a slight change at a branch asks for no new forecast."""
    return float(f"{value:.2g}")


def _working_share(buffer: models.Model, known: dict[models.Model, float]) -> float:
    if (house := buffer.warehouse_id) not in known:
        known[house] = float(np.mean(house._forecast_calendar().cycle))
    return known[house]


def _branch(shop: models.Model, pace: float) -> Branch:
    """``pace`` is the number of the shop's working days in one of the warehouse's."""
    figures = [shop[name] for name in ("adu", *TOPS)]
    if has_sized_red_zone(shop):
        # These stay the same from one sizing to the next, and the live ones do not.
        figures = [shop.forecast_result_id[name] for name in ("adu", *TOPS)]
    adu, low, high = figures
    timing = LeadTime(shop).inputs()
    days = timing["lead_time"] + max(timing["lead_time_delay"], 0)
    days += max(shop.review_days, 1)
    return Branch(adu * pace, days / pace, low, high, shop.demand_dispersion)


def _share(source: models.Model, shops: models.Model) -> float:
    """Return the share of the demand that goes to the ``shops``, by its transfers if known."""
    if source.passed_on_share and not source.product_id.bom_line_ids:
        return float(source.passed_on_share)
    own, *theirs = (b.usage_value / (b.sizing_cost or 1) for b in source | shops)
    return float(min(sum(theirs) / own, 1)) if own else 0.0


def _source_of(buffer: models.Model) -> models.Model:
    if len(buffer.product_id.buffer_ids) < 2:
        return buffer.browse()
    return OrderTerms(buffer.with_company(buffer.company_id)).source_buffer


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    demand_dispersion = fields.Float(
        readonly=True,
        copy=False,
        aggregator=None,
        help="The variance of a day's demand over its mean, if the product has several "
        "buffers. It tells how long a branch can wait for its warehouse.",
    )

    def run_forecast(self) -> bool:
        """Forecast branches first, because a warehouse is sized on their zones."""
        self.check_access("write")
        sources = self.browse(_source_of(buffer).id for buffer in self.sudo()) & self
        sources = sources.filtered(lambda b: b.sudo().red_zone_method != "classic")
        if not sources or sources == self:
            return bool(super().run_forecast())
        super(StockBuffer, self - sources).run_forecast()
        return sources.run_forecast()

    def _forecast_after_profile(self, histories: dict[int, History]) -> None:
        super()._forecast_after_profile(histories)
        for buffer in self.filtered(lambda b: len(b.product_id.buffer_ids) > 1):
            history = histories[buffer.id]
            # A week's or a month's figure does not show how its days differed.
            daily = history.daily
            if history.spans is not None:
                daily = np.where(history.spans > 1, np.nan, daily)
            if (found := _roughly(dispersion_of(daily))) != buffer.demand_dispersion:
                buffer.demand_dispersion = found

    def _forecast_branch_inputs(self) -> dict[str, Any]:
        own, inputs = self._origin.sudo(), super()._forecast_branch_inputs()
        if self.red_zone_method == "classic" or len(own.product_id.buffer_ids) < 2:
            return dict(inputs)
        sources = (own.inherited_demand or {}).get("sources", ())
        shops = own.browse([one["shop_id"] for one in sources if one["shop_id"]])
        # A shop that has not been measured yet is not counted on to wait.
        shops = shops.filtered(
            lambda shop: shop.product_id == own.product_id and shop.demand_dispersion
        )
        known: dict[models.Model, float] = {}
        branches = tuple(
            _branch(shop, _working_share(shop, known) / _working_share(own, known))
            for shop in shops
        )
        return {
            **inputs,
            "branch_share": round(_share(own, shops), 2) if shops else 0,
            "branch_cover": [_roughly(days) for days in _cover(branches)],
        }
