"""Show a plan from before the upgrade at cost, until it is renewed."""

from odoo.sql_db import Cursor


def migrate(cr: Cursor, version: str) -> None:
    cr.execute("UPDATE ddmrp_forecast_plan_line SET spend = value WHERE spend IS NULL")
