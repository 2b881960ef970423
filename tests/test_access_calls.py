"""Every model, public method and report of the add-on, called as each kind of user."""

import inspect
import json

from odoo.tests import tagged
from odoo.tools import mute_logger

from ..models.demand.edits_together import Base
from .remote import RemoteCase, RemoteError

NOBODY = set()
# The wizards under test are the maintainer's.
OWNER = {"maintainer"}
MANAGERS = {"manager"}
PLANNERS = OWNER | MANAGERS
STAFF = PLANNERS | {"worker"}
ANY_STAFF = STAFF | {"outsider"}

# Who reads a record, and who creates, writes and deletes it.
RECORDS = {
    "stock.buffer": (STAFF, PLANNERS),
    "stock.demand.estimate": (STAFF, NOBODY),
    "ddmrp.forecast.method": (ANY_STAFF, NOBODY),
    "ddmrp.forecast.policy": (STAFF, MANAGERS),
    "ddmrp.forecast.figure": (OWNER, NOBODY),
    "ddmrp.forecast.move": (OWNER, NOBODY),
    "ddmrp.forecast.supply": (OWNER, NOBODY),
}
for names, rights in (
    ("result run chunk decision score exception plan.line month", (STAFF, NOBODY)),
    ("correction override event closure driver driver.value", (STAFF, PLANNERS)),
    ("wizard wizard.line comparison comparison.line apply calculator", (OWNER, OWNER)),
    ("bulk.override agreement plan placement placement.line", (OWNER, OWNER)),
    ("related order order.line order.change", (OWNER, OWNER)),
    ("plan.payment verdict", (STAFF, NOBODY)),
    ("outcome", (OWNER, OWNER)),
    ("whatif whatif.line review review.period start stop", (OWNER, OWNER)),
):
    RECORDS |= {f"ddmrp.forecast.{name}": rights for name in names.split()}
for names, rights in (
    ("history import season season.share", (STAFF, PLANNERS)),
    ("wizard wizard.item wizard.option", (OWNER, OWNER)),
):
    RECORDS |= {f"ddmrp.demand.{name}": rights for name in names.split()}

# Odoo's ways to read, whose answers we only escape. They have a test of their own.
EXPORTS = ("export_data", "formatted_read_group", "formatted_read_grouping_sets")
GRID = "ddmrp.forecast.grid"
GRID_ARGUMENTS = {
    "get_grid": [],
    "export_sheet": ["units"],
    "preview_cells": ["units", []],
    "preview_sheet": ["units", ""],
    "undo": [1],
}
BACKGROUND = "action_refresh action_back"
# Who calls the other public methods. A wizard's are its owner's alone.
METHODS = [
    ("stock.buffer", PLANNERS, "run_forecast action_revert_forecast"),
    ("stock.buffer", PLANNERS, "action_red_zone_calculator"),
    ("stock.buffer", STAFF, "action_review_history"),
    ("stock.buffer", ANY_STAFF | {"portal"}, "fields_get"),
    ("stock.buffer", STAFF, "action_view_future_adu_direct_demand action_view_scores"),
    ("stock.buffer", STAFF, "action_view_events planned_orders zones_ahead"),
    ("ddmrp.forecast.plan", OWNER, "action_plan action_open"),
    ("res.partner", ANY_STAFF, "action_view_ddmrp_schedule suggested_order"),
    ("res.partner", NOBODY, "write"),
    ("ddmrp.forecast.order", OWNER, "action_open action_fill action_reset action_mend"),
    ("ddmrp.forecast.order", OWNER, "action_create_transfer"),
    # These take a user of Purchase, and Procure a manager of Inventory.
    ("ddmrp.forecast.order", NOBODY, "action_create_order action_open_drafts"),
    ("ddmrp.forecast.order.change", NOBODY, "action_apply action_open_order"),
    ("make.procurement.buffer", NOBODY, "make_procurement"),
    # Odoo and ddmrp decide who calls these. They order nothing for one who cannot write.
    ("stock.buffer", STAFF, "do_auto_procure"),
    ("stock.buffer", ANY_STAFF, "cron_ddmrp"),
    # It is for the caller's own company.
    ("res.partner", PLANNERS | {"outsider"}, "action_show_ddmrp_lateness_cost"),
    ("ddmrp.forecast.exception", PLANNERS, "action_record_event"),
    ("ddmrp.forecast.review.period", OWNER, "action_record_event"),
    ("stock.buffer", STAFF, "copy_data"),
    ("stock.buffer", STAFF, "action_view_supply_orders"),
    # It takes no buffers, so a planner of another company runs it on that company's.
    ("stock.buffer", PLANNERS | {"outsider"}, "cron_ddmrp_adu"),
    ("stock.buffer", PLANNERS, "action_use_cheapest_order_cycle"),
    ("stock.buffer", PLANNERS, "action_suggest_related"),
    ("ddmrp.forecast.related", OWNER, "action_accept"),
    ("stock.buffer", STAFF, "get_portfolio_pictures"),
    ("ddmrp.forecast.result", STAFF, "get_diagnostic_pictures"),
    ("ddmrp.forecast.supply", OWNER, "action_open_order"),
    ("ddmrp.forecast.move", OWNER, "action_open_document"),
    ("ddmrp.forecast.review.period", OWNER, "action_view_moves"),
    ("ddmrp.forecast.bulk.override", OWNER, "action_preview action_apply"),
    ("ddmrp.forecast.agreement", OWNER, "action_preview action_apply"),
    # These are for the caller's own company.
    (GRID, ANY_STAFF, "get_grid export_sheet"),
    (GRID, PLANNERS | {"outsider"}, "preview_cells preview_sheet undo"),
    ("ddmrp.forecast.override", PLANNERS, "load"),
    ("product.product", NOBODY, "create write"),
    ("product.template", NOBODY, "create write"),
    ("stock.warehouse.orderpoint", NOBODY, "create write"),
    ("product.category", NOBODY, "write"),
    ("ddmrp.forecast.overview", ANY_STAFF, "get_figures"),
    ("ddmrp.forecast.policy", STAFF, "action_view_buffers"),
    ("ddmrp.forecast.result", PLANNERS, "action_accept action_reject action_revert"),
    ("ddmrp.forecast.run", PLANNERS, "action_cancel action_retry"),
    ("ddmrp.forecast.run", STAFF, "action_open_wizard"),
    ("ddmrp.forecast.decision", STAFF, "action_open_result"),
    ("ddmrp.forecast.score", STAFF, "action_open_buffer"),
    ("ddmrp.forecast.exception", STAFF, "action_open_buffer"),
    ("ddmrp.forecast.exception", PLANNERS, "action_snooze_week action_snooze_quarter"),
    ("ddmrp.forecast.exception", PLANNERS, "action_wake"),
    ("ddmrp.forecast.exception", PLANNERS, "action_one_off action_will_recur"),
    ("ddmrp.demand.import", STAFF, "action_forecast action_view_rows"),
    ("ddmrp.demand.import", PLANNERS, "action_undo"),
    ("ddmrp.demand.history", PLANNERS, "load"),
    # Odoo's own wizard, which imports through ``load`` with the caller's rights.
    ("base_import.import", ANY_STAFF, "execute_import"),
    ("ddmrp.demand.wizard", OWNER, "action_preview action_back action_import"),
    ("ddmrp.forecast.calculator", OWNER, "action_apply"),
    ("ddmrp.forecast.wizard", OWNER, "action_preview action_apply action_discard"),
    ("ddmrp.forecast.comparison", OWNER, "action_compare"),
    ("ddmrp.forecast.comparison.line", OWNER, "action_pin"),
    ("ddmrp.forecast.whatif", OWNER, "action_replay action_print"),
    ("ddmrp.forecast.whatif.line", OWNER, "action_adopt"),
    ("ddmrp.forecast.placement", OWNER, "action_advise action_create action_undo"),
    ("ddmrp.forecast.placement", OWNER, "action_open_lines action_open_buffers"),
    ("ddmrp.forecast.outcome", OWNER, "action_compute"),
    ("ddmrp.forecast.stop", OWNER, "action_stop"),
    ("ddmrp.forecast.start", OWNER, "action_check action_open_finding action_replay"),
    ("ddmrp.forecast.start", OWNER, "action_open_buffers action_open_replay"),
    ("ddmrp.forecast.start", OWNER, "action_switch action_stop"),
    ("ddmrp.forecast.review.period", OWNER, "action_accept action_reject action_edit"),
    ("ddmrp.forecast.review.period", OWNER, "action_save action_undo"),
]
for name in (
    "wizard",
    "comparison",
    "whatif",
    "apply",
    "start",
    "stop",
    "bulk.override",
    "agreement",
    "plan",
    "outcome",
    "placement",
):
    METHODS += [
        (f"ddmrp.forecast.{name}", OWNER, BACKGROUND),
        (f"ddmrp.forecast.{name}", STAFF, "default_get"),
    ]
REPORTS = {
    "ddmrp_forecast.buffer_report": STAFF,
    "ddmrp_forecast.buffer_summary": STAFF,
    "ddmrp_forecast.accuracy_report": STAFF,
    "ddmrp_forecast.what_if_report": OWNER,
    "ddmrp_forecast.order_changes_report": OWNER,
    "ddmrp_forecast.vendor_schedule_report": ANY_STAFF,
}


def is_ours(cls):
    """``Base`` only wraps every model's ``load``, whose rights are that model's own."""
    return cls.__module__.startswith("odoo.addons.ddmrp_forecast.") and cls is not Base


@tagged("post_install", "-at_install")
class TestAccessCalls(RemoteCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        stored = [*cls.make_wizards(), *cls.make_records(), *cls.make_orders()]
        cls.records = {record._name: record[:1].sudo() for record in stored}

    @classmethod
    def make_records(cls):
        make, day = cls.make, cls.day
        mine = {"buffer_id": cls.buffer.id}
        idle = {"buffer_id": cls.make_buffer().id, **cls.dates}
        driver = make("driver", name="Plan")
        season = make("ddmrp.demand.season", name="Summer")
        batch = make("ddmrp.demand.import", name="File")
        held = cls.buffer._forecast_propose()[0]
        held.state = "held"
        detail = {"code": "control", "period": "day"}
        return [
            *(cls.buffer, held, cls.result.run_id, cls.result.chunk_id),
            *(driver, season, batch),
            cls.env["ddmrp.forecast.method"].search([]),
            cls.env["stock.demand.estimate"].search(
                [("forecast_buffer_id", "=", cls.buffer.id)]
            ),
            *(cls.buffer.product_id, cls.buffer.product_id.product_tmpl_id),
            make("stock.warehouse.orderpoint", product_id=cls.make_product("Ruled").id),
            make("product.category", name="Tools"),
            make("policy", abc_class="c", xyz_class="z"),
            make("decision", action="applied", **mine),
            make("score", date=day, date_to=day, **mine),
            make("month", date="2020-01-01", **mine),
            make("exception", kind="control", detail=detail, **mine),
            make("correction", action="reject", **idle),
            make("event", name="Fair", date_from=day),
            make("override", **idle),
            make(
                "score",
                buffer_id=idle["buffer_id"],
                date=idle["date_from"],
                date_to=idle["date_to"],
                overridden=True,
            ),
            cls.env["ddmrp.forecast.verdict"].search([]),
            make("res.partner", name="Vendor"),
            make(
                "closure",
                name="Works",
                warehouse_id=cls.warehouse.id,
                date_from=day,
                date_to=day,
            ),
            make(
                "plan.line", kind="stock", date=day, company_id=cls.company.id, **mine
            ),
            make(
                "plan.payment",
                status="planned",
                date=day,
                company_id=cls.company.id,
                **mine,
            ),
            make("driver.value", driver_id=driver.id, date=day, quantity=1),
            make(
                "ddmrp.demand.season.share",
                season_id=season.id,
                month_from="1",
                share=9,
            ),
            make(
                "ddmrp.demand.history",
                product_id=cls.make_product("Old").id,
                date=day,
                quantity=1,
            ),
        ]

    @classmethod
    def make_wizards(cls):
        user = cls.maintainer
        buffer = cls.buffer.with_user(user)
        chosen = {"buffer_ids": buffer.ids}
        run, compare, apply, stop = (
            cls.make(name, user, **chosen)
            for name in ("wizard", "comparison", "apply", "stop")
        )
        replay = cls.make("whatif", user, days=28, **chosen)
        upload = cls.make_upload(user)
        run.action_preview()
        replay.action_replay()
        upload.action_preview()
        calculator, review = (
            buffer.env[action["res_model"]].browse(action["res_id"])
            for action in (
                buffer.action_red_zone_calculator(),
                buffer.action_review_history(),
            )
        )
        figures = buffer.env["ddmrp.forecast.figure"]
        figures._open_for(buffer)
        review.period_ids[0].action_view_moves()
        order = {"order_model": "stock.picking", "order_number": 0}
        placement = cls.make("placement", user)
        place = {"warehouse_id": cls.warehouse.id, "location_id": cls.stock.id}
        advice = {"placement_id": placement.id, "product_id": buffer.product_id.id}
        return [
            *(placement, cls.make("placement.line", user, **advice, **place)),
            *(run, run.line_ids, compare, apply, stop, calculator),
            *(replay, replay.line_ids.filtered("can_adopt"), review, review.period_ids),
            *(upload, upload.item_ids, upload.item_column_id, figures.search([])),
            cls.make("comparison.line", user, comparison_id=compare.id, method="auto"),
            buffer.env["ddmrp.forecast.move"].search([]),
            buffer.env["ddmrp.forecast.supply"]
            .sudo()
            .create({"buffer_id": buffer.id, **order})
            .sudo(False),
            cls.make("bulk.override", user, **chosen),
            cls.make("agreement", user, **chosen),
            cls.make("plan", user, **chosen),
            cls.make("outcome", user, **chosen),
            cls.make("related", user, buffer_id=buffer.id),
            cls.make("start", user, **chosen),
            cls.make("base_import.import", user, res_model="ddmrp.demand.history"),
        ]

    @classmethod
    def make_orders(cls):
        line = {"product_id": cls.buffer.product_id.id, "product_qty": 90000}
        cls.make(
            "purchase.order", partner_id=cls.vendor.id, order_line=[(0, 0, line)]
        ).button_confirm()
        rows, changes = (
            cls.env[f"ddmrp.forecast.{name}"].with_user(cls.maintainer)
            for name in ("order", "order.change")
        )
        rows._opening_action()
        changes._opening_action()
        row = rows.search([])
        row.action_open()
        procure = cls.env["make.procurement.buffer"].with_context(
            active_model="stock.buffer", active_ids=[]
        )
        return [row, row.line_ids, changes.search([]), procure.create({})]

    def public_methods(self):
        return {
            (name, method)
            for name, model in self.registry.items()
            if not model._abstract or name in ("ddmrp.forecast.overview", GRID)
            for cls in filter(is_ours, model.mro())
            for method, member in vars(cls).items()
            if inspect.isroutine(member) and not method.startswith("_")
            if method not in EXPORTS
        }

    def expectations(self):
        expected = {(model, "read"): who for model, (who, _) in RECORDS.items()}
        for model, method in self.public_methods():
            if method in ("create", "write", "unlink") and model in RECORDS:
                expected[model, method] = RECORDS[model][1]
        for model, who, methods in METHODS:
            expected |= {(model, method): who for method in methods.split()}
        return expected

    def arguments(self, model, method):
        record = self.records.get(model)
        if method in ("fields_get", "get_figures", "cron_ddmrp_adu"):
            return []
        if method == "cron_ddmrp":
            return [True]
        if model == GRID:
            return GRID_ARGUMENTS[method]
        if (model, method) == ("ddmrp.forecast.override", "load"):
            row = [record.buffer_id.name, "Fair"]
            return [["buffer_id", "reason"], [row]]
        if method == "default_get":
            return [["buffer_ids"]]
        if method == "create":
            return [json.loads(json.dumps(record.copy_data()[0], default=str))]
        if method == "load":
            names = [
                "product_id/.id",
                "company_id/.id",
                "location_id/.id",
                "date",
                "quantity",
            ]
            ids = (record.product_id.id, self.company.id, self.stock.id)
            return [names, [[*map(str, ids), "2020-01-01", "1"]]]
        more = {
            "read": [["display_name"]],
            "write": [{"cover_days": 3} if "cover_days" in record else {}],
            "execute_import": [[], [], {}],
        }
        return [record.ids, *more.get(method, [])]

    def is_let_in(self, model, method):
        """A refusal for a reason of business, such as nothing to retry, lets the user in."""
        selected = {"active_model": "stock.buffer", "active_ids": self.buffer.ids}
        context = selected if method == "default_get" else {}
        with self.undone():
            try:
                reply = self.call(
                    model, method, *self.arguments(model, method), **context
                )
            except RemoteError as error:
                known = ("AccessError", "UserError", "ValidationError")
                self.assertIn(error.kind, known, error.debug)
                return error.kind != "AccessError"
        return method != "load" or bool(reply["ids"])

    def test_every_model_method_and_report_has_an_expectation(self):
        methods = self.public_methods()
        self.assertIn(("stock.buffer", "run_forecast"), methods)
        self.assertFalse(methods - self.expectations().keys(), "Add these to METHODS")
        for name, model in self.registry.items():
            if model._original_module == "ddmrp_forecast" and not model._abstract:
                self.assertIn(name, RECORDS)
                self.assertTrue(
                    hasattr(model, "_ddmrp_is_checked"), f"{name} has no access check"
                )
        ours = [("report_name", "=like", "ddmrp_forecast.%")]
        reports = self.env["ir.actions.report"].search(ours)
        self.assertEqual(set(reports.mapped("report_name")), set(REPORTS))

    @mute_logger("odoo.addons.ddmrp.models.stock_buffer")
    def test_methods(self):
        expected = self.expectations()
        for role in self.users:
            self.log_in(role)
            for (model, method), who in expected.items():
                with self.subTest(role=role, model=model, method=method):
                    self.assertEqual(self.is_let_in(model, method), role in who)

    @mute_logger("odoo.http")
    def test_reports(self):
        for role in self.users:
            self.log_in(role)
            for name, who in REPORTS.items():
                model = self.env["ir.actions.report"]._get_report(name).model
                page = self.url_open(
                    f"/report/html/{name}/{self.records[model].id}", timeout=120
                )
                with self.subTest(role=role, report=name):
                    self.assertEqual(page.status_code, 200 if role in who else 403)

    def test_another_company_exports_nothing(self):
        self.users["outsider"].group_ids += self.env.ref("base.group_allow_export")
        self.log_in("outsider")
        for model in RECORDS.keys() - {"ddmrp.forecast.method"}:
            with self.subTest(model=model):
                ids = self.records[model].ids
                stored = "create_date" if self.env[model]._log_access else "company_id"
                self.assert_refused(model, "export_data", ids, [stored])
                self.assertFalse(self.call(model, "formatted_read_group", [], ["id"]))
                sets = self.call(model, "formatted_read_grouping_sets", [], [["id"]])
                self.assertEqual(sets, [[]])

    def test_another_company_finds_and_adds_up_nothing(self):
        self.log_in("outsider")
        for model in RECORDS.keys() - {"ddmrp.forecast.method"}:
            self.assertEqual(self.call(model, "search_count", []), 0, model)
        sums = ["on_hand_value:sum", "adu_value:sum"]
        self.assertFalse(
            self.call("stock.buffer", "formatted_read_group", [], ["product_id"], sums)
        )
        for name in ("forecast_enabled", "forecast_outdated"):
            self.assertFalse(self.call("stock.buffer", "search", [(name, "=", True)]))
        figures = self.call("ddmrp.forecast.overview", "get_figures")
        self.assertEqual((figures["buffers"]["count"], figures["run"]), (0, None))
        self.assert_refused(
            "ddmrp.forecast.overview",
            "get_figures",
            allowed_company_ids=self.company.ids,
        )
