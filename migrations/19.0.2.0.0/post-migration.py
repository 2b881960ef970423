"""Give the results that store only a red zone their top of yellow and top of green.

The dead band and rejections compare new results with these. No buffer is changed.
"""

from odoo.sql_db import Cursor


def migrate(cr: Cursor, version: str) -> None:
    cr.execute(
        """UPDATE ddmrp_forecast_result
              SET top_of_yellow = red_zone_qty + (sizing->>'yellow')::numeric,
                  top_of_green = red_zone_qty + (sizing->>'yellow')::numeric
                                              + (sizing->>'green')::numeric
            WHERE sizing IS NOT NULL AND top_of_green IS NULL"""
    )
    # A held result is shown beside what its buffer has.
    cr.execute(
        """UPDATE ddmrp_forecast_result result
              SET old_top_of_yellow = buffer.top_of_yellow,
                  old_top_of_green = buffer.top_of_green
             FROM stock_buffer buffer
            WHERE buffer.id = result.buffer_id AND result.state = 'held'
              AND result.old_top_of_green IS NULL"""
    )
