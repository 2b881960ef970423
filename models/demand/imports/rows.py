"""Demand from outside Odoo: one product's total for a day, a week or a month."""

from datetime import date, timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.exceptions import ValidationError
from odoo.fields import Domain
from odoo.tools import SQL, format_date

from ....display import labels
from ....engine.common.calendars import Dates
from ....engine.history import imported
from ..edits_together import edits_together

# A forecast looks back ten years at most.
REACH = timedelta(days=11 * 366)
EPOCH = date(1970, 1, 1)
MONTHS = {"month": 1, "quarter": 3, "year": 12}


def period_ends(first: Dates, period: str) -> Dates:
    """The day after each period. A week is the seven days from its date."""
    if period in ("day", "week"):
        return first + (1 if period == "day" else 7)
    return (first.astype("datetime64[M]") + MONTHS[period]).astype("datetime64[D]")


def layers_query(products: models.Model) -> SQL:
    """Return the query for the imported rows of ``products``, grouped into layers.

    A layer has one product, location, import and period. Where layers overlap, the later
    one replaces the earlier.
    """
    return SQL(
        """SELECT product_id, location_id, import_id, h.period, days, quantities,
               overlap, gaps, date_to
           FROM (SELECT product_id, location_id, import_id, period,
                     array_agg(date - %s ORDER BY id) AS days,
                     array_agg(quantity::float8 ORDER BY id) AS quantities
                 FROM ddmrp_demand_history
                 WHERE product_id = ANY(%s) AND date > %s
                 GROUP BY 1, 2, 3, 4) h
           LEFT JOIN ddmrp_demand_import i ON i.id = import_id
           ORDER BY import_id NULLS LAST,
               array_position(ARRAY['month', 'week', 'day'], h.period::text)""",
        EPOCH,
        products.ids,
        fields.Date.today() - REACH + timedelta(days=32),
    )


def to_layer(row: tuple[Any, ...], start: date, factor: float = 1) -> imported.Layer:
    """Convert a row of ``layers_query`` to a layer, with days counted from ``start``."""
    file, period, days, amounts, overlap, gaps, last = row[2:]
    if not file:
        # If two rows were typed for the same period, the newer one counts.
        typed = dict(zip(days, amounts, strict=True))
        days, amounts = list(typed), list(typed.values())
    first, origin = np.array(days, "datetime64[D]"), np.datetime64(start)
    return imported.Layer(
        first=(first - origin).astype(np.int64),
        end=(period_ends(first, period) - origin).astype(np.int64),
        quantity=np.array(amounts) * factor,
        file_end=(last - start).days + 1 if last else 0,
        file_wins=overlap == "file",
        gaps=gaps or "auto",
        lists_sales=bool(file) and period == "day",
    )


def buffers_fed_by(
    buffers: models.Model, products: models.Model, location: models.Model
) -> models.Model:
    """Return the buffers that use the imported history of ``products`` at ``location``."""
    wanted = Domain("product_id", "in", products.ids)
    if "demand_product_ids" in buffers._fields:
        wanted |= Domain("demand_product_ids", "in", products.ids)
    return buffers.search(wanted & Domain("location_id", "parent_of", location.ids))


class DemandPlace(models.AbstractModel):
    _name = "ddmrp.demand.place"
    _inherit = "ddmrp.forecast.guard"
    _description = "Where Imported Demand Belongs"

    company_id = fields.Many2one(
        comodel_name="res.company",
        required=True,
        default=lambda self: self.env.company,
        help="The company that had this demand.",
    )
    location_id = fields.Many2one(
        comodel_name="stock.location",
        required=True,
        compute="_compute_location_id",
        precompute=True,
        store=True,
        readonly=False,
        domain="[('company_id', '=', company_id), "
        "('usage', 'in', ['internal', 'transit', 'view'])]",
        help="Where the goods left from. It counts for the buffers of this location and "
        "of those above it.",
    )

    @api.depends("company_id")
    def _compute_location_id(self) -> None:
        for company, records in self.grouped("company_id").items():
            warehouse = self.env["stock.warehouse"].search(
                [("company_id", "=", company.id)], limit=1
            )
            records.location_id = warehouse.lot_stock_id

    @api.constrains("company_id", "location_id")
    def _check_location(self) -> None:
        for record in self.sudo():
            if record.location_id.company_id != record.company_id:
                raise ValidationError(
                    self.env._(
                        "Choose a location of %s for this demand.",
                        record.company_id.name,
                    )
                )


class DemandHistory(models.Model):
    _name = "ddmrp.demand.history"
    _inherit = "ddmrp.demand.place"
    _description = "Imported Demand"
    _order = "date desc, id desc"
    _rec_name = "product_id"
    _check_company_auto = True

    product_id = fields.Many2one(
        comodel_name="product.product",
        required=True,
        index=True,
        ondelete="restrict",
        check_company=True,
        help="The product that was in demand.",
    )
    date = fields.Date(
        required=True,
        help="The day, the first day of the week, or any day of the month.",
    )
    period = fields.Selection(
        selection=labels.PERIODS,
        required=True,
        default="day",
        help="The quantity is the total of one such period.",
    )
    quantity = fields.Float(
        required=True,
        min_display_digits="Product Unit",
        help="The demand, in the product's unit. Negative if more came back than left.",
    )
    uom_id = fields.Many2one(related="product_id.uom_id", string="Unit")
    import_id = fields.Many2one(
        comodel_name="ddmrp.demand.import",
        readonly=True,
        copy=False,
        index=True,
        ondelete="cascade",
        check_company=True,
        help="The import that this row came from. Empty if it was typed.",
    )

    @api.constrains("date", "period", "quantity")
    def _check_figures(self) -> None:
        today = np.datetime64(fields.Date.context_today(self))
        for row in self:
            if not abs(row.quantity) <= 1e15:
                raise ValidationError(
                    self.env._("The quantity must be a number, and not absurdly large.")
                )
            if period_ends(np.array(row.date, "datetime64[D]"), row.period) > today:
                raise ValidationError(
                    self.env._(
                        "The period of %s has not ended yet, so it is not history.",
                        format_date(self.env, row.date),
                    )
                )

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        rows = super().create(vals_list)
        rows._after_change()
        return rows

    def write(self, vals: dict[str, Any]) -> bool:
        moving = vals.keys() & {"product_id", "location_id"}
        before = self._fed_buffers([("id", "in", self.ids)]) if moving else None
        done = bool(super().write(vals))
        self._after_change(before)
        return done

    def unlink(self) -> bool:
        buffers = self._fed_buffers([("id", "in", self.ids)])
        done = bool(super().unlink())
        self._outdate_buffers(buffers)
        return done

    def _after_change(self, before: models.Model | None = None) -> None:
        """``before`` are the buffers that used these rows until they were moved."""
        for row in self:
            if row.period == "month" and row.date.day != 1:
                row.date = row.date.replace(day=1)
        buffers = self._fed_buffers([("id", "in", self.ids)])
        self._outdate_buffers(buffers | before if before else buffers)

    @api.model
    def _fed_buffers(self, domain: list[Any]) -> models.Model:
        """Return the buffers that use the rows in ``domain``."""
        buffers = self.env["stock.buffer"].sudo()
        for location, products in self._read_group(
            domain, ["location_id"], ["product_id:recordset"]
        ):
            buffers |= buffers_fed_by(buffers, products, location)
        return buffers

    @api.model
    def _outdate_buffers(self, buffers: models.Model) -> None:
        buffers.invalidate_model()
        self.invalidate_model(["replaced"])
        buffers._forecast_history_changed()

    @api.model
    def load(self, fields: list[str], data: list[list[str]]) -> dict[str, Any]:
        """Record Odoo's standard import as one of ours, so that it can be undone.

        Like our own imports, it replaces older ones where they overlap.
        """
        newest = self.sudo().search([], order="id desc", limit=1).id or 0
        with edits_together(self.env):
            result: dict[str, Any] = super().load(fields, data)
            added = self.browse(id_ for id_ in result["ids"] or () if id_ > newest)
            for company, rows in added.grouped("company_id").items():
                batch = self.env["ddmrp.demand.import"]._for_standard_import(company)
                rows.import_id = batch
                batch._count_rows()
        return result
