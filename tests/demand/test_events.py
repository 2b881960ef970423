"""Events, from the planner's records to the ADU, the red zone and the chart."""

from datetime import date, timedelta

import numpy as np

from odoo import fields
from odoo.exceptions import AccessError, ValidationError
from odoo.tests import HttpCase, new_test_user, tagged

from ...demo.events import add_events
from ...models.demand.events.effects import find_events
from ...models.demand.lent_seasons import category_patterns
from ..common import BufferCase, BufferFixtures

# The past promotions began this many days ago, and lasted a week.
AGO = (340, 285, 230, 170, 110, 50)


class EventFixtures:
    def event(self, ago=None, days=7, name="Promotion", **values):
        if ago is not None:
            first = fields.Date.today() - timedelta(ago)
            values |= {"date_from": first, "date_to": first + timedelta(days - 1)}
        events = self.env["ddmrp.forecast.event"].with_user(self.maintainer)
        return events.create({"name": name, **values})

    def promoted(self, factor=3, ago=AGO, days=365, **product):
        rate = np.full(days, 20.0)
        for start in ago:
            rate[-start : 7 - start] *= factor
        buffer = self.make_buffer(
            self.make_product("Promoted", **product), red_zone_method="expected_cost"
        )
        return self.add_demand(buffer, np.random.default_rng(days).poisson(rate))


@tagged("post_install", "-at_install")
class TestEvents(EventFixtures, BufferCase):
    def dates(self, year, **values):
        found = self.event(**values)._dates(range(year, year + 1))
        return [(name, str(first), str(last)) for name, first, last in found]

    def test_promotions_leave_the_history_and_raise_the_coming_days(self):
        buffer = self.promoted()
        buffer.run_forecast()
        red = buffer.red_zone_qty
        for ago in AGO:
            self.event(ago, product_ids=buffer.product_id.ids)
        self.assertAlmostEqual(buffer.adu, 20, delta=1.5)
        self.assertLess(buffer.red_zone_qty, red / 2)
        self.assertRegex(
            buffer.forecast_reason,
            r"“Promotion” sold (2\.9|3|3\.1) times the usual, seen 6 times\.",
        )
        coming = self.event(-2, days=5, name=" promotion")
        self.assertAlmostEqual(buffer.adu, 40, delta=3)
        lines = {one["label"]: one for one in buffer.forecast_chart["series"]}
        self.assertNotIn("With overrides", lines)
        self.assertGreater(max(lines["Promotion"]["x"]), max(lines["Demand"]["x"]))
        self.assertFalse(buffer.forecast_outdated)
        coming.factor = 5
        self.assertAlmostEqual(buffer.adu, 60, delta=4)
        self.assertIn("to 5 times the usual", buffer.forecast_reason)
        coming.active = False
        self.assertAlmostEqual(buffer.adu, 20, delta=1.5)

    def test_which_buffers_an_event_concerns(self):
        parent = self.env["product.category"].create({"name": "Food"})
        child = parent.create({"name": "Pasta", "parent_id": parent.id})
        inside = self.make_buffer(self.make_product(categ_id=child.id))
        outside = self.make_buffer()
        other = self.warehouse.create({"name": "Other", "code": "OTH"})
        by_category = self.event(1, category_ids=parent.ids)
        by_product = self.event(1, product_ids=outside.product_id.ids)
        for_all = self.event(1)
        self.event(1, warehouse_ids=other.ids)
        retired = self.make_product("Retired")
        self.event(1, product_ids=retired.ids)
        retired.active = False
        company = self.company.create({"name": "Another"})
        for_all.sudo().copy({"company_id": company.id})
        self.env.invalidate_all()
        self.assertEqual(
            find_events(inside | outside),
            {inside: (for_all, by_category), outside: (for_all, by_product)},
        )
        self.assertEqual(inside.search(by_category._buffer_domain()), inside)

    def test_a_new_product_leans_on_the_others_whatever_the_batch(self):
        old, new = self.promoted(), self.promoted(ago=(), days=40)
        for ago in (*AGO, 0):
            self.event(ago, days=7 if ago else 10)
        new.run_forecast()
        alone = new.adu
        self.assertAlmostEqual(alone, 58, delta=6)
        self.assertIn("other products", new.forecast_reason)
        (old | new).run_forecast()
        self.assertEqual(new.adu, alone)

    def test_the_dates_of_feasts_and_yearly_events(self):
        for repeat, first, last in (
            ("easter", "2026-04-03", "2026-04-06"),
            ("orthodox_easter", "2026-04-10", "2026-04-13"),
            ("ramadan", "2026-02-19", "2026-03-20"),
            ("chinese_new_year", "2026-02-16", "2026-02-22"),
            ("black_friday", "2026-11-27", "2026-11-30"),
        ):
            self.assertEqual(
                self.dates(2026, repeat=repeat), [("Promotion", first, last)]
            )
            counts = {len(self.dates(year, repeat=repeat)) for year in (2018, 2031)}
            self.assertEqual(counts, {1})
        for repeat, first, again in (
            ("weekday", date(2024, 5, 12), "2026-05-10"),
            ("yearly", date(2024, 2, 29), "2026-02-28"),
        ):
            found = self.dates(2026, repeat=repeat, date_from=first)
            self.assertEqual(found, [("Promotion", again, again)])
        belgium = self.env.ref("base.be").id
        found = self.dates(2026, repeat="holidays", country_id=belgium)
        self.assertIn(("Ascension Day", "2026-05-14", "2026-05-14"), found)

    def test_the_weeks_before_easter(self):
        daily = np.full(1400, 5.0)
        sundays = (
            date(2023, 4, 9),
            date(2024, 3, 31),
            date(2025, 4, 20),
            date(2026, 4, 5),
        )
        for sunday in sundays:
            daily[(sunday - self.TODAY).days - 14 :][:14] = 60
        buffer = self.add_demand(
            self.make_buffer(), np.random.default_rng(0).poisson(daily)
        )
        self.event(name="Easter", repeat="easter")
        buffer.run_forecast()
        outlook = buffer.forecast_result_id._outlook()
        self.assertAlmostEqual(outlook.adu(date(2027, 3, 11), 14), 48, delta=4)
        self.assertIn("before “Easter”", buffer.forecast_reason)

    def test_the_standard_import(self):
        self.make_product("Rake", default_code="R1")
        content = (
            "Name,From,To,Products\nSale,2026-05-01,2026-05-07,R1\nSale,2026-07-01,,\n"
        )
        wizard = self.env["base_import.import"].with_user(self.maintainer)
        wizard = wizard.create(
            {
                "res_model": "ddmrp.forecast.event",
                "file": content,
                "file_type": "text/csv",
            }
        )
        options = {"quoting": '"', "separator": ",", "has_headers": True}
        preview = wizard.parse_preview(options)
        names = [match[0] for match in preview["matches"].values()]
        done = wizard.execute_import(names, preview["headers"], preview["options"])
        events = self.env["ddmrp.forecast.event"].browse(done["ids"])
        self.assertEqual([e.product_ids.name for e in events], ["Rake", False])

    def test_a_flagged_peak_becomes_an_event(self):
        buffer = self.promoted(factor=5, ago=(110,))
        buffer.run_forecast()
        action = buffer.with_user(self.maintainer).action_review_history()
        review = self.env[action["res_model"]].with_user(self.maintainer)
        review = review.browse(action["res_id"])
        review.period_ids.filtered("reason")[0].action_record_event()
        [event] = find_events(buffer)[buffer]
        first = self.TODAY - timedelta(110)
        self.assertEqual(
            (event.date_from, event.date_to), (first, first + timedelta(6))
        )
        self.assertEqual(
            review.period_ids.filtered("reason").mapped("reason"), ["event"] * 2
        )

    def test_last_years_peak_is_asked_about_and_recorded(self):
        daily = np.full(540, 5.0)
        daily[-360:-330] = 60
        buffer = self.make_buffer()
        self.add_demand(buffer, np.random.default_rng(0).poisson(daily)).run_forecast()
        asked = buffer.exception_ids.filtered(lambda one: one.kind == "peak")
        self.assertIn("Record Event", asked.advice)
        asked.with_user(self.maintainer).action_record_event()
        self.assertEqual(asked.state, "cleared")
        self.assertAlmostEqual(buffer.adu, (5 * 5 + 5 * 60) / 10, delta=3)

    def test_rights_and_bad_input(self):
        worker = new_test_user(self.env, "worker", groups="stock.group_stock_user")
        event = self.event(1).with_user(worker)
        self.assertEqual(event.name, "Promotion")
        with self.assertRaises(AccessError):
            event.factor = 2
        company = self.company.create({"name": "Another"})
        with self.assertRaises(AccessError):
            self.event(1, company_id=company.id)
        with self.assertRaisesRegex(ValidationError, "first day"):
            self.event()
        with self.assertRaisesRegex(ValidationError, "country"):
            self.event(repeat="holidays", country_id=False)

    def test_one_year_of_other_products_lends_a_season(self):
        season = 20 + 15 * np.cos(np.arange(-400, 60) / 364 * 2 * np.pi - 2.2)
        category = self.env["product.category"].create({"name": "Garden"})

        def sold(days, seed, **values):
            buffer = self.make_buffer(self.make_product(lead_time=60, **values))
            daily = np.random.default_rng(seed).poisson(season[400 - days : 400])
            return self.add_demand(buffer, daily)

        kin, stranger = sold(100, 0, categ_id=category.id), sold(100, 1)
        for seed in range(2, 10):
            sold(400, seed, categ_id=category.id)
            if seed == 4:
                self.assertEqual(list(category_patterns(kin | stranger)), kin.ids)
        (kin | stranger).run_forecast()
        for buffer in kin | stranger:
            self.assertAlmostEqual(buffer.adu, season[400:].mean(), delta=4)
        self.company.ddmrp_borrow_season = False
        stranger.run_forecast()
        self.assertLess(stranger.adu, season[400:].mean() - 8)

    def test_the_demo_has_promotions_and_a_holiday(self):
        tools = self.env["product.category"].create({"name": "Power Tools"})
        glue = self.promoted(ago=(), days=700, default_code="WOR-304")
        drill = self.promoted(ago=(), days=700, default_code="T", categ_id=tools.id)
        add_events(glue | drill)
        (glue | drill).run_forecast()
        for buffer, factor in ((glue, 2.1), (drill, 3)):
            [effect] = buffer.forecast_result_id._outlook().event_effects
            self.assertAlmostEqual(effect.factor, factor, delta=0.4)


@tagged("post_install", "-at_install")
class TestEventsTour(EventFixtures, BufferFixtures, HttpCase):
    def test_record_a_peak_and_then_another_event(self):
        self.set_up_warehouse()
        buffer = self.promoted(factor=5, ago=(110,))
        buffer.run_forecast()
        self.start_tour(
            "/odoo/buffer-planning",
            "ddmrp_forecast_events",
            login="maintainer",
            timeout=600,
        )
        events = self.env["ddmrp.forecast.event"].search(
            [("product_ids", "in", buffer.product_id.ids)], order="id"
        )
        self.assertEqual(events.mapped("repeat"), ["once", "black_friday"])
