"""A buffer's classes (demand, ABC and XYZ), and the policy settings that apply to it.

Every buffer is classified once a week, whether or not it uses the forecast. Its real lead
time and the prices paid are measured then too, and again as soon as its source changes.
"""

import time
from datetime import timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.fields import Domain
from odoo.tools import split_every

from .. import engine
from ..display import labels
from .ddmrp_forecast_policy import scope_of
from .ddmrp_forecast_result import FrozenJson
from .stock_buffer import OPTED_IN
from .transactions import commit, isolate, skip_on_concurrency_error

REFRESH_DAYS = 7
BATCH = 1000
# The fields that decide which policies cover a buffer.
SCOPE = (
    *("company_id", "product_categ_id", "abc_class", "xyz_class"),
    "adu_calculation_method.uses_forecast",
)


class StockBuffer(models.Model):
    _name = "stock.buffer"
    _inherit = ["stock.buffer", "ddmrp.forecast.settings"]
    _also_access_checked = (
        "company_id",
        "warehouse_id",
        "location_id",
        "product_id",
        "adu_calculation_method",
        "lead_days",
        "extra_lead_time",
    )

    currency_id = fields.Many2one(related="company_id.currency_id")
    red_zone_method = fields.Selection(
        compute="_compute_red_zone_method",
        store=True,
        readonly=False,
        compute_sudo=True,
    )
    demand_class = fields.Selection(
        selection=labels.DEMAND_CLASSES,
        readonly=True,
        copy=False,
        help="Weekly demand is smooth when frequent and even, erratic when frequent in very "
        "different sizes, intermittent when now and then in even sizes, and lumpy when now "
        "and then in very different sizes.",
    )
    abc_class = fields.Selection(
        selection=labels.ABC_CLASSES,
        string="ABC",
        readonly=True,
        copy=False,
        help="The A buffers make the first 80% of the warehouse's usage value, B the next "
        "15%, and C the rest.",
    )
    xyz_class = fields.Selection(
        selection=labels.XYZ_CLASSES,
        string="XYZ",
        readonly=True,
        copy=False,
        help="Weekly demand varies by less than half its average for X, by up to its average "
        "for Y, and by more for Z.",
    )
    usage_value = fields.Monetary(
        readonly=True,
        copy=False,
        help="The demand of the last 365 known days, at cost.",
    )
    classified_on = fields.Date(
        readonly=True, copy=False, help="When the classes were worked out."
    )
    covering_policies = FrozenJson(
        compute="_compute_covering_policies",
        compute_sudo=True,
        help="The id and the settings of each policy that covers this buffer, widest first.",
    )

    @api.depends(*SCOPE)
    def _compute_covering_policies(self) -> None:
        policies = self.env["ddmrp.forecast.policy"]
        for buffer in self:
            scope = scope_of(buffer.product_categ_id, buffer)
            # A policy must not opt a buffer in, so its red zone method may be left out.
            unused = (
                ()
                if buffer.adu_calculation_method.uses_forecast
                else ("red_zone_method",)
            )
            buffer.covering_policies = [
                (id_, {name: own[name] for name in own if name not in unused})
                for id_, own in policies._covering(buffer.company_id.id, scope)
            ]

    def _policies_above(self) -> list[tuple[int, dict[str, Any]]]:
        return list(self.covering_policies or ())

    def _setting_depends(self) -> list[str]:
        return [*super()._setting_depends(), *SCOPE]

    @api.depends(lambda self: self._setting_depends())
    def _compute_red_zone_method(self) -> None:
        for buffer in self:
            buffer.red_zone_method = buffer._settings()["red_zone_method"]

    def _follow_policies(self) -> None:
        """Bring the stored red zone method in line with the policies."""
        changed = self.filtered(
            lambda b: b.red_zone_method != b._settings()["red_zone_method"]
        )
        changed.modified(["own_settings"])
        changed._forecast_refresh_position()

    def _forecast_drafts(self, values: dict[str, Any] | None) -> models.Model:
        """Return drafts: copies of these buffers in memory, with ``values`` set on them.

        A buffer has one draft at a time, because the ORM caches it under the buffer's id.
        """
        if not values:
            return self
        chosen, rest = self._split_settings(values)
        drafts = self.browse([api.NewId(origin=id_) for id_ in self.ids])
        drafts.invalidate_recordset(flush=False)
        for draft in drafts:
            draft._update_cache(rest)
        # Only now, because the policies of all drafts are looked up together.
        for draft in drafts:
            draft._update_cache({"own_settings": draft._own_settings_with(chosen)})
        return drafts

    def _classify(self) -> None:
        """Store each buffer's classes, usage value, real lead time, prices paid and months.

        A buffer that fails keeps its old figures, and stops none of the others.
        """
        isolate(self.sudo(), lambda buffers: buffers._store_profile())

    def _store_profile(self) -> None:
        histories = self._forecast_history(days=2 * 365)
        supply, prices = self._read_supply_values(), self._read_price_values()
        notices = self._read_notice_values(histories)
        for buffer in self:
            history = histories[buffer.id]
            demand_class, xyz_class = engine.classify(history.daily, history.start)
            known = history.daily[~np.isnan(history.daily)]
            values = {
                "demand_class": demand_class,
                "xyz_class": xyz_class,
                "usage_value": max(known[-365:].sum(), 0) * buffer.sizing_cost,
                **supply[buffer.id],
                **prices[buffer.id],
                **notices[buffer.id],
                "classified_on": fields.Date.today(),
            }
            # Writing a class, even the same one, makes the ORM recompute the zones.
            buffer.write(
                {name: new for name, new in values.items() if new != buffer[name]}
            )
        self.env["ddmrp.forecast.month"]._record(self, histories)

    def _rank_abc(self) -> None:
        """Give these buffers their ABC class among all those of their warehouse."""
        for warehouse, buffers in self.grouped("warehouse_id").items():
            peers = self.search_fetch(
                [("warehouse_id", "=", warehouse.id)],
                ["usage_value", "abc_class"],
                order="id",
            )
            classes = dict(
                zip(peers, engine.abc_classes(peers.mapped("usage_value")), strict=True)
            )
            changed = buffers.filtered(
                lambda b, new=classes: new.get(b, b.abc_class) != b.abc_class
            )
            for abc_class, alike in changed.grouped(classes.get).items():
                alike.abc_class = abc_class

    def _refresh_profile(self) -> None:
        """Bring the classes and the measured lead times and prices up to date."""
        for buffers in self._forecast_batches():
            buffers._classify()
        self._rank_abc()

    def _ensure_profile(self) -> None:
        """Refresh the buffers that were never measured, or for another source or lead time."""
        self.filtered(
            lambda b: (
                not (b.classified_on and b._supply_is_current())
                or (b.supply_delays and b.supply_basis["lead_time"] != b.dlt)
            )
        )._refresh_profile()

    @api.model
    def _changed_source_ids(self, domain: Domain) -> list[int]:
        """Return the buffers in ``domain`` whose lead time was measured for another source."""
        ids = []
        for buffers in split_every(BATCH, self.search(domain).ids, self.browse):
            ids += buffers.filtered(lambda b: not b._supply_is_current()).ids
            self.env.invalidate_all()
        return ids

    @api.model
    def _refresh_due_profiles(self) -> bool:
        """Refresh old classes in committed batches. Return False if time ran out first."""
        deadline = self.env.context.get("cron_end_time", float("inf"))
        limit = fields.Date.today() - timedelta(days=REFRESH_DAYS)
        due = Domain("classified_on", "=", False) | Domain("classified_on", "<=", limit)
        recent = OPTED_IN & Domain("classified_on", ">", limit)
        due |= Domain("id", "in", self._changed_source_ids(recent))
        last_id = 0
        while buffers := self.search(
            due & Domain("id", ">", last_id), order="id", limit=BATCH
        ):
            if time.monotonic() >= deadline:
                commit(self.env, remaining=1)
                return False
            last_id = buffers[-1].id
            with skip_on_concurrency_error(self.env):
                buffers.try_lock_for_update(allow_referencing=True)._classify()
            commit(self.env, processed=1, remaining=1)
            self.env.invalidate_all()
        with skip_on_concurrency_error(self.env):
            self.search([("classified_on", "!=", False)], order="id")._rank_abc()
            for (company,) in self._read_group(OPTED_IN, ["company_id"]):
                company._forecast_learn_from_peers()
        commit(self.env)
        return True
