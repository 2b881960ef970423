"""Record a peak in a buffer's history as an event."""

from datetime import date, timedelta
from typing import Any

from odoo import Command, models

from ....engine.forecasting.events.peaks import peak_days

# A peak may begin or end this many days outside the periods that were flagged.
PEAK_MARGIN = 6


def record_peak(
    buffer: models.Model, first: date, last: date, values: dict[str, Any]
) -> None:
    """Record the peak in or around these days as an event of this product.

    If no day stands out, as in a dip, the event covers all of them.
    """
    buffer.check_access("write")
    history = buffer.sudo()._forecast_history()[buffer.id]
    begin, end = ((day - history.start).days for day in (first, last + timedelta(1)))
    found = peak_days(history.daily, begin - PEAK_MARGIN, end + PEAK_MARGIN)
    if found and peak_days(history.daily, begin, end):
        first, last = (history.start + timedelta(day) for day in found)
    buffer.env["ddmrp.forecast.event"].create(
        {
            "company_id": buffer.company_id.id,
            "product_ids": [Command.link(buffer.product_id.id)],
            "warehouse_ids": [Command.link(buffer.warehouse_id.id)],
            "date_from": first,
            "date_to": last,
            **values,
        }
    )
