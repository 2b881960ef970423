"""Where a buffer stands against its zones: net flow, priority and stock value."""

from odoo import api, fields, models
from odoo.fields import Domain
from odoo.tools import SQL, Query

from .bulk import assigning

# A marker for the context. It is a Python object, so no remote call can send it.
NOTHING = object()
OPEN = ("draft", "waiting", "confirmed", "partially_available", "assigned")
# The fields that ``_forecast_refresh_position`` sets.
POSITION = (
    "product_location_qty_available_not_res",
    "net_flow_position",
    "net_flow_position_percent",
    "planning_priority_level",
    "execution_priority_level",
    "on_hand_percent",
)
ON_HAND = "product_location_qty_available_not_res"
ZONES = ("top_of_red", "top_of_yellow", "top_of_green")


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    on_hand_standing = fields.Selection(
        selection=[("under", "Under"), ("within", "Within"), ("over", "Over")],
        string="Against Target",
        compute="_compute_on_hand_standing",
        store=True,
        help="Unreserved stock should lie between the top of the red zone and that plus "
        "the green zone.",
    )
    on_hand_value = fields.Float(
        string="Stock Value",
        compute="_compute_stock_values",
        help="The unreserved stock on hand, at cost.",
    )
    on_hand_target_value = fields.Float(
        string="Target Value",
        compute="_compute_stock_values",
        help="The red zone and half the green zone, at cost.",
    )
    adu_value = fields.Float(
        string="Daily Usage Value",
        compute="_compute_stock_values",
        help="The average daily usage, at cost.",
    )

    def _forecast_refresh_position(self) -> None:
        """Refresh net flow and priority with the steps of ``cron_actions``, but order nothing.

        The steps about open moves cost several queries for each buffer, so buffers without
        open moves skip them. ``ddmrp_product_replace`` depends on the order of the steps.
        """
        busy = self._with_open_moves()
        with assigning(self, *POSITION):
            (self - busy).with_context(
                ddmrp_reserved=NOTHING
            )._calc_product_available_qty()
            busy._calc_product_available_qty()
            busy._calc_qualified_demand()
            for buffer in busy:
                buffer._calc_incoming_dlt_qty()
            self._calc_net_flow_position()
            self._calc_planning_priority()
            self._calc_execution_priority()

    def _with_open_moves(self) -> models.Model:
        """Return the buffers with open moves or planned demand, now or at the last refresh."""
        scope = Domain("product_id", "in", self.product_id.ids)
        groups = [
            *self.env["stock.move"]._read_group(
                scope & Domain("state", "in", OPEN), ["product_id"]
            ),
            *self.env["mrp.move"]._read_group(scope, ["product_id"]),
        ]
        moving = {product for [product] in groups}
        # A buffer that replaces others also counts their products' moves.
        others = [
            name
            for name in ("demand_product_ids", "replacement_for_ids")
            if name in self._fields
        ]
        traces = ["qualified_demand", "incoming_total_qty", *others]
        return self.filtered(
            lambda b: b.product_id in moving or any(b[name] for name in traces)
        )

    def _get_outgoing_reservation_qty(self) -> float:
        if self.env.context.get("ddmrp_reserved") is NOTHING:
            return 0.0
        return float(super()._get_outgoing_reservation_qty())

    @api.depends(ON_HAND, *ZONES)
    def _compute_on_hand_standing(self) -> None:
        for buffer in self:
            if buffer[ON_HAND] < buffer.top_of_red:
                buffer.on_hand_standing = "under"
            elif buffer[ON_HAND] > buffer.on_hand_target_max:
                buffer.on_hand_standing = "over"
            else:
                buffer.on_hand_standing = "within"

    @api.depends(ON_HAND, *ZONES, "adu", "sizing_cost")
    def _compute_stock_values(self) -> None:
        for buffer in self:
            cost = buffer.sizing_cost
            buffer.on_hand_value = max(buffer[ON_HAND], 0) * cost
            buffer.on_hand_target_value = buffer.on_hand_target_position * cost
            buffer.adu_value = buffer.adu * cost

    def _field_to_sql(
        self, alias: str, field_expr: str, query: Query | None = None
    ) -> SQL:
        """Let the database add up and sort the values, which follow the product's cost."""
        if field_expr not in ("on_hand_value", "on_hand_target_value", "adu_value"):
            return super()._field_to_sql(alias, field_expr, query)

        def column(name: str) -> SQL:
            return SQL("COALESCE(%s, 0)", self._field_to_sql(alias, name, query))

        quantity = {
            "on_hand_value": SQL("GREATEST(%s, 0)", column(ON_HAND)),
            "on_hand_target_value": SQL(
                "(%s - %s / 2.0 + %s / 2.0)", *map(column, ZONES)
            ),
            "adu_value": column("adu"),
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
