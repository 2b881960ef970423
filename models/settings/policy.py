"""Settings made once for a company, a vendor, a product category, an ABC/XYZ class, or a mix."""

from typing import Any, NamedTuple

from odoo import api, fields, models, tools
from odoo.fields import Domain

from ...display import labels


class Scope(NamedTuple):
    """The category, classes and vendor of a buffer or policy. In a policy, empty means any."""

    category_path: str
    abc_class: str
    xyz_class: str
    vendor_id: int = 0

    def covers(self, other: "Scope") -> bool:
        return (
            other.category_path.startswith(self.category_path)
            and self.abc_class in ("", other.abc_class)
            and self.xyz_class in ("", other.xyz_class)
            and self.vendor_id in (0, other.vendor_id)
        )

    def rank(self) -> tuple[bool, int, bool, bool]:
        """Return a sort key in which narrower is higher: by vendor, category, ABC and XYZ."""
        depth = self.category_path.count("/")
        return bool(self.vendor_id), depth, bool(self.abc_class), bool(self.xyz_class)


def scope_of(
    category: models.Model, record: models.Model, vendor: models.Model | None = None
) -> Scope:
    return Scope(
        category.parent_path or "",
        record.abc_class or "",
        record.xyz_class or "",
        vendor.sudo().commercial_partner_id.id if vendor else 0,
    )


class ForecastPolicy(models.Model):
    _name = "ddmrp.forecast.policy"
    _inherit = "ddmrp.forecast.settings"
    _description = "Buffer Policy"
    _order = (
        "company_id, partner_id nulls first, categ_id nulls first, "
        "abc_class nulls first, xyz_class nulls first"
    )

    company_id = fields.Many2one(
        comodel_name="res.company",
        required=True,
        default=lambda self: self.env.company,
        ondelete="cascade",
        help="The company whose buffers follow this policy.",
    )
    currency_id = fields.Many2one(related="company_id.currency_id")
    categ_id = fields.Many2one(
        comodel_name="product.category",
        string="Product Category",
        ondelete="cascade",
        help="Only for this category and those under it. If empty, for all.",
    )
    partner_id = fields.Many2one(
        comodel_name="res.partner",
        string="Vendor",
        ondelete="cascade",
        help="Only for the buffers that have this main supplier. If empty, for all.",
    )
    abc_class = fields.Selection(
        selection=labels.ABC_CLASSES,
        string="ABC",
        help="Only for this class. If empty, for all.",
    )
    xyz_class = fields.Selection(
        selection=labels.XYZ_CLASSES,
        string="XYZ",
        help="Only for this class. If empty, for all.",
    )
    buffer_count = fields.Integer(
        string="Buffers",
        compute="_compute_buffer_count",
        help="How many buffers it covers.",
    )
    summary = fields.Char(
        string="Sets",
        compute="_compute_summary",
        help="The settings that this policy makes.",
    )

    _one_for_a_scope = models.UniqueIndex(
        "(company_id, COALESCE(partner_id, 0), COALESCE(categ_id, 0), "
        "COALESCE(abc_class, ''), COALESCE(xyz_class, ''))",
        "There is already a policy for this company, vendor, category and class.",
    )

    @api.depends("partner_id", "categ_id", "abc_class", "xyz_class")
    @api.depends_context("lang")
    def _compute_display_name(self) -> None:
        for policy in self:
            classes = f"{policy.abc_class or ''}{policy.xyz_class or ''}".upper()
            parts = [
                policy.partner_id.sudo().display_name,
                policy.categ_id.display_name,
                classes and self.env._("Class %s", classes),
            ]
            policy.display_name = ", ".join(filter(None, parts)) or self.env._(
                "Company policy"
            )

    @api.depends("company_id", "partner_id", "categ_id", "abc_class", "xyz_class")
    def _compute_buffer_count(self) -> None:
        for policy in self:
            policy.buffer_count = self.env["stock.buffer"].search_count(
                policy._buffer_domain()
            )

    @api.depends("own_settings")
    @api.depends_context("lang")
    def _compute_summary(self) -> None:
        for policy in self:
            names = (
                self._fields[name]._description_string(self.env)
                for name in policy.own_settings or ()
            )
            policy.summary = ", ".join(names)

    def _scope(self) -> Scope:
        return scope_of(self.categ_id, self, self.partner_id)

    def _buffer_domain(self) -> Domain:
        domain = Domain("company_id", "=", self.company_id.id)
        if self.categ_id:
            domain &= Domain("product_categ_id", "child_of", self.categ_id.id)
        if vendor := self.partner_id.commercial_partner_id:
            domain &= Domain("main_supplier_id.commercial_partner_id", "=", vendor.id)
        for name in ("abc_class", "xyz_class"):
            if self[name]:
                domain &= Domain(name, "=", self[name])
        return domain

    @api.model
    @tools.ormcache("company_id")
    def _ids_of(self, company_id: int) -> tuple[int, ...]:
        return tuple(self.sudo().search([("company_id", "=", company_id)]).ids)

    @api.model
    @tools.ormcache("company_id")
    def _names_vendors(self, company_id: int) -> bool:
        return bool(self.sudo().browse(self._ids_of(company_id)).partner_id)

    @api.model
    @tools.ormcache("company_id", "scope")
    def _covering(
        self, company_id: int, scope: Scope
    ) -> tuple[tuple[int, dict[str, Any]], ...]:
        """The id and own settings of the policies that cover ``scope``, widest first."""
        policies = self.sudo().browse(self._ids_of(company_id))
        scopes = {policy: policy._scope() for policy in policies}
        covering = policies.filtered(lambda policy: scopes[policy].covers(scope))
        ranked = covering.sorted(lambda policy: scopes[policy].rank())
        return tuple((policy.id, policy.own_settings or {}) for policy in ranked)

    def _forecast_policies(self) -> list[tuple[int, dict[str, Any]]]:
        covering = self._covering(self.company_id.id, self._scope())
        return [policy for policy in covering if policy[0] != self._origin.id]

    def _forecast_setting_depends(self) -> list[str]:
        return [
            *super()._forecast_setting_depends(),
            "company_id",
            "partner_id",
            "categ_id",
            "abc_class",
            "xyz_class",
        ]

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        policies = super().create(vals_list)
        self._refresh_buffers(policies.company_id)
        return policies

    def write(self, vals: dict[str, Any]) -> bool:
        companies = self.company_id
        done = super().write(vals)
        self._refresh_buffers(companies | self.company_id)
        return bool(done)

    def unlink(self) -> bool:
        companies = self.company_id
        done = super().unlink()
        self._refresh_buffers(companies)
        return bool(done)

    @api.model
    def _refresh_buffers(self, companies: models.Model) -> None:
        """Update the companies' buffers after their policies have changed."""
        self.env.registry.clear_cache()
        self.env.invalidate_all()
        buffers = self.env["stock.buffer"].sudo().with_context(active_test=False)
        buffers.search(
            [
                ("company_id", "in", companies.ids),
                ("adu_calculation_method.uses_forecast", "=", True),
            ]
        )._forecast_follow_policies()

    def action_view_buffers(self) -> dict[str, Any]:
        self.ensure_one()
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_planning"
        )
        return {**action, "domain": list(self._buffer_domain()), "path": False}
