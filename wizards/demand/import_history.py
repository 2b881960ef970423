"""Import History: upload, see what was understood, correct it, and only then write."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from markupsafe import Markup

from odoo import fields, models
from odoo.exceptions import UserError

from ... import engine
from ...display import importing
from ...engine.common.arrays import Floats, Ints
from ...engine.common.calendars import Dates
from ...models.demand.history import demand_products
from ...models.demand.imports.joining import first_demand
from ...models.demand.imports.rows import MONTHS, buffers_fed_by, period_ends
from ..base.dialog import reopen
from .import_item import KIND

UNMATCHED = ("ambiguous", "none")
SAMPLE_ROWS = 8


@dataclass(frozen=True, eq=False)
class Plan:
    """The rows that would be imported, and how many figures would not."""

    products: Ints
    dates: Dates
    quantities: Floats
    unmatched: int
    unfinished: int
    unusable: int
    unsized: int

    @property
    def left_out(self) -> int:
        return self.unmatched + self.unfinished + self.unusable + self.unsized


class ImportHistory(models.TransientModel):
    _name = "ddmrp.demand.wizard"
    _inherit = ["ddmrp.demand.file", "ddmrp.demand.place", "ddmrp.demand.rules"]
    _description = "Import History"
    _transient_max_hours = 24

    state = fields.Selection(
        selection=[("upload", "Upload"), ("preview", "Preview"), ("done", "Done")],
        default="upload",
        required=True,
        help="Nothing is written before the last step.",
    )
    season_id = fields.Many2one(
        comodel_name="ddmrp.demand.season",
        string="Seasonal Profile",
        help="How yearly or quarterly totals are spread over the months. If empty, evenly.",
    )
    item_ids = fields.One2many(
        comodel_name="ddmrp.demand.wizard.item",
        inverse_name="wizard_id",
        domain=[("match", "not in", UNMATCHED)],
        string="Products Found",
        help="The items of the file for which one product was found.",
    )
    open_item_ids = fields.One2many(
        comodel_name="ddmrp.demand.wizard.item",
        inverse_name="wizard_id",
        domain=[("match", "in", UNMATCHED)],
        string="Items Without a Product",
        help="The items of the file that fit no product, or several.",
    )
    kind_ids = fields.One2many(
        comodel_name="ddmrp.demand.wizard.option",
        inverse_name="wizard_id",
        domain=[("column", "=", KIND)],
        string="Which Rows Count",
        help="Each kind of row is demand, is a return, or is left out.",
    )
    has_units = fields.Boolean(help="The file names the units of its quantities.")
    has_questions = fields.Boolean(help="The file can be read in more than one way.")
    confirmed = fields.Boolean(
        string="I have checked these answers",
        help="Go ahead with the answers that are filled in.",
    )
    summary = fields.Html(
        readonly=True, help="What would be imported, and what to check."
    )
    sample = fields.Html(readonly=True, help="Some rows, as they were understood.")
    unused = fields.Html(readonly=True, help="The rows that are not used, and why.")
    leaves_out = fields.Boolean(help="Part of the file cannot be imported as it is.")
    leave_out = fields.Boolean(
        string="Import the rest, and leave these out",
        help="Go ahead without the rows and items that cannot be imported.",
    )

    def action_preview(self) -> dict[str, Any]:
        self._refresh()
        return self._show_preview()

    def action_back(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("write")
        self._forget_reading()
        self.state = "upload"
        return self._reopen()

    def action_import(self) -> dict[str, Any]:
        if self._refresh():
            # The file or the choices changed since the preview, so show the preview again.
            return self._show_preview(reread=True)
        plan = self._plan()
        self._check_ready(plan)
        record = self.env["ddmrp.demand.import"].create(
            {
                "name": self.filename or self.env._("Unnamed file"),
                "company_id": self.company_id.id,
                "overlap": self.overlap,
                "gaps": self.gaps,
                "left_out_count": plan.left_out,
            }
        )
        period = "month" if self.period in MONTHS else self.period
        record._insert_rows(self.location_id, period, *self._rows_to_write(plan))
        self.sudo().write({"state": "done", "file": False, "parsed": False})
        return dict(record._get_records_action())

    def _reopen(self) -> dict[str, Any]:
        return reopen(self, wide=self.state == "preview")

    def _items(self) -> models.Model:
        return (self.item_ids | self.open_item_ids).sorted("id")

    def _refresh(self) -> bool:
        """Bring the items up to date with the file. Return whether it was read again."""
        self.ensure_one()
        self.check_access("write")
        if self.state == "done":
            raise UserError(self.env._("This file has already been imported."))
        reading = self._read_if_changed()
        if reading:
            self._match_items(reading)
            self.write({"leave_out": False, "confirmed": False})
        return bool(reading)

    def _match_items(self, reading: engine.Reading) -> None:
        """List the file's items with their products. Keep the planner's earlier choices."""
        rows = reading.rows
        groups = rows.groupby(["item", "unit"])["quantity"]
        sums = groups.agg(["size", "sum"])
        totals: dict[str, dict[str, float]] = {name: {} for name, _unit in sums.index}
        by_rows = sums.sort_values("size", ascending=False, kind="stable")
        for (name, unit), total in by_rows["sum"].items():
            totals[name][unit] = total
        items = self._items()
        picked = {
            (item.name, item.file_unit or ""): {
                "product_id": item.product_id.id,
                "unit_size": item.unit_size,
            }
            for item in items
            if item.product_id or item.match not in UNMATCHED
        }
        items.unlink()
        matches = {
            (values["name"], values["file_unit"]): values
            for values in items._prepare_matches(totals, self.company_id)
        }
        created = items.create(
            [
                {**matches[key], **picked.get(key, {}), "wizard_id": self.id}
                for key in sums.index
            ]
        )
        self.has_units = any(created.mapped("file_unit"))
        self._keep_rows(
            items=np.array(created.ids, np.int64)[groups.ngroup().to_numpy(np.int64)],
            dates=rows["date"].to_numpy().astype("datetime64[D]"),
            quantities=rows["quantity"].to_numpy(np.float64),
        )

    def _plan(self) -> Plan:
        rows = self._kept_rows()
        item_ids, inverse = np.unique(rows["items"], return_inverse=True)
        chosen = {item.id: item.product_id.id or 0 for item in self._items()}
        products = np.array([chosen.get(id_, 0) for id_ in item_ids.tolist()], np.int64)
        sized = {item.id: item.unit_size for item in self._items()}
        sizes = np.array([sized.get(id_, 0) for id_ in item_ids.tolist()], np.float64)
        products, sizes = products[inverse], sizes[inverse]
        today = np.datetime64(fields.Date.context_today(self))
        ended = period_ends(rows["dates"], self.period or "day") <= today
        used = ended & (products > 0) & (sizes > 0)
        return Plan(
            products[used],
            rows["dates"][used],
            (rows["quantities"] * sizes)[used],
            unmatched=int((products == 0).sum()),
            # Zeros for future periods, such as a plan's empty columns, do not count as left out.
            unfinished=int((~ended & (products > 0) & (rows["quantities"] != 0)).sum()),
            unusable=self._last_reading()["problem_count"],
            unsized=int((ended & (products > 0) & (sizes == 0)).sum()),
        )

    def _check_ready(self, plan: Plan) -> None:
        questions = self._questions()
        if questions and not (self.confirmed and len(plan.products)):
            advice = self.env._(
                "Correct the answers, or tick “I have checked these answers”."
            )
            raise UserError(
                "\n".join([*questions, advice] if len(plan.products) else questions)
            )
        if not len(plan.products):
            raise UserError(
                self.env._(
                    "Nothing can be imported: no row has a product and a past date."
                )
            )
        if plan.left_out and not self.leave_out:
            advice = self.env._(
                "Correct this, or tick “Import the rest, and leave these out”."
            )
            raise UserError("\n".join([*self._losses(plan), advice]))
        products = self._items().product_id
        products.check_access("read")
        if foreign := products.filtered(lambda p: p.company_id - self.company_id):
            raise UserError(
                self.env._("%s belongs to another company.", foreign[0].display_name)
            )

    def _rows_to_write(self, plan: Plan) -> tuple[Ints, Dates, Floats]:
        """One row for each product and period, or for each month of a longer one."""
        products, dates, quantities = plan.products, plan.dates, plan.quantities
        if (count := MONTHS.get(self.period, 1)) > 1:
            months = dates.astype("datetime64[M]")[:, None] + np.arange(count)
            shares = self.season_id._monthly_shares()[months.astype(np.int64) % 12]
            shares[~shares.any(axis=1)] = 1
            shares /= shares.sum(axis=1, keepdims=True)
            quantities = (quantities[:, None] * shares).ravel()
            products = products.repeat(count)
            dates = months.ravel().astype("datetime64[D]")
        days = (dates - dates.min()).astype(np.int64)
        _keys, first, inverse = np.unique(
            products * (days.max() + 1) + days, return_index=True, return_inverse=True
        )
        totals = np.bincount(inverse, quantities).astype(np.float64)
        return products[first], dates[first], totals

    def _questions(self) -> list[str]:
        asked = self._last_reading()["questions"]
        return importing.questions(
            self.env, [self._choice_field(name) for name in asked]
        )

    def _losses(self, plan: Plan) -> list[str]:
        unmatched = self._items().filtered(lambda item: not item.product_id)
        unsized = (self._items() - unmatched).filtered(lambda item: not item.unit_size)
        names = list(dict.fromkeys(unmatched.mapped("name")))
        return [
            *importing.losses(self.env, names, plan.unusable, plan.unfinished),
            *importing.listed(self.env, {"unsized": unsized._labels_with_unit()}),
        ]

    def _show_preview(self, reread: bool = False) -> dict[str, Any]:
        plan = self._plan()
        questions = self._questions()
        remarks = self._remarks(plan) if len(plan.products) else []
        if reread:
            remarks.insert(
                0,
                self.env._("The file was read again. Check this preview, then import."),
            )
        self.write(
            {
                "state": "preview",
                "has_questions": bool(questions),
                "leaves_out": bool(plan.left_out),
                "summary": importing.summary(remarks, questions, self._losses(plan)),
                "sample": self._sample(),
                "unused": importing.unused_rows(self.env, self._last_reading()),
            }
        )
        return self._reopen()

    def _sample(self) -> Markup:
        rows = self._kept_rows()
        count = len(rows["items"])
        picks = np.linspace(0, count - 1, min(count, SAMPLE_ROWS)).astype(int)
        items = self.item_ids.browse(rows["items"][picks].tolist())
        return importing.sample(
            self.env,
            zip(
                items,
                rows["dates"][picks].tolist(),
                rows["quantities"][picks],
                strict=True,
            ),
        )

    def _remarks(self, plan: Plan) -> list[str]:
        """Describe what would be imported, and how it overlaps with the data in Odoo."""
        ends = period_ends(plan.dates, self.period) - 1
        order = np.lexsort((plan.dates, plan.products))
        ids, firsts, counts = np.unique(
            plan.products[order], return_index=True, return_counts=True
        )
        begins = dict(
            zip(ids.tolist(), plan.dates[order[firsts]].tolist(), strict=True)
        )
        lasts = dict(
            zip(begins, ends[order[firsts + counts - 1]].tolist(), strict=True)
        )
        products = self.env["product.product"].browse(begins)
        buffers = buffers_fed_by(
            self.env["stock.buffer"].sudo(), products, self.location_id
        )
        moved = [
            buffer.product_id.id
            for buffer, first in first_demand(buffers)
            if buffer.product_id.id in lasts and first <= lasts[buffer.product_id.id]
        ]
        replaced = [
            product.id
            for product, period, first, last in self.env[
                "ddmrp.demand.history"
            ]._read_group(
                [
                    ("product_id", "in", products.ids),
                    ("location_id", "=", self.location_id.id),
                    ("import_id", "!=", False),
                ],
                ["product_id", "period"],
                ["date:min", "date:max"],
            )
            if first <= lasts[product.id]
            and period_ends(np.array(last, "datetime64[D]"), period).item()
            > begins[product.id]
        ]
        by_product = self._items().filtered("product_id").grouped("product_id")
        concerns = {
            "no_buffer": products - demand_products(buffers),
            "moved": products.browse(dict.fromkeys(moved)),
            "replaced": products.browse(dict.fromkeys(replaced)),
            "merged": products.filtered(
                lambda p: len({*by_product[p].mapped("name")}) > 1
            ),
        }
        extent = importing.extent(
            self.env,
            (len(plan.products), len(products), float(plan.quantities.sum())),
            min(begins.values()),
            max(lasts.values()),
        )
        too_old = importing.too_old(self.company_id, min(begins.values()))
        left_out = self.kind_ids.filtered(lambda kind: kind.effect == "none")
        uncounted = importing.uncounted(self.env, left_out.mapped("kind_label"))
        return [
            extent,
            *self._adjustments(),
            *uncounted,
            *too_old,
            *importing.concerns(self.env, concerns),
        ]

    def _adjustments(self) -> list[str]:
        """Say why the total may differ from the sum of the file's quantities."""
        items = self._items().filtered("product_id")
        converted = items.filtered(lambda item: item.unit_size not in (0, 1))
        return importing.listed(
            self.env,
            {
                "returns": self.returned_column_id.mapped("name"),
                "subtotals": self._last_reading().get("subtotals", []),
                "converted": converted._labels_with_unit(),
                "own_unit": items._of_unknown_unit()._labels_with_unit(),
            },
        )
