import re
import warnings
from pathlib import Path

import polib
from lxml import html

from odoo.exceptions import ValidationError
from odoo.tests import TransactionCase, tagged
from odoo.tools.translate import TranslationModuleReader

from .common import BufferCase

ADDON = "ddmrp_forecast"
I18N = Path(__file__).parent.parent / "i18n"
PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[sdr]")
TAG = re.compile(r"</?\w[^>]*>")
WORDED_ATTRIBUTE = re.compile(r'\b(title|aria-label|alt|placeholder)="[^"]*"')


def read(name):
    return polib.pofile(str(I18N / name))


def markup(text):
    return [WORDED_ATTRIBUTE.sub(r"\1", tag) for tag in TAG.findall(text)]


@tagged("post_install", "-at_install")
class TestCatalogs(TransactionCase):
    def test_spanish_keeps_placeholders_and_markup(self):
        for entry in read("es.po").translated_entries():
            with self.subTest(entry.msgid):
                self.assertCountEqual(
                    PLACEHOLDER.findall(entry.msgstr), PLACEHOLDER.findall(entry.msgid)
                )
                self.assertEqual(markup(entry.msgstr), markup(entry.msgid))
                if PLACEHOLDER.search(entry.msgid):
                    self.assertNotIn("%", PLACEHOLDER.sub("", entry.msgstr))

    def test_the_template_has_the_texts_of_the_source(self):
        # Odoo's extractor of JavaScript calls deprecated parts of Babel.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            reader = TranslationModuleReader(self.env.cr, [ADDON])
        self.assertEqual(
            {source for _module, _kind, _name, _id, source, *_rest in reader},
            {entry.msgid for entry in read(f"{ADDON}.pot")},
            "The texts have changed. Run bin/translations.",
        )

    def test_spanish_is_complete(self):
        self.assertEqual(
            {entry.msgid for entry in read(f"{ADDON}.pot")},
            {entry.msgid for entry in read("es.po").translated_entries()},
            "Run bin/translations, and translate what it lists in i18n/es.po.",
        )


@tagged("post_install", "-at_install")
class TestSpanishPlanner(BufferCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.env["res.lang"]._activate_lang("es_ES")
        cls.env["ir.module.module"]._load_module_terms([ADDON], ["es_ES"])
        product = cls.make_product(cost=10, price=22.5)
        cls.english = cls.sized_buffer(product=product, extra_lead_time=0.5)
        cls.english.run_forecast()
        cls.buffer = cls.english.with_user(cls.maintainer).with_context(lang="es_ES")

    def test_a_stored_result_reads_in_the_language_of_whoever_looks(self):
        stored, result = self.english.forecast_result_id, self.buffer.forecast_result_id
        self.assertRegex(stored.red_zone_reason, r"Each unit short loses \D*12\.50")
        self.assertRegex(result.red_zone_reason, r"que falta hace perder \D*12,50")
        self.assertIn("Se agota en", result.red_zone_reason)
        self.assertIn("La demanda es regular", result.forecast_reason)
        self.assertIn("Probada con el pasado", result.accuracy_summary)

    def test_a_chart_has_spanish_labels_and_months(self):
        chart = self.buffer.forecast_result_id.forecast_chart
        self.assertEqual(chart["title"], "Demanda y previsión")
        self.assertIn("Rango probable (9 de 10)", [s["label"] for s in chart["series"]])
        self.assertIn("ene 2026", [tick["label"] for tick in chart["x"]["ticks"]])

    def test_the_buffer_report_has_spanish_words_numbers_and_dates(self):
        page, _kind = self.buffer.env["ir.actions.report"]._render_qweb_html(
            f"{ADDON}.report_stock_buffer", self.buffer.ids
        )
        text = html.fromstring(page.decode()).text_content()
        for words in (
            "Informe de búferes",
            "10,5 días",
            "El flujo neto es 0 en mano",
            "Previsión del 03/06/2026.",
            "Se agota en",
        ):
            self.assertIn(words, text)

    def test_refusals_are_in_spanish(self):
        with self.assertRaisesRegex(ValidationError, "entre 50% y 99,99%"):
            self.buffer.service_target = 0.2
        with self.assertRaisesRegex(ValidationError, r"como máximo \(5,2,5\)"):
            self.buffer.arima_order = "(9,1,1)"
