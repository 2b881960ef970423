"""Let a later Expected Arrival count on the purchase lines that are open at the upgrade."""

from odoo.sql_db import Cursor


def migrate(cr: Cursor, version: str) -> None:
    cr.execute(
        """UPDATE purchase_order_line line SET ddmrp_replaced_date = move.date
             FROM stock_move move
            WHERE move.purchase_line_id = line.id AND move.date < line.date_planned
              AND move.state NOT IN ('done', 'cancel', 'draft')"""
    )
