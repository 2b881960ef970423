"""Whose demand an override means, where a buffer also supplies branches or other products."""

from typing import Any

from odoo import api, fields, models

from ...display import network as words


class ForecastOverride(models.Model):
    _inherit = "ddmrp.forecast.override"

    scope = fields.Selection(
        selection=[("own", "Own customers"), ("all", "All demand")],
        string="Applies To",
        required=True,
        default="all",
        help="Own customers: what branches and other products take from this buffer stays "
        "as it is forecast, and comes on top. All demand: the override includes that.",
    )

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        usual = self.default_get(["buffer_id", "kind"])
        chosen = "default_scope" in self.env.context
        return super().create(
            [
                vals
                if chosen or "scope" in vals
                else {**vals, "scope": self._usual_scope(usual | vals)}
                for vals in vals_list
            ]
        )

    @api.onchange("buffer_id", "kind")
    def _onchange_kind(self) -> None:
        values = {"buffer_id": self.buffer_id._origin.id, "kind": self.kind}
        self.scope = self._usual_scope(values)

    @api.model
    def _usual_scope(self, values: dict[str, Any]) -> str:
        """A total at a buffer with branches means its own customers, unless told otherwise."""
        if values.get("kind") != "quantity":
            return "all"
        buffer = self.buffer_id.sudo().browse(values.get("buffer_id")).exists()
        buffer.invalidate_recordset(["inherited_demand"])
        sources = (buffer.inherited_demand or {}).get("sources", ())
        return "own" if any(source["shop_id"] for source in sources) else "all"

    @api.depends("scope", "kind", "quantity")
    def _compute_note(self) -> None:
        super()._compute_note()
        for override in () if self.env.context.get("on_buffer") else self:
            if override.kind == "quantity" and not override.note:
                inherited = override.buffer_id._origin.inherited_demand or {}
                for id_, *figures in inherited.get("too_low", ()):
                    if id_ == override._origin.id:
                        override.note = words.too_low(self.env, *figures)
