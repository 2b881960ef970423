"""Ordinary writes and forms that name a record of another company, or a field of ours."""

from odoo import Command
from odoo.tests import tagged

from .remote import RemoteCase


@tagged("post_install", "-at_install")
class TestAccessWrites(RemoteCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.outsider = cls.users["outsider"]
        house = cls.env["stock.warehouse"].search([("company_id", "=", cls.other.id)])
        cls.theirs = cls.make_buffer(cls.buffer.product_id, house)
        cls.their_result = cls.theirs._forecast_propose()[0]

    def test_a_record_cannot_be_pointed_at_another_company(self):
        def make(name, /, **values):
            return self.make(name, self.outsider, **values)

        driver, wizard = make("driver", name="Plan"), make("wizard")
        our_driver = self.make("driver", name="Ours")
        edit = {"buffer_id": self.theirs.id, **self.dates}
        result = {"result_id": self.their_result.id}
        row = make(
            "ddmrp.demand.history",
            product_id=self.theirs.product_id.id,
            date=self.day,
            quantity=1,
        )
        here = {"company_id": self.company.id}
        self.log_in("outsider")
        for record, values in (
            (make("calculator", **result), {"result_id": self.result.id}),
            (
                make("wizard.line", wizard_id=wizard.id, **result),
                {"result_id": self.result.id},
            ),
            (make("review", buffer_id=self.theirs.id), {"buffer_id": self.buffer.id}),
            (make("override", **edit), {"buffer_id": self.buffer.id}),
            (
                make("correction", action="reject", **edit),
                {"buffer_id": self.buffer.id},
            ),
            (
                make("driver.value", driver_id=driver.id, date=self.day, quantity=1),
                {"driver_id": our_driver.id},
            ),
            (wizard, {"buffer_ids": [Command.link(self.buffer.id)]}),
            (row, {**here, "location_id": self.stock.id}),
            (driver, here),
            (make("start"), here),
            (self.theirs, here),
            (self.theirs, {"location_id": self.stock.id}),
            (self.theirs, {"history_lender_id": self.buffer.id}),
            (self.theirs, {"forecast_driver_id": our_driver.id}),
            (self.theirs, {"forecast_related_ids": [Command.link(self.buffer.id)]}),
            (self.theirs, {"forecast_result_id": self.result.id}),
        ):
            spec = {name: {} for name in values}
            self.assert_refused(record._name, "write", record.ids, values)
            self.assert_refused(
                record._name, "onchange", record.ids, values, list(values), spec
            )

    def test_a_policy_cannot_be_handed_to_another_company(self):
        policy = self.make("policy", abc_class="c")
        self.log_in("manager")
        self.assert_refused(
            policy._name, "write", policy.ids, {"company_id": self.other.id}
        )

    def test_defaults_and_nested_drafts_show_nothing_of_another_company(self):
        self.log_in("outsider")
        line, chart = "ddmrp.forecast.wizard.line", {"forecast_chart": {}}
        own = self.call(
            line,
            "onchange",
            [],
            {},
            [],
            {"result_id": {}, **chart},
            default_result_id=self.their_result.id,
        )
        self.assertEqual(own["value"]["result_id"], self.their_result.id)
        self.assert_refused(
            line,
            "onchange",
            [],
            {},
            [],
            {"result_id": {}, **chart},
            default_result_id=self.result.id,
        )
        self.assert_refused(
            "ddmrp.forecast.review", "create", {}, default_buffer_id=self.buffer.id
        )
        for result in (
            {"id": self.result.id},
            {"id": self.their_result.id, "buffer_id": self.buffer.id},
        ):
            self.assert_refused(line, "onchange", [], {"result_id": result}, [], chart)
        lines = {"line_ids": [Command.create({"result_id": self.result.id})]}
        self.assert_refused(
            "ddmrp.forecast.wizard",
            "onchange",
            [],
            lines,
            [],
            {"line_ids": {"fields": chart}},
        )

    def test_adopted_settings_are_checked_with_the_users_rights(self):
        method = self.auto.copy({"company_id": self.company.id})
        replay = self.make("whatif", self.outsider)
        line = self.make("whatif.line", self.outsider, whatif_id=replay.id)
        self.log_in("outsider")
        line.settings = {self.buffer.id: {"cover_days": 1}}
        self.assert_refused(line._name, "action_adopt", line.ids)
        for values, cause in (
            ({"adu_calculation_method": method.id}, "access"),
            ({"company_id": self.company.id}, "Unknown settings"),
            ({"cost_override": "nan"}, "must be a number"),
        ):
            line.settings = {self.theirs.id: values}
            action = self.call(line._name, "action_adopt", line.ids)
            [shown] = self.call(
                action["res_model"], "read", [action["res_id"]], ["failures"]
            )
            self.assertIn(cause, shown["failures"])
        self.assertFalse(self.theirs.forecast_result_id)

    def test_what_the_add_on_records_is_not_written_by_hand(self):
        held = self.buffer._forecast_propose()[0]
        held.state = "held"
        edit = self.make("override", buffer_id=self.make_buffer().id, **self.dates)
        self.log_in("manager")
        for values in (
            {"forecast_result_id": held.id},
            {"abc_class": "c"},
            {"supply_delays": [9] * 9},
        ):
            self.assert_refused("stock.buffer", "write", self.buffer.ids, values)
        self.assert_refused(edit._name, "write", edit.ids, {"company_id": False})
        chunk = self.result.chunk_id
        self.assert_refused(chunk._name, "read", chunk.ids, ["output"])

    def test_a_maintainer_can_still_move_and_switch_a_buffer(self):
        self.log_in("maintainer")
        for values in (
            {"product_id": self.make_product("New").id},
            {"adu_calculation_method": self.past.id},
            {"adu_calculation_method": self.auto.id},
        ):
            self.call("stock.buffer", "write", self.buffer.ids, values)
        self.assertFalse(self.buffer.forecast_result_id)
        self.assertEqual(self.buffer.previous_adu_method_id, self.past)

    def test_the_context_neither_forges_a_result_nor_passes_for_publishing(self):
        self.maintainer.group_ids |= self.env.ref("stock.group_stock_manager")
        estimates = self.env["stock.demand.estimate"]
        estimate = estimates.search([("forecast_buffer_id", "=", self.buffer.id)])[0]
        self.log_in("maintainer")
        self.call(
            estimate._name,
            "write",
            estimate.ids,
            {"product_uom_qty": 1},
            ddmrp_publishing=True,
        )
        self.assertFalse(estimate.forecast_buffer_id)
        self.assert_refused(
            estimate._name,
            "write",
            estimate.ids,
            {"forecast_buffer_id": self.buffer.id},
        )
        self.call(
            "stock.buffer",
            "run_forecast",
            self.buffer.ids,
            default_failure="Forged",
            cron_id=1,
        )
        self.assertNotEqual(self.buffer.forecast_result_id, self.result)
        self.assertFalse(self.buffer.forecast_result_id.failure)

    def test_a_shared_location_shows_no_other_companys_demand(self):
        shared = self.env["stock.location"].create(
            {"name": "Shared", "usage": "transit", "company_id": False}
        )
        self.move(self.buffer, 7, self.days_ago(3), location_id=shared.id)
        for buffer, demand in ((self.theirs, 0), (self.buffer, 7)):
            with self.undone():
                buffer.location_id = shared
                history = buffer._forecast_history()[buffer.id]
                self.assertEqual(history.daily.sum(), demand)
