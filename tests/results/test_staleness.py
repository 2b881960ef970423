"""A change of any input flags the buffer. This fails if an input has no change here."""

from dataclasses import fields as dataclass_fields

import numpy as np

from odoo import Command
from odoo.tests import tagged

from ...models.base.transactions import dry_run
from ...models.demand.request import demand_requests
from ...models.results.input_changes import BRANCHES, RELEASE, UNWATCHED
from ...models.runs.due import due_buffers
from ..common import BufferCase

# Arguments of the engine that are no setting. ``test_due`` covers the histories.
NO_SETTING = {"start", "daily", "spans", "on_hand", "category", "memory", "out_of_time"}
# What other buffers show of an event is history too, and so is what a lender lends.
NO_SETTING |= {"event_priors", "borrowed_days"}


def flat(inputs):
    groups = {group: values for group, values in inputs.items() if group != RELEASE}
    return {
        f"{group}.{name}": value
        for group, values in groups.items()
        for name, value in values.items()
    }


def same(one, other):
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return np.array_equal(one, other, equal_nan=True)
    return repr(one) == repr(other)


@tagged("post_install", "-at_install", "apps")
class TestEachInput(BufferCase):
    """With the apps installed, so that the inputs that need them are in play."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.method = cls.auto.copy({"name": "Own"})
        cls.buffer = cls.sized_buffer(adu_calculation_method=cls.method.id)
        cls.other = cls.sized_buffer()
        cls.buffer.run_forecast()

    def setting_changes(self):
        """Yield another value for every setting, so that a new setting needs no line here."""
        for name, value in self.buffer._forecast_settings().items():
            field = self.buffer._fields[name]
            if field.type == "selection":
                others = [key for key in field.get_values(self.env) if key != value]
            elif field.type == "boolean":
                others = [not value]
            else:
                others = [(value + min(field.limits[1], value + 1)) / 2]
            for other in others:
                yield self.buffer, {name: other}

    def changes(self):
        buffer, product, company = self.buffer, self.buffer.product_id, self.company
        days = {
            "date_from": self.days_ago(9).date(),
            "date_to": self.days_ago(8).date(),
        }
        coming = {"date_from": self.TODAY, "date_to": self.days_ago(-9).date()}
        driver = self.env["ddmrp.forecast.driver"].create(
            {
                "name": "Visitors",
                "value_ids": [Command.create({"date": self.TODAY, "quantity": 5})],
            }
        )
        shelf = self.env["stock.location"].create(
            {"name": "Shelf", "location_id": self.stock.id}
        )
        elsewhere = self.env["res.company"].create({"name": "Other"})
        house = self.env["stock.warehouse"].search([("company_id", "=", elsewhere.id)])
        naive = self.env["ddmrp.forecast.method"].search(
            [("key", "=", "moving_average")]
        )
        yield from self.setting_changes()
        for values in (
            {"product_id": self.make_product("Another").id},
            {"location_id": shelf.id},
            {
                "company_id": elsewhere.id,
                "warehouse_id": house.id,
                "location_id": house.lot_stock_id.id,
            },
            {"buffer_profile_id": self.make_profile("min_max", "distributed").id},
            {"adu_calculation_method": self.fixed.id, "adu_fixed": 3},
            {"extra_lead_time": 2},
            {"order_cycle": 30},
            {"minimum_order_quantity": 500},
            {"qty_multiple": 12},
            {"procure_min_qty": 24},
            {"order_spike_horizon": 9, "spike_notice": [5, 20]},
            {"demand_end_date": self.days_ago(-90).date()},
            {"cost_override": 3},
            {"price_override": 90},
            {"lead_time_source": "typed", "typed_lateness": 2, "typed_spread": 1},
            {"forecast_method": "moving_average", "forecast_window_days": 30},
            {"forecast_method": "combination", "forecast_combination_ids": naive.ids},
            {"forecast_period": "month"},
            {"forecast_driver_id": driver.id},
            {"forecast_related_ids": self.other.ids},
            {"history_lender_id": self.other.id},
            {
                "correction_ids": [
                    Command.create(
                        {**days, "action": "retype", "quantity": 1, "reason": "Typo"}
                    )
                ]
            },
            {
                "override_ids": [
                    Command.create({**coming, "percent": 1, "reason": "Fair"})
                ]
            },
        ):
            yield buffer, values
        yield self.method, {"horizon_future": 30}
        yield (
            self.method,
            {
                "method": "blended",
                "source_past": "actual",
                "horizon_past": 30,
                "factor_past": 0.5,
                "factor_future": 0.5,
            },
        )
        yield (
            self.method,
            {
                "arima_order": "(0,1,1)",
                "arima_transform": "log",
                "arima_calendar": True,
            },
        )
        yield self.profile.lead_time_id, {"factor": 0.7}
        yield self.profile.variability_id, {"factor": 0.7}
        yield product, {"uom_id": self.env.ref("uom.product_uom_dozen").id}
        yield (
            product,
            {"categ_id": self.env["product.category"].create({"name": "New"}).id},
        )
        yield product, {"use_expiration_date": True, "expiration_time": 30}
        yield product.seller_ids, {"delay": 20}
        yield self.warehouse, {"forecast_tz": "Asia/Tokyo"}
        yield (
            self.warehouse,
            {"calendar_id": self.env.ref("resource.resource_calendar_std").id},
        )
        yield company, {"ddmrp_history_years": company.ddmrp_history_years - 1}
        yield company, {"ddmrp_borrow_season": False}
        yield self.env["ddmrp.forecast.event"], {"name": "Fair", **coming}
        yield company, {"ddmrp_net_returns": not company.ddmrp_net_returns}
        yield company, {"ddmrp_adu_calc_include_scrap": True}
        yield (
            self.env["ddmrp.demand.history"],
            {
                "product_id": product.id,
                "location_id": self.stock.id,
                "date": self.days_ago(500).date(),
                "quantity": 5,
            },
        )

    def given(self):
        """Return what the engine would be given now, apart from the histories."""
        self.env.invalidate_all()
        buffer = self.buffer.with_company(self.buffer.company_id)
        [request] = demand_requests(buffer)
        names = {field.name for field in dataclass_fields(request)} - NO_SETTING
        arguments = {f"request.{name}": getattr(request, name) for name in names}
        inputs = flat(buffer._forecast_inputs())
        watched = {k: v for k, v in inputs.items() if k.split(".")[-1] not in UNWATCHED}
        return watched | arguments

    def test_whatever_changes_for_the_engine_flags_the_buffer_and_makes_it_due(self):
        before, covered = self.given(), set()
        result = self.buffer.forecast_result_id
        self.assertFalse(self.buffer.forecast_outdated or due_buffers(self.buffer))
        for records, values in self.changes():
            with self.subTest(values), dry_run(self.env):
                (records.write if records else records.create)(values)
                now = self.given()
                changed = {
                    name for name in now if not same(now[name], before.get(name))
                }
                covered |= changed
                # A correction, an override or typed history makes a new forecast at once.
                renewed = self.buffer.forecast_result_id - result
                stale = bool(changed) and not renewed
                self.assertEqual(self.buffer.forecast_outdated, stale, changed)
                self.assertEqual(bool(due_buffers(self.buffer)), stale)
        # These take a network of buffers, which ``test_branches`` has.
        covered |= {f"sizing.{name}" for name in BRANCHES}
        self.assertEqual(
            before.keys() - covered, set(), "Add a change for these inputs."
        )

    def test_a_new_holiday_flags_the_buffer(self):
        calendar = self.warehouse.calendar_id = self.env.ref(
            "resource.resource_calendar_std"
        )
        self.buffer.run_forecast()
        self.env["resource.calendar.leaves"].create(
            {
                "calendar_id": calendar.id,
                "date_from": self.days_ago(-5),
                "date_to": self.days_ago(-9),
            }
        )
        self.assertIn(
            self.buffer, self.buffer.search([("forecast_outdated", "=", True)])
        )
        self.buffer.run_forecast()
        self.assertIn("working days", self.buffer.forecast_result_id.change_reason)

    def test_an_input_that_an_earlier_release_lacked_flags_nothing(self):
        result, figures = self.buffer.forecast_result_id, self.figures(self.buffer)
        inputs = {
            name: value for name, value in result.inputs.items() if name != "place"
        }
        result.inputs = inputs
        self.buffer._forecast_invalidate()
        self.assertTrue(self.buffer.forecast_outdated)
        result.inputs = {name: inputs[name] for name in inputs.keys() - {RELEASE}}
        self.buffer._forecast_invalidate()
        self.buffer.refresh_buffer()
        self.assertFalse(self.buffer.forecast_outdated)
        self.assertEqual(self.figures(self.buffer), figures)
        self.assertTrue(due_buffers(self.buffer))
