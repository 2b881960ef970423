# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""A generated closure of one vendor, and the purchase plan."""

from datetime import timedelta

from odoo import fields, models

from ..models.base.bulk import in_batches

SHUT_VENDOR = "Example Garden Supply"
# The days from today to the first and the last day of the closure.
FIRST, LAST = 45, 65


def add_closure_and_plan(buffers: models.Model) -> None:
    """Shut a vendor of the generated items, if it is there, and plan all ``buffers``."""
    env, today = buffers.env, fields.Date.today()
    closures = env["ddmrp.forecast.closure"]
    for vendor in buffers.main_supplier_id.filtered(lambda v: v.name == SHUT_VENDOR):
        if not closures.search_count([("partner_id", "=", vendor.id)]):
            closures.create(
                {
                    "name": "Works holiday (generated)",
                    "partner_id": vendor.id,
                    "date_from": today + timedelta(FIRST),
                    "date_to": today + timedelta(LAST),
                }
            )
    for batch in in_batches(buffers):
        env["ddmrp.forecast.plan.line"]._replace(batch)
