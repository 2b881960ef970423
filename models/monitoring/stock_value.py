"""A buffer's stock against its target, and what both are worth."""

from odoo import api, fields, models
from odoo.tools import SQL, Query

ON_HAND = "product_location_qty_available_not_res"
ZONES = ("top_of_red", "top_of_yellow", "top_of_green")
# The unreserved stock in a buffer that belongs to others. Odoo does not value it either.
CONSIGNED = """
    (SELECT COALESCE(sum(quant.quantity - quant.reserved_quantity), 0)::float8
       FROM stock_quant quant JOIN stock_location place ON place.id = quant.location_id
      WHERE quant.product_id = %(product)s AND quant.owner_id IS NOT NULL
        AND quant.owner_id <> (SELECT partner_id FROM res_company WHERE id = %(company)s)
        AND strpos('/' || place.parent_path, '/' || %(location)s || '/') > 0)
"""
VALUES = ("on_hand_value", "on_hand_target_value", "adu_value", "own_adu_value")


def consigned_quantities(buffers: models.Model) -> dict[int, float]:
    """Return by buffer id the unreserved stock that belongs to others."""
    table, query = buffers._table, buffers._as_query(ordered=False)
    columns = SQL.identifier(table, "id"), buffers._forecast_consigned(table)
    return dict(buffers.env.execute_query(query.select(*columns)))


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    on_hand_standing = fields.Selection(
        selection=[("under", "Under"), ("within", "Within"), ("over", "Over")],
        string="Against Target",
        compute="_compute_forecast_on_hand_standing",
        store=True,
        help="Unreserved stock should lie between the top of the red zone and that plus "
        "the green zone.",
    )
    on_hand_value = fields.Float(
        string="Stock Value",
        compute="_compute_forecast_stock_values",
        help="The unreserved stock on hand that your company owns, at cost.",
    )
    on_hand_target_value = fields.Float(
        string="Target Value",
        compute="_compute_forecast_stock_values",
        help="The red zone and half the green zone, at cost.",
    )
    adu_value = fields.Float(
        string="Daily Usage Value",
        compute="_compute_forecast_stock_values",
        help="The average daily usage, at cost.",
    )
    own_adu_value = fields.Float(
        string="Daily Usage, Counted Once",
        compute="_compute_forecast_stock_values",
        help="The average daily usage at cost, without what goes to the company's other "
        "buffers.",
    )

    @api.depends(ON_HAND, *ZONES)
    def _compute_forecast_on_hand_standing(self) -> None:
        for buffer in self:
            if buffer[ON_HAND] < buffer.top_of_red:
                buffer.on_hand_standing = "under"
            elif buffer[ON_HAND] > buffer.on_hand_target_max:
                buffer.on_hand_standing = "over"
            else:
                buffer.on_hand_standing = "within"

    @api.depends(ON_HAND, *ZONES, "adu", "sizing_cost", "passed_on_share")
    def _compute_forecast_stock_values(self) -> None:
        consigned = consigned_quantities(self._origin)
        for buffer in self:
            cost = buffer.sizing_cost
            owned = buffer[ON_HAND] - consigned.get(buffer._origin.id, 0)
            buffer.on_hand_value = max(owned, 0) * cost
            buffer.on_hand_target_value = buffer.on_hand_target_position * cost
            buffer.adu_value = buffer.adu * cost
            buffer.own_adu_value = buffer.adu_value * (1 - buffer.passed_on_share)

    def _forecast_consigned(self, alias: str) -> SQL:
        self.env["stock.quant"].flush_model()
        names = ("product", "company", "location")
        return SQL(
            CONSIGNED, **{n: self._field_to_sql(alias, f"{n}_id") for n in names}
        )

    def _field_to_sql(
        self, alias: str, field_expr: str, query: Query | None = None
    ) -> SQL:
        """Let the database add up and sort the values, which follow the product's cost."""
        if field_expr not in VALUES:
            return super()._field_to_sql(alias, field_expr, query)

        def column(name: str) -> SQL:
            return SQL("COALESCE(%s, 0)", self._field_to_sql(alias, name, query))

        quantity = {
            "on_hand_value": SQL(
                "GREATEST(%s - %s, 0)", column(ON_HAND), self._forecast_consigned(alias)
            ),
            "on_hand_target_value": SQL(
                "(%s - %s / 2.0 + %s / 2.0)", *map(column, ZONES)
            ),
            "adu_value": column("adu"),
            "own_adu_value": SQL(
                "(%s * (1 - %s))", column("adu"), column("passed_on_share")
            ),
        }[field_expr]
        return SQL(
            """(%s * COALESCE(NULLIF(%s, 0), (
                SELECT (standard_price ->> %s::text)::float8
                FROM product_product WHERE id = %s), 0))""",
            quantity,
            column("cost_override"),
            column("company_id"),
            column("product_id"),
            to_flush=self.env["product.product"]._fields["standard_price"],
        )
