"""The engine's forecasting methods as records, so that several can be picked."""

from odoo import api, fields, models
from odoo.fields import Domain

from ... import engine
from ...display import labels


class ForecastMethod(models.Model):
    _name = "ddmrp.forecast.method"
    _inherit = "ddmrp.forecast.guard"
    _description = "Forecasting Method"
    _order = "sequence"

    key = fields.Char(required=True, help="The method's name in the engine.")
    sequence = fields.Integer(help="Its place in lists of methods.")

    _key_unique = models.Constraint("UNIQUE (key)", "Each method is listed once.")

    @api.depends("key")
    @api.depends_context("lang")
    def _compute_display_name(self) -> None:
        for method in self:
            method.display_name = labels.method_name(self.env, method.key)

    @api.model
    def _search_display_name(self, operator: str, value: object) -> Domain:
        named = self.search([("key", "in", list(engine.METHODS))]).filtered_domain(
            [("display_name", operator, value)]
        )
        return Domain("id", "in", named.ids)

    @api.model
    def _sync_with_engine(self) -> None:
        """Called on every install and upgrade."""
        known = {
            method.key: method
            for method in self.search([("key", "in", list(engine.METHODS))])
        }
        for sequence, key in enumerate(engine.METHODS):
            (known.get(key) or self.create({"key": key})).sequence = sequence
