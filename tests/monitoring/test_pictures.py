"""The statistical pictures of one result and of many buffers. All demand is generated."""

import json
from unittest.mock import patch

import numpy as np

from odoo.tests import HttpCase, tagged

from ...display import diagnostics, svg
from ...engine.analysis.diagnostics.omitted import Omitted
from ...report import accuracy_report
from ..common import BufferCase, BufferFixtures


class TestPictures(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        season = 30 + 15 * np.sin(np.arange(3 * 365) * 2 * np.pi / 365)
        histories = {
            "Seasonal": np.random.default_rng(0).poisson(season),
            "Sparse": ([9] + [0] * 20 + [80] + [0] * 13 + [3] + [0] * 13) * 9,
            "Constant": [5] * 400,
            "Short": [4, 6, 5],
            "Empty": [],
        }
        cls.named = {
            name: cls.add_demand(cls.make_buffer(cls.make_product(name)), daily)
            for name, daily in histories.items()
        }
        cls.named["Seasonal"].write(
            {"forecast_method": "arima", "forecast_period": "month"}
        )
        cls.buffers = cls.env["stock.buffer"].union(*cls.named.values())
        cls.buffers.run_forecast()
        cls.buffers |= cls.make_buffer(cls.make_product("Never forecast"))

    def checked(self, pictures):
        """Return the pictures by title, after checking that they can be sent and printed."""
        json.dumps(pictures, allow_nan=False)
        for picture in pictures:
            shown = bool(picture["chart"] or picture["rows"])
            self.assertEqual(picture["text"].startswith("Not shown"), not shown)
            if picture["chart"]:
                shapes = svg.layout(self.env, picture["chart"], 425, 130)["shapes"]
                self.assertTrue(all(shape["path"] for shape in shapes))
        return {picture["title"]: picture for picture in pictures}

    def pictures(self, name):
        result = self.named[name].forecast_result_id.with_user(self.maintainer)
        return self.checked(result.get_diagnostic_pictures())

    def report(self, buffers):
        reports = self.env["ir.actions.report"].with_user(self.maintainer)
        page, _ = reports._render_qweb_html(
            "ddmrp_forecast.report_accuracy", buffers.ids
        )
        return page.decode()

    def test_every_reason_has_words(self):
        self.assertEqual(set(diagnostics.REASONS), set(Omitted))

    def test_a_seasonal_arima_has_every_picture(self):
        pictures = self.pictures("Seasonal")
        self.assertEqual(len(pictures), 8)
        self.assertNotIn("Not shown", str(pictures))
        curves = pictures["Histogram of the errors"]["chart"]["series"]
        self.assertEqual(
            [curve["label"].removesuffix(" (closest)") for curve in curves],
            ["Normal", "Logistic", "Cauchy", "Errors"],
        )
        self.assertIn("are estimates", pictures["QQ plot of the errors"]["text"])
        _head, best, *others = pictures["ARIMA models tried"]["rows"]
        self.assertIn("(used)", best[0])
        self.assertRegex(str(others), r"ar1 -?\d\.\d\d ± \d\.\d\d")

    def test_a_picture_without_meaning_says_why(self):
        for name, reason in (
            ("Constant", "the same in every period"),
            ("Short", "too short"),
            ("Empty", "no demand"),
        ):
            pictures = self.pictures(name)
            self.assertIn(reason, pictures["Trend, season and remainder"]["text"])
            self.assertFalse([one for one in pictures.values() if one["chart"]])
        sparse = self.pictures("Sparse")
        self.assertIn("come round twice", sparse["Season"]["text"])
        self.assertTrue(sparse["QQ plot of the errors"]["chart"])
        self.assertNotIn("are estimates", str(sparse))

    def test_each_buffer_lies_in_its_class(self):
        buffers = self.buffers.with_user(self.maintainer)
        patterns, errors = self.checked(buffers.get_portfolio_pictures()).values()
        limits, smooth, lumpy = patterns["chart"]["series"]
        self.assertEqual((limits["x"][0], limits["y"][-1]), (1.32, 0.49))
        self.assertEqual((smooth["label"], lumpy["label"]), ("Smooth (3)", "Lumpy (1)"))
        self.assertEqual(lumpy["buffer_ids"], self.named["Sparse"].ids)
        self.assertAlmostEqual(lumpy["x"][0], 7 / 3, delta=0.1)
        self.assertAlmostEqual(lumpy["y"][0], 1.3, delta=0.05)
        self.assertIn("Sparse", lumpy["names"][0])
        self.assertIn("no demand: 2.", patterns["text"])
        places = {
            id_: (x, y)
            for one in errors["chart"]["series"]
            for id_, x, y in zip(one["buffer_ids"], one["x"], one["y"], strict=True)
        }
        seasonal = self.named["Seasonal"]
        volume, error = places[seasonal.id]
        self.assertAlmostEqual(volume, 30, delta=1)
        rmse = seasonal.forecast_result_id.scores["forecast"]["rmse"]
        self.assertAlmostEqual(error, 100 * rmse / volume, places=2)
        for nothing in (buffers[-2:], buffers.browse()):
            pictures = self.checked(nothing.get_portfolio_pictures())
            self.assertFalse([one for one in pictures.values() if one["chart"]])

    def test_a_buffer_without_scores_is_printed_with_its_pictures(self):
        page = self.report(self.named["Seasonal"])
        for text in ("scored yet", "Tested on the past", "Month plot", "(used)"):
            self.assertIn(text, page)
        for text in ("Patterns of demand", "least accurate"):
            self.assertNotIn(text, page)

    def test_a_long_report_lists_all_and_draws_only_the_least_accurate(self):
        with patch.object(accuracy_report, "MOST_DIAGNOSED", 2):
            page = self.report(self.buffers)
        self.assertEqual(
            page.count("Tested on the past") + page.count("too little history to test"),
            2,
        )
        for text in (*self.named, "Never forecast", "Class limits", "at most 2 at a"):
            self.assertIn(text, page)


@tagged("post_install", "-at_install")
class TestPicturesTour(BufferFixtures, HttpCase):
    def test_from_many_buffers_to_the_pictures_of_one(self):
        self.set_up_warehouse()
        self.env["stock.buffer"].search([]).active = False
        (self.sized_buffer("One") | self.sized_buffer("Two")).run_forecast()
        self.start_tour(
            "/odoo/buffer-planning",
            "ddmrp_forecast_pictures",
            login="maintainer",
            timeout=600,
        )
