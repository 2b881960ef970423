"""A product's launch date and end date."""

from datetime import date, timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import ValidationError

from ...engine.common.arrays import Flags
from ...engine.forecasting.overrides import LIFE_CYCLE
from .bills import components
from .edits_together import edits_together
from .lenders import borrowers

DATES = {"demand_launch_date", "demand_end_date"}


def life_cycle_rows(buffer: models.Model) -> list[list[Any]]:
    """Return the overrides that leave no demand before the launch or after the end."""
    product, day, rows = buffer.product_id, timedelta(1), []
    if (launch := product.demand_launch_date) and launch > date.min + LIFE_CYCLE:
        rows.append([str(launch - LIFE_CYCLE), str(launch - day), 0])
    if (end := product.demand_end_date) and end < date.max - LIFE_CYCLE:
        rows.append([str(end + day), str(end + LIFE_CYCLE), 0])
    return rows


def _without_dates(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name not in DATES}


def _set_dates(products: models.Model, values: dict[str, Any]) -> None:
    """Give the products the dates in ``values``, both in one step.

    Whoever maintains a buffer may set them, even without the right to edit products.
    """
    if dates := {n: fields.Date.to_date(values[n]) or False for n in DATES & {*values}}:
        products.check_access("read")
        products = products.sudo()
        products.filtered(lambda p: any(p[n] != dates[n] for n in dates)).write(dates)


class ProductProduct(models.Model):
    _inherit = "product.product"

    demand_launch_date = fields.Date(
        string="Launch Date",
        copy=False,
        help="The product's buffers expect no demand before this day.",
    )
    demand_end_date = fields.Date(
        string="End Date",
        copy=False,
        help="The last day of demand. Toward it the zones fall, so that stock runs out with "
        "demand.",
    )

    _demand_dates_in_order = models.Constraint(
        "CHECK (demand_launch_date <= demand_end_date)",
        "A product cannot end before its launch.",
    )

    @api.constrains(*DATES)
    def _check_forecast_dates(self) -> None:
        for product in self:
            launch, end = product.demand_launch_date, product.demand_end_date
            if any(day and day.year <= 1900 for day in (launch, end)):
                raise ValidationError(
                    self.env._("A launch date or an end date must be after 1900.")
                )
            if launch and end and end < launch:
                raise ValidationError(
                    self.env._("A product cannot end before its launch.")
                )

    def write(self, vals: dict[str, Any]) -> bool:
        done = bool(super().write(vals))
        if DATES & vals.keys():
            components(self.sudo())._forecast_after_edit()
            everything = self.sudo().with_context(active_test=False)
            borrowers(everything.buffer_ids)._forecast_again()
        return done

    def _forecast_sells_on(self, first: date, days: int) -> Flags:
        """Flag the ``days`` from ``first`` that lie between the launch and the end."""
        dates = np.datetime64(first) + np.arange(days)
        launch, end = (
            self.demand_launch_date or date.min,
            self.demand_end_date or date.max,
        )
        return np.asarray(
            (dates >= np.datetime64(launch)) & (dates <= np.datetime64(end))
        )


class ProductTemplate(models.Model):
    """The product's form shows a date that all its variants share, and sets it on all."""

    _inherit = "product.template"

    demand_launch_date = fields.Date(
        string="Launch Date",
        compute="_compute_forecast_dates",
        readonly=False,
        help="The product's buffers expect no demand before this day.",
    )
    demand_end_date = fields.Date(
        string="End Date",
        compute="_compute_forecast_dates",
        readonly=False,
        help="The last day of demand. Toward it the zones fall, so that stock runs out with "
        "demand.",
    )

    @api.depends(*(f"product_variant_ids.{name}" for name in sorted(DATES)))
    def _compute_forecast_dates(self) -> None:
        for template in self:
            variants = template._origin._forecast_variants()
            for name in DATES:
                days = set(variants.mapped(name))
                template[name] = len(days) == 1 and days.pop()

    def _forecast_variants(self) -> models.Model:
        """Return the active variants, or all if the product is archived."""
        everything = self.with_context(active_test=False)
        return self.product_variant_ids or everything.product_variant_ids

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        templates = super().create([_without_dates(values) for values in vals_list])
        with edits_together(self.env):
            for template, values in zip(templates, vals_list, strict=True):
                _set_dates(template.product_variant_ids, values)
        return templates

    def write(self, vals: dict[str, Any]) -> bool:
        if not DATES & vals.keys():
            return bool(super().write(vals))
        self.check_access("write")
        with edits_together(self.env):
            done = bool(super().write(_without_dates(vals)))
            for template in self:
                _set_dates(template._forecast_variants(), vals)
        return done


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    demand_launch_date = fields.Date(
        related="product_id.demand_launch_date", readonly=False, related_sudo=False
    )
    demand_end_date = fields.Date(
        related="product_id.demand_end_date", readonly=False, related_sudo=False
    )

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        buffers = super().create([_without_dates(values) for values in vals_list])
        with edits_together(self.env):
            for buffer, values in zip(buffers, vals_list, strict=True):
                _set_dates(buffer.product_id, values)
        return buffers

    def write(self, vals: dict[str, Any]) -> bool:
        if not vals.keys() & {*DATES, "override_ids", "correction_ids"}:
            return bool(super().write(vals))
        self.check_access("write")
        with edits_together(self.env):
            done = bool(super().write(_without_dates(vals)))
            _set_dates(self.product_id, vals)
        return done
