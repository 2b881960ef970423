import doctest
import subprocess

from lxml import html

from odoo.tests import HttpCase, tagged

from ..display import svg
from .common import BufferFixtures

REPORT = "ddmrp_forecast.report_stock_buffer"
MARKUP = '<script>alert("x")</script> & Sons'


@tagged("post_install", "-at_install")
class TestReport(BufferFixtures, HttpCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.set_up_warehouse()
        cls.full, cls.short = cls.sized_buffer("Plenty"), cls.sized_buffer(MARKUP)
        cls.set_on_hand(cls.full, 500)
        cls.unused = cls.make_buffer(
            cls.make_product("Unused"), red_zone_method="monte_carlo"
        )
        cls.classic = cls.make_buffer(
            cls.make_product("Classic"), adu_calculation_method=cls.fixed.id
        )
        cls.buffers = cls.full | cls.short | cls.unused | cls.classic
        cls.buffers[:3].run_forecast()
        cls.reports = cls.env["ir.actions.report"].with_user(cls.maintainer)

    def test_most_urgent_first_and_names_stay_text(self):
        page = html.fromstring(
            self.reports._render_qweb_html(REPORT, self.buffers.ids)[0]
        )
        sections = page.find_class("o_buffer")
        names = [section.findtext(".//h4") for section in sections]
        self.assertEqual(len(names), 4)
        self.assertEqual(names[0], MARKUP)
        self.assertFalse(page.xpath("//main//script"))
        self.assertIn("It runs out in", sections[0].text_content())
        self.assertIn("Likely range", sections[0].text_content())

    def test_prints_as_pdf(self):
        reports = self.reports.with_context(force_report_rendering=True)
        pdf, kind = reports._render_qweb_pdf(REPORT, self.buffers.ids)
        self.assertEqual(kind, "pdf")
        text = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()
        self.assertIn("Plenty", text)

    def test_several_vendors_get_a_page_each_in_one_pdf(self):
        vendors = self.env["res.partner"].create([{"name": "Oak"}, {"name": "Elm"}])
        reports = self.reports.with_context(force_report_rendering=True)
        name = "ddmrp_forecast.vendor_schedule_report"
        pdf = reports._render_qweb_pdf(name, vendors.ids)[0]
        text = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()
        pages = text.split("\f")[:-1]
        self.assertEqual(
            [("Oak" in page, "Elm" in page) for page in pages],
            [(True, False), (False, True)],
        )

    def test_every_page_of_a_long_table_has_its_column_heads(self):
        product = self.make_product("Listed")
        shelves = self.stock.create(
            [{"name": f"S{n}", "location_id": self.stock.id} for n in range(45)]
        )
        values = {"adu_calculation_method": self.fixed.id, "adu_fixed": 4}
        ids = [
            self.make_buffer(product, location_id=s.id, **values).id for s in shelves
        ]
        reports = self.reports.with_context(force_report_rendering=True)
        pdf = reports._render_qweb_pdf(f"{REPORT}_summary", ids)[0]
        text = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()
        pages = [page for page in text.split("\f") if "Listed" in page]
        self.assertGreater(len(pages), 1)
        for page in pages:
            self.assertIn("Location", page)

    def test_round_ticks(self):
        self.assertEqual(doctest.testmod(svg), (0, 1))

    def test_a_name_in_another_script_can_wrap_and_stays_text(self):
        self.full.product_id.name = name = "مسمار <b>سداسي</b>"
        page = self.reports._render_qweb_html(REPORT, self.full.ids)[0].decode()
        self.assertEqual(html.fromstring(page).xpath("//h4/span/text()"), name.split())

    def test_mentions_a_result_that_waits(self):
        self.full._forecast_propose()[0].state = "held"
        page = self.reports._render_qweb_html(REPORT, self.full.ids)[0].decode()
        self.assertIn("waiting for review", page)
