"""Markup in what users type stays text."""

from pathlib import Path

from lxml import html

from odoo.tests import tagged
from odoo.tools import file_path

from .remote import RemoteCase

MARKUP = '<u class="typed">x</u>'
# A lazy widget shows a buffer's Html field as HTML, as Odoo's own form would.
LAZY_HTML = (" markup,", 'this.props.kind === "html" ? markup(value) : value')


@tagged("post_install", "-at_install")
class TestMarkup(RemoteCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        product = cls.buffer.product_id
        product.categ_id = cls.env["product.category"].create({"name": MARKUP})
        for record in (product, product.uom_id, cls.stock, cls.maintainer):
            record.name = MARKUP
        cls.make("override", buffer_id=cls.buffer.id, reason=MARKUP, percent=0.1)
        cls.buffer.forecast_failure = MARKUP

    def text_of(self, source):
        page = html.fromstring(f"<div>{source}</div>")
        self.assertFalse(page.xpath("//u"), source)
        return " ".join(page.text_content().split())

    def html_fields(self, record):
        names = [name for name, field in record._fields.items() if field.type == "html"]
        return " ".join(self.text_of(record[name] or "") for name in names)

    def test_reports(self):
        replay = self.make("whatif", buffer_ids=self.buffer.ids, days=28)
        replay.action_replay()
        self.make(
            "score",
            buffer_id=self.buffer.id,
            date=self.day,
            date_to=self.day,
            period="day",
            product_id=self.buffer.product_id.id,
        )
        self.buffer.live_periods = 1
        for name, record in (
            ("buffer_report", self.buffer),
            ("accuracy_report", self.buffer),
            ("what_if_report", replay),
        ):
            with self.subTest(report=name):
                page, _kind = self.env["ir.actions.report"]._render_qweb_html(
                    f"ddmrp_forecast.{name}", record.ids
                )
                self.assertIn(MARKUP, self.text_of(page.decode()))

    def test_the_preview_of_a_file(self):
        for item in (MARKUP, f"Unknown {MARKUP}"):
            upload = self.make_upload(self.maintainer, item, f"{MARKUP}.csv")
            upload.action_preview()
            self.assertIn(item, self.html_fields(upload))

    def test_a_results_tables_and_charts(self):
        self.assertTrue(self.html_fields(self.buffer.forecast_result_id).strip())
        self.assertIn(MARKUP, str(self.buffer.forecast_chart))

    def test_a_buffers_tables(self):
        self.buffer.adu_calculation_method.name = MARKUP
        self.assertTrue(self.html_fields(self.buffer).strip())

    def test_failures_and_activities(self):
        self.buffer.planner_id = self.maintainer
        self.buffer._forecast_follow_up(self.result.browse())
        [failed] = self.buffer.exception_ids.filtered(lambda e: e.kind == "failed")
        self.assertIn(MARKUP, failed.finding)
        self.assertEqual(failed._fields["finding"].type, "text")
        run = self.result.run_id
        run._tell_planners()
        [activity] = run.activity_ids
        self.assertNotIn(MARKUP, str(activity.note))
        self.assertEqual(activity.user_id, self.maintainer)

    def test_no_screen_turns_text_into_markup(self):
        root = Path(file_path("ddmrp_forecast/static/src"))
        sources = [*root.rglob("*.js"), *root.rglob("*.xml")]
        self.assertTrue(sources)
        for source in sources:
            text = source.read_text()
            for allowed in LAZY_HTML if source.name == "lazy.js" else ():
                text = text.replace(allowed, "", 1)
            self.assertNotRegex(text, r"markup|t-raw|(inner|outer|Adjacent)HTML")
